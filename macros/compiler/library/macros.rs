//! Macros that more than one module uses.

/// The iterator traits for a type with fields `front` and `back`, the indices that are still to be
/// visited, and a method `at` that makes the item of an index. Skipping items takes no loop.
macro_rules! indexed_iterator {
    ([$($generics:tt)*] $iterator:ty => $item:ty) => {
        impl<$($generics)*> Iterator for $iterator {
            type Item = $item;

            const __SKIPS_NOW: bool = true;

            #[inline(always)]
            fn next(&mut self) -> Option<$item> {
                if self.front < self.back {
                    let index = self.front;
                    self.front = index + 1;
                    Some(self.at(index))
                } else {
                    None
                }
            }

            fn size_hint(&self) -> (usize, Option<usize>) {
                (self.back - self.front, Some(self.back - self.front))
            }

            fn count(self) -> usize {
                self.back - self.front
            }

            fn last(mut self) -> Option<$item> {
                self.next_back()
            }

            fn nth(&mut self, n: usize) -> Option<$item> {
                self.front += crate::intrinsics::min(n, self.back - self.front);
                self.next()
            }

            fn fold<B, F: FnMut(B, $item) -> B>(mut self, init: B, mut f: F) -> B {
                let mut acc = init;
                for index in self.front..self.back {
                    acc = f(acc, self.at(index));
                }
                acc
            }

            fn __skip_now(&mut self, n: usize) -> usize {
                self.front += crate::intrinsics::min(n, self.back - self.front);
                0
            }

            fn __step(&mut self, step: usize, _gap: &mut usize) -> Option<$item> {
                if self.front < self.back {
                    let index = self.front;
                    self.front = index + crate::intrinsics::min(step, self.back - index);
                    Some(self.at(index))
                } else {
                    None
                }
            }
        }

        impl<$($generics)*> DoubleEndedIterator for $iterator {
            #[inline(always)]
            fn next_back(&mut self) -> Option<$item> {
                if self.front < self.back {
                    let index = self.back - 1;
                    self.back = index;
                    Some(self.at(index))
                } else {
                    None
                }
            }

            fn nth_back(&mut self, n: usize) -> Option<$item> {
                self.back -= crate::intrinsics::min(n, self.back - self.front);
                self.next_back()
            }
        }

        impl<$($generics)*> ExactSizeIterator for $iterator {}

        impl<$($generics)*> crate::iter::FusedIterator for $iterator {}
    };
}

/// The iterator traits for a type whose field `item` is an `Option` that holds its only item.
macro_rules! single_item_iterator {
    ([$($generics:tt)*] $iterator:ty => $item:ty) => {
        impl<$($generics)*> Iterator for $iterator {
            type Item = $item;

            fn next(&mut self) -> Option<$item> {
                self.item.take()
            }

            fn size_hint(&self) -> (usize, Option<usize>) {
                let len = self.item.is_some() as usize;
                (len, Some(len))
            }

            fn fold<B, F: FnMut(B, $item) -> B>(self, init: B, mut f: F) -> B {
                match self.item {
                    Some(item) => f(init, item),
                    None => init,
                }
            }
        }

        impl<$($generics)*> DoubleEndedIterator for $iterator {
            fn next_back(&mut self) -> Option<$item> {
                self.item.take()
            }
        }

        impl<$($generics)*> ExactSizeIterator for $iterator {}

        impl<$($generics)*> crate::iter::FusedIterator for $iterator {}
    };
}

