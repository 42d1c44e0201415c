//! A left shift of a constant may drop set bits in Rust; in a WGSL const-expression it is an error.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    const PATTERN: u32 = 0xf0f0_f0f0;

    pub fn case(a: u32, b: u32) -> u32 {
        let sign = 1i32 << 31;
        (a & (PATTERN << 8)) ^ (b as i32 | sign) as u32
    }
}
