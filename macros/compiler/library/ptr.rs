//! Raw pointers, as far as they only stand for a reference.

use crate::{intrinsics, mem};

/// What the compiler takes `*const T` for.
#[derive(Copy)]
pub struct ConstPointer<T: ?Sized>(pub(crate) &T);

/// What the compiler takes `*mut T` for.
#[derive(Copy)]
pub struct MutPointer<T: ?Sized>(pub(crate) &mut T);

/// No other invocation can tell a volatile access from a plain one, and no value has an alignment.
macro_rules! accesses {
    ($($read:ident $write:ident),*) => {$(
        pub fn $read<T>(src: *const T) -> T { intrinsics::read(src.0) }
        pub fn $write<T>(dst: *mut T, src: T) { *dst.0 = src; }

        impl<T> ConstPointer<T> {
            pub fn $read(self) -> T { intrinsics::read(self.0) }
        }

        impl<T> MutPointer<T> {
            pub fn $read(self) -> T { intrinsics::read(&*self.0) }
            pub fn $write(self, val: T) { *self.0 = val; }
        }
    )*};
}

accesses!(read write, read_volatile write_volatile, read_unaligned write_unaligned);

pub fn replace<T>(dst: *mut T, src: T) -> T {
    mem::replace(dst.0, src)
}

pub fn swap<T>(x: *mut T, y: *mut T) {
    mem::swap(x.0, y.0);
}

/// A shader cannot implement `Drop`.
pub fn drop_in_place<T: ?Sized>(_to_drop: *mut T) {}

pub fn from_ref<T: ?Sized>(r: &T) -> *const T {
    r
}

pub fn from_mut<T: ?Sized>(r: &mut T) -> *mut T {
    r
}

macro_rules! pointers {
    ($($Pointer:ident)*) => {$(
        impl<T: ?Sized> Clone for $Pointer<T> {
            fn clone(&self) -> Self { *self }
        }

        impl<T: ?Sized> $Pointer<T> {
            pub fn cast<U>(self) -> $Pointer<U> { $Pointer(mem::transmute(self.0)) }
            pub fn is_null(self) -> bool { false }
            pub fn as_ref<'a>(self) -> Option<&'a T> { Some(&*self.0) }
        }
    )*};
}

pointers!(ConstPointer MutPointer);

impl<T: ?Sized> MutPointer<T> {
    pub fn cast_const(self) -> *const T {
        &*self.0
    }

    pub fn as_mut<'a>(self) -> Option<&'a mut T> {
        Some(self.0)
    }

    pub fn drop_in_place(self) {}
}

impl<T> MutPointer<T> {
    pub fn replace(self, src: T) -> T {
        replace(self, src)
    }

    pub fn swap(self, with: *mut T) {
        swap(self, with);
    }
}
