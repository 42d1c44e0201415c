//! `min` and `max` as methods and as paths, and a minus sign that applies after the method call.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    pub fn case(x: f32, y: f32) -> f32 {
        let low = x.min(y).max(-8.0);
        let high = f32::min(f32::max(x, y), 8.0);
        low * 2.0 + high + -2.0_f32.max(y)
    }
}
