//! Unsuffixed literals that get their type only from a later use, or fall back to i32.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    pub fn case(a: u32, b: u32) -> u32 {
        let mask = 0xffff_0000;
        let mut count = 0;
        let mut balance = 0;
        for _ in 0..b % 6 {
            count += 3;
            balance -= 2;
        }
        if balance < -4 {
            count += 100;
        }
        (a & mask) | count
    }
}
