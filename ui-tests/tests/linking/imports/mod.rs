//! `import_wgsl!`. The errors and the command have their tests in `macros/import`.

#[macro_use]
mod elsewhere;

use ferroshade::format::Rgba8Unorm;
use ferroshade::texture::SamplerOptions;
use ferroshade::{Error, Gpu, import_wgsl, prelude::*};
use ferroshade_ui_tests::{agree, assert_agrees};

ferroshade::import_wgsl!(mod lamps = "../../../../docs/lamps.wgsl");
import_wgsl!(mod meaning = "meaning.wgsl");
import_wgsl! {
    /// Attributes are passed on.
    #[cfg(test)]
    pub(crate) mod resources = "resources.wgsl";
}

macro_rules! import {
    ($name:ident, $path:literal) => {
        import_wgsl!(crate = ::ferroshade, mod $name = $path);
    };
}
import!(picture, "picture.wgsl");
import!(scalars, "scalars.wgsl");

#[shader]
#[compute(workgroup_size(1))]
fn light(#[storage] out: &mut f32) {
    let (at, power) = (vec3(0.0, 3.0, 4.0), *out);
    *out = lamps::falloff(lamps::Lamp { at, power }, Vec3f::ZERO) + lamps::FLOOR;
}

#[test]
fn shaders_and_the_host_call_a_function() -> Result<(), Error> {
    let (at, power) = (Vec3f::X, 2.0);
    assert_eq!(lamps::falloff(lamps::Lamp { at, power }, Vec3f::ZERO), 2.0);
    let gpu = Gpu::new()?;
    let out = &mut gpu.storage(&50.0)?;
    light::pipeline(&gpu)?.run(light::Bindings { out }, 1)?;
    assert!((out.read()? - 2.25).abs() < 1e-5);
    Ok(())
}

/// Holds the CPU to the file as wgpu runs it, and our shader to the CPU.
macro_rules! cases {
    ($($case:ident)*) => {
        use meaning::{$($case),*};
        agree! { $($case(u32) -> u32;)* }

        mod as_written {$(
            #[test]
            fn $case() {
                super::assert_as_written(stringify!($case), super::meaning::$case);
            }
        )*}
    };
}

cases! { wraps divides converts folds keeps_order short_circuits points continues counts shadows looks_up }

fn assert_as_written(name: &str, case: fn(u32, u32) -> u32) {
    let wgsl = format!(
        "{}
        @group(0) @binding(0) var<storage> inputs: array<u32>;
        @group(0) @binding(1) var<storage, read_write> outputs: array<u32>;
        @compute @workgroup_size(1) fn main(@builtin(global_invocation_id) id: vec3u) {{
            outputs[id.x] = {name}(inputs[2 * id.x], inputs[2 * id.x + 1]);
        }}",
        include_str!("meaning.wgsl")
    );
    assert_agrees(&wgsl, case, 0.0);
}

#[test]
fn a_constant_with_no_type_has_the_first_that_holds_it() {
    let constants: (u32, i32, f32) = (meaning::PRIME, meaning::STEPS, meaning::HALF);
    assert_eq!(constants, (0x9e37_79b9, 5, 0.5));
    assert_eq!(meaning::CORNERS[2], vec2(-4, 5));
    assert_eq!(meaning::MIXED, vec4(1, 2, 3, 4));
    assert_eq!(meaning::SQUARES[3], 9 as meaning::Word);
}

fn settings() -> resources::Settings {
    resources::Settings {
        gain: 10,
        offset: 3,
        ..Default::default()
    }
}

#[test]
fn module_scope_becomes_parameters() {
    let mut calls = 0;
    assert_eq!(
        resources::sample(1, &settings(), &[5, 6], &mut calls, 2),
        65
    );
    assert_eq!(resources::sample(2, &settings(), &[5, 6], &mut calls, 2), 2);
    assert_eq!(calls, 2);
    assert_eq!(resources::first_odd(4), 5);
}

