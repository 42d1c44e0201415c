//! The end of a range is evaluated once, even though the body changes the variable it came from.

#![allow(clippy::mut_range_bound)]

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    pub fn case(a: u32, b: u32) -> u32 {
        let mut remaining = a % 12;
        let mut total = b % 100;
        for i in 0..remaining {
            remaining -= 1;
            total += i + remaining;
        }
        total
    }
}
