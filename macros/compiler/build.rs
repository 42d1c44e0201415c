//! Parses the two shader libraries, so that expanding a macro only has to decode what it uses.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

use ferroshade_syntax::codec::Codec;
use ferroshade_syntax::convert::Converter;

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=library");
    let mut core = Vec::new();
    read_folder(Path::new("library"), "", &mut core)?;
    encode("core", core)?;
    let prelude = ferroshade_std::SOURCES.iter();
    encode(
        "prelude",
        prelude
            .map(|&(path, text)| (path.into(), text.into()))
            .collect(),
    )
}

fn read_folder(folder: &Path, prefix: &str, files: &mut Vec<(String, String)>) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let name = format!("{prefix}{}", entry.file_name().to_string_lossy());
        if entry.file_type()?.is_dir() {
            read_folder(&entry.path(), &format!("{name}/"), files)?;
        } else if name.ends_with(".rs") {
            files.push((name, fs::read_to_string(entry.path())?));
        }
    }
    Ok(())
}

fn encode(name: &str, files: Vec<(String, String)>) -> io::Result<()> {
    let items = Converter::library(files)
        .map_err(|errors| io::Error::other(format!("in {name}: {}", errors.join("; "))))?;
    let mut text = String::new();
    items.encode(&mut text);
    let folder = env::var_os("OUT_DIR").ok_or_else(|| io::Error::other("no OUT_DIR"))?;
    fs::write(PathBuf::from(folder).join(name), text)
}
