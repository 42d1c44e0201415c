//! Tuples as values and return types, nested, indexed and destructured.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    fn div_rem(n: u32, d: u32) -> (u32, u32) {
        (n / d, n % d)
    }

    pub fn case(a: u32, b: u32) -> u32 {
        let (quotient, rest) = div_rem(a % 10_000, b % 9 + 1);
        let mut nested = ((quotient, rest > 2), rest);
        nested.0.0 += 1;
        let ((count, large), _) = nested;
        if large { count * 10 + nested.1 } else { count }
    }
}
