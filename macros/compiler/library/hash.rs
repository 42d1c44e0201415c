//! Hashing. Each value writes what it does on a 64-bit host, in the same calls, so that any hasher
//! gives the same hash on both sides.

use crate::cmp::{Ordering, Reverse};
use crate::convert::Infallible;
use crate::intrinsics::bytes_of;
use crate::marker::PhantomData;
use crate::mem::ManuallyDrop;
use crate::num::{NonZero, Saturating, Wrapping};
use crate::ops::{Range, RangeInclusive};

pub trait Hash {
    fn hash<H: Hasher>(&self, state: &mut H);

    #[inline(always)]
    fn hash_slice<H: Hasher>(data: &[Self], state: &mut H)
    where
        Self: Sized,
    {
        for piece in data {
            Hash::hash(piece, state);
        }
    }
}

macro_rules! hashers {
    ($($write:ident $t:ident),*; |$state:ident, $i:ident| $($other:ident $u:ident $default:expr;)*) => {
        pub trait Hasher {
            fn finish(&self) -> u64;

            fn write(&mut self, bytes: &[u8]);

            $(fn $write(&mut self, i: $t) { self.write(&i.to_ne_bytes()); })*

            $(fn $other(&mut self, $i: $u) {
                let $state = self;
                $default;
            })*
        }

        impl<H: Hasher + ?Sized> Hasher for &mut H {
            fn finish(&self) -> u64 { H::finish(&**self) }
            fn write(&mut self, bytes: &[u8]) { H::write(&mut **self, bytes); }
            $(fn $write(&mut self, i: $t) { H::$write(&mut **self, i); })*
            $(fn $other(&mut self, i: $u) { H::$other(&mut **self, i); })*
        }

        integers!($($write $t)* $($other $u)*);
    };
}

macro_rules! integers {
    ($($write:ident $t:ident)*) => {$(
        impl Hash for $t {
            fn hash<H: Hasher>(&self, state: &mut H) { state.$write(*self); }

            #[inline(always)]
            fn hash_slice<H: Hasher>(data: &[$t], state: &mut H) { state.write(bytes_of(data)); }
        }
    )*};
}

hashers! {
    write_u8 u8, write_u16 u16, write_u32 u32, write_u64 u64, write_u128 u128, write_usize usize;
    |state, i|
    write_i8 i8 state.write_u8(i as u8);
    write_i16 i16 state.write_u16(i as u16);
    write_i32 i32 state.write_u32(i as u32);
    write_i64 i64 state.write_u64(i as u64);
    write_i128 i128 state.write_u128(i as u128);
    // No `usize` here has the bits of a negative one on the host.
    write_isize isize if i < 0 { state.write_u64(i as u64) } else { state.write_usize(i as usize) };
}

pub trait BuildHasher {
    type Hasher: Hasher;

    fn build_hasher(&self) -> Self::Hasher;

    fn hash_one<T: Hash>(&self, x: T) -> u64
    where
        Self: Sized,
    {
        let mut hasher = self.build_hasher();
        Hash::hash(&x, &mut hasher);
        hasher.finish()
    }
}

pub struct BuildHasherDefault<H>(PhantomData<H>);

impl<H> BuildHasherDefault<H> {
    pub fn new() -> Self {
        BuildHasherDefault(PhantomData)
    }
}

impl<H: Default + Hasher> BuildHasher for BuildHasherDefault<H> {
    type Hasher = H;

    fn build_hasher(&self) -> H {
        H::default()
    }
}

impl<H> Clone for BuildHasherDefault<H> {
    fn clone(&self) -> Self {
        Self::new()
    }
}

impl<H> Default for BuildHasherDefault<H> {
    fn default() -> Self {
        Self::new()
    }
}

impl<H> PartialEq for BuildHasherDefault<H> {
    fn eq(&self, _other: &Self) -> bool {
        true
    }
}

impl<H> Eq for BuildHasherDefault<H> {}

/// Each type with the values that it is hashed as, in order.
macro_rules! hashed_as {
    ($([$($generics:tt)*] $t:ty: |$value:ident| $($part:expr),*;)*) => {$(
        impl<$($generics)*> Hash for $t {
            #[inline(always)]
            fn hash<H: Hasher>(&self, state: &mut H) {
                let $value = self;
                $(Hash::hash(&$part, state);)*
            }
        }
    )*};
}

hashed_as! {
    [] bool: |value| *value as u8;
    [] char: |value| *value as u32;
    [] (): |_value| ;
    [] Infallible: |_value| ;
    [] Ordering: |value| *value as i8;
    [T: ?Sized] PhantomData<T>: |_value| ;
    [T: Hash + ?Sized] &T: |value| **value;
    [T: Hash + ?Sized] &mut T: |value| **value;
    [T: Hash, const N: usize] [T; N]: |value| *value.as_slice();
    [T: Hash] Range<T>: |value| value.start, value.end;
    [T: Hash] RangeInclusive<T>: |value| value.start, value.end, value.exhausted;
    [T: Hash] ManuallyDrop<T>: |value| value.0;
    [T: Hash] NonZero<T>: |value| value.0;
    [T: Hash] Reverse<T>: |value| value.0;
    [T: Hash] Saturating<T>: |value| value.0;
    [T: Hash] Wrapping<T>: |value| value.0;
}

macro_rules! tuples {
    ([$($done:tt)*]) => {};
    ([$($T:ident $i:tt)*] $Next:ident $next:tt $($rest:tt)*) => {
        hashed_as!([$($T: Hash,)* $Next: Hash] ($($T,)* $Next,): |value| $(value.$i,)* value.$next;);
        tuples!([$($T $i)* $Next $next] $($rest)*);
    };
}

tuples!([] A 0 B 1 C 2 D 3 E 4 F 5 G 6 I 7 J 8 K 9 L 10 M 11);

impl<T: Hash> Hash for [T] {
    #[inline(always)]
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_usize(self.len());
        T::hash_slice(self, state);
    }
}

impl Hash for str {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write(self.as_bytes());
        state.write_u8(0xff);
    }
}

impl<T: Hash> Hash for Option<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_isize(self.is_some() as isize);
        if let Some(value) = self {
            Hash::hash(value, state);
        }
    }
}

impl<T: Hash, E: Hash> Hash for Result<T, E> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_isize(self.is_err() as isize);
        match self {
            Ok(value) => Hash::hash(value, state),
            Err(error) => Hash::hash(error, state),
        }
    }
}
