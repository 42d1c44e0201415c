//! Float operators, negation and comparison, with no method calls.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    fn blend(start: f32, end: f32, t: f32) -> f32 {
        start + (end - start) * t
    }

    pub fn case(x: f32, y: f32) -> f32 {
        let mut value = blend(x, y, 0.25);
        if value < 0.0 {
            value = -value;
        }
        value / (1.0 + y * y) + 0.5
    }
}
