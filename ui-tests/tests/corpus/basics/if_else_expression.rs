//! An if / else-if / else chain as a value, and an `if` inside a larger expression.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    pub fn case(a: u32, b: u32) -> u32 {
        let gap = if a > b {
            a - b
        } else if a < b {
            b - a
        } else {
            12345
        };
        gap / 2 + if a % 2 == 0 { 10 } else { 20 }
    }
}
