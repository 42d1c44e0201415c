//! `powi` with a negative or zero base, and with zero and negative exponents.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    pub fn case(x: f32, y: f32) -> f32 {
        let base = x.clamp(-3.0, 3.0);
        let exponent = y.clamp(0.0, 3.0) as i32;
        base.powi(exponent) + (-1.0 - base.abs()).powi(-3)
    }
}
