//! Locals, fields, parameters and functions named with words that WGSL reserves.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    struct Sample {
        filter: u32,
        target: u32,
    }

    fn switch(default: u32, var: u32) -> u32 {
        default * 3 + var
    }

    pub fn case(a: u32, b: u32) -> u32 {
        let shared = Sample {
            filter: a % 100,
            target: b % 100,
        };
        let new = switch(shared.filter, shared.target);
        let discard = new / 2;
        new + discard
    }
}
