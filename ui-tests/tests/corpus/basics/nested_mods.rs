//! Nested modules, `super::` paths and `use` with a new name.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    const MODULUS: u32 = 251;

    mod ring {
        pub fn reduce(n: u32) -> u32 {
            n % super::MODULUS
        }

        pub mod ops {
            use super::reduce;

            pub fn product(p: u32, q: u32) -> u32 {
                reduce(reduce(p) * reduce(q))
            }
        }
    }

    use ring::ops::product as times;

    pub fn case(a: u32, b: u32) -> u32 {
        times(a, b) + ring::reduce(b) * 1000
    }
}
