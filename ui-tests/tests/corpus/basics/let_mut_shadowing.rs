//! `let`, `let mut`, and shadowing in the same scope, in an inner scope and with a new type.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    pub fn case(a: u32, b: u32) -> u32 {
        let a = a % 1000;
        let mut total = a + 1;
        let a = a * 2;
        {
            let a = b % 50;
            total += a;
        }
        let b = b > a;
        if b {
            total += 7;
        }
        total * 3 + a
    }
}
