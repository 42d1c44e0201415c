//! f32::MAX and f32::MIN as the starting values of a search.

#![allow(clippy::needless_range_loop)]

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    pub fn case(x: f32, y: f32) -> f32 {
        let samples = [x, y, x - y];
        let mut nearest = f32::MAX;
        let mut farthest = f32::MIN;
        for i in 0..3 {
            if samples[i] > 0.0 && samples[i] < nearest {
                nearest = samples[i];
            }
            if samples[i] > farthest {
                farthest = samples[i];
            }
        }
        if nearest == f32::MAX {
            return farthest - 1.0;
        }
        nearest + farthest
    }
}
