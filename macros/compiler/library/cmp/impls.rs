//! Comparison of scalars and references.

use super::Ordering::{self, Equal, Greater, Less};
use crate::primitive::f16;

macro_rules! equality {
    ($($t:ident)*) => {$(
        impl PartialEq for $t {
            fn eq(&self, other: &$t) -> bool { *self == *other }
            fn ne(&self, other: &$t) -> bool { *self != *other }
        }
    )*};
}

equality!(bool char f16 f32 f64 u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);

macro_rules! integer_order {
    ($($t:ident)*) => {$(
        impl Eq for $t {}

        impl PartialOrd for $t {
            fn partial_cmp(&self, other: &$t) -> Option<Ordering> {
                Some(Ord::cmp(self, other))
            }

            fn lt(&self, other: &$t) -> bool { *self < *other }
            fn le(&self, other: &$t) -> bool { *self <= *other }
            fn gt(&self, other: &$t) -> bool { *self > *other }
            fn ge(&self, other: &$t) -> bool { *self >= *other }
        }

        impl Ord for $t {
            fn cmp(&self, other: &$t) -> Ordering {
                if *self < *other {
                    Less
                } else if *self > *other {
                    Greater
                } else {
                    Equal
                }
            }

            #[intrinsic(max)]
            fn max(self, other: $t) -> $t {}

            #[intrinsic(min)]
            fn min(self, other: $t) -> $t {}

            #[inline(always)]
            fn clamp(self, min: $t, max: $t) -> $t {
                assert!(min <= max, "min > max. min = {min:?}, max = {max:?}");
                crate::intrinsics::clamp(self, min, max)
            }
        }
    )*};
}

integer_order!(char u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);

macro_rules! float_order {
    ($($t:ident)*) => {$(
        impl PartialOrd for $t {
            fn partial_cmp(&self, other: &$t) -> Option<Ordering> {
                if *self < *other {
                    Some(Less)
                } else if *self > *other {
                    Some(Greater)
                } else if *self == *other {
                    Some(Equal)
                } else {
                    None
                }
            }

            fn lt(&self, other: &$t) -> bool { *self < *other }
            fn le(&self, other: &$t) -> bool { *self <= *other }
            fn gt(&self, other: &$t) -> bool { *self > *other }
            fn ge(&self, other: &$t) -> bool { *self >= *other }
        }
    )*};
}

float_order!(f16 f32 f64);

impl Eq for bool {}

impl PartialOrd for bool {
    fn partial_cmp(&self, other: &bool) -> Option<Ordering> {
        Some(Ord::cmp(self, other))
    }
}

impl Ord for bool {
    fn cmp(&self, other: &bool) -> Ordering {
        Ord::cmp(&(*self as u32), &(*other as u32))
    }
}

macro_rules! reference_equality {
    ($($left:ty, $right:ty;)*) => {$(
        impl<A: ?Sized + PartialEq<B>, B: ?Sized> PartialEq<$right> for $left {
            fn eq(&self, other: &$right) -> bool { <A as PartialEq<B>>::eq(&**self, &**other) }
            fn ne(&self, other: &$right) -> bool { <A as PartialEq<B>>::ne(&**self, &**other) }
        }
    )*};
}

reference_equality!(&A, &B; &mut A, &mut B; &A, &mut B; &mut A, &B;);

macro_rules! reference_order {
    ($($left:ty, $right:ty;)*) => {$(
        impl<A: ?Sized + Eq> Eq for $left {}

        impl<A: ?Sized + PartialOrd<B>, B: ?Sized> PartialOrd<$right> for $left {
            fn partial_cmp(&self, other: &$right) -> Option<Ordering> {
                <A as PartialOrd<B>>::partial_cmp(&**self, &**other)
            }

            fn lt(&self, other: &$right) -> bool { <A as PartialOrd<B>>::lt(&**self, &**other) }
            fn le(&self, other: &$right) -> bool { <A as PartialOrd<B>>::le(&**self, &**other) }
            fn gt(&self, other: &$right) -> bool { <A as PartialOrd<B>>::gt(&**self, &**other) }
            fn ge(&self, other: &$right) -> bool { <A as PartialOrd<B>>::ge(&**self, &**other) }
        }

        impl<A: ?Sized + Ord> Ord for $left {
            fn cmp(&self, other: &Self) -> Ordering {
                <A as Ord>::cmp(&**self, &**other)
            }
        }
    )*};
}

reference_order!(&A, &B; &mut A, &mut B;);
