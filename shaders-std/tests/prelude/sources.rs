//! `SOURCES` has to list exactly the files that the shader compiler looks for.

use std::collections::BTreeSet;
use std::path::Path;

use ferroshade_std::SOURCES;

/// Adds `path`, and the files of the modules that it declares for the GPU.
fn visit(path: &str, found: &mut BTreeSet<String>) {
    let src = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let text = std::fs::read_to_string(src.join(path)).unwrap();
    let folder = path.strip_suffix("lib.rs").or(path.strip_suffix("mod.rs"));
    let folder = folder.map_or_else(|| path.replace(".rs", "/"), str::to_owned);
    found.insert(path.to_owned());

    let mut for_gpu = true;
    for line in text.lines() {
        if line.starts_with("#[") {
            let names_the_gpu = line.contains("ferroshade_gpu") && !line.contains("not(");
            for_gpu &= !line.starts_with("#[cfg(") || names_the_gpu;
            continue;
        }
        let item = line
            .trim_start_matches("pub(crate) ")
            .trim_start_matches("pub ");
        let name = item
            .strip_prefix("mod ")
            .and_then(|rest| rest.strip_suffix(';'));
        if let Some(name) = name.filter(|_| for_gpu) {
            let file = format!("{folder}{name}.rs");
            let is_file = src.join(&file).exists();
            visit(
                &if is_file {
                    file
                } else {
                    format!("{folder}{name}/mod.rs")
                },
                found,
            );
        }
        for_gpu = true;
    }
}

#[test]
fn the_list_is_complete_and_has_nothing_else() {
    let mut expected = BTreeSet::new();
    visit("lib.rs", &mut expected);
    let listed: BTreeSet<_> = SOURCES.iter().map(|(path, _)| path.to_string()).collect();
    assert_eq!(listed, expected);
}
