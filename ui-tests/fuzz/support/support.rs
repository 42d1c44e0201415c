// The module `support`, which every generated program imports, under rustc and on the GPU.

pub use core::cmp::{Ordering, Reverse};
pub use core::{array, iter, mem};
pub use ferroshade::prelude::{Mat2x2f, Vec2f, Vec3u, f16, mat2x2, vec2, vec3};

/// A type whose values can be made from a word and summed up in one.
///
/// A `usize` stays below 256, since its width differs between the two sides. An `f32` stays a
/// multiple of 1/4 within 500 of zero, so that sums and products are exact.
pub trait Value: Copy + PartialOrd {
    fn from_word(word: u32) -> Self;
    fn digest(self) -> u32;
}

/// A hash of events that depends on their order.
pub struct Trace(pub u32);

impl Trace {
    pub fn note(&mut self, word: u32) {
        self.0 = (self.0 ^ word).wrapping_mul(0x0100_0193).rotate_left(7) ^ 1;
    }
    pub fn and(mut self, word: u32) -> Self {
        self.note(word);
        self
    }
}

/// A word that is often small, and now and then `a` or `b` itself.
pub fn stir(a: u32, b: u32, salt: u32) -> u32 {
    let word =
        (a ^ b.rotate_left(13) ^ (salt + 1).wrapping_mul(0x85eb_ca6b)).wrapping_mul(0x9e37_79b1);
    match word >> 29 {
        0 => a,
        1 => b,
        2 | 3 => word ^ word << 7,
        _ => word >> 20 & 7,
    }
}

impl Value for u32 {
    fn from_word(word: u32) -> Self {
        word
    }
    fn digest(self) -> u32 {
        self
    }
}
impl Value for i32 {
    fn from_word(word: u32) -> Self {
        (word as i32).wrapping_sub(3)
    }
    fn digest(self) -> u32 {
        self as u32
    }
}
impl Value for usize {
    fn from_word(word: u32) -> Self {
        word as usize % 8
    }
    fn digest(self) -> u32 {
        self as u32
    }
}
impl Value for bool {
    fn from_word(word: u32) -> Self {
        word & 1 == 1
    }
    fn digest(self) -> u32 {
        self.into()
    }
}
impl Value for f32 {
    fn from_word(word: u32) -> Self {
        (word % 64) as f32 * 0.25 - 3.0
    }
    fn digest(self) -> u32 {
        (self * 4.0) as i32 as u32
    }
}
impl Value for f64 {
    fn from_word(word: u32) -> Self {
        word as i32 as f64 * 0.3
    }
    fn digest(self) -> u32 {
        if self.is_nan() {
            3
        } else {
            self.to_bits().digest()
        }
    }
}
impl Value for char {
    fn from_word(word: u32) -> Self {
        word as u8 as char
    }
    fn digest(self) -> u32 {
        self as u32
    }
}

macro_rules! integers {
    ($($Int:ident)*) => {$(
        impl Value for $Int {
            /// A word with its top bit set fills every word of a wider type.
            fn from_word(word: u32) -> Self {
                let spread = (word & (word as i32 >> 31) as u32) as u128;
                (word as u128 | spread << 35 | spread << 64 | spread << 96).wrapping_sub(2) as $Int
            }
            fn digest(self) -> u32 {
                let bits = self as u128;
                let upper = (bits >> 32) as u32 ^ ((bits >> 64) as u32).rotate_left(9);
                bits as u32 ^ upper.rotate_left(5) ^ ((bits >> 96) as u32 >> 1)
            }
        }
    )*};
}

integers!(u8 i8 u16 i16 u64 i64 u128 i128);

impl Value for () {
    fn from_word(_: u32) -> Self {}
    fn digest(self) -> u32 {
        9
    }
}

macro_rules! tuples {
    ($(($($name:ident $index:tt),+))*) => {$(
        impl<$($name: Value),+> Value for ($($name,)+) {
            fn from_word(word: u32) -> Self {
                ($($name::from_word(stir(word, 0, $index)),)+)
            }

            fn digest(self) -> u32 {
                Trace(2)$(.and(self.$index.digest()))+.0
            }
        }
    )*};
}

tuples! { (A 0) (A 0, B 1) (A 0, B 1, C 2) }

impl<T: Value, const N: usize> Value for [T; N] {
    fn from_word(word: u32) -> Self {
        array::from_fn(|i| T::from_word(stir(word, 1, i as u32)))
    }
    fn digest(self) -> u32 {
        digest_all(self)
    }
}

impl<T: Value> Value for Option<T> {
    fn from_word(word: u32) -> Self {
        if word % 3 == 0 {
            None
        } else {
            Some(T::from_word(word / 3))
        }
    }
    fn digest(self) -> u32 {
        match self {
            Some(value) => !value.digest(),
            None => 5,
        }
    }
}

