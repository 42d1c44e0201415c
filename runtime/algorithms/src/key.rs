//! The types that can be sorted by, each as an unsigned integer in the same order.

use std::cmp::Reverse;

use ferroshade::prelude::*;

#[shader]
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a key",
    note = "a key is an integer, a float, a `bool`, a `char`, a pair of keys or a `Reverse` of one, with at most 64 bits in all"
)]
/// What a key closure may give.
pub trait Key: Copy {
    const BITS: u32;

    /// A number of so many bits that orders as the key does. Floats order as by `total_cmp`.
    fn ordered(self) -> u64;
}

macro_rules! keys {
    ($($T:ty: $bits:literal, |$key:ident| $ordered:expr;)*) => {$(
        impl Key for $T {
            const BITS: u32 = $bits;

            fn ordered(self) -> u64 {
                let $key = self;
                $ordered as u64
            }
        }
    )*};
}

keys! {
    bool: 1, |key| key;
    char: 21, |key| key;
    u8: 8, |key| key;
    u16: 16, |key| key;
    u32: 32, |key| key;
    u64: 64, |key| key;
    usize: 32, |key| key;
    i8: 8, |key| key as u8 ^ 1 << 7;
    i16: 16, |key| key as u16 ^ 1 << 15;
    i32: 32, |key| key as u32 ^ 1 << 31;
    i64: 64, |key| key as u64 ^ 1 << 63;
    isize: 32, |key| key as u32 ^ 1 << 31;
    f16: 16, |key| key.to_bits() ^ ((key.to_bits() as i16 >> 15) as u16 | 1 << 15);
    f32: 32, |key| key.to_bits() ^ ((key.to_bits() as i32 >> 31) as u32 | 1 << 31);
    f64: 64, |key| key.to_bits() ^ ((key.to_bits() as i64 >> 63) as u64 | 1 << 63);
}

impl<K: Key> Key for Reverse<K> {
    const BITS: u32 = K::BITS;

    fn ordered(self) -> u64 {
        self.0.ordered() ^ u64::MAX >> (64 - K::BITS)
    }
}

impl<A: Key, B: Key> Key for (A, B) {
    const BITS: u32 = {
        assert!(A::BITS + B::BITS <= 64, "a key has at most 64 bits");
        A::BITS + B::BITS
    };

    fn ordered(self) -> u64 {
        self.0.ordered() << (Self::BITS - A::BITS) | self.1.ordered()
    }
}

/// The bits of a key whose type has no name.
pub fn bits<K: Key>(_: Option<K>) -> u32 {
    K::BITS
}
