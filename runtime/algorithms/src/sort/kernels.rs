//! The shaders of the sort. They move words, so that no float is ever changed by being loaded.

use ferroshade::prelude::*;

use crate::closure::Keyed;
use crate::fold::{Count, Sum};
use crate::key::{Key, bits};
use crate::lanes::{LANES, SLOTS, scan_lanes, unrolled};

/// The values of the eight bits that one pass sorts by. Each lane looks after two.
pub const DIGITS: usize = 2 * LANES;

/// How many keys of a tile one lane has. It counts them in four bits, and an odd number keeps the lanes
/// on different banks of workgroup memory.
const EACH: usize = 15;
pub const TILE: usize = LANES * EACH;
/// A tile and what a binary search may read behind it.
const PADDED_TILE: usize = TILE + LANES;

/// The words of counters that a lane has. Each holds two counters of 16 bits.
const COUNTERS: usize = 8;
const TABLE: usize = spread(COUNTERS * LANES);

/// What one pass sorts by.
#[shader]
pub struct Pass {
    /// How many consecutive tiles a workgroup takes.
    pub tiles: usize,
    /// The word of the key that has the digit, and how far that turns left to have it on top.
    pub word: usize,
    pub turn: u32,
    /// The bits of that word to invert, for it to order as a `u32`, and the further ones if the key is negative.
    pub flip: u32,
    pub flip_negative: u32,
    /// Whether each key's value is its index, whatever the buffer holds.
    pub takes_indices: bool,
}

impl Pass {
    fn flipped(&self, word: u32, is_negative: bool) -> u32 {
        word ^ (self.flip | if is_negative { self.flip_negative } else { 0 })
    }

    /// A word of the key `i`, with the digit in its top byte.
    fn entry<const WORDS: usize>(&self, keys: &[u32], i: usize) -> u32 {
        let top = keys[i * WORDS + WORDS - 1];
        let word = if WORDS == 1 {
            top
        } else {
            keys[i * WORDS + self.word]
        };
        self.flipped(word, top >> 31 == 1).rotate_left(self.turn)
    }

    /// The key of one word that `entry` was made of.
    fn key(&self, entry: u32) -> u32 {
        let word = entry.rotate_right(self.turn);
        self.flipped(word, word >> 31 == 0)
    }
}

/// Counts the digits of each workgroup's keys. `counts` gets all the zeros first, then all the ones.
#[shader]
#[compute(workgroup_size(LANES))]
pub fn count_digits<const WORDS: usize>(
    #[builtin(workgroup_index)] group: usize,
    #[builtin(local_invocation_index)] lane: usize,
    #[workgroup] histogram: &[Atomic<u32>; DIGITS],
    #[uniform] pass: &Pass,
    #[storage] keys: &[u32],
    #[storage] counts: &mut [u32],
) {
    let mut base = group * pass.tiles * TILE;
    let end = (keys.len() / WORDS).min(base + pass.tiles * TILE);
    loop {
        unrolled::<EACH>(|k| {
            let i = base + k * LANES + lane;
            if i < end {
                atomic_add(&histogram[(pass.entry::<WORDS>(keys, i) >> 24) as usize], 1);
            }
        });
        base += TILE;
        if base >= end {
            break;
        }
    }
    workgroup_barrier();
    let groups = counts.len() / DIGITS;
    counts[lane * groups + group] = atomic_load(&histogram[lane]);
    counts[(LANES + lane) * groups + group] = atomic_load(&histogram[LANES + lane]);
}

/// Where an invocation stands among the lanes.
#[derive(Clone, Copy, Default)]
struct Seat {
    lane: usize,
    /// Its place in its subgroup, and how many that has.
    member: usize,
    members: usize,
    /// The place of its subgroup, and how many there are.
    subgroup: usize,
    subgroups: usize,
}

/// Numbers the lanes so that those of a subgroup follow each other. No API promises that of
/// `local_invocation_index`, nor that subgroups are full, so each subgroup draws a ticket.
#[shader]
fn take_seat(tickets: &Atomic<u32>) -> Seat {
    let (member, members) = (subgroup_exclusive_add(1), subgroup_add(1));
    let drawn = atomic_add(tickets, if member == 0 { 1 << 16 | members } else { 0 });
    let ticket = subgroup_broadcast_first(drawn);
    workgroup_barrier();
    Seat {
        lane: ((ticket & 0xffff) + member) as usize,
        member: member as usize,
        members: members as usize,
        subgroup: (ticket >> 16) as usize,
        subgroups: (atomic_load(tickets) >> 16) as usize,
    }
}

