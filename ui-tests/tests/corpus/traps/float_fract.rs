//! `fract` keeps the sign of a negative number; WGSL's is never negative.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    pub fn case(x: f32, y: f32) -> f32 {
        x.fract() * 4.0 + y.fract()
    }
}
