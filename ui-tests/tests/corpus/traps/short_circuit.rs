//! The right side of `&&` and `||` runs only when it is needed.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    fn noted(calls: &mut u32, weight: u32, answer: bool) -> bool {
        *calls += weight;
        answer
    }

    pub fn case(a: u32, b: u32) -> u32 {
        let mut calls = 0;
        let both = a > 10 && noted(&mut calls, 1, b > 10);
        let either = b % 2 == 0 || noted(&mut calls, 10, a % 2 == 0);
        if both || either && noted(&mut calls, 100, a > b) {
            calls += 1000;
        }
        calls
    }
}
