//! Two `&mut` into different fields of one struct, which WGSL's alias analysis forbids.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    struct Accounts {
        savings: u32,
        spending: u32,
    }

    fn transfer(source: &mut u32, sink: &mut u32) {
        let amount = *source / 3;
        *source -= amount;
        *sink += amount;
    }

    pub fn case(a: u32, b: u32) -> u32 {
        let mut accounts = Accounts {
            savings: a % 900,
            spending: b % 90,
        };
        transfer(&mut accounts.savings, &mut accounts.spending);
        accounts.savings * 1000 + accounts.spending
    }
}
