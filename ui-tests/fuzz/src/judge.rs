//! Translates a program and looks for a fault in the result.

use crate::{Fault, Kind, SUPPORT};
use ferroshade_ui_tests::gpu::{self, Binding};
use ferroshade_ui_tests::{Input, compare, tint};

/// Calls `case` with references into a storage buffer and into workgroup memory. The `u32` beside
/// each keeps its size above zero.
const ENTRY_POINT: &str = "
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

/// More words than any `Stored` takes.
const STORED_WORDS: usize = 256;

/// The inputs of every program: a seventh of those of the other tests.
pub fn pairs() -> Vec<[u32; 2]> {
    u32::pairs().into_iter().step_by(7).collect()
}

/// The contents of the shader module around a program.
pub fn module(program: &str) -> String {
    format!("{SUPPORT}\n{program}{ENTRY_POINT}")
}

/// The WGSL of a program, if Ferroshade and Tint both accept it.
pub fn translate(program: &str) -> Result<String, Fault> {
    let source = module(program);
    let translated = std::panic::catch_unwind(|| ferroshade_compiler::translate(&source))
        .map_err(|_| Fault::new(Kind::Refused, "the compiler panicked"))?;
    let shaders = translated.map_err(|errors| Fault::new(Kind::Refused, errors.join("\n")))?;
    let shader = shaders.into_iter().find(|shader| shader.name == "main");
    let shader = shader.ok_or_else(|| Fault::new(Kind::Refused, "there is no shader"))?;
    tint::check(&shader.wgsl_web).map_err(|errors| Fault::new(Kind::Invalid, errors))?;
    Ok(shader.wgsl)
}

/// Runs the WGSL of a program and compares its results with rustc's.
pub fn run(wgsl: &str, expected: &Result<Vec<u32>, String>) -> Result<(), Fault> {
    let expected = expected
        .as_ref()
        .map_err(|problem| Fault::new(Kind::Generator, problem))?;
    let pairs = pairs();
    let mut got = vec![0; pairs.len()];
    let mut stored = vec![0xDEAD_BEEF; pairs.len() * STORED_WORDS];
    let dispatch = std::panic::AssertUnwindSafe(|| {
        let bindings = &mut [
            Binding::Read(bytemuck::cast_slice(&pairs)),
            Binding::ReadWrite(&mut got),
            Binding::ReadWrite(&mut stored),
        ];
        gpu::dispatch(wgsl, bindings, [pairs.len() as u32, 1, 1])
    });
    std::panic::catch_unwind(dispatch)
        .unwrap_or_else(|_| Err("wgpu panicked".to_owned()))
        .map_err(|error| Fault::new(Kind::Invalid, error))?;
    compare(&pairs, expected, &got, 0.0).map_err(|difference| Fault::new(Kind::Wrong, difference))
}
