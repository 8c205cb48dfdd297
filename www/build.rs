//! Gathers the page's messages, so that adding a file of them needs no Rust.

#[path = "../common/build/catalogue.rs"]
mod catalogue;

fn main() -> std::io::Result<()> {
    catalogue::write()
}
