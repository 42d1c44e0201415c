//! Follows the accesses to shared memory that twins announce.
//!
//! That serves to find data races, and to take back what a helper invocation writes.

use std::cell::{Cell, RefCell};
use std::fmt::Write;
use std::ops::Range;

use ferroshade_std::__private::neighbours::{Space, is_helper};

use super::hooks::{Access as Kind, Unseen};
use super::memory::Region;
use super::raw::{self, Saved};
use super::shadow::{Conflict, Stamp};
use super::variants::Walks;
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
    /// What the running member last announced of its loans, and how many it had.
    last_miss: Option<(Unseen, usize)>,
    /// Why the accesses cannot be followed any further.
    obstacle: Option<String>,
    conflict: Option<(usize, Conflict)>,
}

/// Some bytes that are read or written.
#[derive(Clone, PartialEq)]
struct Use {
    addresses: Range<usize>,
    writes: bool,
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
        (self.member, self.last_miss) = (member, None);
    }

    pub(super) fn pass_barrier(&mut self, space: Space) {
        let epoch = &mut self.epochs[space as usize];
        *epoch = epoch.wrapping_add(1);
    }

    /// Takes note of an access to `place`, through a reference that `is_mutable` or not.
    pub(super) fn see<T: ?Sized>(
        &mut self,
        place: &T,
        is_mutable: bool,
        access: Kind,
        location: Place,
    ) {
        let used = Use {
            addresses: raw::addresses(place),
            writes: is_mutable && !matches!(access, Kind::Read | Kind::MayRead),
        };
        if self.region_of(&used).is_none() {
            return;
        }
        match access {
            Kind::Lend if self.loans[self.member].contains(&used) => {}
            Kind::Lend => self.loans[self.member].push(used),
            _ if used.writes && is_helper() => self.undo.push(Saved::new(place)),
            _ => self.record(&used, matches!(access, Kind::Read | Kind::Write), location),
        }
    }

    /// Takes note of accesses that may be anywhere in what `unseen` covers.
    pub(super) fn miss(&mut self, unseen: Unseen, location: Place) {
        let loans = &self.loans[self.member];
        let now = Some((unseen, loans.len()));
        if std::mem::replace(&mut self.last_miss, now) == now && !is_helper() {
            return;
        }
        let regions = self.regions.iter();
        let whole = regions.filter(|region| unseen == Unseen::Anything || region.is_indirect);
        let whole = whole.map(|region| Use {
            addresses: region.extent.addresses(),
            writes: true,
        });
        for mut used in whole.chain(loans.iter().cloned()).collect::<Vec<_>>() {
            used.writes &= unseen != Unseen::ReadLoans;
            if used.writes && is_helper() {
                self.obstacle = Some(format!(
                    "a helper invocation must not write, and the CPU cannot take back what it writes at {location}\n\
                    help: write to the buffer by index"
                ));
            }
            self.record(&used, false, location);
        }
    }

    /// Takes note that some accesses are not announced at all.
    pub(super) fn lose_sight(&mut self, location: Place) {
        self.obstacle = Some(format!(
            "the CPU cannot follow the accesses to shared memory in the macro at {location}\n\
            help: make the macro a function"
        ));
    }

    /// Takes back the writes of the helper that last ran.
    pub(super) fn undo(&mut self, walks: Walks<'_>) {
        while let Some(saved) = self.undo.pop() {
            let mut regions = self.regions.iter();
            if !regions.all(|region| saved.restore(&region.extent, walks)) {
                self.obstacle.get_or_insert_with(|| {
                    "a helper invocation must not write, and the CPU cannot take back what it wrote to an enum\n\
                    help: write to the buffer by index"
                        .into()
                });
            }
        }
    }

    fn region_of(&self, used: &Use) -> Option<usize> {
        let Range { start, end } = used.addresses;
        self.regions.iter().position(|region| {
            let within = region.extent.addresses();
            within.start <= start && start < end && end <= within.end
        })
    }

    fn record(&mut self, used: &Use, is_certain: bool, location: Place) {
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

    /// The race or obstacle that was found. A doubt is held back until `is_last_chance`, since a certain race
    /// makes a better report.
    pub(super) fn verdict(
        &self,
        is_last_chance: bool,
        identify: &dyn Fn(u32, u32) -> Invocation,
    ) -> Option<Failure> {
        if let Some(message) = &self.obstacle {
            let failure = Failure::new(FailureKind::Unsupported, message.clone());
            return Some(failure.by(identify(self.team, self.member as u32)));
        }
        let (region, conflict) = self.conflict?;
        (conflict.is_certain() || is_last_chance)
            .then(|| report(&self.regions[region], conflict, identify))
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
