//! `for` over exclusive, inclusive and possibly empty ranges, with `continue` and `break`.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    pub fn case(a: u32, b: u32) -> u32 {
        let mut total = 0;
        for i in 0..a % 20 {
            if i == 3 {
                continue;
            }
            total += i * i;
        }
        for i in a % 8..=b % 16 {
            if i > 12 {
                break;
            }
            total += i * 1000;
        }
        total
    }
}
