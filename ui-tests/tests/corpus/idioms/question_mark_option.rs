//! `?` on Option, in a `let` and in the middle of an expression.

#![allow(clippy::manual_unwrap_or)]

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    fn third(n: u32) -> Option<u32> {
        if n % 3 == 0 { Some(n / 3) } else { None }
    }

    fn combined(p: u32, q: u32) -> Option<u32> {
        let left = third(p)?;
        Some(left + third(q)? * 2)
    }

    pub fn case(a: u32, b: u32) -> u32 {
        match combined(a, b) {
            Some(sum) => sum,
            None => 13,
        }
    }
}
