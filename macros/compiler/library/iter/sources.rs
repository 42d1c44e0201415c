//! The functions that make an iterator, and their types.

use super::{Chain, FusedIterator, Zip};
use crate::marker::PhantomData;

#[inline(always)]
pub fn chain<A, B>(a: A, b: B) -> Chain<A::IntoIter, B::IntoIter>
where
    A: IntoIterator,
    B: IntoIterator<Item = A::Item>,
{
    a.into_iter().chain(b)
}

#[inline(always)]
pub fn zip<A: IntoIterator, B: IntoIterator>(a: A, b: B) -> Zip<A::IntoIter, B::IntoIter> {
    a.into_iter().zip(b)
}

pub struct Empty<T>(PhantomData<T>);

pub fn empty<T>() -> Empty<T> {
    Empty(PhantomData)
}

impl<T> Clone for Empty<T> {
    fn clone(&self) -> Self {
        empty()
    }
}

impl<T> Default for Empty<T> {
    fn default() -> Self {
        empty()
    }
}

impl<T> Iterator for Empty<T> {
    type Item = T;

    fn next(&mut self) -> Option<T> {
        None
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (0, Some(0))
    }
}

impl<T> DoubleEndedIterator for Empty<T> {
    fn next_back(&mut self) -> Option<T> {
        None
    }
}

impl<T> ExactSizeIterator for Empty<T> {}

impl<T> FusedIterator for Empty<T> {}

#[derive(Clone)]
pub struct Once<T> {
    item: Option<T>,
}

pub fn once<T>(value: T) -> Once<T> {
    Once { item: Some(value) }
}

single_item_iterator!([T] Once<T> => T);

#[derive(Clone)]
pub struct OnceWith<F> {
    make: F,
    done: bool,
}

pub fn once_with<A, F: FnOnce() -> A>(make: F) -> OnceWith<F> {
    OnceWith { make, done: false }
}

impl<A, F: FnOnce() -> A> Iterator for OnceWith<F> {
    type Item = A;

    fn next(&mut self) -> Option<A> {
        if self.done {
            return None;
        }
        self.done = true;
        Some((self.make)())
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (!self.done as usize, Some(!self.done as usize))
    }
}

impl<A, F: FnOnce() -> A> DoubleEndedIterator for OnceWith<F> {
    fn next_back(&mut self) -> Option<A> {
        self.next()
    }
}

impl<A, F: FnOnce() -> A> ExactSizeIterator for OnceWith<F> {}

impl<A, F: FnOnce() -> A> FusedIterator for OnceWith<F> {}

#[derive(Clone)]
pub struct Repeat<A> {
    element: A,
}

pub fn repeat<T: Clone>(elt: T) -> Repeat<T> {
    Repeat { element: elt }
}

impl<A: Clone> Iterator for Repeat<A> {
    type Item = A;

    fn next(&mut self) -> Option<A> {
        Some(A::clone(&self.element))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (usize::MAX, None)
    }

    fn nth(&mut self, _n: usize) -> Option<A> {
        self.next()
    }
}

impl<A: Clone> DoubleEndedIterator for Repeat<A> {
    fn next_back(&mut self) -> Option<A> {
        self.next()
    }

    fn nth_back(&mut self, _n: usize) -> Option<A> {
        self.next()
    }
}

impl<A: Clone> FusedIterator for Repeat<A> {}

#[derive(Clone)]
pub struct RepeatN<A> {
    element: A,
    count: usize,
}

#[inline(always)]
pub fn repeat_n<T: Clone>(element: T, count: usize) -> RepeatN<T> {
    RepeatN { element, count }
}

impl<A: Clone> Iterator for RepeatN<A> {
    type Item = A;

    const __SKIPS_NOW: bool = true;

    /// The last item is the element itself, and the others are clones of it.
    #[inline(always)]
    fn next(&mut self) -> Option<A> {
        if self.count == 0 {
            return None;
        }
        self.count -= 1;
        Some(if self.count > 0 {
            A::clone(&self.element)
        } else {
            self.element
        })
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.count, Some(self.count))
    }

    fn count(self) -> usize {
        self.count
    }

    fn last(self) -> Option<A> {
        (self.count > 0).then_some(self.element)
    }

    fn nth(&mut self, n: usize) -> Option<A> {
        self.__skip_now(n);
        self.next()
    }

    fn __skip_now(&mut self, n: usize) -> usize {
        self.count = self.count.saturating_sub(n);
        0
    }
}

impl<A: Clone> DoubleEndedIterator for RepeatN<A> {
    #[inline(always)]
    fn next_back(&mut self) -> Option<A> {
        self.next()
    }

    fn nth_back(&mut self, n: usize) -> Option<A> {
        self.nth(n)
    }
}

impl<A: Clone> ExactSizeIterator for RepeatN<A> {}

impl<A: Clone> FusedIterator for RepeatN<A> {}

#[derive(Clone, Copy)]
pub struct RepeatWith<F> {
    repeater: F,
}

pub fn repeat_with<A, F: FnMut() -> A>(repeater: F) -> RepeatWith<F> {
    RepeatWith { repeater }
}

impl<A, F: FnMut() -> A> Iterator for RepeatWith<F> {
    type Item = A;

    fn next(&mut self) -> Option<A> {
        Some((self.repeater)())
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (usize::MAX, None)
    }
}

impl<A, F: FnMut() -> A> FusedIterator for RepeatWith<F> {}

#[derive(Clone)]
pub struct FromFn<F>(F);

pub fn from_fn<T, F: FnMut() -> Option<T>>(f: F) -> FromFn<F> {
    FromFn(f)
}

impl<T, F: FnMut() -> Option<T>> Iterator for FromFn<F> {
    type Item = T;

    fn next(&mut self) -> Option<T> {
        (self.0)()
    }
}

#[derive(Clone)]
pub struct Successors<T, F> {
    upcoming: Option<T>,
    succ: F,
}

pub fn successors<T, F: FnMut(&T) -> Option<T>>(first: Option<T>, succ: F) -> Successors<T, F> {
    Successors {
        upcoming: first,
        succ,
    }
}

impl<T, F: FnMut(&T) -> Option<T>> Iterator for Successors<T, F> {
    type Item = T;

    fn next(&mut self) -> Option<T> {
        let item = self.upcoming?;
        self.upcoming = (self.succ)(&item);
        Some(item)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        if self.upcoming.is_some() {
            (1, None)
        } else {
            (0, Some(0))
        }
    }
}

impl<T, F: FnMut(&T) -> Option<T>> FusedIterator for Successors<T, F> {}
