//! No import of the compiler runs backwards.

use std::fs;
use std::path::{Path, PathBuf};

use proc_macro2::{Delimiter, TokenStream, TokenTree};

/// Each module of the crate, with the only ones that it may name. Those all stand before it.
#[rustfmt::skip]
const LAYERS: &[(&str, &[&str])] = &[
    ("error", &[]),
    ("stack", &[]),
    ("source", &["stack"]),
    ("unit", &["source"]),
    ("resolve", &["error", "source", "unit"]),
    ("typeck", &["error", "resolve"]),
    ("ir", &[]),
    ("opt", &["ir"]),
    ("lower", &["error", "resolve", "typeck", "ir", "opt"]),
    ("wgsl", &["ir", "opt"]),
    ("check", &[]),
    ("validate", &["error", "wgsl", "check"]),
    ("compiled", &["ir", "wgsl", "check"]),
    ("compile", &["error", "resolve", "typeck", "ir", "opt", "lower", "wgsl", "check", "validate", "compiled"]),
    ("checked", &["error", "source", "resolve", "typeck", "ir", "opt", "lower", "wgsl", "validate", "compiled", "compile"]),
    ("signature", &[]),
    ("glue", &["compiled", "signature"]),
    ("cpu", &["resolve", "typeck", "compiled", "compile", "signature"]),
    ("link", &["source", "unit", "resolve", "typeck", "ir", "cpu"]),
    ("blame", &["error", "source", "resolve", "typeck", "ir"]),
    ("pipeline", &["error", "stack", "source", "resolve", "typeck", "lower", "compile", "checked", "cpu", "link", "blame"]),
    ("expand", &["error", "stack", "source", "unit", "resolve", "check", "compiled", "compile", "signature", "glue", "cpu", "link", "pipeline"]),
    ("standalone", &["stack", "resolve", "typeck", "ir", "lower", "compiled", "pipeline"]),
];

#[test]
fn the_layers_are_in_order() {
    for (position, (layer, below)) in LAYERS.iter().enumerate() {
        for name in *below {
            let is_earlier = LAYERS[..position].iter().any(|other| other.0 == *name);
            assert!(is_earlier, "`{name}` does not stand before `{layer}`");
        }
    }
}

#[test]
fn each_layer_names_only_those_below_it() {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let mut faults = Vec::new();
    for file in files(&source) {
        let path = file.strip_prefix(&source).unwrap().with_extension("");
        let mut module: Vec<&str> = path.iter().map(|part| part.to_str().unwrap()).collect();
        module.pop_if(|last| *last == "mod");
        // What the small tests beside a pass share may use any layer.
        if matches!(module[0], "lib" | "testing") || module.contains(&"tests") {
            continue;
        }
        let Some((layer, below)) = LAYERS.iter().find(|layer| layer.0 == module[0]) else {
            panic!("`{}` has no place among the layers", module[0]);
        };
        for name in named(&fs::read_to_string(&file).unwrap(), module.len()) {
            if name != *layer && !below.contains(&&*name) {
                faults.push(format!("{} names `{name}`", path.display()));
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn every_form_of_path_is_seen() {
    let text =
        "use crate::{a, b::{x, y}}; fn f() { crate::c::g(); super::super::d::g(); super::z(); }
        pub(crate) mod inner { use super::super::super::e; use super::super::z; }
        mod tests { use crate::z; }";
    assert_eq!(named(text, 2), ["a", "b", "c", "d", "e"]);
}

fn files(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path());
    entries
        .flat_map(|path| {
            if path.is_dir() {
                files(&path)
            } else {
                vec![path]
            }
        })
        .filter(|path| path.extension().is_some_and(|extension| extension == "rs"))
        .collect()
}

/// The names that `text`, a module `depth` levels down, takes from the root of the crate. Its tests
/// are left out, since they make their input with the passes before and run it with those after.
fn named(text: &str, depth: usize) -> Vec<String> {
    let mut names = Vec::new();
    collect(text.parse().unwrap(), depth, &mut names);
    names
}

fn collect(tokens: TokenStream, depth: usize, names: &mut Vec<String>) {
    let tokens: Vec<TokenTree> = tokens.into_iter().collect();
    let is = |at: usize, text: &str| match tokens.get(at) {
        Some(TokenTree::Ident(word)) => word == text,
        Some(TokenTree::Punct(punct)) => text.starts_with(punct.as_char()),
        _ => false,
    };
    for (at, token) in tokens.iter().enumerate() {
        let supers = (0..).take_while(|k| is(at + 3 * k, "super")).count();
        let steps = if is(at, "crate") {
            1
        } else if supers == depth {
            supers
        } else {
            0
        };
        // `$crate` is a part of generated code.
        if steps > 0 && !is(at.wrapping_sub(1), "$") && is(at + 3 * steps - 1, ":") {
            names.extend(first_segments(&tokens[at + 3 * steps]));
        } else if let TokenTree::Group(group) = token {
            let is_module = at >= 2 && is(at - 2, "mod") && group.delimiter() == Delimiter::Brace;
            if !(is_module && is(at - 1, "tests")) {
                collect(group.stream(), depth + usize::from(is_module), names);
            }
        }
    }
}

/// `a` for `a`, and `a` and `b` for `{a::x, b}`.
fn first_segments(token: &TokenTree) -> Vec<String> {
    let TokenTree::Group(list) = token else {
        return vec![token.to_string()];
    };
    let tokens: Vec<TokenTree> = list.stream().into_iter().collect();
    let paths = tokens.split(|token| matches!(token, TokenTree::Punct(p) if p.as_char() == ','));
    paths
        .filter_map(<[_]>::first)
        .flat_map(first_segments)
        .collect()
}
