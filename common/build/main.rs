//! Gathers the message catalogues and the example scenes, so that adding a file of either needs no Rust.

mod catalogue;

use std::path::Path;
use std::{fs, io};

use catalogue::entries;

fn main() -> io::Result<()> {
    catalogue::write()?;
    catalogue::write_output("examples.txt", &examples()?)
}

/// One line an example: its group, its name and its JSON.
fn examples() -> io::Result<String> {
    let mut joined = String::new();
    for group in entries(Path::new("../www/examples"))? {
        for file in entries(&group)? {
            let json: String = fs::read_to_string(&file)?.lines().map(str::trim).collect();
            joined += &format!("{} {} {json}\n", name(&group), name(&file));
        }
    }
    Ok(joined)
}

/// `membrane` for `10-membrane.json`: the number only sets the order.
fn name(path: &Path) -> String {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    stem.trim_start_matches(|c: char| c.is_ascii_digit() || c == '-').to_owned()
}
