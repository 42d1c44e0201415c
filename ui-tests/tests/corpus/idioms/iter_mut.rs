//! Changing elements through `iter_mut` and through `for .. in &mut`.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    pub fn case(a: u32, b: u32) -> u32 {
        let mut cells = [a % 9, b % 9, 4];
        for (i, cell) in cells.iter_mut().enumerate() {
            *cell += i as u32;
        }
        for cell in &mut cells {
            if *cell % 2 == 0 {
                *cell *= 3;
            }
        }
        cells.iter_mut().for_each(|cell| *cell += 1);
        cells[0] * 10_000 + cells[1] * 100 + cells[2]
    }
}
