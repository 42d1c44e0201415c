//! All that the macro learns from the build around it, rather than from its tokens.

extern crate proc_macro;

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;

use std::{env, fs};

use ferroshade_syntax::ast::{Item, ItemKind, Tag};
use ferroshade_syntax::name::{Name, intern};
use proc_macro2::TokenStream;

use crate::link::occurrence;
use crate::unit::{Surroundings, Unit};

/// The name under which the crate being built depends on `ferroshade`.
pub fn dependency_name() -> Name {
    // rustc is told `--extern name=path/libferroshade-hash.rlib`. An editor has only the manifest.
    let from_rustc = env::args().find_map(|argument| {
        let (name, path) = argument.split_once('=')?;
        let file = Path::new(path).file_stem()?.to_str()?;
        (file.split('-').next() == Some("libferroshade"))
            .then(|| name.rsplit(':').next().map(intern))?
    });
    from_rustc.or_else(name_in_manifest).unwrap_or("ferroshade")
}

/// The edition of the crate being built, if rustc is what builds it.
pub fn edition() -> Option<u32> {
    let mut arguments = env::args().skip_while(|argument| !argument.starts_with("--edition"));
    match arguments.next()?.split_once('=') {
        Some((_, year)) => year.parse().ok(),
        None => arguments.next()?.parse().ok(),
    }
}

fn name_in_manifest() -> Option<Name> {
    let manifest =
        fs::read_to_string(Path::new(&env::var_os("CARGO_MANIFEST_DIR")?).join("Cargo.toml"))
            .ok()?;
    let mut table = "";
    for line in manifest.lines().map(str::trim) {
        table = line
            .strip_prefix('[')
            .and_then(|header| header.trim_end_matches(']').rsplit('.').next())
            .unwrap_or(table);
        if line.replace(' ', "").contains("package=\"ferroshade\"") {
            let key = line.split(['=', '.']).next()?.trim();
            return Some(intern(
                &if key == "package" { table } else { key }.replace('-', "_"),
            ));
        }
    }
    None
}

/// The unit for `items`, which were converted from `tokens`.
pub fn unit(items: Vec<Item>, has_cpu_only: bool, tokens: &TokenStream) -> Unit {
    let variable = |name| intern(&env::var(name).unwrap_or_default());
    let (crate_name, ferroshade, text) = (
        variable("CARGO_CRATE_NAME"),
        dependency_name(),
        tokens.to_string(),
    );
    let site = proc_macro::is_available().then(proc_macro::Span::call_site);
    let look_around = |site: proc_macro::Span| {
        let file = site.local_file()?;
        let source = fs::read_to_string(&file).ok()?;
        let mut found =
            Surroundings::at(source, site.line(), ferroshade, |name| text.contains(name));
        found.is_complete = found.is_complete && is_module_file(&file).is_some();
        Some(found)
    };
    let surroundings = site
        .filter(|_| sees_outside(&items))
        .and_then(look_around)
        .unwrap_or_default();
    let mut hasher = DefaultHasher::new();
    (
        crate_name,
        variable("CARGO_PKG_VERSION"),
        site.map(|site| (site.file(), site.line(), site.column())),
        &text,
    )
        .hash(&mut hasher);
    Unit {
        id: unique(hasher),
        crate_name,
        ferroshade,
        items,
        has_cpu_only,
        surroundings,
    }
}

/// Succeeds if rustc is building `file` as a module. An `include!`d file sees the names of another,
/// and an editor's file may have changed since it was saved.
fn is_module_file(file: &Path) -> Option<()> {
    let root = env::args().find(|argument| argument.ends_with(".rs"))?;
    if fs::canonicalize(&root).ok()? == fs::canonicalize(file).ok()? {
        return Some(());
    }
    let module = match file.ends_with("mod.rs") {
        true => file.parent()?,
        false => file,
    };
    let (folder, name) = (module.parent()?, module.file_stem()?.to_str()?);
    let declaration = format!("mod {name};");
    [
        root.into(),
        folder.join("mod.rs"),
        folder.with_extension("rs"),
    ]
    .iter()
    .any(|parent| fs::read_to_string(parent).is_ok_and(|text| text.contains(&declaration)))
    .then_some(())
}

/// A macro of the user's can put the same tokens from the same place into two modules.
fn unique(mut hasher: DefaultHasher) -> Name {
    occurrence(&hasher.finish().to_string()).hash(&mut hasher);
    intern(&format!("{:016x}", hasher.finish()))
}

/// Whether names from around the marked item are in scope within it.
fn sees_outside(items: &[Item]) -> bool {
    let imports_parent = |item: &Item| matches!(item.kind.get(), ItemKind::Use { path } if path.segments[0].ident.name == "super");
    items.iter().all(|item| match item.kind.get() {
        ItemKind::Mod { items } => items
            .iter()
            .any(|item| matches!(item.tag, Tag::Glob | Tag::Use) && imports_parent(item)),
        _ => true,
    })
}
