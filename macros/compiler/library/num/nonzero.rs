//! `NonZero`.

use super::TryFromIntError;
use crate::ops::{BitOr, BitOrAssign, Div, DivAssign, Neg, Rem, RemAssign};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct NonZero<T>(pub(crate) T);

pub type NonZeroU8 = NonZero<u8>;
pub type NonZeroU16 = NonZero<u16>;
pub type NonZeroU32 = NonZero<u32>;
pub type NonZeroU64 = NonZero<u64>;
pub type NonZeroU128 = NonZero<u128>;
pub type NonZeroUsize = NonZero<usize>;
pub type NonZeroI8 = NonZero<i8>;
pub type NonZeroI16 = NonZero<i16>;
pub type NonZeroI32 = NonZero<i32>;
pub type NonZeroI64 = NonZero<i64>;
pub type NonZeroI128 = NonZero<i128>;
pub type NonZeroIsize = NonZero<isize>;

impl<T: Default + PartialEq> NonZero<T> {
    #[inline(always)]
    pub fn new(n: T) -> Option<Self> {
        if n == T::default() {
            None
        } else {
            Some(NonZero(n))
        }
    }

    pub fn new_unchecked(n: T) -> Self {
        NonZero(n)
    }

    pub fn get(self) -> T {
        self.0
    }
}

macro_rules! common {
    ($($t:ident)*) => {$(
        impl NonZero<$t> {
            pub const BITS: u32 = $t::BITS;
            pub const MAX: Self = NonZero($t::MAX);

            pub fn leading_zeros(self) -> u32 { self.0.leading_zeros() }
            pub fn trailing_zeros(self) -> u32 { self.0.trailing_zeros() }
            pub fn count_ones(self) -> NonZero<u32> { NonZero(self.0.count_ones()) }
            pub fn checked_mul(self, other: Self) -> Option<Self> { self.0.checked_mul(other.0).map(NonZero) }
            pub fn checked_pow(self, other: u32) -> Option<Self> { self.0.checked_pow(other).map(NonZero) }
            pub fn saturating_mul(self, other: Self) -> Self { NonZero(self.0.saturating_mul(other.0)) }
            pub fn saturating_pow(self, other: u32) -> Self { NonZero(self.0.saturating_pow(other)) }
        }

        impl From<NonZero<$t>> for $t {
            fn from(nonzero: NonZero<$t>) -> $t { nonzero.0 }
        }

        impl TryFrom<$t> for NonZero<$t> {
            type Error = TryFromIntError;

            fn try_from(value: $t) -> Result<Self, TryFromIntError> {
                Self::new(value).ok_or(TryFromIntError(()))
            }
        }

        impl BitOr for NonZero<$t> {
            type Output = Self;
            fn bitor(self, rhs: Self) -> Self { NonZero(self.0 | rhs.0) }
        }

        impl BitOr<$t> for NonZero<$t> {
            type Output = Self;
            fn bitor(self, rhs: $t) -> Self { NonZero(self.0 | rhs) }
        }

        impl BitOr<NonZero<$t>> for $t {
            type Output = NonZero<$t>;
            fn bitor(self, rhs: NonZero<$t>) -> NonZero<$t> { NonZero(self | rhs.0) }
        }

        impl BitOrAssign for NonZero<$t> {
            fn bitor_assign(&mut self, rhs: Self) { self.0 |= rhs.0; }
        }

        impl BitOrAssign<$t> for NonZero<$t> {
            fn bitor_assign(&mut self, rhs: $t) { self.0 |= rhs; }
        }
    )*};
}

common!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);

