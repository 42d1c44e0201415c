//! `break` in a match arm leaves the enclosing loop; in a WGSL `switch` it leaves only the switch.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    pub fn case(a: u32, b: u32) -> u32 {
        let mut total = b % 10;
        for i in 0..8 {
            match (a >> (i * 2)) & 3 {
                0 => {
                    total += 1;
                }
                3 => {
                    break;
                }
                _ => {
                    total += 10;
                }
            }
            total += 100;
        }
        total
    }
}
