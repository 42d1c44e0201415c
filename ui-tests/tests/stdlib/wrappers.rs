//! `Wrapping`, `Saturating` and `NonZero`.

macro_rules! wrappers {
    ($module:ident $Int:ident $($cases:tt)*) => {
        checks! {
            mod $module {
                use core::num::{NonZero, NonZeroI32, NonZeroU32, Saturating, Wrapping};

                impl<T: Digest> Digest for Wrapping<T> { fn digest(&self) -> u32 { self.0.digest() } }
                impl<T: Digest> Digest for Saturating<T> { fn digest(&self) -> u32 { self.0.digest() } }
                impl Digest for NonZeroU32 { fn digest(&self) -> u32 { self.get() } }
                impl Digest for NonZeroI32 { fn digest(&self) -> u32 { self.get() as u32 } }

                fn nonzero(x: u32) -> NonZero<$Int> {
                    NonZero::new(x as $Int).unwrap_or(NonZero::<$Int>::MAX)
                }
            }

            wrapping(a, b: u32) { let (x, y, odd) = (Wrapping(a as $Int), Wrapping(b as $Int), Wrapping(b as $Int | 1)); } [
                x + y, x - &y, &x * y, &x / &odd, x % odd, x & y, x | y, x ^ y, !x, -x, -&x, x * Wrapping(747796405),
                x << b as usize, x >> b as usize, x.reverse_bits(), x < y, x == y, Wrapping::<$Int>::default(),
                { let mut z = x; z += y; z *= &y; z -= 7; z ^= &(b as $Int); z <<= 3; z >>= 1; z /= odd; z |= 1; z },
                [x, y, x].iter().sum::<Wrapping<$Int>>(), [x, y, x].into_iter().product::<Wrapping<$Int>>(),
            ]

            saturating(a, b: u32) { let (x, y) = (Saturating(a as $Int), Saturating(b as $Int)); } [
                x + y, x - &y, &x * y, x / (y | Saturating(1)), x % Saturating(7), x & y, x | y, x ^ y, !x, x < y,
                { let mut z = x; z += y; z *= 3; z -= &y; z },
                Saturating::<$Int>::MIN, Saturating::<$Int>::MAX, Saturating::<$Int>::BITS, x.pow(b),
                x.count_ones(), x.count_zeros(), x.leading_zeros(), x.trailing_zeros(), x.rotate_left(b),
                x.rotate_right(b), x.swap_bytes(), x.reverse_bits(), x.to_be(), x.to_le(),
                Saturating::<$Int>::from_be(x), Saturating::<$Int>::from_le(x),
            ]

            nonzeros(a, b: u32) { let (x, y) = (nonzero(a), nonzero(b)); } [
                NonZero::new(a as $Int), NonZero::<$Int>::try_from(a as $Int).ok(), $Int::from(x),
                NonZero::<$Int>::MIN, NonZero::<$Int>::BITS, x.leading_zeros(), x.trailing_zeros(), x.count_ones(),
                x.checked_mul(y), x.checked_pow(b), x.saturating_mul(y), x.saturating_pow(b), x < y, x.max(y),
                x | y, x | 4, 4 | x, { let mut z = x; z |= y; z |= 8; z },
            ]

            $($cases)*
        }
    };
}

wrappers! {
    of_u32 u32

    unsigned(a, b: u32) { let (x, y) = (nonzero(a), nonzero(b)); } [
        x.cast_signed(), x.checked_add(b), x.saturating_add(b), x.div_ceil(y), x.ilog2(), x.ilog10(), x.isqrt(),
        x.midpoint(y), x.is_power_of_two(), x.checked_next_power_of_two(), a / y, a % y,
        { let mut z = a; z /= y; z %= x; z }, Saturating(a).is_power_of_two(),
        [a, b].map(Saturating).iter().sum::<Saturating<u32>>(), [a, b].map(Saturating).into_iter().product::<Saturating<u32>>(),
    ]
}

wrappers! {
    of_i32 i32

    signed(a, b: u32) { let (x, odd, s) = (nonzero(a), nonzero(a | 1), Saturating(a as i32)); } [
        x.cast_unsigned(), x.is_positive(), x.is_negative(), odd.abs(), x.checked_abs(), x.overflowing_abs(),
        x.saturating_abs(), x.unsigned_abs(), x.wrapping_abs(), x.checked_neg(), x.overflowing_neg(),
        x.saturating_neg(), x.wrapping_neg(), -odd, -&odd, -s, s.abs(), s.signum(), s.is_positive(), s.is_negative(),
    ]
}
