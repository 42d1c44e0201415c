//! A labelled `continue` skips the rest of the outer body and still advances the outer loop.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    pub fn case(a: u32, b: u32) -> u32 {
        let start = a % 50 + 2;
        let mut primes = b % 3;
        'candidates: for n in start..start + 10 {
            for d in 2..n {
                if n % d == 0 {
                    continue 'candidates;
                }
            }
            primes += n;
        }
        primes
    }
}
