//! What a twin calls around its uses of shared memory. See [`super::raw`] for why.
//!
//! A twin announces any place that may be in shared memory. What is not there is known by its
//! address, and ignored.

use std::panic::Location;

use ferroshade_std::__private::neighbours::{Meeting, Purpose, Space};

use super::team::{self, HELD_AT, PINNED_AT, SKIPS_BARRIERS};
use super::{Place, raw, watch};

/// The body of a twin, which has its arguments and has not started.
pub trait Deferred {
    /// What the function returns.
    type Output;

    /// Runs it.
    fn run(self) -> Self::Output;
}

impl<T, F: FnOnce() -> T> Deferred for F {
    type Output = T;

    #[inline]
    fn run(self) -> T {
        self()
    }
}

/// Stands for one free function that has a twin.
pub struct Id<const ID: u64>;

/// Leads to the twin of a function. An import brings the function alone, and the caller cannot name
/// the twin, but it can have rustc infer `T`, since each [`Id`] has one impl.
pub trait Twin<T> {
    /// A value whose method `__call` is the twin.
    const TWIN: T;
}

/// The twin of the function with this id.
#[inline]
#[must_use]
pub fn twin<const ID: u64, T>() -> T
where
    Id<ID>: Twin<T>,
{
    Id::<ID>::TWIN
}

/// The size of what a closure gives. Asking for it makes rustc check the functions that it calls.
#[must_use]
pub const fn result_size<R>(_: &impl FnOnce() -> R) -> usize {
    size_of::<R>()
}

/// An argument for a call that is only type-checked.
#[must_use]
pub fn any<T>() -> T {
    unreachable!("only the type of this call is used")
}

/// What is done to some memory.
#[derive(Clone, Copy, PartialEq)]
pub enum Access {
    /// All of it is read.
    Read,
    /// All of it is written.
    Write,
    /// It goes to code that announces nothing, and that can only read.
    MayRead,
    /// It goes to code that announces nothing.
    MayWrite,
    /// A reference to it goes into an iterator, a struct or the like.
    Lend,
}

/// Accesses that no single reference stands for.
#[derive(Clone, Copy, PartialEq)]
pub enum Unseen {
    /// There are none.
    Nothing,
    /// What the invocation has [lent](Access::Lend) may be read.
    ReadLoans,
    /// What it has lent as `&mut` may also be written.
    WriteLoans,
    /// Any shared memory may be written.
    Anything,
}

/// A reference, or an `Option` of one.
pub trait Reference {
    /// Whether it is `&mut`.
    const IS_MUTABLE: bool;
    /// What it refers to.
    type Target: ?Sized;

    /// That, if there is any.
    fn target(&self) -> Option<&Self::Target>;
}

macro_rules! references {
    ($($Type:ty, $is_mutable:literal;)*) => {$(
        impl<T: ?Sized> Reference for $Type {
            const IS_MUTABLE: bool = $is_mutable;
            type Target = T;

            fn target(&self) -> Option<&T> {
                Some(self)
            }
        }
    )*};
}

references! { &T, false; &mut T, true; }

impl<R: Reference> Reference for Option<R> {
    const IS_MUTABLE: bool = R::IS_MUTABLE;
    type Target = R::Target;

    fn target(&self) -> Option<&R::Target> {
        self.as_ref()?.target()
    }
}

/// Announces an access to what `reference` refers to, and gives it back.
#[inline]
#[track_caller]
pub fn see<R: Reference>(reference: R, access: Access) -> R {
    if watch::is_watching()
        && let Some(target) = reference.target()
    {
        let location = Location::caller();
        watch::with(|watch| watch.see(target, R::IS_MUTABLE, access, location));
    }
    reference
}

/// Announces that the running function has accesses that it cannot announce.
#[track_caller]
pub fn blind() {
    let location = Location::caller();
    watch::with(|watch| watch.lose_sight(location));
}

/// While this exists, the invocation has a reference that cannot be renewed, and must not wait.
pub struct Hold {
    outer: Option<Place>,
    location: Place,
    unseen: Unseen,
}

/// Starts a [`Hold`], which announces `unseen` when it ends.
#[inline]
#[track_caller]
#[must_use]
pub fn hold(unseen: Unseen) -> Hold {
    Hold::at(Location::caller(), unseen)
}

impl Hold {
    #[inline]
    fn at(location: Place, unseen: Unseen) -> Self {
        Self {
            outer: HELD_AT.replace(Some(location)),
            location,
            unseen,
        }
    }
}

impl Drop for Hold {
    #[inline]
    fn drop(&mut self) {
        HELD_AT.set(self.outer);
        if self.unseen != Unseen::Nothing {
            watch::with(|watch| watch.miss(self.unseen, self.location));
        }
    }
}

/// Gives `value`, and ends the hold that was evaluated before it. Unlike a block, a call leaves the
/// temporaries of its arguments alive.
#[inline]
pub fn then<T>(_hold: Hold, value: T) -> T {
    value
}

/// A `T` that may refer to shared memory is about to be made. If it has a destructor, the invocation
/// must not wait from now on. The result only serves to infer `T`.
#[inline]
#[track_caller]
#[must_use]
pub fn making<T>() -> Option<T> {
    if std::mem::needs_drop::<T>() {
        PINNED_AT.set(Some(Location::caller()));
    }
    None
}

/// Gives `value`, which has just been [made](making).
#[inline]
#[track_caller]
pub fn made<T>(value: T) -> T {
    making().unwrap_or(value)
}

/// The iterator of a `for` loop, whose body may wait.
pub struct Iterate<I> {
    iterator: I,
    location: Place,
}

/// Makes the iterator of a `for` loop renewable.
#[inline]
#[track_caller]
pub fn iterate<I: IntoIterator>(source: I) -> Iterate<I::IntoIter> {
    Iterate {
        iterator: then(hold(Unseen::Nothing), source.into_iter()),
        location: Location::caller(),
    }
}

impl<I: Iterator> Iterator for Iterate<I> {
    type Item = I::Item;

    #[inline]
    fn next(&mut self) -> Option<I::Item> {
        raw::renewable(&raw mut self.iterator);
        let _hold = Hold::at(self.location, Unseen::Nothing);
        self.iterator.next()
    }
}

/// The twin of a slice's `swap`, which uses two elements and not the whole.
pub trait Swap {
    /// Announces both writes, and swaps.
    #[track_caller]
    fn __cpu_swap(&mut self, a: usize, b: usize);
}

impl<T> Swap for [T] {
    #[inline]
    fn __cpu_swap(&mut self, a: usize, b: usize) {
        see(&mut self[a], Access::Write);
        see(&mut self[b], Access::Write);
        self.swap(a, b);
    }
}

/// The time between the barriers of a `workgroup_uniform_load`, which cannot wait at them itself
/// while it has a reference to shared memory.
pub struct UniformLoad(Meeting);

/// Waits at the first barrier.
#[track_caller]
#[must_use]
pub fn uniform_load() -> UniformLoad {
    let meeting = Meeting {
        name: team::UNIFORM_LOAD,
        location: Location::caller(),
        purpose: Purpose::Barrier(Space::Workgroup),
    };
    SKIPS_BARRIERS.set(false);
    team::meet(meeting);
    SKIPS_BARRIERS.set(true);
    UniformLoad(meeting)
}

impl UniformLoad {
    /// Waits at the second barrier.
    pub fn finish<T>(self, value: T) -> T {
        SKIPS_BARRIERS.set(false);
        team::meet(self.0);
        value
    }
}
