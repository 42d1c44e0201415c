//! Adapters that give one item for each item.

use super::SizeHint;
use crate::iter::FusedIterator;

#[derive(Clone)]
pub struct Map<I, F> {
    pub(crate) iter: I,
    pub(crate) f: F,
}

#[derive(Clone)]
pub struct Inspect<I, F> {
    pub(crate) iter: I,
    pub(crate) f: F,
}

#[derive(Clone, Default)]
pub struct Copied<I> {
    pub(crate) iter: I,
}

#[derive(Clone, Default)]
pub struct Cloned<I> {
    pub(crate) iter: I,
}

/// The iterator traits for an adapter that turns `$item` into `$mapped`. `$this` is the adapter.
macro_rules! mapping {
    (
        [$($generics:tt)*] $Adapter:ty, [$($inner:tt)*] => $Item:ty,
        |$this:ident, $item:ident| $mapped:expr, { $($overrides:tt)* }
    ) => {
        impl<$($generics)*, I: Iterator $($inner)*> Iterator for $Adapter {
            type Item = $Item;

            fn next(&mut self) -> Option<$Item> {
                let $this = self;
                match $this.iter.next() {
                    Some($item) => Some($mapped),
                    None => None,
                }
            }

            fn size_hint(&self) -> SizeHint {
                self.iter.size_hint()
            }

            fn fold<Acc, G: FnMut(Acc, $Item) -> Acc>(self, init: Acc, mut g: G) -> Acc {
                let mut $this = self;
                $this.iter.fold(init, |acc, $item| g(acc, $mapped))
            }

            $($overrides)*
        }

        impl<$($generics)*, I: DoubleEndedIterator $($inner)*> DoubleEndedIterator for $Adapter {
            fn next_back(&mut self) -> Option<$Item> {
                let $this = self;
                match $this.iter.next_back() {
                    Some($item) => Some($mapped),
                    None => None,
                }
            }

            fn rfold<Acc, G: FnMut(Acc, $Item) -> Acc>(self, init: Acc, mut g: G) -> Acc {
                let mut $this = self;
                $this.iter.rfold(init, |acc, $item| g(acc, $mapped))
            }
        }

        impl<$($generics)*, I: ExactSizeIterator $($inner)*> ExactSizeIterator for $Adapter {
            fn len(&self) -> usize {
                self.iter.len()
            }
        }

        impl<$($generics)*, I: FusedIterator $($inner)*> FusedIterator for $Adapter {}
    };
}

mapping!([B, F: FnMut(I::Item) -> B] Map<I, F>, [] => B, |this, item| (this.f)(item), {});

mapping!([F: FnMut(&I::Item)] Inspect<I, F>, [] => I::Item, |this, item| {
    (this.f)(&item);
    item
}, {});

mapping!(['a, T: Clone + 'a] Cloned<I>, [<Item = &'a T>] => T, |this, item| T::clone(item), {});

// A copy has no effects, so items can be skipped without being made.
mapping!(['a, T: Copy + 'a] Copied<I>, [<Item = &'a T>] => T, |this, item| *item, {
    fn nth(&mut self, n: usize) -> Option<T> {
        self.iter.nth(n).copied()
    }

    fn count(self) -> usize {
        self.iter.count()
    }

    fn last(self) -> Option<T> {
        self.iter.last().copied()
    }

    const __SKIPS_NOW: bool = I::__SKIPS_NOW;

    fn __skip_now(&mut self, n: usize) -> usize {
        self.iter.__skip_now(n)
    }

    fn __step(&mut self, step: usize, gap: &mut usize) -> Option<T> {
        self.iter.__step(step, gap).copied()
    }
});
