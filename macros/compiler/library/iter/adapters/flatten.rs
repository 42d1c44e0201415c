//! `Flatten` and `FlatMap`.

use super::{Fuse, Map, SizeHint, add_hints};
use crate::iter::FusedIterator;

pub struct Flatten<I: Iterator>
where
    I::Item: IntoIterator,
{
    pub(crate) nest: Nest<I, <I::Item as IntoIterator>::IntoIter>,
}

pub struct FlatMap<I, U: IntoIterator, F> {
    pub(crate) nest: Nest<Map<I, F>, U::IntoIter>,
}

/// An iterator `I` of things to iterate over, and the inner iterators `J` begun at either end.
#[derive(Clone)]
pub(crate) struct Nest<I, J> {
    outer: Fuse<I>,
    front: Option<J>,
    back: Option<J>,
}

impl<I: Iterator, J: Iterator> Nest<I, J>
where
    I::Item: IntoIterator<IntoIter = J>,
{
    #[inline(always)]
    pub(crate) fn new(outer: I) -> Self {
        Nest {
            outer: Fuse::new(outer),
            front: None,
            back: None,
        }
    }

    fn size_hint(&self) -> SizeHint {
        let front = self.front.as_ref().map_or((0, Some(0)), J::size_hint);
        let back = self.back.as_ref().map_or((0, Some(0)), J::size_hint);
        let (lower, upper) = add_hints(front, back);
        (
            lower,
            if matches!(self.outer.size_hint().1, Some(0)) {
                upper
            } else {
                None
            },
        )
    }
}

/// The methods that work from the end `$near` towards the end `$far`.
macro_rules! direction {
    ($Trait:ident $next:ident $fold:ident $near:ident $far:ident) => {
        impl<I: $Trait, J: $Trait> Nest<I, J>
        where
            I::Item: IntoIterator<IntoIter = J>,
        {
            fn $next(&mut self) -> Option<J::Item> {
                loop {
                    if let Some(inner) = &mut self.$near {
                        if let Some(item) = J::$next(inner) {
                            return Some(item);
                        }
                        self.$near = None;
                    }
                    match self.outer.$next() {
                        Some(inner) => self.$near = Some(inner.into_iter()),
                        None => return self.$far.as_mut().and_then(J::$next),
                    }
                }
            }

            fn $fold<B, G: FnMut(B, J::Item) -> B>(self, init: B, mut g: G) -> B {
                let mut acc = init;
                if let Some(inner) = self.$near {
                    acc = inner.$fold(acc, &mut g);
                }
                acc = self
                    .outer
                    .$fold(acc, |acc, inner| inner.into_iter().$fold(acc, &mut g));
                if let Some(inner) = self.$far {
                    acc = inner.$fold(acc, &mut g);
                }
                acc
            }
        }
    };
}

direction!(Iterator next fold front back);
direction!(DoubleEndedIterator next_back rfold back front);

/// The traits of an adapter around a `Nest` whose inner iterators come from a `U`.
macro_rules! nested {
    ([$($generics:tt)*] $Adapter:ident<$($Arg:ident),*>, [$($outer:tt)*], [$($cloned:tt)*]) => {
        impl<I: Iterator $($outer)*, U: IntoIterator, $($generics)*> Iterator for $Adapter<$($Arg),*> {
            type Item = U::Item;

            fn next(&mut self) -> Option<U::Item> {
                self.nest.next()
            }

            fn size_hint(&self) -> SizeHint {
                self.nest.size_hint()
            }

            fn fold<B, G: FnMut(B, U::Item) -> B>(self, init: B, g: G) -> B {
                self.nest.fold(init, g)
            }
        }

        impl<I: DoubleEndedIterator $($outer)*, U: IntoIterator, $($generics)*> DoubleEndedIterator
            for $Adapter<$($Arg),*>
        where
            U::IntoIter: DoubleEndedIterator,
        {
            fn next_back(&mut self) -> Option<U::Item> {
                self.nest.next_back()
            }

            fn rfold<B, G: FnMut(B, U::Item) -> B>(self, init: B, g: G) -> B {
                self.nest.rfold(init, g)
            }
        }

        impl<I: FusedIterator $($outer)*, U: IntoIterator, $($generics)*> FusedIterator
            for $Adapter<$($Arg),*>
        {
        }

        impl<I: Clone + Iterator $($outer)*, U: IntoIterator, $($cloned)*> Clone for $Adapter<$($Arg),*>
        where
            U::IntoIter: Clone,
        {
            fn clone(&self) -> Self {
                $Adapter { nest: Clone::clone(&self.nest) }
            }
        }
    };
}

nested!([] Flatten<I>, [<Item = U>], []);
nested!([F: FnMut(I::Item) -> U] FlatMap<I, U, F>, [], [F: Clone]);

impl<I: Default + Iterator> Default for Flatten<I>
where
    I::Item: IntoIterator,
{
    fn default() -> Self {
        I::default().flatten()
    }
}
