//! Remembers who last used each byte of some shared memory, to find the accesses that conflict.
//!
//! Workgroups run one after another, and so do the stretches between two barriers. So the last
//! write and two reads are enough: a new access conflicts with some earlier one only if it
//! conflicts with one of those.

use std::ops::Range;
use std::panic::Location;

/// One access, but for where it went.
#[derive(Clone, Copy)]
pub(super) struct Stamp {
    pub(super) team: u32,
    pub(super) member: u32,
    /// How many barriers for this kind of memory the dispatch had passed.
    pub(super) epoch: u32,
    pub(super) writes: bool,
    /// False if the memory only went to code that might have made the access.
    pub(super) is_certain: bool,
    pub(super) location: &'static Location<'static>,
}

/// Two accesses that nothing orders.
#[derive(Clone, Copy)]
pub(super) struct Conflict {
    pub(super) offset: usize,
    pub(super) stamps: [Stamp; 2],
}

#[derive(Clone, Copy, Default)]
struct Cell {
    write: Option<Stamp>,
    reads: [Option<Stamp>; 2],
}

/// The history of one piece of memory.
#[derive(Default)]
pub(super) struct Shadow {
    /// A cell for every four bytes or, once something smaller has been accessed, for each.
    cells: Vec<Cell>,
    is_bytewise: bool,
}

impl Shadow {
    /// Records an access. Of several conflicts it gives a certain one, if there is one.
    pub(super) fn record(&mut self, bytes: Range<usize>, stamp: Stamp) -> Option<Conflict> {
        if !self.is_bytewise && !(bytes.start | bytes.end).is_multiple_of(4) {
            self.cells = self.cells.iter().flat_map(|&cell| [cell; 4]).collect();
            self.is_bytewise = true;
        }
        let grain = if self.is_bytewise { 1 } else { 4 };
        let cells = bytes.start / grain..bytes.end / grain;
        if self.cells.len() < cells.end {
            self.cells.resize(cells.end, Cell::default());
        }
        let mut found = None;
        for index in cells {
            let cell = &mut self.cells[index];
            for earlier in [cell.write, cell.reads[0], cell.reads[1]] {
                let Some(earlier) = earlier.filter(|earlier| earlier.conflicts_with(&stamp)) else {
                    continue;
                };
                let conflict = Conflict {
                    offset: index * grain,
                    stamps: [earlier, stamp],
                };
                if conflict.is_certain() {
                    return Some(conflict);
                }
                found.get_or_insert(conflict);
            }
            cell.add(stamp);
        }
        found
    }
}

impl Cell {
    fn add(&mut self, new: Stamp) {
        let slot = match self.reads[0] {
            _ if new.writes => &mut self.write,
            // A read by an earlier workgroup conflicts with every write still to come.
            Some(old) if old.team != new.team => return,
            Some(old) if old.epoch == new.epoch && old.member != new.member => &mut self.reads[1],
            _ => &mut self.reads[0],
        };
        let knows_better = |old: Stamp| {
            old.is_certain && !new.is_certain && (old.team, old.epoch) == (new.team, new.epoch)
        };
        if !slot.is_some_and(knows_better) {
            *slot = Some(new);
        }
    }
}

impl Stamp {
    fn conflicts_with(&self, later: &Stamp) -> bool {
        let is_concurrent =
            self.team != later.team || (self.epoch == later.epoch && self.member != later.member);
        is_concurrent && (self.writes || later.writes)
    }
}

impl Conflict {
    pub(super) fn is_certain(&self) -> bool {
        self.stamps.iter().all(|stamp| stamp.is_certain)
    }
}
