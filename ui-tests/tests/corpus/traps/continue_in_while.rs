//! `continue` evaluates the `while` condition again, side effects included.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    fn take_one(fuel: &mut u32) -> bool {
        if *fuel == 0 {
            return false;
        }
        *fuel -= 1;
        true
    }

    pub fn case(a: u32, b: u32) -> u32 {
        let mut fuel = a % 20;
        let mut total = 0;
        while take_one(&mut fuel) {
            if fuel % 3 == b % 3 {
                continue;
            }
            total += fuel;
        }
        total
    }
}
