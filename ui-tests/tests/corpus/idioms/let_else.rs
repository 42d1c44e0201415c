//! `let ... else` that returns, and one that continues a loop.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    fn odd_part(n: u32) -> Option<u32> {
        if n % 2 == 1 { Some(n / 2) } else { None }
    }

    pub fn case(a: u32, b: u32) -> u32 {
        let Some(start) = odd_part(a % 100) else {
            return b % 10;
        };
        let mut total = 0;
        for i in 0..b % 9 {
            let Some(part) = odd_part(start + i) else {
                continue;
            };
            total += part;
        }
        total
    }
}