/// What [`scan_lanes`] gives for a sum, with one barrier.
#[shader]
fn sum_by_subgroups(slots: &mut [u32; SLOTS], seat: Seat, own: u32) -> (u32, u32) {
    let before = subgroup_exclusive_add(own);
    if seat.member + 1 == seat.members {
        slots[seat.subgroup] = before + own;
    }
    workgroup_barrier();
    let mut sums = Vec2u::ZERO;
    for first in (0..seat.subgroups).step_by(seat.members) {
        let subgroup = first + seat.member;
        // The slots of subgroups that do not exist stay zero.
        let sum = slots[subgroup.min(LANES)];
        sums += vec2(if subgroup < seat.subgroup { sum } else { 0 }, sum);
    }
    let sums = subgroup_add(sums);
    (sums.x + before, sums.y)
}

/// Leaves out every 33rd word, so that lanes which read eight words each use different banks.
const fn spread(index: usize) -> usize {
    index + index / 32
}

/// Puts the `entries` of all lanes into `order`, sorted stably by the four bits from `shift` up.
#[shader]
fn split<const SUBGROUPS: bool>(
    order: &mut [u32; PADDED_TILE],
    table: &mut [u32; TABLE],
    slots: &mut [u32; SLOTS],
    seat: Seat,
    entries: [u32; EACH],
    shift: u32,
) {
    // The lane counts its own digits in two registers, the lower eight in one and the upper in the other.
    let (mut lower, mut upper, mut ranks) = (0, 0, [0; EACH]);
    unrolled::<EACH>(|k| {
        let (at, is_upper) = ((entries[k] >> shift & 7) * 4, entries[k] >> shift & 8 != 0);
        ranks[k] = (if is_upper { upper } else { lower }) >> at & 15;
        lower += u32::from(!is_upper) << at;
        upper += u32::from(is_upper) << at;
    });
    let column = spread(seat.lane);
    unrolled::<COUNTERS>(|row| {
        table[row * spread(LANES) + column] =
            lower >> (4 * row) & 15 | (upper >> (4 * row) & 15) << 16;
    });
    workgroup_barrier();

    // The sums of the table, row by row, say where each lane's entries with each digit go.
    let (first, mut counts, mut own) = (spread(seat.lane * COUNTERS), [0; COUNTERS], 0);
    unrolled::<COUNTERS>(|k| {
        counts[k] = table[first + k];
        own += counts[k];
    });
    let (before, total) = if SUBGROUPS {
        sum_by_subgroups(slots, seat, own)
    } else {
        scan_lanes(&Sum(Count), slots, seat.lane, own)
    };
    let mut start = before + (total << 16);
    unrolled::<COUNTERS>(|k| {
        table[first + k] = start;
        start += counts[k];
    });
    workgroup_barrier();

    unrolled::<EACH>(|k| {
        let digit = entries[k] >> shift & 15;
        let starts = table[(digit & 7) as usize * spread(LANES) + column];
        let start = starts >> (2 * (digit & 8)) & 0xffff;
        order[(start + ranks[k]) as usize] = entries[k];
    });
    workgroup_barrier();
}