macro_rules! by_signedness {
    ($($s:ident $u:ident),*) => {$(
        impl NonZero<$u> {
            pub const MIN: Self = NonZero(1);

            pub fn cast_signed(self) -> NonZero<$s> { NonZero(self.0 as $s) }
            pub fn checked_add(self, other: $u) -> Option<Self> { self.0.checked_add(other).map(NonZero) }
            pub fn saturating_add(self, other: $u) -> Self { NonZero(self.0.saturating_add(other)) }
            pub fn div_ceil(self, rhs: Self) -> Self { NonZero(self.0.div_ceil(rhs.0)) }
            pub fn ilog2(self) -> u32 { self.0.ilog2() }
            pub fn ilog10(self) -> u32 { self.0.ilog10() }
            pub fn isqrt(self) -> Self { NonZero(self.0.isqrt()) }
            pub fn midpoint(self, rhs: Self) -> Self { NonZero(self.0.midpoint(rhs.0)) }
            pub fn is_power_of_two(self) -> bool { self.0.is_power_of_two() }

            pub fn checked_next_power_of_two(self) -> Option<Self> {
                self.0.checked_next_power_of_two().map(NonZero)
            }
        }

        impl NonZero<$s> {
            pub const MIN: Self = NonZero($s::MIN);

            pub fn cast_unsigned(self) -> NonZero<$u> { NonZero(self.0 as $u) }
            pub fn is_positive(self) -> bool { self.0 > 0 }
            pub fn is_negative(self) -> bool { self.0 < 0 }
            pub fn abs(self) -> Self { NonZero(self.0.abs()) }
            pub fn checked_abs(self) -> Option<Self> { self.0.checked_abs().map(NonZero) }
            pub fn overflowing_abs(self) -> (Self, bool) { (self.wrapping_abs(), self.0 == $s::MIN) }
            pub fn saturating_abs(self) -> Self { NonZero(self.0.saturating_abs()) }
            pub fn unsigned_abs(self) -> NonZero<$u> { NonZero(self.0.unsigned_abs()) }
            pub fn wrapping_abs(self) -> Self { NonZero(self.0.wrapping_abs()) }
            pub fn checked_neg(self) -> Option<Self> { self.0.checked_neg().map(NonZero) }
            pub fn overflowing_neg(self) -> (Self, bool) { (self.wrapping_neg(), self.0 == $s::MIN) }
            pub fn saturating_neg(self) -> Self { NonZero(self.0.saturating_neg()) }
            pub fn wrapping_neg(self) -> Self { NonZero(self.0.wrapping_neg()) }
        }

        impl Neg for NonZero<$s> {
            type Output = Self;
            fn neg(self) -> Self { NonZero(-self.0) }
        }

        impl Neg for &NonZero<$s> {
            type Output = NonZero<$s>;
            fn neg(self) -> NonZero<$s> { NonZero(-self.0) }
        }

        impl Div<NonZero<$u>> for $u {
            type Output = $u;
            fn div(self, rhs: NonZero<$u>) -> $u { self / rhs.0 }
        }

        impl Rem<NonZero<$u>> for $u {
            type Output = $u;
            fn rem(self, rhs: NonZero<$u>) -> $u { self % rhs.0 }
        }

        impl DivAssign<NonZero<$u>> for $u {
            fn div_assign(&mut self, rhs: NonZero<$u>) { *self /= rhs.0; }
        }

        impl RemAssign<NonZero<$u>> for $u {
            fn rem_assign(&mut self, rhs: NonZero<$u>) { *self %= rhs.0; }
        }
    )*};
}

by_signedness!(i8 u8, i16 u16, i32 u32, i64 u64, i128 u128, isize usize);

macro_rules! widening {
    ($($from:ident => $($to:ident)*;)*) => {$($(
        impl From<NonZero<$from>> for NonZero<$to> {
            fn from(nonzero: NonZero<$from>) -> Self { NonZero(nonzero.0 as $to) }
        }
    )*)*};
}

widening! {
    u8 => u16 u32 u64 u128 usize i16 i32 i64 i128 isize;
    u16 => u32 u64 u128 usize i32 i64 i128;
    u32 => u64 u128 i64 i128;
    u64 => u128 i128;
    i8 => i16 i32 i64 i128 isize;
    i16 => i32 i64 i128 isize;
    i32 => i64 i128;
    i64 => i128;
}
