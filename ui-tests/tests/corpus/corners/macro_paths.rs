//! A macro can be imported, and called by its path.

#[ferroshade_ui_tests::differential]
#[allow(clippy::precedence)]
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

    macro_rules! module {
        ($function:ident) => {
            mod made {
                pub(super) fn $function(x: Word) -> u32 {
                    x.0 >> 1
                }

                pub struct Word(pub u32);

                impl core::fmt::Debug for Word {
                    fn fmt(&self, out: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                        write!(out, "{}", self.0)
                    }
                }
            }
        };
    }

    module!(half);

    pub fn module_that_a_macro_writes(a: u32, b: u32) -> u32 {
        made::half(made::Word(a)) ^ b
    }
}
