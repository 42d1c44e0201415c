//! Variables declared in a loop body start afresh in every iteration.

#![allow(clippy::needless_late_init)]

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    pub fn case(a: u32, b: u32) -> u32 {
        let mut total = 0;
        for i in 0..4 {
            let mut seen = [0; 3];
            let mut extra = 0;
            let bonus;
            if (a >> i) & 1 == 1 {
                extra += 5;
                bonus = 1;
            } else {
                bonus = 2;
            }
            seen[((b >> i) % 3) as usize] += 1;
            total = total * 20 + seen[0] + seen[1] * 2 + extra + bonus;
        }
        total
    }
}
