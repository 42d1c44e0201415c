//! rust-analyzer shows no error on correct code, and offers no generated name.

use std::path::Path;

use ferroshade_test_editor::Editor;

/// Each is followed by an entry point that has the second text as its body.
const CORRECT: &[(&str, &str)] = &[
    (
        "#[shader] struct Box { half: Vec3f }",
        "out[0] = Box { half: Vec3f::ONE }.half.x;",
    ),
    (
        "#[shader] struct Cell { alive: f32 }",
        "out[0] = Cell { alive: 1.0 }.alive;",
    ),
    (
        "#[shader] fn clamp(x: f32, high: f32, low: f32) -> f32 { x.min(high).max(low) }",
        "out[0] = clamp(out[1], 1.0, 0.0);",
    ),
    (
        "#[shader] struct Sampler { seed: f32 } #[shader] #[compute(workgroup_size(1))] fn own(#[storage] s: &mut Sampler) { s.seed += 1.0; }",
        "out[0] = 0.0;",
    ),
    (
        "use std::{f32::consts::PI, mem::swap};",
        "let (mut a, mut b) = (PI, 0.0); swap(&mut a, &mut b); out[0] = b;",
    ),
    (
        "#[derive(Default)] #[shader] enum Axis { #[default] X, Y } use Axis::*;",
        "out[0] = if let X = Axis::default() { Y as u32 as f32 } else { 0.5 };",
    ),
    (
        "mod plain { pub fn half(x: f64) -> f64 { x / 2.0 } }",
        "out[0] = plain::half(0.1) as f32;",
    ),
    (
        "#[shader] mod m { #[cfg(debug_assertions)] pub struct P { pub x: f32 } pub fn f() -> f32 { 1.0 } }",
        "out[0] = m::P { x: m::f() }.x + m::WGSL.len() as f32;",
    ),
];

fn program(items: &str, body: &str) -> String {
    format!(
        "use ferroshade::prelude::*;
        {items}
        #[shader]
        #[compute(workgroup_size(1))]
        pub fn kernel(#[storage] out: &mut [f32]) {{
            {body}
        }}
        fn main() {{ let _ = (kernel::WGSL, kernel::cpu(kernel::CpuBindings {{ out: &mut [0.0] }}, 1)); }}"
    )
}

/// One test, since the server takes long to start.
#[test]
fn in_rust_analyzer() {
    let mut editor = Editor::open(&Path::new(env!("CARGO_TARGET_TMPDIR")).join("editor"));
    let mistake = editor.errors(&program("", "let _: u32 = \"text\";"));
    assert!(matches!(mistake[..], [(6, _)]), "{mistake:?}");
    for (items, body) in CORRECT {
        assert_eq!(editor.errors(&program(items, body)), [], "{items}");
    }

    let items = "#[shader] pub struct Force { pub pull: f32 } #[shader] pub fn gravity() -> Force { Force { pull: 9.8 } }";
    let offered = editor.completions(&program(items, "out[0] = $0"));
    assert!(
        offered.iter().any(|name| name.starts_with("gravity")),
        "{offered:?}"
    );
    let fields = editor.completions(&program(items, "out[0] = gravity().$0"));
    assert!(fields.contains(&"pull".into()), "{fields:?}");
    let module = editor.completions(&program("fn host() { kernel::$0 }", ""));
    assert!(module.contains(&"WGSL".into()), "{module:?}");
    let is_generated = |name: &&String| name.starts_with("__") || name.contains("ferroshade_");
    assert_eq!(
        Vec::from_iter(
            offered
                .iter()
                .chain(&fields)
                .chain(&module)
                .filter(is_generated)
        ),
        [""; 0]
    );

    // A half-typed item of a marked module leaves the host's use of the others alone.
    for broken in ["pub struct P { pub x: f32, pub }", "pub fn half(x)"] {
        let items = format!(
            "#[shader] mod m {{ {broken} #[compute(workgroup_size(1))] pub fn k(#[storage] x: &mut f32) {{}} }}
            fn host() {{ let _ = m::k::cpu(m::k::CpuBindings {{ x: &mut 0.0 }}, 1); }}"
        );
        let errors = editor.errors(&program(&items, ""));
        // The server's own parser may blame the end of the file.
        let is_apt = |error: &(u64, String)| error.0 == 2 || error.1.contains("Syntax Error");
        assert!(errors.iter().all(is_apt), "{errors:?}");
    }
}
