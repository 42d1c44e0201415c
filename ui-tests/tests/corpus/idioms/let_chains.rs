//! Let chains that mix patterns and conditions, with one `else` for all of them.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    fn tenth(n: u32) -> Option<u32> {
        if n >= 10 { Some(n / 10) } else { None }
    }

    pub fn case(a: u32, b: u32) -> u32 {
        if let Some(p) = tenth(a)
            && p % 2 == 1
            && let Some(q) = tenth(b)
            && q > p
        {
            q - p
        } else {
            a % 5
        }
    }
}
