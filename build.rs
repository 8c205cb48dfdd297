//! Gathers the message catalogues and the example scenes, so that adding a file of either needs no Rust.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> io::Result<()> {
    let out = PathBuf::from(env::var_os("OUT_DIR").ok_or(io::ErrorKind::NotFound)?);
    for language in ["en", "it"] {
        fs::write(out.join(format!("{language}.txt")), catalogue(language)?)?;
    }
    fs::write(out.join("examples.txt"), examples()?)
}

fn catalogue(language: &str) -> io::Result<String> {
    let mut joined = String::new();
    for file in entries(&Path::new("www/messages").join(language))? {
        for line in fs::read_to_string(file)?.lines().filter(|line| !line.is_empty() && !line.starts_with('#')) {
            joined.extend([line, "\n"]);
        }
    }
    Ok(joined)
}

/// One line an example: its group, its name and its JSON.
fn examples() -> io::Result<String> {
    let mut joined = String::new();
    for group in entries(Path::new("www/examples"))? {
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

fn entries(folder: &Path) -> io::Result<Vec<PathBuf>> {
    println!("cargo::rerun-if-changed={}", folder.display());
    let mut paths = fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()?;
    paths.retain(|path| path.file_name().is_some_and(|name| !name.to_string_lossy().starts_with('.')));
    paths.sort();
    Ok(paths)
}
