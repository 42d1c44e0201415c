//! Moving values in and out of places.

use crate::intrinsics::{self, read};
use crate::marker::PhantomData;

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
