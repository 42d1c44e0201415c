//! `match` on integers and on a bool as a value, with expression arms and block arms.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    pub fn case(a: u32, b: u32) -> u32 {
        let value = match a % 5 {
            0 => b / 2,
            1 => b % 97,
            2 => {
                let low = b & 0xff;
                low * low
            }
            _ => 42,
        };
        match b > 32 {
            true => value + 1,
            false => value * 2,
        }
    }
}
