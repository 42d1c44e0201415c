//! `std::f32::consts`, imported and by full path, with angle conversions.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    use std::f32::consts::{PI, TAU};

    pub fn case(x: f32, y: f32) -> f32 {
        let turns = x.to_radians() / TAU;
        let disc = PI * y * y;
        turns.abs() * 100.0
            + disc * core::f32::consts::FRAC_1_SQRT_2
            + std::f32::consts::LN_2.to_degrees()
    }
}
