//! Matching on a tuple of integers and a bool.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    pub fn case(a: u32, b: u32) -> u32 {
        match (a % 3, b % 5, a > b) {
            (0, 0, _) => 1,
            (0, n, true) | (n, 0, false) => 10 + n,
            (1, .., true) => 20,
            (p, q, _) => 100 + p * 10 + q,
        }
    }
}
