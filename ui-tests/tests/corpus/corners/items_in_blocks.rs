//! An item of a block hides what is outside it, and an impl holds wherever it stands.

#[ferroshade_ui_tests::differential]
#[allow(non_local_definitions, non_upper_case_globals)]
mod subject {
    fn scale<const N: u32>(x: u32) -> u32 {
        let outer = N;
        {
            const N: u32 = 3;
            (x & 7) * N + outer
        }
    }

    /// A constant in a block hides a const parameter of the same name.
    pub fn constant_hides_parameter(a: u32, b: u32) -> u32 {
        scale::<5>(a ^ b)
    }

    mod fast {
        pub fn scramble(x: u32) -> u32 {
            x ^ 1
        }
    }

    /// A glob in a block hides a variable from outside the block.
    pub fn glob_hides_variable(a: u32, b: u32) -> u32 {
        let scramble = |x: u32| x ^ 2;
        let first = scramble(a);
        {
            use fast::*;
            first ^ (scramble(b) << 4)
        }
    }

    struct Limit<const N: u32>;

    impl Limit<{ u32::MAX }> {
        fn clamp(x: u32) -> u32 {
            x
        }
    }

    /// An impl whose const argument is a constant of std is found.
    pub fn constant_of_std_in_a_header(a: u32, b: u32) -> u32 {
        Limit::<4294967295>::clamp(a) ^ b
    }

    fn width<T: Default + Into<u32>>() -> u32 {
        let outer = T::default().into();
        {
            struct T;
            impl T {
                fn default() -> u32 {
                    40
                }
            }
            T::default() + outer
        }
    }

    pub fn type_hides_parameter(a: u32, b: u32) -> u32 {
        (a ^ b) & width::<bool>()
    }

    pub fn module_hides_no_variable(cmp: u32, b: u32) -> u32 {
        use core::cmp;
        cmp::max(cmp, b)
    }

    trait Weigh {
        fn weigh(&self) -> u32 {
            1
        }
    }

    struct Early;
    struct Elsewhere;
    struct Unnamed(u32);

    impl Weigh for Early {}
    impl Weigh for Elsewhere {}

    pub fn impl_in_a_later_block(a: u32, b: u32) -> u32 {
        let weight = Early.weigh() + 4 * Elsewhere.weigh();
        {
            impl Early {
                fn weigh(&self) -> u32 {
                    2
                }
            }
        }
        (a ^ b) & weight
    }

    fn _holder() {
        let _ = || {
            impl Elsewhere {
                fn weigh(&self) -> u32 {
                    3
                }
            }
        };
    }

    const _: () = {
        const BIAS: u32 = 6;

        impl Weigh for Unnamed {
            fn weigh(&self) -> u32 {
                self.0 ^ BIAS
            }
        }

        // No shader reaches this one.
        impl core::str::FromStr for Unnamed {
            type Err = core::num::ParseIntError;

            fn from_str(text: &str) -> Result<Self, Self::Err> {
                text.parse().map(Unnamed)
            }
        }
    };

    pub fn impl_in_an_unnamed_constant(a: u32, b: u32) -> u32 {
        Unnamed(a).weigh() ^ b
    }

    const SQUARE: u32 = 3u32.pow(2);

    type Square = Limit<SQUARE>;

    impl Square {
        const SIDE: u32 = SQUARE.isqrt();
    }

    impl Weigh for Square {
        fn weigh(&self) -> u32 {
            Self::SIDE
        }
    }

    impl Weigh for Limit<{ Square::SIDE.pow(1) }> {}

    pub fn headers_that_need_one_another(a: u32, b: u32) -> u32 {
        (a ^ b) & (Limit::<9>.weigh() + 8 * Limit::<3>.weigh())
    }
}
