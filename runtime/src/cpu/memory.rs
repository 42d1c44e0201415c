//! The memory that a dispatch's invocations receive as `&mut`.

use std::marker::PhantomData;

use ferroshade_std::__private::neighbours::Space;

use super::raw::{Extent, Shared};
use super::shadow::Shadow;
use super::watch;

/// One parameter's memory.
pub(super) struct Region {
    pub(super) name: String,
    pub(super) space: Space,
    pub(super) extent: Extent,
    /// The size of an element for each level of array, outermost first.
    pub(super) strides: Vec<usize>,
    /// Whether invocations reach it through a bind group.
    pub(super) is_indirect: bool,
    pub(super) shadow: Shadow,
}

/// Makes memory known to the running dispatch, for as long as this value exists.
pub struct Memory<'a> {
    space: Space,
    group: Option<&'static str>,
    first_region: usize,
    borrow: PhantomData<&'a mut ()>,
}

/// A bind group, which may have `&mut` fields.
pub trait Group {
    /// Gives each of those to [`Memory::share`].
    fn share<'a>(&'a mut self, memory: &mut Memory<'a>);
}

impl<'a> Memory<'a> {
    pub(super) fn new(space: Space) -> Self {
        Self {
            space,
            group: None,
            first_region: watch::with(|watch| watch.regions.len()).unwrap_or(0),
            borrow: PhantomData,
        }
    }

    /// Shares a parameter among the invocations.
    pub fn share<T: ?Sized>(
        &mut self,
        name: &'static str,
        memory: &'a mut T,
        strides: &[usize],
    ) -> Shared<'a, T> {
        let shared = Shared::new(memory);
        watch::with(|watch| {
            watch.regions.push(Region {
                name: self
                    .group
                    .map_or(name.into(), |group| format!("{group}.{name}")),
                space: self.space,
                extent: Extent::of(&shared),
                strides: strides.to_vec(),
                is_indirect: self.group.is_some(),
                shadow: Shadow::default(),
            });
        });
        shared
    }

    /// Shares a bind group among the invocations.
    pub fn share_group<G: Group>(&mut self, name: &'static str, group: &'a mut G) -> Shared<'a, G> {
        let mut fields = Memory::new(self.space);
        fields.group = Some(name);
        group.share(&mut fields);
        // The regions go when `self` does.
        std::mem::forget(fields);
        Shared::new(group)
    }
}

impl Drop for Memory<'_> {
    fn drop(&mut self) {
        watch::with(|watch| watch.regions.truncate(self.first_region));
    }
}

impl Region {
    /// The indices of the element that holds a byte, and where the byte is in it.
    pub(super) fn locate(&self, mut offset: usize) -> (Vec<usize>, usize) {
        let mut indices = Vec::new();
        for &stride in self.strides.iter().filter(|&&stride| stride > 0) {
            indices.push(offset / stride);
            offset %= stride;
        }
        (indices, offset)
    }
}
