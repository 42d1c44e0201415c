//! `f16` to and from the scalars that WGSL lacks.

use ferroshade::prelude::f16;

fn through_bits(a: u32, b: u32) -> [u32; 2] {
    // Normal numbers only, since a driver may flush the others.
    let half = f16::from_bits(a as u16 & 0xb7ff | 0x0400);
    let wide = half.to_f64() + f64::from(b);
    [(-half).to_bits().into(), (wide.to_bits() >> 20) as u32]
}

ferroshade_ui_tests::agree! { through_bits(u32) -> [u32; 2]; }
