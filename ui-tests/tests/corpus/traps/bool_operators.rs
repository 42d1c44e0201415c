//! `^`, `&`, `|` and ordering on bools, and bools cast to integers.

#![allow(clippy::bool_comparison)]

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    pub fn case(a: u32, b: u32) -> u32 {
        let p = a % 2 == 1;
        let q = b > 31;
        let mut odd = p ^ q;
        odd ^= a > b;
        odd as u32
            + (p & q) as u32 * 2
            + (p | q) as u32 * 4
            + (p < q) as u32 * 8
            + (-(q as i32) + 1) as u32 * 16
    }
}
