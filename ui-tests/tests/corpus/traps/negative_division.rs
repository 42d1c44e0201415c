//! Signed `/` and `%` round toward zero and `>>` keeps the sign, for all sign combinations.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    pub fn case(a: u32, b: u32) -> u32 {
        let n = (a % 201) as i32 - 100;
        let mut d = (b % 15) as i32 - 7;
        if d == 0 {
            d = -9;
        }
        ((n / d) * 10_000 + (n % d) * 100 + (n >> 2)) as u32
    }
}
