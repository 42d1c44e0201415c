//! Closures that capture locals, one of which is shadowed before the call.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    pub fn case(x: f32, y: f32) -> f32 {
        let gain = y.clamp(-4.0, 4.0);
        let amplify = |signal: f32| signal * gain;
        let twice = |signal| amplify(amplify(signal)) + 1.0;
        let gain = 0.5;
        twice(x) + gain
    }
}
