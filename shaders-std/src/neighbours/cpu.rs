//! How an invocation on the CPU reaches its neighbours.
//!
//! This crate has no scheduler. The runtime installs a [`Host`] for the length of a dispatch, and
//! every built-in function here is one [`Meeting`] followed by arithmetic on what the others brought.

use std::cell::Cell;
use std::panic::Location;
use std::rc::Rc;

use crate::num::{Float32, Scalar, ScalarOrVector, cpu};

/// Suspends the running invocation until its neighbours have come to the same meeting.
pub type Host = fn(Meeting) -> Option<Gathered>;

/// A scalar or vector, as the bits of each component.
pub type Bits = [u32; 4];

/// A call that needs other invocations.
#[derive(Clone, Copy)]
pub struct Meeting {
    /// The name of the built-in function.
    pub name: &'static str,
    /// Where the user called it.
    pub location: &'static Location<'static>,
    /// What it is for.
    pub purpose: Purpose,
}

/// The kinds of [`Meeting`].
#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    /// Waits for the workgroup, and orders its accesses to one kind of memory.
    Barrier(Space),
    /// Shows a value to the subgroup, which in a fragment shader is the quad.
    Exchange(Bits),
    /// Turns the invocation into a helper.
    Discard,
}

/// A kind of memory that invocations share.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Space {
    /// `#[workgroup]` parameters.
    Workgroup,
    /// Storage buffers.
    Storage,
    /// Storage textures.
    Texture,
}

/// The answer to [`Purpose::Exchange`].
pub struct Gathered {
    /// The position of the running invocation in its subgroup.
    pub lane: usize,
    /// The value of each invocation that is active.
    pub values: Rc<[Option<Bits>]>,
}

thread_local! {
    /// The scheduler of the dispatch that this thread is running.
    pub static HOST: Cell<Option<Host>> = const { Cell::new(None) };
    /// Whether the running invocation is a helper.
    pub static HELPER: Cell<bool> = const { Cell::new(false) };
}

/// Whether the running invocation is a helper, whose writes must have no effect.
#[inline]
pub fn is_helper() -> bool {
    HELPER.get()
}

#[track_caller]
pub(super) fn meet(name: &'static str, purpose: Purpose) -> Option<Gathered> {
    let Some(host) = HOST.get() else {
        panic!(
            "`{name}` needs the neighbouring invocations: run the shader with its entry point's `cpu`"
        )
    };
    host(Meeting {
        name,
        location: Location::caller(),
        purpose,
    })
}

/// The value of one expression in each invocation of a subgroup.
pub(super) struct Lanes<T> {
    own: T,
    lane: usize,
    values: Rc<[Option<Bits>]>,
}

impl<T: ScalarOrVector> Lanes<T> {
    #[track_caller]
    pub(super) fn gather(name: &'static str, own: T) -> Self {
        let mut bits = Bits::default();
        for (index, word) in bits.iter_mut().enumerate().take(T::COMPONENTS) {
            *word = own.cpu_component(index).cpu_bits();
        }
        let Gathered { lane, values } =
            meet(name, Purpose::Exchange(bits)).unwrap_or_else(|| Gathered {
                lane: 0,
                values: Rc::new([Some(bits)]),
            });
        Self { own, lane, values }
    }

    fn get(&self, lane: usize) -> Option<T> {
        let bits = (*self.values.get(lane)?)?;
        Some(T::cpu_from_fn(|index| Scalar::cpu_from_bits(bits[index])))
    }

    /// The active invocations in order, with their values.
    pub(super) fn active(&self) -> impl Iterator<Item = (usize, T)> {
        (0..self.values.len()).filter_map(|lane| Some((lane, self.get(lane)?)))
    }

    /// The value in the lane that `source` makes of this one. WGSL gives no meaning to that of a
    /// lane that is absent, and shaders often fetch one only to ignore it, so it is our own.
    pub(super) fn fetch(&self, source: impl FnOnce(u32) -> Option<u32>) -> T {
        source(self.lane as u32)
            .and_then(|lane| self.get(lane as usize))
            .unwrap_or(self.own)
    }

    /// Combines the values of all active invocations.
    pub(super) fn reduce(&self, combine: Combine<T>) -> T {
        self.fold(usize::MAX, combine).unwrap_or(self.own)
    }

    /// Combines the values up to this invocation's, with that one.
    pub(super) fn inclusive(&self, combine: Combine<T>) -> T {
        self.fold(self.lane + 1, combine).unwrap_or(self.own)
    }

    /// Combines the values before this invocation's.
    pub(super) fn exclusive(&self, identity: T, combine: Combine<T>) -> T {
        self.fold(self.lane, combine).unwrap_or(identity)
    }

    fn fold(&self, end: usize, combine: Combine<T>) -> Option<T> {
        let values = self.active().take_while(|&(lane, _)| lane < end);
        values
            .map(|(_, value)| value)
            .reduce(|a, b| cpu::zip(a, b, combine))
    }
}

type Combine<T> = fn(
    <T as ScalarOrVector>::Scalar,
    <T as ScalarOrVector>::Scalar,
) -> <T as ScalarOrVector>::Scalar;

/// Which pair of a quad's fragments a derivative compares.
#[derive(Clone, Copy)]
pub(super) enum Grain {
    /// The top row or the left column.
    Coarse,
    /// The fragment's own row or column.
    Fine,
}

/// The derivatives of `value` along x and y.
#[track_caller]
pub(super) fn slopes<T: Float32>(name: &'static str, value: T, grain: Grain) -> [T; 2] {
    let quad = Lanes::gather(name, value);
    let from = match grain {
        Grain::Coarse => 0,
        Grain::Fine => quad.lane,
    };
    [1, 2].map(
        |axis| match (quad.get(from & !axis), quad.get(from | axis)) {
            (Some(low), Some(high)) => high - low,
            _ => T::ZERO,
        },
    )
}

/// The sum of the magnitudes of the two derivatives.
pub(super) fn width<T: Float32>([x, y]: [T; 2]) -> T {
    cpu::zip(x, y, |x, y| x.abs() + y.abs())
}
