//! `loop` as a value, left through two different `break value` statements.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    pub fn case(a: u32, b: u32) -> u32 {
        let mut n = a % 200 + 1;
        let mut steps = 0;
        let outcome = loop {
            if n == 1 {
                break steps;
            }
            if steps > b % 64 {
                break 1000 + n;
            }
            n = if n % 2 == 0 { n / 2 } else { 3 * n + 1 };
            steps += 1;
        };
        outcome * 2
    }
}
