//! Translates a program and looks for a fault in the result.

use crate::{Fault, Kind, device, inputs, support};
use ferroshade_ui_tests::{compare, gpu, tint};

/// Calls `case` with references into a storage buffer and into workgroup memory. The `u32` beside
/// each keeps its size above zero.
const ALONE: &str = "
#[compute(workgroup_size(1))]
pub fn main(
    #[builtin(global_invocation_index)] pair: usize,
    #[storage] inputs: &[[u32; 2]],
    #[storage] outputs: &mut [u32],
    #[storage] stored: &mut [(u32, Stored)],
    #[workgroup] shared: &mut (u32, Shared),
) {
    let [a, b] = inputs[pair];
    stored[pair].1 = Value::from_word(a);
    shared.1 = Value::from_word(b);
    outputs[pair] = case(a, b, &mut stored[pair].1, &mut shared.1);
}";

/// The same in workgroups of four, for a program that uses resources. `device` binds them.
const TOGETHER: &str = "
#[compute(workgroup_size(4))]
pub fn main(
    #[builtin(global_invocation_index)] pair: usize,
    #[builtin(local_invocation_index)] lane: usize,
    #[storage] inputs: &[[u32; 2]],
    #[storage] outputs: &mut [u32],
    #[storage] stored: &mut [(u32, Stored)],
    #[storage] tiles: &mut [(u32, [Cell; 4])],
    #[uniform] settings: &Settings,
    #[storage] table: &[u32],
    #[storage] counters: &[[Counter; 3]],
    tall: &Image,
    short: &Image,
    canvas: &Canvas,
    #[workgroup] shared: &mut (u32, [Shared; 4]),
    #[workgroup] tile: &mut (u32, [Cell; 4]),
    #[workgroup] tally: &[Counter; 2],
) {
    let ([a, b], row) = (inputs[pair], pair as u32);
    stored[pair].1 = Value::from_word(a);
    shared.1[lane] = Value::from_word(b);
    outputs[pair] = case(
        a,
        b,
        &mut stored[pair].1,
        &mut shared.1[lane],
        lane,
        (&mut tile.1, &mut tiles[pair / 4].1, tally),
        (settings, table, &counters[pair]),
        (tall, short, &Sheet { canvas, row }),
    );
}";

/// The contents of the shader module around a program.
pub fn module(program: &str) -> String {
    let support = support::items(|module| program.contains(&format!("{module}::")));
    let entry_point = if inputs::uses_resources(program) {
        TOGETHER
    } else {
        ALONE
    };
    format!("{support}{program}{entry_point}")
}

/// The WGSL of a program, and its text for 64-bit integers if it has one, if Ferroshade and Tint both
/// accept it.
pub fn translate(program: &str) -> Result<Vec<String>, Fault> {
    let source = module(program);
    let translated = std::panic::catch_unwind(|| ferroshade_compiler::translate(&source))
        .map_err(|_| Fault::new(Kind::Refused, "the compiler panicked"))?;
    let shaders = translated.map_err(|errors| Fault::new(Kind::Refused, errors.join("\n")))?;
    let shader = shaders.into_iter().find(|shader| shader.name == "main");
    let shader = shader.ok_or_else(|| Fault::new(Kind::Refused, "there is no shader"))?;
    tint::check(&shader.wgsl_web).map_err(|errors| Fault::new(Kind::Invalid, errors))?;
    Ok([shader.wgsl]
        .into_iter()
        .chain(shader.wgsl_native)
        .collect())
}

/// Runs each text of a program that the device can, and compares its results with rustc's.
pub fn run(
    program: &str,
    texts: &[String],
    expected: &Result<Vec<u32>, String>,
) -> Result<(), Fault> {
    let expected = expected
        .as_ref()
        .map_err(|problem| Fault::new(Kind::Generator, problem))?;
    let pairs = inputs::pairs();
    let lanes = if inputs::uses_resources(program) {
        inputs::LANES
    } else {
        1
    };
    let has_int64 = (gpu::context().device.features()).contains(wgpu::Features::SHADER_INT64);
    let forms = ["", "with native 64-bit integers, "].into_iter();
    for (form, wgsl) in forms.take(1 + usize::from(has_int64)).zip(texts) {
        let got = std::panic::catch_unwind(|| device::run(wgsl, &pairs, pairs.len() / lanes))
            .unwrap_or_else(|_| Err("wgpu panicked".to_owned()))
            .map_err(|error| Fault::new(Kind::Invalid, format!("{form}{error}")))?;
        compare(&pairs, expected, &got, 0.0)
            .map_err(|difference| Fault::new(Kind::Wrong, format!("{form}{difference}")))?;
    }
    Ok(())
}
