//! `signum` of zero is one, where WGSL's `sign` gives zero; `copysign` has the same trap.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    pub fn case(x: f32, y: f32) -> f32 {
        x.signum() * 10.0 + (x.abs().min(3.0) + 1.0).copysign(y)
    }
}
