//! The range types. Their iterator impls are in `iter::range`.

use self::Bound::{Excluded, Included, Unbounded};

#[derive(Clone, Default, PartialEq, Eq)]
pub struct Range<Idx> {
    pub start: Idx,
    pub end: Idx,
}

#[derive(Clone, PartialEq, Eq)]
pub struct RangeInclusive<Idx> {
    pub(crate) start: Idx,
    pub(crate) end: Idx,
    /// Marks a range that has run out although `start` has not passed `end`.
    pub(crate) exhausted: bool,
}

#[derive(Clone, PartialEq, Eq)]
pub struct RangeFrom<Idx> {
    pub start: Idx,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct RangeTo<Idx> {
    pub end: Idx,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct RangeToInclusive<Idx> {
    pub end: Idx,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct RangeFull;

impl<Idx: PartialOrd<Idx>> Range<Idx> {
    pub fn is_empty(&self) -> bool {
        !(self.start < self.end)
    }
}

impl<Idx> RangeInclusive<Idx> {
    #[inline(always)]
    pub fn new(start: Idx, end: Idx) -> Self {
        RangeInclusive {
            start,
            end,
            exhausted: false,
        }
    }

    pub fn start(&self) -> &Idx {
        &self.start
    }

    pub fn end(&self) -> &Idx {
        &self.end
    }

    pub fn into_inner(self) -> (Idx, Idx) {
        (self.start, self.end)
    }
}

impl<Idx: PartialOrd<Idx>> RangeInclusive<Idx> {
    pub fn is_empty(&self) -> bool {
        self.exhausted || !(self.start <= self.end)
    }
}

macro_rules! contains {
    ($($Range:ident: |$range:ident, $item:ident| $test:expr;)*) => {$(
        impl<Idx: PartialOrd<Idx>> $Range<Idx> {
            pub fn contains<U: ?Sized + PartialOrd<Idx>>(&self, $item: &U) -> bool
            where
                Idx: PartialOrd<U>,
            {
                let $range = self;
                $test
            }
        }
    )*};
}

contains! {
    Range: |range, item| range.start <= *item && *item < range.end;
    RangeInclusive: |range, item| !range.exhausted && range.start <= *item && *item <= range.end;
    RangeFrom: |range, item| range.start <= *item;
    RangeTo: |range, item| *item < range.end;
    RangeToInclusive: |range, item| *item <= range.end;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bound<T> {
    Included(T),
    Excluded(T),
    Unbounded,
}

impl<T> Bound<T> {
    pub fn as_ref(&self) -> Bound<&T> {
        match self {
            Included(value) => Included(value),
            Excluded(value) => Excluded(value),
            Unbounded => Unbounded,
        }
    }

    pub fn map<U, F: FnOnce(T) -> U>(self, f: F) -> Bound<U> {
        match self {
            Included(value) => Included(f(value)),
            Excluded(value) => Excluded(f(value)),
            Unbounded => Unbounded,
        }
    }
}

impl<T: Clone> Bound<&T> {
    pub fn cloned(self) -> Bound<T> {
        self.map(T::clone)
    }
}

pub trait RangeBounds<T: ?Sized> {
    fn start_bound(&self) -> Bound<&T>;

    fn end_bound(&self) -> Bound<&T>;

    fn contains<U: ?Sized + PartialOrd<T>>(&self, item: &U) -> bool
    where
        T: PartialOrd<U>,
    {
        let after_start = match self.start_bound() {
            Included(start) => *start <= *item,
            Excluded(start) => *start < *item,
            Unbounded => true,
        };
        after_start
            && match self.end_bound() {
                Included(end) => *item <= *end,
                Excluded(end) => *item < *end,
                Unbounded => true,
            }
    }
}

macro_rules! range_bounds {
    ($($Range:ty: |$range:ident| $start:expr, $end:expr;)*) => {$(
        impl<T> RangeBounds<T> for $Range {
            fn start_bound(&self) -> Bound<&T> {
                let $range = self;
                $start
            }

            fn end_bound(&self) -> Bound<&T> {
                let $range = self;
                $end
            }
        }
    )*};
}

range_bounds! {
    RangeFull: |r| Unbounded, Unbounded;
    Range<T>: |r| Included(&r.start), Excluded(&r.end);
    Range<&T>: |r| Included(r.start), Excluded(r.end);
    RangeFrom<T>: |r| Included(&r.start), Unbounded;
    RangeFrom<&T>: |r| Included(r.start), Unbounded;
    RangeTo<T>: |r| Unbounded, Excluded(&r.end);
    RangeTo<&T>: |r| Unbounded, Excluded(r.end);
    RangeToInclusive<T>: |r| Unbounded, Included(&r.end);
    RangeToInclusive<&T>: |r| Unbounded, Included(r.end);
    RangeInclusive<T>: |r|
        Included(&r.start), if r.exhausted { Excluded(&r.end) } else { Included(&r.end) };
    RangeInclusive<&T>: |r| Included(r.start), Included(r.end);
    crate::range::RangeInclusive<T>: |r| Included(&r.start), Included(&r.last);
    crate::range::RangeInclusive<&T>: |r| Included(r.start), Included(r.last);
    (Bound<T>, Bound<T>): |r| r.0.as_ref(), r.1.as_ref();
    (Bound<&T>, Bound<&T>): |r| r.0, r.1;
}
