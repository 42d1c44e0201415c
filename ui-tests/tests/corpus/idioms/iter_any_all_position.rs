//! The searching consumers `any`, `all`, `position` and `find`.

#![allow(clippy::manual_contains)]

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    pub fn case(a: u32, b: u32) -> u32 {
        let values = [a % 8, b % 8, 3, (a ^ b) % 8];
        let has_zero = values.iter().any(|&n| n == 0);
        let all_small = values.iter().all(|&n| n < 6);
        let first_odd = values.iter().position(|n| n % 2 == 1).unwrap_or(9);
        let root = (0..10).find(|n| n * n > a % 120).unwrap_or(99);
        root * 100 + first_odd as u32 * 10 + has_zero as u32 * 2 + all_small as u32
    }
}
