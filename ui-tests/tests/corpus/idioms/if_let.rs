//! `if let` with `else if let` and `else`, as a value.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    fn below(n: u32, limit: u32) -> Option<u32> {
        if n < limit { Some(limit - n) } else { None }
    }

    pub fn case(a: u32, b: u32) -> u32 {
        if let Some(room) = below(a, 33) {
            room
        } else if let Some(room @ 1..=250) = below(b, 256) {
            room + 100
        } else {
            0
        }
    }
}
