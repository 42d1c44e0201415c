//! `checked_*` and `overflowing_*` on u32 and i32.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    pub fn case(a: u32, b: u32) -> u32 {
        let sum = a.checked_add(b).unwrap_or(11);
        let difference = a.checked_sub(b).unwrap_or(22);
        let product = a.checked_mul(b).unwrap_or(33);
        let quotient = (a as i32).checked_div(b as i32).unwrap_or(44);
        let (wrapped, carry) = a.overflowing_add(b);
        sum ^ (difference >> 1) ^ (product >> 2) ^ quotient as u32 ^ (wrapped >> 3) ^ carry as u32
    }
}
