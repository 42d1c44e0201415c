//! OpenGL puts the columns of a matrix in a uniform 16 bytes apart, where WGSL has 8 for two rows.

use ferroshade_ui_tests::gpu::{Binding, dispatch};

#[ferroshade::shader]
mod shader {
    use ferroshade::prelude::*;

    pub struct Frame {
        pub scale: f32,
        pub turn: Mat2x2f,
        pub after: f32,
        pub steps: [Mat4x2f; 2],
    }

    #[compute(workgroup_size(1))]
    pub fn copy(
        #[uniform] alone: &Mat3x2f,
        #[uniform] frame: &Frame,
        #[storage] out: &mut [Vec2f],
    ) {
        let at = frame.scale as usize;
        out[0] = alone[at + 1];
        out[1] = frame.turn * vec2(1.0, 10.0);
        out[2] = frame.steps[at][at + 2] + frame.after;
    }
}

#[test]
fn each_column_arrives() {
    let words: Vec<u32> = (1..=24).map(|n| (n as f32).to_bits()).collect();
    let mut out = [0; 6];
    let bindings = &mut [
        Binding::Uniform(&words[..8]),
        Binding::Uniform(&words),
        Binding::ReadWrite(&mut out),
    ];
    dispatch(shader::copy::WGSL, bindings, [1; 3]).unwrap();
    assert_eq!(out.map(f32::from_bits), [5.0, 6.0, 53.0, 64.0, 30.0, 31.0]);
}
