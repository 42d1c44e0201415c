//! An f32 function that refines its answer in f64.

#[ferroshade_ui_tests::differential]
mod subject {
    fn root(x: f32) -> f32 {
        let target = f64::from(x);
        let mut guess = x.sqrt() as f64 + 0.25;
        for _ in 0..4 {
            guess = 0.5 * (guess + target / guess);
        }
        guess as f32
    }

    pub fn case(x: f32, y: f32) -> f32 {
        root(x.abs() + 1.0) - root(y.abs() + 2.0)
    }
}
