//! Associated constants and functions, reached through `Self::` and through the type's name.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    struct Cell {
        column: u32,
        row: u32,
    }

    impl Cell {
        const WIDTH: u32 = 12;
        const COUNT: u32 = Self::WIDTH * 9;
        const CORNER: Cell = Cell { column: 11, row: 8 };

        fn from_index(index: u32) -> Cell {
            Cell {
                column: index % Self::WIDTH,
                row: index / Self::WIDTH,
            }
        }
    }

    pub fn case(a: u32, b: u32) -> u32 {
        let cell = Cell::from_index(a % Cell::COUNT);
        (Cell::CORNER.column - cell.column) * 100 + (Cell::CORNER.row - cell.row) + b % Cell::WIDTH
    }
}
