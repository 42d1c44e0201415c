//! In Rust `&`, `|` and `^` bind tighter than comparisons; WGSL needs parentheses there.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    pub fn case(a: u32, b: u32) -> u32 {
        let mut flags = 0;
        if a & 1 == 0 {
            flags += 1;
        }
        if a | b != 7 {
            flags += 2;
        }
        if a ^ b > 31 {
            flags += 4;
        }
        flags
    }
}
