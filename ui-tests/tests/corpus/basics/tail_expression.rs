//! Functions that end in a call, an `if` or a `match` instead of `return`.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    fn halve(n: u32) -> u32 {
        n / 2
    }

    fn smaller(p: u32, q: u32) -> u32 {
        if p < q { p } else { q }
    }

    fn weight(n: u32) -> u32 {
        match n % 3 {
            0 => 5,
            1 => halve(n),
            _ => smaller(n, 77),
        }
    }

    pub fn case(a: u32, b: u32) -> u32 {
        halve(weight(a) + weight(b))
    }
}
