//! `fold` with a scalar accumulator, a tuple accumulator and a function path.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    pub fn case(x: f32, y: f32) -> f32 {
        let t = x.clamp(-2.0, 2.0);
        let coefficients = [0.5, y, -1.0, 2.0];
        let polynomial = coefficients.iter().fold(0.0, |acc, c| acc * t + c);
        let (sum, count) = coefficients
            .iter()
            .fold((0.0, 0.0), |(sum, count), &c| (sum + c.abs(), count + 1.0));
        polynomial + sum * count + coefficients.into_iter().fold(0.0, f32::max)
    }
}
