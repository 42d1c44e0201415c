//! From impls reached through `from`, `into` and an `impl Into` parameter.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    struct Rgb {
        r: u32,
        g: u32,
        b: u32,
    }

    impl From<u32> for Rgb {
        fn from(word: u32) -> Self {
            Rgb {
                r: (word >> 16) & 255,
                g: (word >> 8) & 255,
                b: word & 255,
            }
        }
    }

    impl From<Rgb> for u32 {
        fn from(colour: Rgb) -> Self {
            colour.b << 16 | colour.g << 8 | colour.r
        }
    }

    fn brightness(colour: impl Into<Rgb>) -> u32 {
        let colour = colour.into();
        colour.r + colour.g * 2 + colour.b
    }

    pub fn case(a: u32, b: u32) -> u32 {
        let swapped: u32 = Rgb::from(a).into();
        swapped + brightness(b) + brightness(Rgb::from(swapped))
    }
}
