//! Private and `pub(crate)` items used before their definitions, and a function inside a function.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    pub fn case(a: u32, b: u32) -> u32 {
        fn low_byte(n: u32) -> u32 {
            n & BYTE
        }
        join(Halves {
            high: low_byte(a),
            low: low_byte(b),
        })
    }

    pub(crate) fn join(halves: Halves) -> u32 {
        halves.high * (BYTE + 1) + halves.low
    }

    pub(crate) struct Halves {
        high: u32,
        low: u32,
    }

    const BYTE: u32 = 255;
}
