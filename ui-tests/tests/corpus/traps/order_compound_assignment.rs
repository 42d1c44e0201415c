//! `total += f(&mut total)` reads `total` after the call; WGSL reads it before.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    fn double(n: &mut u32) -> u32 {
        *n *= 2;
        5
    }

    pub fn case(a: u32, b: u32) -> u32 {
        let mut total = a % 1000 + b % 10;
        total += double(&mut total);
        total
    }
}
