//! `filter`, `map`, `sum` and `count` chained on a range and on an array.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    pub fn case(a: u32, b: u32) -> u32 {
        let divisor = b % 4 + 1;
        let squares: u32 = (0..a % 30)
            .filter(|n| n % divisor == 0)
            .map(|n| n * n)
            .sum();
        let large = [a, b, 32, 100].iter().filter(|&&n| n > 31).count();
        squares * 10 + large as u32
    }
}
