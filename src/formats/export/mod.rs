//! Files that other programs read. `labs::export` solves a scene and calls these writers.

pub mod gmsh;
pub mod matrix_market;
mod nodes;
mod physical_groups;
pub mod picture;
pub mod script;
pub mod vtu;

/// `put!(text, "{x} {y}")` adds a line to a string, which cannot fail.
macro_rules! put {
    ($text:expr, $($format:tt)*) => {{
        let _ = std::fmt::Write::write_fmt(&mut $text, format_args!($($format)*));
        $text.push('\n');
    }};
}
use put;

fn joined<T: ToString>(items: impl IntoIterator<Item = T>, separator: &str) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(separator)
}
