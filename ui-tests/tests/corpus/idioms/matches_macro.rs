//! `matches!` with ranges, alternatives and a guard.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    pub fn case(a: u32, b: u32) -> u32 {
        let small = matches!(a, 1..=3 | 31..=33);
        let pair = matches!((a % 4, b % 4), (0, _) | (_, 3));
        let above = matches!(Some(b), Some(n) if n > a);
        u32::from(small) + u32::from(pair) * 2 + u32::from(above) * 4
    }
}
