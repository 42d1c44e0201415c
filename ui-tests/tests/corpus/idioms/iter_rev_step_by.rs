//! `rev` and `step_by` on ranges, in both orders.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    pub fn case(a: u32, b: u32) -> u32 {
        let end = a % 12;
        let stride = (b % 3 + 2) as usize;
        let mut trace = 0u32;
        for i in (0..end).rev() {
            trace = trace * 2 + i;
        }
        for i in (1..=end).step_by(stride) {
            trace = trace * 2 + i;
        }
        for i in (0..end).rev().step_by(3) {
            trace = trace * 2 + i;
        }
        for i in (0..end).step_by(3).rev() {
            trace = trace * 2 + i;
        }
        trace
    }
}
