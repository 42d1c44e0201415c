//! A closure and a named function, each passed as `impl Fn`.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    fn integrate(f: impl Fn(f32) -> f32, width: f32) -> f32 {
        let mut sum = 0.0;
        for i in 0..8 {
            sum += f((i as f32 + 0.5) * width * 0.125);
        }
        sum * width * 0.125
    }

    fn square(t: f32) -> f32 {
        t * t
    }

    pub fn case(x: f32, y: f32) -> f32 {
        let width = x.abs().min(4.0);
        integrate(square, width) + integrate(|t| t * y.abs() + 1.0, width)
    }
}
