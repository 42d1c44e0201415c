//! The command, and what it and `import_wgsl!` say of a file that they cannot take.
//!
//! What the Rust computes is tested in `ui-tests`: in `linking/imports` and `checks/round_trip.rs`.

use std::io::Write;
use std::process::{Command, Stdio};

/// What the command prints for a file of these `bytes`, without rustfmt, or else its error.
fn run(bytes: &[u8]) -> Result<String, String> {
    let mut command = Command::new(env!("CARGO_BIN_EXE_ferroshade-import"));
    command.arg("-").env("PATH", "").stdin(Stdio::piped());
    let piped = command.stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = piped.spawn().unwrap();
    child.stdin.take().unwrap().write_all(bytes).unwrap();
    let output = child.wait_with_output().unwrap();
    match output.status.success() {
        true => Ok(String::from_utf8(output.stdout).unwrap()),
        false => Err(String::from_utf8(output.stderr).unwrap()),
    }
}

/// The code in the `count`th block of the manual's section on the command.
fn block_of_manual(count: usize) -> String {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/from-wgsl.md");
    let page = std::fs::read_to_string(path).unwrap();
    let section = page.split_once("## Moving a file to Rust").unwrap().1;
    let block = section.split("```").nth(2 * count + 1).unwrap();
    block.split_once('\n').unwrap().1.into()
}

#[test]
fn it_prints_what_the_manual_shows() {
    assert_eq!(run(block_of_manual(1).as_bytes()), Ok(block_of_manual(2)));
}

const SAMPLE: &str =
    "// Größe 📐\nconst π = 3.25;\n\nfn größe(x: f32) -> f32 {\n    return x * π; // times π\n}\n";

#[test]
fn a_file_may_be_saved_in_any_form_of_unicode() {
    let expected = run(SAMPLE.as_bytes()).unwrap();
    assert!(
        expected.contains("pub fn größe(x: f32) -> f32 {"),
        "{expected}"
    );
    for end in ["\n", "\r\n", "\r"] {
        for mark in ["", "\u{feff}"] {
            let text = [mark, &SAMPLE.replace('\n', end)].concat();
            let units = || text.encode_utf16();
            let characters = || text.chars().map(u32::from);
            let forms = [
                text.clone().into_bytes(),
                units().flat_map(u16::to_le_bytes).collect(),
                units().flat_map(u16::to_be_bytes).collect(),
                characters().flat_map(u32::to_le_bytes).collect(),
                characters().flat_map(u32::to_be_bytes).collect(),
            ];
            for bytes in forms {
                assert_eq!(run(&bytes).as_ref(), Ok(&expected), "{bytes:?}");
            }
        }
    }
}

#[test]
fn a_legacy_code_page_does_for_comments_alone() {
    let printed = run(b"const A = 1; // Gr\xf6\xdfe\nconst B = 2;").unwrap();
    assert!(printed.contains("pub const B: i32 = 2;"), "{printed}");
    let error = run(b"const A = 1;\nconst gr\xf6\xdfe = 2;").unwrap_err();
    let expected = "-:2:9: these bytes are no character of UTF-8 or UTF-16; save the file as UTF-8";
    assert!(error.contains(expected), "{error}");
}

#[test]
fn a_mistake_has_its_line_and_column() {
    let error = run("fn f() {\r\n\tlet größe = x;\r\n}".as_bytes()).unwrap_err();
    let expected = "error: -:2:14: no definition in scope for identifier: `x`
    let größe = x;
                ^\n";
    assert_eq!(error, expected);
}

#[test]
fn each_refusal_names_its_place_and_its_cause() {
    #[rustfmt::skip]
    let cases = [
        ("// #define in a comment\n#import bevy_pbr::forward_io", "2:1: `#import` is not WGSL"),
        ("fn f() {\n  #ifdef FOG\n  #endif\n}", "2:3: `#ifdef` is not WGSL"),
        ("import package::noise;", "1:1: `import` is not WGSL"),
        ("@if(FOG) const A = 1;", "1:1: `@if` is not WGSL"),
        ("const A = ${size};", "1:11: this is not WGSL, but a part of a template"),
        ("const\u{a0}A = 1;", "1:6: WGSL allows the character U+00A0 only in a comment"),
        ("const A = \u{2212}1;", "1:11: WGSL allows the character U+2212"),
        ("const A = 1;\n\x1b[0m", "2:1: WGSL allows the character U+001B"),
        ("fn f() {", "1:9: expected"),
        ("fn f(a: u32, b: f32) -> u32 {\n  return a + b;\n}", "2:10: Operation Add can't work"),
        ("fn f(p: ptr<function, u32>, q: ptr<function, u32>) { *p = *q; }\nfn g() { var x = 1u; f(&x, &x); }",
            "2:22: this call reaches one variable in two ways"),
        ("var<private> x: u32;\nfn f(p: ptr<private, u32>) { x = *p; }\nfn g() { f(&x); }",
            "3:10: this call reaches one variable in two ways"),
        ("override n = 4;\nvar<workgroup> a: array<u32, n>;\n@compute @workgroup_size(1) fn f() { a[0] = 1; }",
            "2:1: the length of an array cannot be an `override`"),
        ("@group(0) @binding(0) var<storage, read_write> a: u32;\n@vertex fn f() -> @builtin(position) vec4f { a = 1; return vec4f(); }",
            "a vertex shader cannot write to a buffer"),
        ("struct S {\n  a: vec2<u64>,\n}", "2:3: Ferroshade has nothing for a vector or matrix of `u64`"),
    ];
    for (wgsl, expected) in cases {
        let error = run(wgsl.as_bytes()).unwrap_err();
        assert!(error.contains(expected), "no `{expected}` in\n{error}");
    }
}

#[test]
fn the_directives_of_a_browser_are_taken() {
    let wgsl = "enable subgroups;\nrequires uniform_buffer_standard_layout;
        @group(0) @binding(0) var<uniform> a: array<u32, 4>;
        fn f() -> u32 { return subgroupAdd(a[1]); }";
    let printed = run(wgsl.as_bytes()).unwrap();
    assert!(
        printed.contains("pub fn f(a: &[u32; 4]) -> u32"),
        "{printed}"
    );
}

#[test]
fn a_missing_file_is_named() {
    let mut command = Command::new(env!("CARGO_BIN_EXE_ferroshade-import"));
    let output = command.arg("missing.wgsl").output().unwrap();
    assert!(!output.status.success() && output.stdout.is_empty());
    assert!(
        output
            .stderr
            .starts_with(b"error: cannot read missing.wgsl")
    );
}
