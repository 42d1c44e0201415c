//! What a whole buffer holds, and what can fill one.

use super::{Data, Form, Input, Layout, Output, Whole, impls};

/// What a buffer can hold: one [`Data`] value, a slice of them, or a struct that ends in a slice.
///
/// It cannot be implemented by hand.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be stored in a GPU buffer",
    note = "buffers hold scalars, vectors, matrices, arrays, tuples, and `#[shader]` structs and enums of those"
)]
pub trait Contents {
    /// What reading the buffer gives: the value, a `Vec`, or the struct's `Owned` twin.
    type Owned;

    /// The contents of the buffer that a shader's parameter of this type is bound to.
    #[doc(hidden)]
    type Stored: ?Sized;

    #[doc(hidden)]
    const CONTENTS: Layout;

    /// Writes a whole value to `place`.
    ///
    /// # Safety
    /// As for [`Data::decode`].
    #[doc(hidden)]
    unsafe fn download(input: &Input<'_>, place: *mut Self::Owned);
}

#[diagnostic::do_not_recommend]
impl<T: Data> Contents for T {
    type Owned = T;
    type Stored = <T::Form as Form<T>>::Stored;
    const CONTENTS: Layout = T::LAYOUT;

    unsafe fn download(input: &Input<'_>, place: *mut T) {
        // SAFETY: the caller vouches for `place`.
        unsafe { input.head().take_to(place) }
    }
}

impl<T: Data> Contents for [T] {
    type Owned = Vec<T>;
    type Stored = [impls::Element<T>];
    const CONTENTS: Layout = T::LAYOUT.slice();

    unsafe fn download(input: &Input<'_>, place: *mut Vec<T>) {
        // SAFETY: the caller vouches for `place`.
        unsafe { place.write(input.elements()) }
    }
}

/// A type for which a shader's `[T]` takes a `StorageBuffer<[T]>`: any [`Data`] but atomics, which are
/// plain integers on the host. Host code that is generic over a buffer's elements needs this bound.
pub trait Element: Data<Form: Form<Self, Element = Self>> + 'static {}

impl<T: Data<Form: Form<T, Element = T>> + 'static> Element for T {}

/// Data that can fill a buffer of `T`.
///
/// A slice, an array and a `Vec` each fill a buffer of `[T]`. A struct that ends in a slice is filled
/// by its `Owned` twin, which `#[shader]` generates. Any other value fills a buffer of its own type.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot fill a GPU buffer of `{T}`",
    note = "buffers hold scalars, vectors, matrices, arrays, tuples, and `#[shader]` structs and enums of those"
)]
pub trait Upload<T: ?Sized> {
    /// The number of elements: 1 for a single value.
    #[doc(hidden)]
    fn count(&self) -> usize;

    #[doc(hidden)]
    fn upload(&self, output: &mut Output<'_>);
}

#[diagnostic::do_not_recommend]
impl<T: Data<Form = Whole>> Upload<T> for T {
    fn count(&self) -> usize {
        1
    }

    fn upload(&self, output: &mut Output<'_>) {
        output.elements(std::slice::from_ref(self));
    }
}

macro_rules! sequences {
    ($([$($generics:tt)*] $Sequence:ty)*) => {$(
        impl<T: Data, $($generics)*> Upload<[T]> for $Sequence {
            fn count(&self) -> usize {
                self.len()
            }

            fn upload(&self, output: &mut Output<'_>) {
                output.elements(&self[..]);
            }
        }
    )*};
}

sequences! {
    [] [T]
    [] &[T]
    [] &mut [T]
    [] Vec<T>
    [] &Vec<T>
    [] Box<[T]>
    [const N: usize] [T; N]
    [const N: usize] &[T; N]
}
