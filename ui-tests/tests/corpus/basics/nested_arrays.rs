//! A two-dimensional array: filling it, transposing it and replacing a whole row.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    fn transposed(m: [[u32; 3]; 2]) -> [[u32; 2]; 3] {
        let mut out = [[0; 2]; 3];
        for row in 0..2 {
            for column in 0..3 {
                out[column][row] = m[row][column];
            }
        }
        out
    }

    pub fn case(a: u32, b: u32) -> u32 {
        let mut t = transposed([[a % 10, 1, 2], [3, b % 10, 4]]);
        t[(a % 3) as usize] = [7, 8];
        t[0][0] + t[1][1] * 10 + t[(b % 3) as usize][1] * 100
    }
}
