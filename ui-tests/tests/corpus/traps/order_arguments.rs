//! An argument or operand keeps the value it had before a later one changed the variable.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    fn digits(p: u32, q: u32, r: u32) -> u32 {
        p * 10_000 + q * 100 + r
    }

    pub fn case(a: u32, b: u32) -> u32 {
        let mut n = a % 20;
        let packed = digits(
            n,
            {
                n += b % 9 + 1;
                n
            },
            n * 2,
        );
        packed + n + {
            n = 0;
            n + 1
        }
    }
}
