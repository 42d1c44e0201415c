//! `round` takes ties away from zero; WGSL's takes them to even.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    pub fn case(x: f32, y: f32) -> f32 {
        x.round() + y.round_ties_even() * 0.25
    }
}
