//! Or-patterns, ranges of every form and constants as patterns.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    const SPECIAL: u32 = 100;

    fn class(n: u32) -> u32 {
        match n {
            0 | 2 | 7 => 1,
            1..=9 => 2,
            10..32 | 255 => 3,
            SPECIAL => 4,
            65536.. => 5,
            _ => 6,
        }
    }

    pub fn case(a: u32, b: u32) -> u32 {
        let sign = match b as i32 {
            ..=-8 => 0,
            -7..=-1 => 1,
            0 => 2,
            1.. => 3,
        };
        class(a) * 10 + sign
    }
}
