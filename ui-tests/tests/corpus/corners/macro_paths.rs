//! A macro can be imported, and called by its path.

#[ferroshade_ui_tests::differential]
mod subject {
    pub fn before_the_definition(a: u32, b: u32) -> u32 {
        bits::halve!(a) ^ self::bits::nested::twice!(b & 0xff)
    }

    mod bits {
        macro_rules! halve {
            ($value:expr) => {
                $value >> 1
            };
        }
        pub(super) use halve;

        // The import keeps the macro that stood before it.
        macro_rules! halve {
            ($value:expr) => {
                $value >> 2
            };
        }
        pub(super) use halve as quarter;

        pub mod nested {
            macro_rules! double {
                ($value:expr) => {
                    $value * 2
                };
            }
            pub(crate) use double as twice;
        }
    }

    use bits::quarter;

    mod user {
        use super::*;

        pub fn apply(x: u32) -> u32 {
            quarter!(x) ^ super::bits::halve!(x)
        }
    }

    pub fn imported(a: u32, b: u32) -> u32 {
        use bits::{self as other, nested::*};
        user::apply(a) ^ twice!(other::quarter!(b))
    }

    pub fn import_hides_the_macro_of_std(a: u32, b: u32) -> u32 {
        use bits::halve as dbg;
        dbg!(a) ^ b
    }
}
