//! The macro in which these tests are written.

/// A shader module, and a test for each case in it.
///
/// A case is `name(a, b: Type) { statements } [expression, ..]`. Each expression is reduced to one
/// word, which must be the same on the GPU as under rustc for every pair of inputs; a failure names
/// the expression. `in pairs, rule` after the parameters replaces the usual inputs and equality.
/// The expected values come from the module after `like`, or else from this one.
macro_rules! checks {
    (mod $module:ident $items:tt $($cases:tt)*) => {
        checks!(like $module mod $module $items $($cases)*);
    };
    (
        like $oracle:ident mod $module:ident { $($item:tt)* }
        $(
            $case:ident($a:ident, $b:ident: $Input:ident) $(in $pairs:expr, $rule:expr;)?
            { $($setup:tt)* } [$($check:expr),* $(,)?]
        )*
    ) => {
        mod $module {
            with_digest! {
                $($item)*

                $(
                    pub mod $case {
                        use super::*;

                        pub fn words($a: $Input, $b: $Input, out: &mut [u32], first: usize) {
                            let mut at = first;
                            $($setup)*
                            $(
                                out[at] = Digest::digest(&$check);
                                at += 1;
                            )*
                        }

                        #[compute(workgroup_size(1))]
                        pub fn entry(
                            #[builtin(global_invocation_index)] pair: usize,
                            #[storage] inputs: &[$Input],
                            #[storage] out: &mut [u32],
                        ) {
                            let first = pair * (2 * out.len() / inputs.len());
                            words(inputs[2 * pair], inputs[2 * pair + 1], out, first);
                        }
                    }
                )*
            }

            $(
                #[test]
                fn $case() {
                    #[allow(unused_imports)]
                    use {super::*, crate::agree::*};

                    let case = Case::new(super::$oracle::shader::$case::words, &[$(stringify!($check)),*]);
                    $(let case = case.on($pairs, $rule);)?
                    case.assert_agrees(shader::$case::entry::WGSL, shader::$case::entry::WGSL_WEB);
                }
            )*
        }
    };
}

/// The module `shader`, with the items given and the means to reduce a value to a word.
macro_rules! with_digest {
    ($($item:tt)*) => {
        #[allow(dead_code, unused_assignments, unused_imports, unused_variables)]
        #[ferroshade::shader]
        pub mod shader {
            use core::cmp::Ordering;

            /// A scalar is its own bits. Anything else is a hash that depends on every part.
            pub trait Digest {
                fn digest(&self) -> u32;
            }

            pub fn mix(hash: u32, word: u32) -> u32 {
                (hash.rotate_left(5) ^ word).wrapping_mul(0x9e37_79b1).wrapping_add(1)
            }

            impl Digest for () { fn digest(&self) -> u32 { 0 } }
            impl Digest for bool { fn digest(&self) -> u32 { *self as u32 } }
            impl Digest for u32 { fn digest(&self) -> u32 { *self } }
            impl Digest for i32 { fn digest(&self) -> u32 { *self as u32 } }
            impl Digest for usize { fn digest(&self) -> u32 { *self as u32 } }
            impl Digest for isize { fn digest(&self) -> u32 { *self as u32 } }
            impl Digest for f32 { fn digest(&self) -> u32 { self.to_bits() } }
            impl Digest for Ordering { fn digest(&self) -> u32 { *self as i32 as u32 } }

            impl<T: Digest + ?Sized> Digest for &T {
                fn digest(&self) -> u32 { T::digest(&**self) }
            }

            impl<T: Digest + ?Sized> Digest for &mut T {
                fn digest(&self) -> u32 { T::digest(&**self) }
            }

            impl<T: Digest> Digest for Option<T> {
                fn digest(&self) -> u32 {
                    match self {
                        Some(value) => mix(1, value.digest()),
                        None => 0,
                    }
                }
            }

            impl<T: Digest, E: Digest> Digest for Result<T, E> {
                fn digest(&self) -> u32 {
                    match self {
                        Ok(value) => mix(1, value.digest()),
                        Err(error) => mix(2, error.digest()),
                    }
                }
            }

            impl<A: Digest, B: Digest> Digest for (A, B) {
                fn digest(&self) -> u32 { mix(mix(3, self.0.digest()), self.1.digest()) }
            }

            impl<A: Digest, B: Digest, C: Digest> Digest for (A, B, C) {
                fn digest(&self) -> u32 { mix((&self.0, &self.1).digest(), self.2.digest()) }
            }

            impl<T: Digest> Digest for [T] {
                fn digest(&self) -> u32 {
                    let mut hash = 4;
                    for i in 0..self.len() {
                        hash = mix(hash, self[i].digest());
                    }
                    hash
                }
            }

            impl<T: Digest, const N: usize> Digest for [T; N] {
                fn digest(&self) -> u32 { self.as_slice().digest() }
            }

            /// Eight numbers below `limit`.
            pub fn numbers(a: u32, b: u32, limit: u32) -> [u32; 8] {
                let mut numbers = [0; 8];
                let mut hash = mix(a, b);
                for i in 0..8 {
                    hash = mix(hash, a);
                    numbers[i] = (hash >> 8) % limit;
                }
                numbers
            }

            /// The items as a `for` loop sees them.
            pub fn items<I: IntoIterator<Item: Digest>>(iter: I) -> u32 {
                let mut hash = 5;
                for item in iter {
                    hash = mix(hash, item.digest());
                }
                hash
            }

            /// Everything that can be seen from the front, after moves that `seed` chooses.
            pub fn forwards<I: Iterator<Item: Digest>>(mut iter: I, seed: u32) -> u32 {
                let mut hash = 6;
                for step in 0..seed % 4 {
                    let choice = (seed >> (2 + 3 * step)) as usize % 8;
                    let item = if choice < 4 { iter.next() } else { iter.nth(choice - 4) };
                    hash = mix(hash, item.digest());
                }
                iter.fold(hash, |hash, item| mix(hash, item.digest()))
            }

            /// Everything that can be seen from both ends.
            pub fn both_ways<I: DoubleEndedIterator<Item: Digest>>(mut iter: I, seed: u32) -> u32 {
                let mut hash = 7;
                for step in 0..seed % 4 {
                    let choice = (seed >> (3 + 4 * step)) as usize;
                    let item = match choice % 4 {
                        0 => iter.next(),
                        1 => iter.next_back(),
                        2 => iter.nth(choice / 4 % 4),
                        _ => iter.nth_back(choice / 4 % 4),
                    };
                    hash = mix(hash, (item, iter.size_hint()).digest());
                }
                let add = |hash, item: I::Item| mix(hash, item.digest());
                if seed & 4 == 0 { iter.fold(hash, add) } else { iter.rfold(hash, add) }
            }

            $($item)*
        }
    };
}
