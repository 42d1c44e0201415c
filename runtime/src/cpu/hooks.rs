//! What a twin calls around its uses of shared memory. See [`super::raw`] for why.
//!
//! The functions that take a place are given any place that may be in shared memory. They go by its
//! address, and ignore it if it is not.

use std::panic::Location;

use ferroshade_std::__private::neighbours::{Meeting, Purpose, Space, is_helper};

use super::team::{self, HELD_AT, SKIPS_BARRIERS};
use super::watch::{self, Use};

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

/// Whether the functions that announce an access need to be called.
#[inline]
#[must_use]
pub fn watching() -> bool {
    watch::is_watching()
}

#[track_caller]
fn announce<T: ?Sized>(place: &T, writes: bool, is_certain: bool) {
    let location = Location::caller();
    watch::with(|watch| {
        if writes && is_helper() {
            watch.save(place);
        }
        watch.access(&Use::of(place, writes), is_certain, location);
    });
}

/// Announces a read.
#[track_caller]
pub fn read<T: ?Sized>(place: &T) {
    announce(place, false, true);
}

/// Announces a write.
#[track_caller]
pub fn write<T: ?Sized>(place: &T) {
    announce(place, true, true);
}

/// Announces that `place` goes, as `&`, to code that announces nothing.
#[track_caller]
pub fn may_read<T: ?Sized>(place: &T) {
    announce(place, false, false);
}

/// Announces that `place` goes, as `&mut`, to code that announces nothing.
#[track_caller]
pub fn may_write<T: ?Sized>(place: &T) {
    announce(place, true, false);
}

/// Announces that a reference to `place` goes into an iterator, a struct or the like.
pub fn lend<T: ?Sized>(place: &T, is_mutable: bool) {
    watch::with(|watch| watch.lend(Use::of(place, is_mutable)));
}

/// Announces that such a value goes to code that announces nothing.
#[track_caller]
pub fn use_loans() {
    let location = Location::caller();
    watch::with(|watch| watch.access_unseen(false, location));
}

/// Announces code that could access any shared memory.
#[track_caller]
pub fn use_all() {
    let location = Location::caller();
    watch::with(|watch| watch.access_unseen(true, location));
}

/// While this exists, the invocation has a reference that cannot be renewed, and must not wait.
pub struct Hold(Option<&'static Location<'static>>);

/// Starts a [`Hold`].
#[inline]
#[track_caller]
#[must_use]
pub fn hold() -> Hold {
    Hold(HELD_AT.replace(Some(Location::caller())))
}

impl Drop for Hold {
    #[inline]
    fn drop(&mut self) {
        HELD_AT.set(self.0);
    }
}

/// Gives `value`, and drops what was evaluated before it. Unlike a block, a call leaves the
/// temporaries of its arguments alive.
#[inline]
pub fn then<B, T>(_before: B, value: T) -> T {
    value
}

/// The time between the barriers of a `workgroup_uniform_load`, which cannot wait at them itself
/// while it has a reference to shared memory.
pub struct UniformLoad(Meeting);

/// Waits at the first barrier.
#[track_caller]
#[must_use]
pub fn uniform_load() -> UniformLoad {
    let meeting = Meeting {
        name: "workgroup_uniform_load",
        location: Location::caller(),
        purpose: Purpose::Barrier(Space::Workgroup),
    };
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
