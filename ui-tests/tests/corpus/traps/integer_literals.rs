//! Hexadecimal, octal and binary literals, underscores, suffixes and leading zeros.

#![allow(clippy::zero_prefixed_literal)]

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    pub fn case(a: u32, b: u32) -> u32 {
        let masked = (a & 0xFF_00_u32) | (b & 0b1010_0101) | 0o17_0000;
        let not_a_float = 0x1f32;
        masked + 1_000_000 + not_a_float + 007 + 5i32 as u32
    }
}
