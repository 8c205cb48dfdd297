//! Joins the files of each language's message catalogue, so that adding a file needs no Rust.

use std::{env, fs, io, path::Path};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=www/messages");
    let out = env::var_os("OUT_DIR").ok_or(io::ErrorKind::NotFound)?;
    for language in ["en", "it"] {
        let folder = fs::read_dir(Path::new("www/messages").join(language))?;
        let mut files = folder.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()?;
        files.sort();
        let mut catalogue = String::new();
        for file in files {
            for line in fs::read_to_string(file)?.lines().filter(|line| !line.is_empty() && !line.starts_with('#')) {
                catalogue.extend([line, "\n"]);
            }
        }
        fs::write(Path::new(&out).join(format!("{language}.txt")), catalogue)?;
    }
    Ok(())
}
