//! Statements after `return`, `break` and `continue`, and a function that ends in a bare `loop`.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    #[allow(unreachable_code)]
    fn first_multiple(start: u32, factor: u32) -> u32 {
        let mut n = start;
        loop {
            if n % factor != 0 {
                n += 1;
                continue;
                n += 100;
            }
            return n;
            break;
        }
        0
    }

    fn above(limit: u32) -> u32 {
        let mut power = 1;
        loop {
            if power > limit {
                return power;
            }
            power *= 2;
        }
    }

    pub fn case(a: u32, b: u32) -> u32 {
        first_multiple(a % 100, b % 9 + 1) * 1000 + above(b % 300)
    }
}
