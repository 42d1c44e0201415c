//! Shadowed locals next to locals that already have the names a renamer would invent.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    pub fn case(a: u32, b: u32) -> u32 {
        let x = a % 10;
        let x_1 = b % 10 + 10;
        let x1 = 20;
        let x_0 = 30;
        let x = x + x_1;
        let x_2 = x * 2;
        let x = x + x1 + x_0;
        x * 10_000 + x_1 * 100 + x_2
    }
}