/// Moves each key, and its value, to where the `starts` of its digit say.
///
/// A tile is first sorted in workgroup memory, so that neighbouring lanes write neighbouring keys. An entry
/// there is a whole key if that is all that moves, and otherwise a digit and an index within the tile.
#[shader]
#[compute(workgroup_size(LANES))]
pub fn scatter_digits<const WORDS: usize, const HAS_VALUES: bool, const SUBGROUPS: bool>(
    #[builtin(workgroup_index)] group: usize,
    #[builtin(local_invocation_index)] lane: usize,
    #[workgroup] order: &mut [u32; PADDED_TILE],
    #[workgroup] table: &mut [u32; TABLE],
    #[workgroup] slots: &mut [u32; SLOTS],
    #[workgroup] offsets: &mut [u32; DIGITS],
    #[workgroup] firsts: &mut [u32; LANES],
    #[workgroup] tickets: &Atomic<u32>,
    #[uniform] pass: &Pass,
    #[storage] starts: &[u32],
    #[storage] keys: &[u32],
    #[storage] values: &[u32],
    #[storage] sorted_keys: &mut [u32],
    #[storage] sorted_values: &mut [u32],
) {
    let seat = match SUBGROUPS {
        true => take_seat(tickets),
        false => Seat {
            lane,
            ..Seat::default()
        },
    };
    let (is_whole, groups) = (WORDS == 1 && !HAS_VALUES, starts.len() / DIGITS);
    let (even, odd) = (2 * lane, 2 * lane + 1);
    let mut places = vec2(starts[even * groups + group], starts[odd * groups + group]);
    order[TILE + lane] = u32::MAX;

    let mut base = group * pass.tiles * TILE;
    let end = (keys.len() / WORDS).min(base + pass.tiles * TILE);
    loop {
        // What fills up the last tile stays behind its keys.
        let mut entries = [u32::MAX; EACH];
        unrolled::<EACH>(|k| {
            let index = seat.lane * EACH + k;
            if base + index < end {
                let entry = pass.entry::<WORDS>(keys, base + index);
                entries[k] = if is_whole {
                    entry
                } else {
                    entry & 0xff00_0000 | index as u32
                };
            }
        });
        split::<SUBGROUPS>(order, table, slots, seat, entries, 24);
        unrolled::<EACH>(|k| entries[k] = order[seat.lane * EACH + k]);
        split::<SUBGROUPS>(order, table, slots, seat, entries, 28);

        // Where this lane's two digits begin in the tile.
        let mut begins = [0; 2];
        unrolled::<11>(|round| {
            unrolled::<2>(|k| {
                let step = PADDED_TILE as u32 >> (round + 1);
                let digit = order[(begins[k] + step - 1) as usize] >> 24;
                begins[k] += if digit < (even + k) as u32 { step } else { 0 };
            });
        });
        offsets[even] = places.x.wrapping_sub(begins[0]);
        offsets[odd] = places.y.wrapping_sub(begins[1]);
        firsts[lane] = begins[0];
        workgroup_barrier();
        let next = if lane + 1 < LANES {
            firsts[lane + 1]
        } else {
            TILE as u32
        };
        places += vec2(begins[1] - begins[0], next - begins[1]);

        unrolled::<EACH>(|k| {
            let index = k * LANES + lane;
            if base + index < end {
                let entry = order[index];
                let to = offsets[(entry >> 24) as usize].wrapping_add(index as u32) as usize;
                let from = base + (entry & 0xffff) as usize;
                if is_whole {
                    sorted_keys[to] = pass.key(entry);
                } else {
                    unrolled::<WORDS>(|word| {
                        sorted_keys[to * WORDS + word] = keys[from * WORDS + word]
                    });
                }
                if HAS_VALUES {
                    sorted_values[to] = if pass.takes_indices {
                        from as u32
                    } else {
                        values[from]
                    };
                }
            }
        });
        base += TILE;
        if base >= end {
            break;
        }
    }
}

/// Writes the key of each item as two words. Only a key of more than 32 bits has a `high` one.
#[shader]
#[compute(workgroup_size(LANES))]
pub fn write_keys<C: Keyed>(
    #[builtin(global_invocation_index)] i: usize,
    #[uniform] closure: &C,
    #[storage] items: &[C::Item],
    #[storage] low: &mut [u32],
    #[storage] high: &mut [u32],
) {
    if let Some(item) = items.get(i) {
        let key = C::key(closure, item);
        let ordered = key.ordered();
        low[i] = ordered as u32;
        if bits(Some(key)) > 32 {
            high[i] = (ordered >> 32) as u32;
        }
    }
}

/// Makes each item of `output` the one of `items` that its index names. An item is `size` parts, and a
/// word is `PARTS`.
#[shader]
#[compute(workgroup_size(LANES))]
pub fn gather<const PARTS: usize>(
    #[builtin(global_invocation_index)] word: usize,
    #[uniform] size: &usize,
    #[storage] indices: &[u32],
    #[storage] items: &[u32],
    #[storage] output: &mut [u32],
) {
    let (width, mut gathered) = (32 / PARTS, 0);
    if word < output.len() {
        unrolled::<PARTS>(|k| {
            let part = word * PARTS + k;
            if let Some(&index) = indices.get(part / size) {
                let from = index as usize * size + part % size;
                let value = items[from / PARTS] >> (from % PARTS * width);
                gathered |= (value & u32::MAX >> (32 - width)) << (k * width);
            }
        });
        output[word] = gathered;
    }
}