impl<T: Value, E: Value> Value for Result<T, E> {
    fn from_word(word: u32) -> Self {
        if word % 3 == 0 {
            Err(E::from_word(word / 3))
        } else {
            Ok(T::from_word(word / 3))
        }
    }
    fn digest(self) -> u32 {
        match self {
            Ok(value) => value.digest(),
            Err(error) => !error.digest(),
        }
    }
}

/// A vector, with the order that vectors lack.
#[derive(Clone, Copy, PartialEq)]
pub struct Lanes {
    pub v: Vec3u,
}

impl PartialOrd for Lanes {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        if self == other {
            Some(Ordering::Equal)
        } else if self.v.x < other.v.x {
            Some(Ordering::Less)
        } else {
            None
        }
    }
}

impl Value for Lanes {
    fn from_word(word: u32) -> Self {
        Lanes {
            v: vec3(word, word >> 1, !word),
        }
    }
    fn digest(self) -> u32 {
        (self.v.x, self.v.y, self.v.z).digest()
    }
}

/// An overloaded compound assignment, whose operands are evaluated in the other order.
impl core::ops::BitXorAssign<u32> for Lanes {
    fn bitxor_assign(&mut self, word: u32) {
        self.v.y ^= word;
    }
}

/// A matrix, whose elements stay as an `f32` does.
#[derive(Clone, Copy, PartialEq)]
pub struct Grid {
    pub m: Mat2x2f,
}

impl Grid {
    pub fn tamed(m: Mat2x2f) -> Self {
        let column = |v: Vec2f| vec2(tame(v.x.trunc()), tame(v.y.trunc()));
        Grid {
            m: mat2x2(column(m.x_axis), column(m[1])),
        }
    }
}

impl PartialOrd for Grid {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        (self == other).then_some(Ordering::Equal)
    }
}

impl Value for Grid {
    fn from_word(word: u32) -> Self {
        let x = f32::from_word(word);
        Grid {
            m: mat2x2(vec2(x, 1.0), vec2(f32::from_word(word >> 3), -x)),
        }
    }
    fn digest(self) -> u32 {
        let cell = |x: f32| x.digest().wrapping_mul(31);
        let m = self.m;
        (
            cell(m[0].x) ^ m[0].y.digest(),
            cell(m[1].x) ^ m[1].y.digest(),
        )
            .digest()
    }
}

/// An `f16`. It stays a whole number within 32 of zero, so that sums and products are exact.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub struct Half(pub f16);

impl Half {
    pub fn tamed(x: f16) -> Self {
        Half(x.clamp(f16::from_f32(-32.0), f16::from_f32(32.0)))
    }
}

impl Value for Half {
    fn from_word(word: u32) -> Self {
        Half(f16::from_f32((word % 16) as f32 - 5.0))
    }
    fn digest(self) -> u32 {
        self.0.to_f32().digest()
    }
}

pub fn digest_all<T: Value>(items: impl IntoIterator<Item = T>) -> u32 {
    let mut trace = Trace(3);
    for item in items {
        trace.note(item.digest());
    }
    trace.0
}

pub fn traced<T: Value>(value: T, trace: &mut Trace) -> T {
    trace.note(value.digest());
    value
}
pub fn tame(x: f32) -> f32 {
    x.clamp(-500.0, 500.0)
}
pub fn choose<T>(first: bool, x: T, y: T) -> T {
    if first { x } else { y }
}
pub fn apply<A, R>(mut f: impl FnMut(A) -> R, argument: A) -> R {
    f(argument)
}

/// A closure that answers each call with the argument of the call before.
pub fn delay<T: Value>(mut previous: T) -> impl FnMut(T) -> T {
    move |next| mem::replace(&mut previous, next)
}

pub fn compose<A, B, C>(
    mut f: impl FnMut(A) -> B,
    mut g: impl FnMut(B) -> C,
) -> impl FnMut(A) -> C {
    move |x| g(f(x))
}

pub fn head<T>(items: &[T], count: usize) -> &[T] {
    &items[..count.min(items.len())]
}

pub fn tail_mut<T>(items: &mut [T], from: usize) -> &mut [T] {
    let from = from % (items.len() + 1);
    &mut items[from..]
}

/// A reference inside a struct.
pub struct Handle<'a, T> {
    pub target: &'a mut T,
    pub spare: T,
}

impl<T: Value> Handle<'_, T> {
    pub fn exchange(&mut self) -> T {
        mem::swap(self.target, &mut self.spare);
        self.spare
    }
}

/// Is not `Copy`.
pub struct Owned<T>(pub T);

/// An iterator that goes on after it has returned `None`.
pub struct Stutter<T> {
    pub item: T,
    pub left: u32,
}

impl<T: Value> Iterator for Stutter<T> {
    type Item = T;

    fn next(&mut self) -> Option<T> {
        self.left = self.left.checked_sub(1)?;
        // lavapipe miscompiles a plain test of the counter; see docs/limits.md.
        (self.left % 4 != 1).then_some(self.item)
    }
}
