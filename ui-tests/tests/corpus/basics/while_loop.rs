//! A plain `while` loop: Euclid's greatest common divisor.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    pub fn case(a: u32, b: u32) -> u32 {
        let mut p = a;
        let mut q = b;
        while q != 0 {
            let rest = p % q;
            p = q;
            q = rest;
        }
        p
    }
}
