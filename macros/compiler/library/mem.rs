//! Moving values in and out of places, and the sizes of types.

use crate::intrinsics::{self, read};
use crate::marker::PhantomData;
use crate::ops::{Deref, DerefMut};
use crate::primitive::f16;

pub fn swap<T>(x: &mut T, y: &mut T) {
    let old = read(&*x);
    *x = read(&*y);
    *y = old;
}

pub fn replace<T>(dest: &mut T, src: T) -> T {
    let old = read(&*dest);
    *dest = src;
    old
}

pub fn take<T: Default>(dest: &mut T) -> T {
    replace(dest, T::default())
}

pub fn drop<T>(_x: T) {}

pub fn forget<T>(_t: T) {}

/// A shader cannot implement `Drop`.
pub fn needs_drop<T: ?Sized>() -> bool {
    false
}

pub struct Discriminant<T>(i32, PhantomData<T>);

pub fn discriminant<T>(v: &T) -> Discriminant<T> {
    Discriminant(intrinsics::discriminant(v), PhantomData)
}

impl<T> Clone for Discriminant<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> PartialEq for Discriminant<T> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl<T> Eq for Discriminant<T> {}

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct ManuallyDrop<T>(pub(crate) T);

impl<T> ManuallyDrop<T> {
    pub fn new(value: T) -> Self {
        ManuallyDrop(value)
    }

    pub fn into_inner(slot: Self) -> T {
        slot.0
    }
}

impl<T> ManuallyDrop<T> {
    pub fn take(slot: &mut Self) -> T {
        read(&slot.0)
    }

    pub fn drop(_slot: &mut Self) {}
}

impl<T> Deref for ManuallyDrop<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

impl<T> DerefMut for ManuallyDrop<T> {
    fn deref_mut(&mut self) -> &mut T {
        &mut self.0
    }
}

#[intrinsic(size_of)]
pub fn size_of<T>() -> usize {}

#[intrinsic(size_of)]
pub fn size_of_val<T>(val: &T) -> usize {}

#[intrinsic(align_of)]
pub fn align_of<T>() -> usize {}

#[intrinsic(align_of)]
pub fn align_of_val<T>(val: &T) -> usize {}

#[intrinsic(transmute)]
pub fn transmute<Src, Dst>(src: Src) -> Dst {}

pub fn transmute_copy<Src, Dst>(src: &Src) -> Dst {
    transmute(read(src))
}

#[intrinsic(zeroed)]
pub fn zeroed<T>() -> T {}

/// It is lowered as a `T`, so its field is never named.
#[intrinsic(transparent)]
#[derive(Copy)]
pub struct MaybeUninit<T>(T);

impl<T: Copy> Clone for MaybeUninit<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> MaybeUninit<T> {
    #[intrinsic(transmute)]
    pub fn new(val: T) -> Self {}

    #[intrinsic(undefined)]
    pub fn uninit() -> Self {}

    #[intrinsic(zeroed)]
    pub fn zeroed() -> Self {}

    #[intrinsic(transmute)]
    pub fn assume_init(self) -> T {}

    #[intrinsic(transmute)]
    pub fn assume_init_ref(&self) -> &T {}

    #[intrinsic(transmute)]
    pub fn assume_init_mut(&mut self) -> &mut T {}

    pub fn assume_init_read(&self) -> T {
        read(self.assume_init_ref())
    }

    pub fn assume_init_drop(&mut self) {}

    pub fn write(&mut self, val: T) -> &mut T {
        *self = Self::new(val);
        self.assume_init_mut()
    }

    pub fn as_ptr(&self) -> *const T {
        self.assume_init_ref()
    }

    pub fn as_mut_ptr(&mut self) -> *mut T {
        self.assume_init_mut()
    }
}

impl<T> [MaybeUninit<T>] {
    #[intrinsic(transmute)]
    pub fn assume_init_ref(&self) -> &[T] {}

    #[intrinsic(transmute)]
    pub fn assume_init_mut(&mut self) -> &mut [T] {}

    pub fn assume_init_drop(&mut self) {}

    pub fn write_copy_of_slice(&mut self, src: &[T]) -> &mut [T]
    where
        T: Copy,
    {
        self.assume_init_mut().copy_from_slice(src);
        self.assume_init_mut()
    }
}
