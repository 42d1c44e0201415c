//! Shaders that print and panic.

use ferroshade::{Error, prelude::*};
use wasm_bindgen::prelude::*;

use crate::page::{Outcome, open};

#[shader]
#[compute(workgroup_size(2))]
fn halve(#[builtin(local_invocation_index)] lane: usize, #[storage] values: &mut [u32]) {
    println!("{lane}: {:?}", Some(values[lane]));
    for round in 0..2 {
        workgroup_barrier();
        assert_eq!(values[lane] % 2, 0, "in round {round}");
        values[lane] /= 2;
    }
}

#[wasm_bindgen]
pub async fn webgpu_prints_and_panics() -> Outcome {
    let gpu = open().await?.0.checked()?;
    let values = &mut gpu.storage(&[8, 6])?;
    halve::pipeline(&gpu)?.run(halve::Bindings { values }, 2)?;
    let lines = gpu.take_printed().await?.lines;
    assert_eq!(
        String::from_iter(lines.into_iter().map(|line| line.text)),
        "0: Some(8)\n1: Some(6)\n"
    );
    let Err(Error::Panic {
        invocation,
        message,
        ..
    }) = values.read_async().await
    else {
        panic!("the shader did not panic");
    };
    assert_eq!(invocation, [1, 0, 0]);
    assert_eq!(
        message,
        "assertion `left == right` failed: in round 1\n  left: 1\n right: 0"
    );
    assert_eq!(values.read_async().await?, [2, 3]);
    Ok(())
}
