//! An inclusive range that ends at u32::MAX stops there; `i <= end` would never be false.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    pub fn case(a: u32, b: u32) -> u32 {
        let mut total = b % 100;
        for i in u32::MAX - a % 5..=u32::MAX {
            total += i % 16;
        }
        total
    }
}
