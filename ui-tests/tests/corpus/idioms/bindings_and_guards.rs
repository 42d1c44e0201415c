//! `name @ pattern` bindings, and guards that fall through to later arms.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    pub fn case(a: u32, b: u32) -> u32 {
        match a % 40 {
            small @ 0..=9 if b % 2 == 0 => small * 2,
            edge @ (1 | 31 | 32) => edge + 100,
            n if n > b => n - b + 200,
            n @ 10..=19 => n + 300,
            _ => b % 7,
        }
    }
}
