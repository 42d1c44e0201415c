//! Constants built from other constants and from a `const fn` that is also called at run time.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    const BITS: u32 = 5;
    const SIZE: u32 = 1 << BITS;
    const LIMIT: u32 = triangle(SIZE);

    const fn triangle(n: u32) -> u32 {
        n * (n + 1) / 2
    }

    pub fn case(a: u32, b: u32) -> u32 {
        const OFFSET: u32 = LIMIT - 28;
        a % LIMIT + triangle(b % SIZE) + OFFSET
    }
}
