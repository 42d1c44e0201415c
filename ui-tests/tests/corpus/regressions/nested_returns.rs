//! FXC loses a `return` from within two loops or `match`es of a function that it inlines.

#[ferroshade_ui_tests::differential]
mod subject {
    pub fn match_in_a_loop(a: u32, b: u32) -> u32 {
        let mut sum = a % 1000;
        for round in 0..b % 5 {
            match (sum + round) % 4 {
                0 if sum % 3 == 0 => return sum + 10_000,
                0 => sum += 7,
                1 => sum *= 3,
                2 => {
                    if sum % 5 == 0 {
                        return round;
                    }
                    sum += 1;
                }
                _ => sum ^= 21,
            }
            sum += 2;
        }
        sum
    }

    fn mark(cells: &mut [u32; 4], rows: u32, columns: u32, stops_at_once: bool) {
        for row in 0..rows {
            for column in 0..(columns + row) % 3 {
                cells[(row + column) as usize % 4] += 1;
                if stops_at_once || cells[0] > 1 {
                    return;
                }
            }
            cells[3] += 10;
        }
        cells[2] += 100;
    }

    pub fn loop_in_a_loop(a: u32, b: u32) -> [u32; 4] {
        let mut cells = [0; 4];
        mark(&mut cells, a % 5, b % 5, true);
        mark(&mut cells, b % 7, a % 5, false);
        cells
    }
}
