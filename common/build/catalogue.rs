//! Joins the files of a crate's `messages` folder. The build scripts of this crate and of the page both use it.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

/// Writes `en.txt` and `it.txt`, without comments and blank lines.
pub fn write() -> io::Result<()> {
    for language in ["en", "it"] {
        let mut joined = String::new();
        for file in entries(&Path::new("messages").join(language))? {
            for line in fs::read_to_string(file)?.lines().filter(|line| !line.is_empty() && !line.starts_with('#')) {
                joined.extend([line, "\n"]);
            }
        }
        write_output(&format!("{language}.txt"), &joined)?;
    }
    Ok(())
}

pub fn write_output(name: &str, text: &str) -> io::Result<()> {
    fs::write(PathBuf::from(env::var_os("OUT_DIR").ok_or(io::ErrorKind::NotFound)?).join(name), text)
}

/// The files of a folder, in order. Cargo runs the build script again when one of them changes.
pub fn entries(folder: &Path) -> io::Result<Vec<PathBuf>> {
    println!("cargo::rerun-if-changed={}", folder.display());
    let mut paths = fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()?;
    paths.retain(|path| path.file_name().is_some_and(|name| !name.to_string_lossy().starts_with('.')));
    paths.sort();
    Ok(paths)
}
