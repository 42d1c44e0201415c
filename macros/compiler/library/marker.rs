//! Marker traits. The compiler provides their impls.

use crate::cmp::Ordering;

pub trait Copy: Clone {}
pub trait Send {}
pub trait Sized {}
pub trait Sync {}
pub trait Unpin {}

pub struct PhantomData<T: ?Sized>;

impl<T: ?Sized> Clone for PhantomData<T> {
    fn clone(&self) -> Self {
        PhantomData
    }
}

impl<T: ?Sized> Default for PhantomData<T> {
    fn default() -> Self {
        PhantomData
    }
}

always_equal!([T: ?Sized] PhantomData<T>);
