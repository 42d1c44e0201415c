//! An array behind a reference is found after its index is computed, but earlier indices stand.

#[ferroshade_ui_tests::differential]
#[allow(unused_assignments)]
mod subject {
    pub fn case(a: u32, b: u32) -> u32 {
        let (first, second) = ([[a % 10, 1], [2, 3]], [[b % 10, 4], [5, 6]]);
        let (mut grid, mut row) = (&first, 0);
        let nested = grid[row][{
            (grid, row) = (&second, 1);
            0
        }];
        let mut line = &first[0];
        let copied = ({ line })[{
            line = &second[1];
            0
        }];
        nested * 1000 + copied * 100 + line[row] * 10 + grid[row][0]
    }
}
