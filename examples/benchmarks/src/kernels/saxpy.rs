//! `y += a * x`.

use super::{Kernel, Output, floats, storage, uniform};
use crate::saxpy::saxpy;

const LEN: u32 = 1 << 18;

pub(super) fn kernel() -> Kernel {
    Kernel {
        name: "saxpy",
        ours: saxpy::WGSL,
        by_hand: include_str!("saxpy.wgsl"),
        inputs: vec![uniform(&[0.5f32; 4]), storage(&floats(LEN))],
        output: Output::Floats(floats(LEN)),
        workgroups: [LEN / 64, 1],
    }
}
