//! Measures what a completion after a keystroke costs, with marks and without.

use std::path::Path;

use ferroshade_test_editor::Editor;

const KEYSTROKES: usize = 20;

/// A module of about 1,000 lines with the cursor in it, and `entries` functions that use it.
fn source(is_marked: bool, entries: usize, keystroke: usize) -> String {
    let marked = |text: &'static str| if is_marked { text } else { "" };
    let mut text = format!(
        "use ferroshade::prelude::*;\n{} pub mod maths {{\nuse ferroshade::prelude::*;\n",
        marked("#[shader]")
    );
    for n in 0..100 {
        let typed = if n == 50 {
            format!("let v{keystroke} = p.$0;")
        } else {
            String::new()
        };
        text += &format!(
            "pub fn step{n}(p: Vec3f, t: f32) -> f32 {{\nlet mut sum = 0.0;\nfor i in 0..4 {{\nlet q = p * (i as f32 + t);\n\
             if q.length() > {n}.0 {{\nsum += q.x.sin() * 0.5;\n}}\n}} {typed}\nsum\n}}\n"
        );
    }
    text += "}\n";
    for n in 0..entries {
        let (mark, storage) = (
            marked("#[shader] #[compute(workgroup_size(64))]"),
            marked("#[storage]"),
        );
        text += &format!(
            "{mark} pub fn kernel{n}({storage} out: &mut [f32]) {{ out[0] = maths::step{n}(Vec3f::X, out[1]); }}\n"
        );
    }
    text + "fn main() {}\n"
}

fn main() {
    let mut editor =
        Editor::open(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../../target/tmp/editor"));
    for entries in [0, 50] {
        // The first round also pays for what the server has yet to read.
        let [_, plain, marked] = [false, false, true].map(|is_marked| {
            editor.completions(&source(is_marked, entries, KEYSTROKES));
            let before = editor.cpu_ticks();
            for keystroke in 0..KEYSTROKES {
                assert!(
                    !editor
                        .completions(&source(is_marked, entries, keystroke))
                        .is_empty()
                );
            }
            (editor.cpu_ticks() - before) as f64 / 100.0 / KEYSTROKES as f64
        });
        println!(
            "{entries} entry points: {marked:.3} s against {plain:.3} s with no macro, ratio {:.2}",
            marked / plain
        );
    }
}
