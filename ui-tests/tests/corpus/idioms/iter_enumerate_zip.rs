//! `enumerate` and `zip` over arrays of different lengths.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    pub fn case(a: u32, b: u32) -> u32 {
        let values = [a % 10, b % 10, 7, a % 3];
        let weights = [b % 5, 20, 300];
        let mut total = 0;
        for (i, value) in values.iter().enumerate() {
            total += i as u32 * value;
        }
        for (&value, weight) in values.iter().zip(weights) {
            total += value * weight;
        }
        total
    }
}
