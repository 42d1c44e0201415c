//! Follows the accesses to shared memory that twins announce.
//!
//! That serves to find data races, and to take back what a helper invocation writes.

use std::cell::{Cell, RefCell};
use std::fmt::Write;
use std::ops::Range;

use ferroshade_std::__private::neighbours::{Space, is_helper};

use super::memory::Region;
use super::raw::Saved;
use super::shadow::{Conflict, Stamp};
use super::{Access, Failure, FailureKind, Invocation, Place, Race};

thread_local! {
    static WATCH: RefCell<Option<Watch>> = const { RefCell::new(None) };
    /// Whether there is a [`Watch`]. Every access asks, so it has to be quick.
    static IS_WATCHING: Cell<bool> = const { Cell::new(false) };
}

/// What is known about the running dispatch's memory.
#[derive(Default)]
pub(super) struct Watch {
    pub(super) regions: Vec<Region>,
    finds_races: bool,
    team: u32,
    member: usize,
    /// The number of barriers so far, by [`Space`].
    epochs: [u32; 3],
    /// For each member of the team, the memory that went into an iterator, a closure or the like.
    loans: Vec<Vec<Use>>,
    undo: Vec<Saved>,
    /// Where a helper gave memory to code that might write it, with no way to save it first.
    unsaved: Option<Place>,
    conflict: Option<(usize, Conflict)>,
}

/// Some bytes that are read or written.
#[derive(Clone, PartialEq)]
pub(super) struct Use {
    pub(super) addresses: Range<usize>,
    pub(super) writes: bool,
}

#[inline]
pub(super) fn is_watching() -> bool {
    IS_WATCHING.get()
}

/// Runs `f` if accesses are being followed.
pub(super) fn with<T>(f: impl FnOnce(&mut Watch) -> T) -> Option<T> {
    if !is_watching() {
        return None;
    }
    WATCH.with_borrow_mut(|watch| watch.as_mut().map(f))
}

pub(super) fn replace(watch: Option<Watch>) -> Option<Watch> {
    IS_WATCHING.set(watch.is_some());
    WATCH.replace(watch)
}

impl Watch {
    pub(super) fn new(finds_races: bool) -> Self {
        Self {
            finds_races,
            ..Self::default()
        }
    }

    pub(super) fn start_team(&mut self, team: u32, len: usize) {
        self.team = team;
        self.loans.clear();
        self.loans.resize(len, Vec::new());
    }

    pub(super) fn switch_to(&mut self, member: usize) {
        self.member = member;
    }

    pub(super) fn pass_barrier(&mut self, space: Space) {
        let epoch = &mut self.epochs[space as usize];
        *epoch = epoch.wrapping_add(1);
    }

    /// Keeps what a helper is about to overwrite.
    pub(super) fn save<T: ?Sized>(&mut self, place: &T) {
        if self.region_of(&Use::of(place, true)).is_some() {
            self.undo.push(Saved::new(place));
        }
    }

    /// Takes back the writes of the helper that last ran, or says where that is not possible.
    pub(super) fn undo(&mut self) -> Option<Place> {
        while let Some(saved) = self.undo.pop() {
            self.regions
                .iter()
                .for_each(|region| saved.restore(&region.extent));
        }
        self.unsaved.take()
    }

    fn region_of(&self, used: &Use) -> Option<usize> {
        let Range { start, end } = used.addresses;
        self.regions.iter().position(|region| {
            let within = region.extent.addresses();
            within.start <= start && start < end && end <= within.end
        })
    }

    pub(super) fn access(&mut self, used: &Use, is_certain: bool, location: Place) {
        let is_watched = self.finds_races && !is_helper();
        let Some(index) = self.region_of(used).filter(|_| is_watched) else {
            return;
        };
        let region = &mut self.regions[index];
        let stamp = Stamp {
            team: self.team,
            member: self.member as u32,
            epoch: self.epochs[region.space as usize],
            writes: used.writes,
            is_certain,
            location,
        };
        let base = region.extent.addresses().start;
        let bytes = used.addresses.start - base..used.addresses.end - base;
        if let Some(new) = region.shadow.record(bytes, stamp)
            && (self.conflict).is_none_or(|(_, old)| new.is_certain() && !old.is_certain())
        {
            self.conflict = Some((index, new));
        }
    }

