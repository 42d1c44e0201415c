//! An assignment evaluates its right side before the index on its left; WGSL does the reverse.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    fn next(cursor: &mut u32) -> u32 {
        *cursor += 1;
        *cursor
    }

    pub fn case(a: u32, b: u32) -> u32 {
        let mut cursor = a % 4;
        let mut slots = [0, 0, 0, b % 5];
        slots[(next(&mut cursor) % 4) as usize] = next(&mut cursor);
        slots[0] + slots[1] * 10 + slots[2] * 100 + slots[3] * 1000
    }
}
