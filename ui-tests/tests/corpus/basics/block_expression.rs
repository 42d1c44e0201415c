//! Blocks as values, nested, with locals of their own.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    pub fn case(a: u32, b: u32) -> u32 {
        let area = {
            let width = a % 100 + 1;
            let height = {
                let half = b % 64 / 2;
                half + 3
            };
            width * height
        };
        area + {
            let width = b % 7;
            width * width
        }
    }
}
