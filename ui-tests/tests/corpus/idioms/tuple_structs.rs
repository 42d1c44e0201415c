//! Newtypes and tuple structs, built, indexed and destructured in parameters.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    struct Celsius(f32);

    struct Interval(f32, f32);

    fn fahrenheit(Celsius(degrees): Celsius) -> f32 {
        degrees * 1.8 + 32.0
    }

    pub fn case(x: f32, y: f32) -> f32 {
        let range = Interval(fahrenheit(Celsius(x)), y);
        let Interval(low, _) = range;
        low + range.1 * 0.5
    }
}
