//! Struct patterns with literals, renaming and `..`, in `match` and in `let`.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    #[derive(Clone, Copy)]
    struct Pixel {
        x: u32,
        y: u32,
        lit: bool,
    }

    pub fn case(a: u32, b: u32) -> u32 {
        let pixel = Pixel {
            x: a % 4,
            y: b % 4,
            lit: a > b,
        };
        let Pixel { y: row, .. } = pixel;
        let score = match pixel {
            Pixel { x: 0, y: 0, .. } => 1,
            Pixel { x, lit: true, .. } => 10 + x,
            Pixel {
                x: 1..=2,
                y,
                lit: false,
            } => 20 + y,
            Pixel { .. } => 30,
        };
        score * 10 + row
    }
}
