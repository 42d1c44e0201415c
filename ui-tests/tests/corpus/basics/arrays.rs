//! Array literals, repeat expressions, run-time indices, `len` and copies by value.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    const PRIMES: [u32; 6] = [2, 3, 5, 7, 11, 13];

    pub fn case(a: u32, b: u32) -> u32 {
        let mut values = [0; 6];
        for i in 0..values.len() {
            values[i] = PRIMES[i] * (a % 100);
        }
        let before = values;
        let slot = (b % 6) as usize;
        values[slot] = 1;
        before[slot] + values[slot] + values[0] + PRIMES[5 - slot]
    }
}
