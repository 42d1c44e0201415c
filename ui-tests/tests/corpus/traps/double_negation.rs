//! `p - -q` and `--p` must not turn into WGSL's decrement token.

#![allow(double_negations)]

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    pub fn case(a: u32, b: u32) -> u32 {
        let p = (a % 1000) as i32;
        let q = (b % 1000) as i32;
        let sum = p - -q;
        let same = -(-p) - -3;
        (sum * 2 + --same) as u32
    }
}
