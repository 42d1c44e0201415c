//! Assigning to several variables at once, where each new value reads the old ones.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    pub fn case(a: u32, b: u32) -> u32 {
        let (mut current, mut next) = (a % 10, 1);
        for _ in 0..b % 20 {
            (current, next) = (next, current + next);
        }
        current
    }
}
