//! A trait with a default method that one type overrides, called through generics.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    trait Priced {
        fn net(&self) -> u32;
        fn gross(&self) -> u32 {
            self.net() * 6 / 5
        }
    }

    struct Tool {
        cost: u32,
    }

    struct Book {
        pages: u32,
    }

    impl Priced for Tool {
        fn net(&self) -> u32 {
            self.cost
        }
    }

    impl Priced for Book {
        fn net(&self) -> u32 {
            self.pages / 10
        }

        fn gross(&self) -> u32 {
            self.net() + 1
        }
    }

    fn bill<P: Priced>(first: &P, second: &impl Priced) -> u32 {
        first.gross() * 1000 + second.gross()
    }

    pub fn case(a: u32, b: u32) -> u32 {
        bill(&Tool { cost: a % 500 }, &Book { pages: b % 900 })
    }
}
