//! `powf` of a negative base is defined for whole exponents; WGSL's `pow` is not.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    pub fn case(x: f32, y: f32) -> f32 {
        let base = x.clamp(-2.0, 2.0);
        let exponent = y.clamp(1.0, 4.0).floor();
        base.powf(exponent) + base.powf(2.0) * 0.125
    }
}
