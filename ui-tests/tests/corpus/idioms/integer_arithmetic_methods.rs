//! `pow`, `abs_diff`, `div_ceil`, `clamp`, `rem_euclid` and `unsigned_abs`.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    pub fn case(a: u32, b: u32) -> u32 {
        let power = (a % 12).pow(b % 9);
        let tiles = a.div_ceil(b.clamp(1, 64));
        let wrapped = (a as i32).rem_euclid(7) as u32;
        power ^ tiles ^ (a.abs_diff(b) >> 1) ^ (wrapped << 8) ^ (b as i32).unsigned_abs()
    }
}
