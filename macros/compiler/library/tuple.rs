//! The trait impls of `()` and of tuples with up to twelve fields.

use crate::cmp::Ordering;

impl Clone for () {
    fn clone(&self) {}
}

impl Default for () {
    fn default() {}
}

always_equal!([]());

macro_rules! tuples {
    ($(($($T:ident $i:tt)+))*) => {$(
        impl<$($T: Clone),+> Clone for ($($T,)+) {
            fn clone(&self) -> Self {
                ($(Clone::clone(&self.$i),)+)
            }
        }

        impl<$($T: Default),+> Default for ($($T,)+) {
            fn default() -> Self {
                ($($T::default(),)+)
            }
        }

        impl<$($T: PartialEq),+> PartialEq for ($($T,)+) {
            fn eq(&self, other: &Self) -> bool {
                true $(&& self.$i == other.$i)+
            }
        }

        impl<$($T: Eq),+> Eq for ($($T,)+) {}

        impl<$($T: PartialOrd),+> PartialOrd for ($($T,)+) {
            fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
                $(match PartialOrd::partial_cmp(&self.$i, &other.$i) {
                    Some(Ordering::Equal) => {}
                    decided => return decided,
                })+
                Some(Ordering::Equal)
            }
        }

        impl<$($T: Ord),+> Ord for ($($T,)+) {
            fn cmp(&self, other: &Self) -> Ordering {
                $(match Ord::cmp(&self.$i, &other.$i) {
                    Ordering::Equal => {}
                    decided => return decided,
                })+
                Ordering::Equal
            }
        }
    )*};
}

tuples! {
    (A 0)
    (A 0 B 1)
    (A 0 B 1 C 2)
    (A 0 B 1 C 2 D 3)
    (A 0 B 1 C 2 D 3 E 4)
    (A 0 B 1 C 2 D 3 E 4 F 5)
    (A 0 B 1 C 2 D 3 E 4 F 5 G 6)
    (A 0 B 1 C 2 D 3 E 4 F 5 G 6 H 7)
    (A 0 B 1 C 2 D 3 E 4 F 5 G 6 H 7 I 8)
    (A 0 B 1 C 2 D 3 E 4 F 5 G 6 H 7 I 8 J 9)
    (A 0 B 1 C 2 D 3 E 4 F 5 G 6 H 7 I 8 J 9 K 10)
    (A 0 B 1 C 2 D 3 E 4 F 5 G 6 H 7 I 8 J 9 K 10 L 11)
}

macro_rules! array_conversions {
    ($($len:tt: ($($T:ident $i:tt)+))*) => {$(
        impl<T> From<[T; $len]> for ($($T,)+) {
            fn from(array: [T; $len]) -> Self {
                ($(array[$i],)+)
            }
        }

        impl<T> From<($($T,)+)> for [T; $len] {
            fn from(tuple: ($($T,)+)) -> Self {
                [$(tuple.$i),+]
            }
        }
    )*};
}

array_conversions! {
    1: (T 0)
    2: (T 0 T 1)
    3: (T 0 T 1 T 2)
    4: (T 0 T 1 T 2 T 3)
    5: (T 0 T 1 T 2 T 3 T 4)
    6: (T 0 T 1 T 2 T 3 T 4 T 5)
    7: (T 0 T 1 T 2 T 3 T 4 T 5 T 6)
    8: (T 0 T 1 T 2 T 3 T 4 T 5 T 6 T 7)
    9: (T 0 T 1 T 2 T 3 T 4 T 5 T 6 T 7 T 8)
    10: (T 0 T 1 T 2 T 3 T 4 T 5 T 6 T 7 T 8 T 9)
    11: (T 0 T 1 T 2 T 3 T 4 T 5 T 6 T 7 T 8 T 9 T 10)
    12: (T 0 T 1 T 2 T 3 T 4 T 5 T 6 T 7 T 8 T 9 T 10 T 11)
}
