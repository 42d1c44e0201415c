//! The most negative i32 as a literal, whose digits alone do not fit in an i32.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    const LOWEST: i32 = -2147483648;

    pub fn case(a: u32, b: u32) -> u32 {
        let value = a as i32;
        if value == LOWEST {
            return b / 2 + 1;
        }
        if value < 0 {
            return (value - i32::MIN) as u32;
        }
        (value + -2147483648i32) as u32
    }
}
