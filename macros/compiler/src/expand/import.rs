//! `import_wgsl!`: a WGSL file as a marked module.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::{env, fs};

use ferroshade_import::{Purpose, Source};
use proc_macro2::TokenStream;
use quote::quote;

use super::host;
use crate::check::{self, RustNames};
use crate::source::{Import, invocation};
use crate::stack::on_large_stack;

const USAGE: &str = "write this as `import_wgsl!(pub mod name = \"file.wgsl\");`";

/// Expands `import_wgsl!(input)`.
pub fn import_wgsl(input: TokenStream) -> TokenStream {
    let import: Import = match syn::parse2(input) {
        Ok(import) => import,
        Err(error) => return syn::Error::new(error.span(), USAGE).into_compile_error(),
    };
    expand(&import).unwrap_or_else(|message| {
        // rustc keeps quiet about the names that are missing from a module with an error in it.
        let error = syn::Error::new(import.path.span(), message);
        import.module(TokenStream::new(), error.into_compile_error())
    })
}

fn expand(import: &Import) -> Result<TokenStream, String> {
    let Some(path) = locate(import, &import.path.value()) else {
        return match invocation::is_editor() {
            true => Ok(import.module(TokenStream::new(), TokenStream::new())),
            false => Err(
                "this call is in no file that its path could start from; give the whole path"
                    .into(),
            ),
        };
    };
    let shown = path.display().to_string();
    let bytes = fs::read(&path).map_err(|error| {
        format!("cannot read `{shown}`: {error}\nhelp: the path starts from the folder of the file that it is written in")
    })?;
    let own = format!("::{}", host::dependency_name());
    let krate = import.krate.as_ref().unwrap_or(&own);
    let items = on_large_stack(|| translate(&Source::new(&shown, &bytes), krate))??;
    let module = import.marked(krate, &items)?;
    // rustc tells Cargo of the files that it reads, so an edit rebuilds.
    let watched = std::path::absolute(&path).unwrap_or(path);
    let watched = watched.to_string_lossy();
    Ok(quote! {
        #module
        const _: &[::core::primitive::u8] = ::core::include_bytes!(#watched);
    })
}

/// The items of the module. What naga lets through and the compiler would refuse is reported here,
/// where the places in the WGSL are known.
fn translate(source: &Source, krate: &str) -> Result<String, String> {
    let rust = source.to_rust(krate, Purpose::Import)?;
    let problems = check::control_flow(&source.text, &rust.module, &WgslNames(&source.text));
    let Some(problem) = problems.first() else {
        return Ok(rust.items);
    };
    let report = |(range, message): &(Range<usize>, String)| {
        let message = message.replace("`#[diagnostic_off(", "`@diagnostic(off, ");
        source.report(range.start, &message.replace(")]`", ")`"))
    };
    Err(Vec::from_iter(problem.labels.iter().map(report)).join("\n"))
}

/// Calls each built-in function as this text does.
struct WgslNames<'t>(&'t str);

impl RustNames for WgslNames<'_> {
    fn function(&self, call: Range<usize>) -> Option<&str> {
        let mut words = self
            .0
            .get(call.start..)?
            .split(|it: char| !it.is_alphanumeric());
        words.next().filter(|name| !name.is_empty())
    }
}

fn locate(import: &Import, written: &str) -> Option<PathBuf> {
    match import.path.span().local_file() {
        _ if Path::new(written).is_absolute() => Some(written.into()),
        Some(caller) => Some(caller.parent()?.join(written)),
        None if invocation::is_editor() => {
            search(Path::new(&env::var_os("CARGO_MANIFEST_DIR")?), written)
        }
        None => None,
    }
}

/// An editor does not say which file it is in. So this finds one in `folder` from which the path
/// leads to something, preferring one that holds the path.
fn search(folder: &Path, written: &str) -> Option<PathBuf> {
    let (mut pending, mut found) = (vec![folder.to_owned()], None);
    while let Some(folder) = pending.pop() {
        let wgsl = folder.join(written);
        for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
            let (path, name) = (entry.path(), entry.file_name());
            let name = name.to_string_lossy();
            if entry.file_type().is_ok_and(|it| it.is_dir()) {
                let is_skipped =
                    name.starts_with('.') || name == "target" || name == "node_modules";
                pending.extend((!is_skipped).then_some(path));
            } else if name.ends_with(".rs") && wgsl.is_file() {
                if fs::read_to_string(path).is_ok_and(|text| text.contains(written)) {
                    return Some(wgsl);
                }
                found = Some(wgsl.clone());
            }
        }
    }
    found
}

#[test]
fn an_editor_finds_the_file_beside_the_call() {
    let package = tempfile::tempdir().unwrap();
    for (folder, rust) in [("a", ""), ("src/gpu", "mod x = \"x.wgsl\""), ("z", "")] {
        let folder = package.path().join(folder);
        fs::create_dir_all(&folder).unwrap();
        fs::write(folder.join("mod.rs"), rust).unwrap();
        fs::write(folder.join("x.wgsl"), "").unwrap();
    }
    let found = search(package.path(), "x.wgsl");
    assert_eq!(found, Some(package.path().join("src/gpu/x.wgsl")));
    assert_eq!(search(package.path(), "y.wgsl"), None);
}
