//! Finds the shaders in a Linux executable, so that no list of them has to be kept.

use object::read::elf::ElfFile64;
use object::{Object, ObjectSection};

/// How Ferroshade begins an entry point.
const STAGES: [&str; 3] = [
    "@compute @workgroup_size(",
    "@vertex\nfn ",
    "@fragment\nfn ",
];

/// The WGSL of each entry point. Its `ENTRY` holds it as a `&str`, which in the file is a
/// relocation with the length in the next word.
pub fn shaders(executable: &[u8]) -> Result<Vec<String>, String> {
    let file: ElfFile64 = ElfFile64::parse(executable).map_err(|error| error.to_string())?;
    let bytes = |address, length| {
        let mut sections = file.sections();
        sections.find_map(|section| section.data_range(address, length).ok()?)
    };
    let relocations = file.dynamic_relocations().into_iter().flatten();
    let texts = relocations.filter_map(|(address, relocation)| {
        let length = u64::from_le_bytes(bytes(address + 8, 8)?.try_into().ok()?);
        let text = bytes(relocation.addend().cast_unsigned(), length)?;
        text.ends_with(b"}\n").then(|| str::from_utf8(text).ok())?
    });
    let mut shaders: Vec<String> = texts
        .filter(|text| STAGES.iter().any(|stage| text.contains(stage)))
        .map(|text| text.trim_start_matches("enable subgroups;\n").to_owned())
        .collect();
    shaders.sort();
    shaders.dedup();
    match shaders.is_empty() {
        true => Err("it uses no shader's `ENTRY` or `pipeline`".into()),
        false => Ok(shaders),
    }
}
