//! Finds the enums that a place in shared memory lies in, and the variant of each.
//!
//! A walk reads the memory, so it is made only while no invocation runs.

use std::any::TypeId;
use std::ops::Range;

use super::raw::{addresses, type_id};
use crate::Data;
use crate::data::{Sink, Writer};

/// Shows all the memory that a dispatch shares to a [`Walker`].
pub type Walks<'a> = Option<&'a dyn Fn(&mut Walker)>;

/// Some shared memory that a reference leads to.
#[derive(Clone, PartialEq)]
pub(super) struct Target {
    pub(super) addresses: Range<usize>,
    /// It tells an `Option<bool>` from the `bool` within it, which has the same addresses.
    ty: Option<TypeId>,
    /// Whether the reference may lead to any part of this memory, and not just to the whole.
    pub(super) is_any_part: bool,
}

/// The address and type of an enum, and the tag that it has.
pub(super) type Variant = (usize, TypeId, i32);

/// Goes down to one target, along the fields that [`Data`] would encode.
pub struct Walker {
    target: Target,
    /// The value that was entered last.
    current: (Range<usize>, TypeId),
    /// The last enum that was entered, until one of its fields is.
    open: Option<(Range<usize>, Variant)>,
    /// The enums that the target is in a field of, in the order of the walk.
    pub(super) variants: Vec<Variant>,
    is_found: bool,
    /// Whether there is an enum in the smallest value that holds all of the target.
    is_among_enums: bool,
    /// A parameter that cannot be walked.
    pub(super) unknown: Option<&'static str>,
}

impl Target {
    pub(super) fn of<T: ?Sized>(place: &T) -> Self {
        Self {
            addresses: addresses(place),
            ty: Some(type_id::<T>()),
            is_any_part: false,
        }
    }

    /// All shared memory.
    pub(super) fn everything(is_any_part: bool) -> Self {
        Self {
            addresses: 0..usize::MAX,
            ty: None,
            is_any_part,
        }
    }

    fn is_within(&self, range: &Range<usize>) -> bool {
        range.start <= self.addresses.start && self.addresses.end <= range.end
    }

    fn overlaps(&self, range: &Range<usize>) -> bool {
        range.start.max(self.addresses.start) < range.end.min(self.addresses.end)
    }
}

impl Walker {
    pub(super) fn run(memory: &dyn Fn(&mut Self), target: &Target) -> Self {
        let mut walker = Self {
            target: target.clone(),
            current: (0..0, TypeId::of::<()>()),
            open: None,
            variants: Vec::new(),
            is_found: false,
            is_among_enums: false,
            unknown: None,
        };
        memory(&mut walker);
        walker
    }

    /// Whether a value of the target's type is known to be at its addresses.
    pub(super) fn is_in_place(&self) -> bool {
        let is_outside_enums = self.variants.is_empty() && !self.is_among_enums;
        self.is_found || (is_outside_enums && self.unknown.is_none())
    }
}

impl Sink for Walker {
    fn put(&mut self, _: usize, _: &[u8]) {}

    fn reject(&mut self) {}

    fn enters<T: Data>(&mut self, value: &T) -> bool {
        let (range, target) = (addresses(value), &self.target);
        if !target.overlaps(&range) {
            return false;
        }
        let field_of = self.open.take_if(|open| open.0.contains(&range.start));
        self.variants.extend(field_of.map(|open| open.1));
        let has_enums = T::LAYOUT.enum_size > 0;
        let enters = if target.is_any_part {
            has_enums
        } else if target.is_within(&range) {
            let types = [type_id::<T>(), type_id::<[T]>()].map(Some);
            self.is_found |= range == target.addresses && types.contains(&target.ty);
            self.is_among_enums = has_enums;
            !self.is_found
        } else {
            false
        };
        if enters {
            self.current = (range, type_id::<T>());
        }
        enters
    }

    fn variant(&mut self, tag: i32) {
        let (range, ty) = self.current.clone();
        self.open = Some((range.clone(), (range.start, ty, tag)));
    }

    fn takes_elements<T: Data>(&mut self, elements: &[T]) -> bool {
        elements.walk(self);
        true
    }
}

/// What a shader can have as `&mut`: the contents of a buffer, or a bind group.
pub trait Walk {
    /// Shows each of its parts to `walker`.
    fn walk(&self, walker: &mut Walker);
}

impl<T: Data> Walk for T {
    fn walk(&self, walker: &mut Walker) {
        Writer::new(walker).put(self);
    }
}

impl<T: Data> Walk for [T] {
    fn walk(&self, walker: &mut Walker) {
        let (range, target, has_enums) = (addresses(self), &walker.target, T::LAYOUT.enum_size > 0);
        if !target.overlaps(&range) {
            return;
        }
        let start = target.addresses.start.saturating_sub(range.start);
        let end = target.addresses.end.min(range.end) - range.start;
        let (first, count) = (start / size_of::<T>(), end.div_ceil(size_of::<T>()));
        if target.is_any_part && has_enums {
            return self[first..count]
                .iter()
                .for_each(|value| value.walk(walker));
        }
        if target.is_within(&range) {
            walker.is_among_enums = has_enums;
            walker.is_found |= target.ty == Some(type_id::<[T]>())
                && target.addresses == addresses(&self[first..count]);
        }
        self[first].walk(walker);
    }
}

/// Walks a parameter. `(&Walked(..)).walk_or_give_up(..)` compiles whether or not it has [`Walk`].
pub struct Walked<'a, T: ?Sized>(pub &'a T, pub &'static str);

/// The method for a type that has a byte layout.
pub trait WithWalk {
    /// Walks it.
    fn walk_or_give_up(&self, walker: &mut Walker);
}

impl<T: Walk + ?Sized> WithWalk for Walked<'_, T> {
    fn walk_or_give_up(&self, walker: &mut Walker) {
        self.0.walk(walker);
    }
}

/// The method for any other type, which comes second since it takes one more `&`.
pub trait WithoutWalk {
    /// Notes that it cannot be walked.
    fn walk_or_give_up(&self, walker: &mut Walker);
}

impl<T: ?Sized> WithoutWalk for &Walked<'_, T> {
    fn walk_or_give_up(&self, walker: &mut Walker) {
        walker.unknown = Some(self.1);
    }
}
