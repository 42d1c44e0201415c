//! Everyday f32 methods: abs, sqrt, floor, ceil, clamp, sin, cos, exp and ln.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    pub fn case(x: f32, y: f32) -> f32 {
        let angle = x.clamp(-3.0, 3.0);
        let radius = (y.abs() + 1.0).sqrt();
        let wave = 0.5 * angle.sin() + 0.25 * angle.cos();
        wave + radius.ln() + (-radius).exp() + (y.ceil() - y.floor())
    }
}
