//! The operations that the compiler provides. Those named after a WGSL function have its meaning.

#[intrinsic(abs)]
pub fn abs<T>(x: T) -> T {}

#[intrinsic(bitcast)]
pub fn bitcast<T, U>(x: T) -> U {}

/// The bytes of some integers. Unless they are `u8`s, their number has to be known at compile time.
#[intrinsic(bytes_of)]
pub fn bytes_of<T>(slice: &[T]) -> &[u8] {}

#[intrinsic(clamp)]
pub fn clamp<T>(x: T, low: T, high: T) -> T {}

/// WGSL's own conversion, which differs from `as` for floats that are out of range.
#[intrinsic(convert)]
pub fn convert<T, U>(x: T) -> U {}

#[intrinsic(countLeadingZeros)]
pub fn count_leading_zeros<T>(x: T) -> u32 {}

#[intrinsic(countOneBits)]
pub fn count_one_bits<T>(x: T) -> u32 {}

#[intrinsic(countTrailingZeros)]
pub fn count_trailing_zeros<T>(x: T) -> u32 {}

#[intrinsic(discriminant)]
pub fn discriminant<T>(value: &T) -> i32 {}

/// An element whose index the caller knows to be in range.
#[intrinsic(component)]
pub fn element<T>(slice: &[T], index: usize) -> &T {}

#[intrinsic(component)]
pub fn element_mut<T>(slice: &mut [T], index: usize) -> &mut T {}

/// `len` elements of the array that `first` is in, from that one on.
#[intrinsic(slice_from)]
pub fn slice_from<T>(first: &T, len: usize) -> &[T] {}

#[intrinsic(slice_from)]
pub fn slice_from_mut<T>(first: &mut T, len: usize) -> &mut [T] {}

/// Whether `x` is known at compile time. The caller has to be `#[inline(always)]` to learn it.
#[intrinsic(is_constant)]
pub fn is_constant<T>(x: T) -> bool {}

#[intrinsic(max)]
pub fn max<T>(a: T, b: T) -> T {}

#[intrinsic(min)]
pub fn min<T>(a: T, b: T) -> T {}

#[intrinsic(pow)]
pub fn pow(base: f32, exponent: f32) -> f32 {}

/// A bitwise copy.
#[intrinsic(read)]
pub fn read<T>(source: &T) -> T {}

#[intrinsic(reverseBits)]
pub fn reverse_bits<T>(x: T) -> T {}

/// For scalars only. Both values are computed.
#[intrinsic(select)]
pub fn select<T>(if_false: T, if_true: T, condition: bool) -> T {}

#[intrinsic(sign)]
pub fn sign<T>(x: T) -> T {}

/// A part of a slice that the caller knows to be in range.
#[intrinsic(slice_range)]
pub fn subslice<T>(slice: &[T], start: usize, len: usize) -> &[T] {}

#[intrinsic(slice_range)]
pub fn subslice_mut<T>(slice: &mut [T], start: usize, len: usize) -> &mut [T] {}

/// A value that is overwritten before it is read, or never read.
#[intrinsic(undefined)]
pub fn undefined<T>() -> T {}

/// The same elements as an array, or as a slice of `len`, nested more or less deeply.
#[intrinsic(view)]
pub fn view<A: ?Sized, B: ?Sized>(source: &A, len: usize) -> &B {}

#[intrinsic(view)]
pub fn view_mut<A: ?Sized, B: ?Sized>(source: &mut A, len: usize) -> &mut B {}

#[intrinsic(zero)]
pub fn zero<T>() -> T {}

/// Whether arithmetic that overflows panics in this build.
#[intrinsic(checks_overflow)]
pub fn checks_overflow() -> bool {}
