//! A bound gives its trait's methods to the parameter alone.

#[ferroshade_ui_tests::differential]
mod subject {
    mod weights {
        pub trait Weigh {
            fn weigh(self) -> u32;
        }
        impl Weigh for u32 {
            fn weigh(self) -> u32 {
                self
            }
        }
        impl<T> Weigh for &T {
            fn weigh(self) -> u32 {
                2
            }
        }
    }

    fn weigh<T: weights::Weigh + Copy>(x: &T) -> u32 {
        x.weigh()
    }

    /// A bound gives `T` a method of a trait that is not in scope, but gives `&T` none.
    pub fn case(a: u32, b: u32) -> u32 {
        weigh(&a) ^ b
    }
}