    pub(super) fn lend(&mut self, loan: Use) {
        if self.region_of(&loan).is_some() && !self.loans[self.member].contains(&loan) {
            self.loans[self.member].push(loan);
        }
    }

    /// Records that all that the invocation has lent, or else all memory, may be accessed.
    pub(super) fn access_unseen(&mut self, everything: bool, location: Place) {
        let regions = self.regions.iter();
        let whole = regions.filter(|region| everything || region.is_indirect);
        let whole = whole.map(|region| Use {
            addresses: region.extent.addresses(),
            writes: true,
        });
        let uses: Vec<Use> = whole.chain(self.loans[self.member].clone()).collect();
        for used in uses {
            if used.writes && is_helper() {
                self.unsaved = Some(location);
            }
            self.access(&used, false, location);
        }
    }

    /// The race that was found. A doubt is held back until `is_last_chance`, since a certain race
    /// makes a better report.
    pub(super) fn verdict(
        &self,
        is_last_chance: bool,
        identify: &dyn Fn(u32, u32) -> Invocation,
    ) -> Option<Failure> {
        let (region, conflict) = self.conflict?;
        (conflict.is_certain() || is_last_chance)
            .then(|| report(&self.regions[region], conflict, identify))
    }
}

impl Use {
    #[inline]
    pub(super) fn of<T: ?Sized>(place: &T, writes: bool) -> Self {
        let start = std::ptr::from_ref(place).addr();
        Self {
            addresses: start..start + size_of_val(place),
            writes,
        }
    }
}

fn report(
    region: &Region,
    conflict: Conflict,
    identify: &dyn Fn(u32, u32) -> Invocation,
) -> Failure {
    let (element, rest) = region.locate(conflict.offset);
    let [first, second] = conflict.stamps.map(|stamp| Access {
        invocation: identify(stamp.team, stamp.member),
        writes: stamp.writes,
        location: stamp.location,
    });
    let indices: String = element.iter().map(|index| format!("[{index}]")).collect();
    let (kind, heading) = match conflict.is_certain() {
        true => (FailureKind::Race, "data race"),
        false => (FailureKind::PossibleRace, "cannot rule out a data race"),
    };
    let mut message = format!("{heading} on `{}{indices}`", region.name);
    if rest > 0 {
        let _ = write!(message, ", at its byte {rest}");
    }
    for (stamp, access) in conflict.stamps.iter().zip([first, second]) {
        let verb = match (stamp.is_certain, stamp.writes) {
            (true, true) => "writes",
            (true, false) => "reads",
            (false, true) => "may write",
            (false, false) => "may read",
        };
        let _ = write!(
            message,
            "\n  {} {verb} it at {}",
            access.invocation, access.location
        );
    }
    let same_team = conflict.stamps[0].team == conflict.stamps[1].team;
    message += match (first.invocation, region.space) {
        _ if kind == FailureKind::PossibleRace => {
            "\nhelp: that line hands the memory to code whose accesses cannot be seen; index it, or hand over only the part that is used"
        }
        (Invocation::Fragment { .. }, _) => "\nhelp: nothing orders two fragments; use an atomic",
        _ if !same_team => {
            "\nhelp: no barrier orders two workgroups; use an atomic or a second dispatch"
        }
        (_, Space::Workgroup) => {
            "\nhelp: call `workgroup_barrier()` between the two, or use an atomic"
        }
        _ => "\nhelp: call `storage_barrier()` between the two, or use an atomic",
    };
    Failure::new(kind, message).with_race(Race {
        parameter: region.name.clone(),
        element,
        first,
        second,
    })
}
