//! A labelled `break` out of two loops, and one out of a labelled block.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    pub fn case(a: u32, b: u32) -> u32 {
        let mut visited = 0;
        'rows: for row in 0..6 {
            for column in 0..6 {
                if row * column > a % 30 {
                    break 'rows;
                }
                visited += 1;
            }
            visited += 100;
        }
        'bonus: {
            if b % 2 == 0 {
                break 'bonus;
            }
            visited += 10_000;
        }
        visited
    }
}
