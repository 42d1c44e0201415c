//! `Peekable`.

use super::{SizeHint, add_hints};
use crate::iter::FusedIterator;

pub struct Peekable<I: Iterator> {
    pub(crate) iter: I,
    /// What `iter.next()` gave, if it has been called ahead.
    pub(crate) peeked: Option<Option<I::Item>>,
}

impl<I: Iterator> Peekable<I> {
    pub fn peek(&mut self) -> Option<&I::Item> {
        self.look_ahead().as_ref()
    }

    pub fn peek_mut(&mut self) -> Option<&mut I::Item> {
        self.look_ahead().as_mut()
    }

    pub fn next_if(&mut self, func: impl FnOnce(&I::Item) -> bool) -> Option<I::Item> {
        self.next_if_map(|item| if func(&item) { Ok(item) } else { Err(item) })
    }

    pub fn next_if_eq<T: ?Sized>(&mut self, expected: &T) -> Option<I::Item>
    where
        I::Item: PartialEq<T>,
    {
        self.next_if(|item| *item == *expected)
    }

    pub fn next_if_map<R>(&mut self, f: impl FnOnce(I::Item) -> Result<R, I::Item>) -> Option<R> {
        let kept = match Iterator::next(self).map(f) {
            Some(Ok(mapped)) => return Some(mapped),
            Some(Err(item)) => Some(item),
            None => None,
        };
        self.peeked = Some(kept);
        None
    }

    pub fn next_if_map_mut<R>(&mut self, f: impl FnOnce(&mut I::Item) -> Option<R>) -> Option<R> {
        self.next_if_map(|mut item| f(&mut item).ok_or(item))
    }

    fn look_ahead(&mut self) -> &mut Option<I::Item> {
        self.peeked.get_or_insert_with(|| self.iter.next())
    }
}

impl<I: Iterator + Clone> Clone for Peekable<I>
where
    I::Item: Clone,
{
    fn clone(&self) -> Self {
        Peekable {
            iter: I::clone(&self.iter),
            peeked: Clone::clone(&self.peeked),
        }
    }
}

impl<I: Iterator> Iterator for Peekable<I> {
    type Item = I::Item;

    fn next(&mut self) -> Option<I::Item> {
        match self.peeked.take() {
            Some(item) => item,
            None => self.iter.next(),
        }
    }

    fn size_hint(&self) -> SizeHint {
        match self.peeked {
            Some(Some(_)) => add_hints(self.iter.size_hint(), (1, Some(1))),
            Some(None) => (0, Some(0)),
            None => self.iter.size_hint(),
        }
    }

    fn fold<B, F: FnMut(B, I::Item) -> B>(self, init: B, mut f: F) -> B {
        let acc = match self.peeked {
            Some(Some(item)) => f(init, item),
            Some(None) => return init,
            None => init,
        };
        self.iter.fold(acc, f)
    }
}

impl<I: DoubleEndedIterator> DoubleEndedIterator for Peekable<I> {
    fn next_back(&mut self) -> Option<I::Item> {
        if let Some(None) = self.peeked {
            return None;
        }
        self.iter
            .next_back()
            .or_else(|| self.peeked.as_mut()?.take())
    }
}

impl<I: ExactSizeIterator> ExactSizeIterator for Peekable<I> {}

impl<I: FusedIterator> FusedIterator for Peekable<I> {}
