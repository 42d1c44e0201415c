//! Associated types and constants, in a trait implemented for primitive types.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    trait Split {
        type Half;
        const BIAS: u32;

        fn split(self) -> Self::Half;
    }

    impl Split for u32 {
        type Half = (u32, u32);
        const BIAS: u32 = 3;

        fn split(self) -> Self::Half {
            (self >> 16, self & 0xffff)
        }
    }

    impl Split for i32 {
        type Half = bool;
        const BIAS: u32 = 50;

        fn split(self) -> bool {
            self < 0
        }
    }

    fn with_bias<S: Split>(value: S) -> (S::Half, u32) {
        (value.split(), S::BIAS)
    }

    pub fn case(a: u32, b: u32) -> u32 {
        let ((high, low), small) = with_bias(a);
        let (negative, large) = with_bias(b as i32);
        high + low * 2 + if negative { large } else { small }
    }
}
