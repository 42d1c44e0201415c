//! Shifts and bitwise operators mixed with `+` and `*` without parentheses.

#![allow(clippy::precedence)]

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    pub fn case(a: u32, b: u32) -> u32 {
        let p = a % 256;
        let q = b % 4;
        let shifted = p << q + 1;
        let mixed = p & 0xf0 | q ^ p >> 2;
        shifted + mixed * 3 & 0xfff | q << 8 << 4
    }
}