/// The three iterators of `Option` or `Result`, given how to turn one into an `Option`.
macro_rules! single_item_iterators {
    ([$($T:ident),*] $Owner:ty, |$owner:ident| $into_option:expr) => {
        #[derive(Clone)]
        pub struct IntoIter<T> {
            item: Option<T>,
        }

        pub struct Iter<'a, T> {
            item: Option<&'a T>,
        }

        pub struct IterMut<'a, T> {
            item: Option<&'a mut T>,
        }

        impl<T> Clone for Iter<'_, T> {
            fn clone(&self) -> Self {
                *self
            }
        }

        single_item_iterator!([T] IntoIter<T> => T);
        single_item_iterator!(['a, T] Iter<'a, T> => &'a T);
        single_item_iterator!(['a, T] IterMut<'a, T> => &'a mut T);

        impl<$($T),*> IntoIterator for $Owner {
            type Item = T;
            type IntoIter = IntoIter<T>;

            #[inline(always)]
            fn into_iter(self) -> IntoIter<T> {
                let $owner = self;
                IntoIter { item: $into_option }
            }
        }

        impl<'a, $($T),*> IntoIterator for &'a $Owner {
            type Item = &'a T;
            type IntoIter = Iter<'a, T>;

            fn into_iter(self) -> Iter<'a, T> {
                self.iter()
            }
        }

        impl<'a, $($T),*> IntoIterator for &'a mut $Owner {
            type Item = &'a mut T;
            type IntoIter = IterMut<'a, T>;

            fn into_iter(self) -> IterMut<'a, T> {
                self.iter_mut()
            }
        }
    };
}

/// The comparison traits for a type that has one value.
macro_rules! always_equal {
    ([$($generics:tt)*] $t:ty) => {
        impl<$($generics)*> PartialEq for $t {
            fn eq(&self, _other: &Self) -> bool {
                true
            }
        }

        impl<$($generics)*> Eq for $t {}

        impl<$($generics)*> PartialOrd for $t {
            fn partial_cmp(&self, _other: &Self) -> Option<Ordering> {
                Some(Ordering::Equal)
            }
        }

        impl<$($generics)*> Ord for $t {
            fn cmp(&self, _other: &Self) -> Ordering {
                Ordering::Equal
            }
        }
    };
}

/// Each constant is both `f32::NAME` and, in the older style, `core::f32::NAME`.
macro_rules! float_constants {
    ($float:ident: $($name:ident: $t:ident = $value:expr;)*) => {
        impl $float {
            $(pub const $name: $t = $value;)*
        }

        $(pub const $name: $t = $float::$name;)*
    };
}

/// The methods that are written alike for both floats. `$bits` is the integer of the same width.
macro_rules! float_methods {
    ($float:ident $bits:ident) => {
        impl $float {
            #[intrinsic(floor)]
            pub fn floor(self) -> $float {}

            #[intrinsic(ceil)]
            pub fn ceil(self) -> $float {}

            #[intrinsic(trunc)]
            pub fn trunc(self) -> $float {}

            #[intrinsic(round)]
            pub fn round_ties_even(self) -> $float {}

            #[intrinsic(sqrt)]
            pub fn sqrt(self) -> $float {}

            #[intrinsic(fma)]
            pub fn mul_add(self, a: $float, b: $float) -> $float {}

            pub fn to_int_unchecked<Int>(self) -> Int
            where
                $float: FloatToInt<Int>,
            {
                <$float as FloatToInt<Int>>::__cast(self)
            }

            pub fn to_bits(self) -> $bits {
                bitcast(self)
            }

            pub fn from_bits(v: $bits) -> $float {
                bitcast(v)
            }

            pub fn fract(self) -> $float {
                self - self.trunc()
            }

            pub fn recip(self) -> $float {
                1.0 / self
            }

            pub fn to_radians(self) -> $float {
                self * (consts::PI / 180.0)
            }

            pub fn abs_sub(self, other: $float) -> $float {
                select(self - other, 0.0, self <= other)
            }

            /// The bits without the sign, which are ordered as the magnitudes are.
            fn magnitude_bits(self) -> $bits {
                self.to_bits() & !SIGN_BIT
            }

            pub fn classify(self) -> FpCategory {
                if self.is_normal() {
                    FpCategory::Normal
                } else if self.is_subnormal() {
                    FpCategory::Subnormal
                } else if self.is_infinite() {
                    FpCategory::Infinite
                } else if self.is_nan() {
                    FpCategory::Nan
                } else {
                    FpCategory::Zero
                }
            }
        }
    };
}
