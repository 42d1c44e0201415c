//! Returning and matching an Option.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    fn exact_half(n: u32) -> Option<u32> {
        if n % 2 == 0 { Some(n / 2) } else { None }
    }

    pub fn case(a: u32, b: u32) -> u32 {
        match (exact_half(a), exact_half(b)) {
            (Some(p), Some(q)) => p + q,
            (Some(only), None) | (None, Some(only)) => only,
            (None, None) => 77,
        }
    }
}
