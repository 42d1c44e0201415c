//! Assigning to a `mut` loop variable does not change which iterations run.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    pub fn case(a: u32, b: u32) -> u32 {
        let mut total = 0;
        for mut i in 0..10 {
            if i == a % 10 {
                i += b % 4 + 1;
            }
            total = total * 2 + i;
        }
        total
    }
}