#[test]
fn an_entry_point_keeps_its_bindings_and_their_layout() -> Result<(), Error> {
    use ferroshade_ui_tests::gpu::{Binding, dispatch};
    use resources::{TotalsOwned, sum};

    let (mut bytes, samples, mut words) = ([0; 16], [1, 2, 3, 4, 5], [0; 3]);
    (bytes[0], bytes[8]) = (10, 3);
    let bindings = &mut [
        Binding::Uniform(&bytes),
        Binding::Read(&samples),
        Binding::ReadWrite(&mut words),
    ];
    dispatch(sum::WGSL, bindings, [2, 1, 1]).unwrap();
    assert_eq!(words, [8 * 101, 120, 61]);

    let gpu = Gpu::new()?;
    let (count, sums) = (Atomic::new(0), vec![0; 2]);
    let totals = &mut gpu.storage(&TotalsOwned { count, sums })?;
    let bindings = sum::Bindings {
        settings: &gpu.uniform(&settings())?,
        samples: &gpu.storage(&samples[..])?,
        totals,
    };
    sum::pipeline_with(&gpu, sum::Overrides { lanes: 4, bias: 5 })?.run(bindings, 8)?;
    assert_eq!(totals.read()?.sums, [152, 93]);
    Ok(())
}

fn picks(a: i32, _: i32) -> i32 {
    resources::pick(a)
}

use scalars::wide;

agree! {
    picks(i32) -> i32;
    wide(u32) -> u32;
}

#[test]
fn wider_and_narrower_scalars_follow_the_same_rules() {
    assert_eq!(
        (scalars::quotient(7, 0), scalars::quotient(i64::MIN, -1)),
        (7, i64::MIN)
    );
    assert_eq!(scalars::truncated(1e30), (1 << 63) - (1 << 39));
    assert_eq!(scalars::halves(f16::from_f32(5.5), 3), vec3(5, 65504, 1));
}

#[test]
fn a_vertex_and_a_fragment_shader_draw() -> Result<(), Error> {
    use picture::{paint, place};

    let gpu = Gpu::new()?;
    let at = &gpu.vertices(&[vec2(-1.0, -1.0), vec2(3.0, -1.0), vec2(-1.0, 3.0)])?;
    let image = &gpu.texture_from::<Rgba8Unorm>([2, 1], &[[255, 51, 0, 255], [9, 9, 9, 0]])?;
    let nearest = &gpu.sampler(SamplerOptions::NEAREST)?;
    let pipeline = gpu.render_pipeline(place::ENTRY, paint::ENTRY).build()?;
    let target = gpu.texture::<Rgba8Unorm>([2, 1])?;
    gpu.submit(|commands| {
        let mut pass = commands.render(&[target.cleared(Vec4f::ZERO)])?;
        pass.draw(
            &pipeline,
            place::Bindings { at },
            paint::Bindings { image, nearest },
            ..,
        )
    })?;
    assert_eq!(target.read()?, [[255, 51, 7, 255], [0; 4]]);
    Ok(())
}

#[test]
fn an_import_may_stand_in_a_function() -> Result<(), Error> {
    import_wgsl!(mod inner = "../../../../docs/lamps.wgsl");

    #[shader]
    #[compute(workgroup_size(1))]
    fn floor_of(#[storage] out: &mut f32) {
        *out = inner::FLOOR;
    }

    let gpu = Gpu::new()?;
    let out = &mut gpu.storage(&0.0)?;
    floor_of::pipeline(&gpu)?.run(floor_of::Bindings { out }, 1)?;
    assert_eq!(out.read()?, 0.25);
    Ok(())
}

import!(here, "twin.wgsl");
by_text!(there);
elsewhere::exported!(linked);

#[shader]
#[compute(workgroup_size(1))]
fn which(#[storage] out: &mut Vec3u) {
    *out = vec3(here::WHICH, there::WHICH, linked::WHICH);
}

#[test]
fn a_path_starts_from_the_file_that_it_is_written_in() -> Result<(), Error> {
    assert_eq!([here::WHICH, there::WHICH, linked::WHICH], [1, 2, 2]);
    let gpu = Gpu::new()?;
    let out = &mut gpu.storage(&Vec3u::ZERO)?;
    which::pipeline(&gpu)?.run(which::Bindings { out }, 1)?;
    assert_eq!(out.read()?, vec3(1, 2, 2));
    Ok(())
}
