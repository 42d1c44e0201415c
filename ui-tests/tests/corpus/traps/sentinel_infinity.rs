//! f32::INFINITY as the starting value of a search; WGSL has no way to spell it as a constant.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    pub fn case(x: f32, y: f32) -> f32 {
        let mut nearest = f32::INFINITY;
        if x > 0.0 && x < nearest {
            nearest = x;
        }
        if y > 0.0 && y < nearest {
            nearest = y;
        }
        if nearest < f32::INFINITY {
            return nearest;
        }
        x + y - 1.0
    }
}
