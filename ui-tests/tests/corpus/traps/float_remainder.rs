//! `%` takes the sign of the dividend and `rem_euclid` is never negative.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    /// Keeps every input clear of a multiple of the divisor.
    const NUDGE: f32 = 0.0078125;

    pub fn case(x: f32, y: f32) -> f32 {
        (x + NUDGE) % 1.5 * 4.0 + (y + NUDGE).rem_euclid(-2.5)
    }
}
