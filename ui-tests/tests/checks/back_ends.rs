//! Shader text that one compiler or driver would take amiss. `corpus/regressions` has the values.

use ferroshade::prelude::*;
use ferroshade::{Gpu, format};
use ferroshade_compiler::translate;
use ferroshade_ui_tests::tint;

use crate::support::{repeat, with_entry};

#[track_caller]
fn wgsl(source: &str) -> String {
    let shaders = translate(source).unwrap_or_else(|errors| panic!("{}", errors.join("\n")));
    shaders[0].wgsl_web.clone()
}

/// Tint's check sets each override to the edges of its type.
#[test]
fn an_override_may_be_out_of_range_where_it_is_not_used() {
    let calls = [
        "smoothstep(0.0, edge, x)",
        "smoothstep(edge, 1.0, 0.5)",
        "smoothstep(Vec2f::splat(edge), Vec2f::ONE, Vec2f::splat(x)).y",
        "x.clamp(edge, 0.5)",
        "(x as i32).clamp(0, signed - 1) as f32",
        "extract_bits(x as u32, count, 8) as f32",
        "insert_bits(x as u32, 1, 8, count) as f32",
        "ldexp(x, signed)",
        "subgroup_shuffle(x, count)",
        "subgroup_shuffle_xor(x, count) + subgroup_shuffle_up(x, count) + subgroup_shuffle_down(x, count)",
        "((x as u32) << count) as f32 + (8 >> count) as f32",
        "(x as u32 / count) as f32 + (7 % count) as f32 + (x as i32 / signed) as f32 + (7 % signed) as f32",
        "[x, 2.0][count as usize] + quantize_to_f16(edge)",
    ];
    tint::assert_accepts(&wgsl(&format!(
        "use ferroshade::prelude::*;
        #[compute(workgroup_size(1))]
        fn main(
            #[overridable(default = 0.0)] edge: f32,
            #[overridable(default = 0)] count: u32,
            #[overridable(default = 0)] signed: i32,
            #[storage] out: &mut f32,
        ) {{
            let x = *out;
            if count == 4 {{ *out = [{}].iter().sum(); }}
        }}",
        calls.join(",")
    )));
}

/// SPIR-V leaves a count of 32 or more undefined, though the software drivers give Rust's value.
#[test]
fn the_count_of_a_shift_is_masked() {
    for body in ["a.wrapping_shl(b)", "a >> b", "a.rotate_left(b % 32)"] {
        let wgsl = wgsl(&with_entry("", body));
        assert!(wgsl.contains("& 0x1fu"), "{wgsl}");
    }
}

#[test]
fn every_character_of_a_rust_name_passes_tint() {
    let is_allowed = |c: &char| syn::parse_str::<syn::Ident>(&format!("a{c}a")).is_ok();
    let astral = ('\u{10000}'..'\u{34000}').step_by(97);
    let allowed: Vec<char> = ('\u{a1}'..='\u{ffff}')
        .chain(astral)
        .filter(is_allowed)
        .collect();
    assert!(allowed.contains(&'・'));
    let names: Vec<String> = allowed.chunks(500).map(String::from_iter).collect();
    let lets: String = names
        .iter()
        .map(|name| format!("let a{name} = a ^ b; a += a{name} * a{name};"))
        .collect();
    let wgsl = wgsl(&with_entry("", &format!("let mut a = a; {lets} a")));
    assert!(wgsl.contains('ß') && wgsl.contains('力'));
    tint::assert_accepts(&wgsl);
}

#[test]
fn a_short_array_is_sorted_without_merging() {
    let sort = |length: u32| {
        let items = repeat(length, |n| format!("a ^ {n},"));
        let body =
            format!("let mut all = [{items}]; all[..b as usize].sort_by(|x, y| y.cmp(x)); all[0]");
        wgsl(&with_entry("", &body))
    };
    assert!(sort(50).contains("waiting"));
    assert!(!sort(12).contains("waiting"), "{}", sort(12));
}

#[test]
fn a_uniformity_error_names_the_parameter_that_is_read() {
    let parameters = [
        "#[builtin(global_invocation_index)] i: usize",
        "#[builtin(local_invocation_index)] lane: usize",
    ];
    for [first, second] in [parameters, [parameters[1], parameters[0]]] {
        for (name, other) in [("i", "lane"), ("lane", "i")] {
            let errors = translate(&format!(
                "use ferroshade::prelude::*;
                #[compute(workgroup_size(64))]
                fn main({first}, {second}, #[storage] out: &mut [u32]) {{
                    out[{other}] = 1;
                    if {name} < 32 {{ workgroup_barrier(); }}
                }}"
            ));
            let errors = errors.err().expect("it is refused").join("\n");
            assert!(errors.contains(&format!("depends on `{name}`")), "{errors}");
        }
    }
}

#[shader]
mod blend {
    use ferroshade::prelude::*;

    #[vertex]
    pub fn cover(#[builtin(vertex_index)] i: usize) -> Vec4f {
        [vec2(-1.0, -1.0), vec2(3.0, -1.0), vec2(-1.0, 3.0)][i]
            .extend(0.0)
            .extend(1.0)
    }

    #[fragment]
    pub fn some(#[builtin(position)] at: Vec4f, #[storage] all: &[Vec4f]) -> Vec4f {
        let [first, rest @ ..] = &all[..at.x as usize % 4] else {
            discard();
            return Vec4f::ZERO;
        };
        let blended = rest.iter().fold(*first, |a, b| a * 0.5 + b);
        all.iter().fold(blended, |a, b| a + b)
    }
}

/// If they did, `rest` would have a length of `0 - 1`, and use up lavapipe's budget of rounds.
#[test]
fn discarded_fragments_do_not_pass_a_return() -> Result<(), ferroshade::Error> {
    let gpu = Gpu::new()?;
    let (image, all) = (
        gpu.texture::<format::Rgba32Float>([4, 1])?,
        &gpu.storage(&[Vec4f::ONE; 4])?,
    );
    let pipeline = gpu
        .render_pipeline(blend::cover::ENTRY, blend::some::ENTRY)
        .build()?;
    gpu.submit(|commands| {
        let mut pass = commands.render(&[image.cleared(Vec4f::ZERO)])?;
        pass.draw(
            &pipeline,
            blend::cover::Bindings,
            blend::some::Bindings { all },
            3,
        )
    })?;
    assert_eq!(image.read()?, [0.0, 5.0, 5.5, 5.75].map(|value| [value; 4]));
    Ok(())
}
