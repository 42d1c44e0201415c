//! `&mut` parameters for a scalar and an array, one of them passed on to another function.

#![allow(clippy::needless_range_loop)]

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    fn add_to(total: &mut u32, amount: u32) {
        *total += amount;
    }

    fn drain(bins: &mut [u32; 3], sum: &mut u32) {
        for i in 0..3 {
            add_to(sum, bins[i]);
            bins[i] /= 2;
        }
    }

    pub fn case(a: u32, b: u32) -> u32 {
        let mut bins = [a % 100, b % 100, 9];
        let mut sum = 0;
        drain(&mut bins, &mut sum);
        drain(&mut bins, &mut sum);
        sum * 100 + bins[1]
    }
}
