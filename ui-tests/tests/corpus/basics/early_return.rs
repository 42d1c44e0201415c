//! `return` from a guard clause and from inside a loop.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    fn smallest_factor(n: u32) -> u32 {
        if n < 2 {
            return n;
        }
        let mut d = 2;
        while d * d <= n {
            if n % d == 0 {
                return d;
            }
            d += 1;
        }
        n
    }

    pub fn case(a: u32, b: u32) -> u32 {
        if a == b {
            return 0;
        }
        smallest_factor(a % 1000) * 1000 + smallest_factor(b % 1000)
    }
}
