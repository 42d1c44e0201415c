//! Parameters declared `mut`, whose changes the caller must not see.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    fn digit_sum(mut n: u32) -> u32 {
        let mut sum = 0;
        while n > 0 {
            sum += n % 10;
            n /= 10;
        }
        sum
    }

    pub fn case(a: u32, mut b: u32) -> u32 {
        b %= 1000;
        digit_sum(a) * 10_000 + digit_sum(b) + b
    }
}
