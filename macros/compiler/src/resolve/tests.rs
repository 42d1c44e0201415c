use ferroshade_syntax::ast::{Expr, ExprKind, TypeKind};

use super::*;
use crate::error::Errors;
use crate::typeck::tests::sources;

/// Resolves the path that the constant or alias `PROBE` in `source` consists of, and compares where it
/// leads: to an item of the unit, of a library, or `outside` it.
#[track_caller]
fn check(source: &str, expected: &str) {
    let sources = sources(source);
    let mut names = Resolver::new(&sources);
    let mut items = names.items_within(names.root(Origin::Unit(0))).into_iter();
    let probe = items
        .find(|&def| names.def(def).item.name == "PROBE")
        .unwrap();
    let (path, namespace) = match names.kind(probe) {
        ItemKind::Const {
            value:
                Some(Expr {
                    kind: ExprKind::Path { path },
                    ..
                }),
            ..
        } => (path, Namespace::Value),
        ItemKind::Alias { ty: Some(ty), .. } if let TypeKind::Path { path } = &ty.kind => {
            (path, Namespace::Type)
        }
        _ => panic!("`PROBE` is no path"),
    };
    let (mut errors, at) = (Errors::default(), names.def(probe).scope);
    let resolved = names.resolve(at, path, path.segments.len(), namespace, &mut errors);
    let full = |def: DefId| {
        let (def, modules) = (names.def(def), names.full_path(names.def(def).scope));
        [&modules[..], &[def.item.name]].concat().join("::")
    };
    let found = match resolved.map(|resolved| resolved.res) {
        Some(Res::Def(def)) => full(def),
        Some(Res::Variant(def, position)) => format!("{}#{position}", full(def)),
        Some(Res::Primitive(name)) => name.into(),
        _ if let Some(last) = names.foreign.last() => {
            format!("outside {}", last.key.trim_start_matches("path   "))
        }
        _ => errors.list[0].labels[0].1.clone(),
    };
    assert_eq!(found, expected);
}

#[test]
fn paths() {
    check("mod a { pub fn f() {} } const PROBE: () = a::f;", "m::a::f");
    check("fn f() {} mod a { const PROBE: () = super::f; }", "m::f");
    check("enum E { A, B } const PROBE: () = self::E::B;", "m::E#1");
    check(
        "fn f() {} mod a { const PROBE: () = f; }",
        "cannot find `f` in this shader",
    );
}

#[test]
fn namespaces() {
    let both = "mod a { pub mod x {} pub fn x() {} } mod b { pub fn x() {} } use b::*;";
    check(&format!("{both} use a::x; const PROBE: () = x;"), "m::a::x");
    check(
        &format!("{both} use a::x::{{self}}; const PROBE: () = x;"),
        "m::b::x",
    );
    check(
        "mod a { pub struct S {} } use a::*; fn S() {} type PROBE = S;",
        "m::a::S",
    );
}

#[test]
fn globs() {
    check(
        "mod a { pub fn f() {} } use a::*; fn f() {} const PROBE: () = f;",
        "m::f",
    );
    check(
        "mod a { fn f() {} } mod b { pub fn f() {} } use {a::*, b::*}; const PROBE: () = f;",
        "m::b::f",
    );
    check(
        "mod a { pub use super::b::*; } mod b { pub use super::a::*; pub fn f() {} } const PROBE: () = a::f;",
        "m::b::f",
    );
    check("enum E { A } use E::*; const PROBE: () = A;", "m::E#0");
}

#[test]
fn visibility() {
    let nested = |vis| {
        format!("mod a {{ pub mod b {{ {vis} fn f() {{}} }} }} use a::b::*; const PROBE: () = f;")
    };
    check(&nested("pub(in super::super)"), "m::a::b::f");
    check(&nested("pub(in crate::m)"), "m::a::b::f");
    check(
        &nested("pub(in crate::m::a)"),
        "cannot find `f` in this shader",
    );
    check(
        "mod a { pub struct S(u32); } use a::*; const PROBE: () = S;",
        "cannot find `S` in this shader",
    );
}

#[test]
fn preludes() {
    check("const PROBE: () = None;", "core::option::Option#0");
    check("struct None; const PROBE: () = None;", "m::None");
    check("use std::f32; type PROBE = f32::Own;", "f32");
    check("const PROBE: () = std::mem::swap;", "core::mem::swap");
}

#[test]
fn paths_out_of_the_unit() {
    check("const PROBE: () = crate::a::f;", "outside m crate::a::f");
}
