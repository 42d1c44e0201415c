//! `saturating_*` on u32 and i32.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    pub fn case(a: u32, b: u32) -> u32 {
        let (p, q) = (a as i32, b as i32);
        let unsigned =
            a.saturating_add(b) ^ (a.saturating_sub(b) >> 1) ^ (a.saturating_mul(b) >> 2);
        let signed = p.saturating_add(q) ^ (p.saturating_sub(q) >> 1);
        unsigned.wrapping_add(signed as u32)
    }
}
