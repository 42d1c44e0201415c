//! Float literals with exponents, a trailing dot, underscores, and a suffix on whole digits.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    pub fn case(x: f32, y: f32) -> f32 {
        let half = 1f32 / 2f32;
        let third = 1. / 3.;
        x * 1e-3 * 1_000.0 + y * 2.5E+1_f32 * half + third
    }
}
