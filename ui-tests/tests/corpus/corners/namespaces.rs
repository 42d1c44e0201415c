//! An import takes a name only from the namespaces in which it is visible.

#[ferroshade_ui_tests::differential]
#[allow(nonstandard_style, dead_code)]
mod subject {
    mod library {
        pub mod noise {
            pub const SEED: u32 = 3;
        }

        fn noise(x: u32) -> u32 {
            x ^ 1
        }

        pub mod fade {
            pub const STEPS: u32 = 5;
        }

        pub fn fade(x: u32) -> u32 {
            x ^ 1
        }

        pub struct Meters(u32);

        pub enum Shape {
            Ball { radius: u32 },
        }

        pub mod inner {
            pub struct Cell(pub Plain);
            pub struct Plain;

            impl Cell {
                pub(in crate::corners::namespaces::subject::library) fn get(&self) -> u32 {
                    1
                }
            }

            impl Plain {
                pub fn get(&self) -> u32 {
                    2
                }
            }

            impl core::ops::Deref for Cell {
                type Target = Plain;

                fn deref(&self) -> &Plain {
                    &self.0
                }
            }
        }

        pub fn get() -> u32 {
            inner::Cell(inner::Plain).get()
        }
    }

    fn noise(x: u32) -> u32 {
        x ^ 2
    }

    fn fade(x: u32) -> u32 {
        x ^ 4
    }

    fn Meters(x: u32) -> u32 {
        x ^ 8
    }

    fn Ball(x: u32) -> u32 {
        x ^ 16
    }

    pub fn private_function(a: u32, b: u32) -> u32 {
        use library::noise;
        noise(a) ^ (b >> noise::SEED)
    }

    pub fn self_in_braces(a: u32, b: u32) -> u32 {
        use library::fade::{self};
        fade(a) ^ (b >> fade::STEPS)
    }

    pub fn constructors_that_are_no_values(a: u32, b: u32) -> u32 {
        use library::{Shape::*, *};
        Meters(a) ^ (Ball(b) >> 1)
    }

    pub fn restricted_method(a: u32, b: u32) -> u32 {
        use library::inner::{Cell, Plain};
        (a ^ b) & (Cell(Plain).get() + 4 * library::get())
    }

    const Seed: u32 = 4;

    fn seeded<Seed: Into<u32>>(value: Seed) -> u32 {
        value.into() ^ Seed
    }

    pub fn type_parameter_is_no_value(a: u32, b: u32) -> u32 {
        seeded(a) ^ b
    }
}
