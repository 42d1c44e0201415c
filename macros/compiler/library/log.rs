//! The log that a checked shader leaves for the host. The runtime's `gpu/checked` reads it.
//!
//! Each line or panic has a slot, with a head that says who wrote it, and records for what is in its holes.
//! A record is two words: the slot with a token, and a value. The records of one
//! slot are in order, and lie among those of others. Lines and panics have room of their own.

use crate::intrinsics::select;

pub const WORD: u32 = 0;
pub const END: u32 = 1;
pub const BYTE: u32 = 2;
const TOKEN_BITS: u32 = 19;

const LINES: u32 = 4096;
const PANICS: u32 = 256;
/// With those of panics, as many as an array may have in FXC.
const LINE_RECORDS: u32 = 3 << 14;
const PANIC_RECORDS: u32 = 1 << 14;

// The counters that the log starts with.
const LINES_BEGUN: usize = 0;
const LINE_RECORDS_PUT: usize = 1;
const PANICS_BEGUN: usize = 2;
const PANIC_RECORDS_PUT: usize = 3;
const PANICKED: usize = 4;
/// The complement of the lowest `order` that has panicked.
const FIRST_PANICKED: usize = 5;

#[intrinsic(atomic)]
struct Word<T>(T);

#[intrinsic(vector)]
struct Four<T> {
    x: T,
    y: T,
    z: T,
    w: T,
}

#[intrinsic(vector)]
struct Two<T> {
    x: T,
    y: T,
}

/// No array holds arrays, since Mesa's OpenGL takes minutes to list those one by one.
struct CheckLog {
    counters: [Word<u32>; 8],
    heads: [Four<u32>; 3 * (LINES + PANICS) as usize],
    records: [Two<u32>; (LINE_RECORDS + PANIC_RECORDS) as usize],
}

/// What one invocation knows. `opt/halt.rs` reads its first field.
struct Checks {
    /// It has panicked, and its message is complete. It may now leave loops and stop writing.
    is_stopped: bool,
    /// The token of its first panic, or 0.
    panic: u32,
    /// The numbers in a message that `fail` was given.
    first: u32,
    second: u32,
    third: u32,
    /// Whether the log knows of the panic.
    is_told: bool,
    /// The line or panic that is being put, or 0.
    slot: u32,
    x: u32,
    y: u32,
    z: u32,
    order: u32,
}

/// What the host gives to one dispatch or draw.
struct CheckSettings {
    serial: u32,
    shader: u32,
    /// Unless this is 0, only the invocation `x, y, z` prints.
    only: u32,
    x: u32,
    y: u32,
    z: u32,
}

#[intrinsic(global)]
fn check_log() -> &'static mut CheckLog {}

#[intrinsic(global)]
fn check_state() -> &'static mut Checks {}

#[intrinsic(global)]
fn check_settings() -> &'static CheckSettings {}

#[intrinsic(global)]
fn check_group() -> &'static Word<u32> {}

#[intrinsic(atomicAdd)]
fn add(word: &Word<u32>, value: u32) -> u32 {}

#[intrinsic(atomicMax)]
fn raise(word: &Word<u32>, value: u32) -> u32 {}

#[intrinsic(atomicStore)]
fn store(word: &Word<u32>, value: u32) {}

#[intrinsic(workgroupUniformLoad)]
fn load_together(word: &Word<u32>) -> u32 {}

/// The number by which the host knows a `kind` of thing with this `text`, or 0 if the text is known
/// only at run time.
#[intrinsic(token)]
pub fn token(kind: &str, text: &str) -> u32 {}

pub fn check_start(x: u32, y: u32, z: u32, order: u32) {
    let state = check_state();
    (state.x, state.y, state.z, state.order) = (x, y, z, order);
}

pub fn check_put(token: u32, value: u32) {
    let (log, slot) = (check_log(), check_state().slot);
    let is_panic = slot > LINES;
    let count = add(
        &log.counters[select(LINE_RECORDS_PUT, PANIC_RECORDS_PUT, is_panic)],
        1,
    );
    if count < select(LINE_RECORDS, PANIC_RECORDS, is_panic) {
        let at = count + select(0, LINE_RECORDS, is_panic);
        log.records[at as usize] = Two {
            x: slot << TOKEN_BITS | token,
            y: value,
        };
    }
}

/// Writes the head of a line or panic, but for the last number of a panic.
///
/// A software driver pays for each store even where it is not reached, so they are few. Nor is there a
/// loop, which lavapipe cuts short once an invocation has run long.
#[inline(always)]
fn open(slot: u32, token: u32) {
    let (state, settings) = (check_state(), check_settings());
    state.slot = slot;
    *head(slot, 0) = Four {
        x: settings.serial,
        y: settings.shader,
        z: state.x,
        w: state.y,
    };
    *head(slot, 1) = Four {
        x: state.z,
        y: token,
        z: state.first,
        w: state.second,
    };
}

#[inline(always)]
fn head(slot: u32, part: usize) -> &'static mut Four<u32> {
    &mut check_log().heads[3 * (slot as usize - 1) + part]
}

/// Whether a line is wanted, and has room. If so, its holes follow, and then `check_end_line`.
pub fn check_line(token: u32) -> bool {
    let (state, settings) = (check_state(), check_settings());
    let is_chosen = (state.x == settings.x) & (state.y == settings.y) & (state.z == settings.z);
    let mut is_wanted = (state.panic | state.slot == 0) & ((settings.only == 0) | is_chosen);
    if is_wanted {
        let earlier = add(&check_log().counters[LINES_BEGUN], 1);
        is_wanted = earlier < LINES;
        if is_wanted {
            open(earlier + 1, token);
        }
    }
    is_wanted
}

pub fn check_end_line() {
    check_state().slot = 0;
}

/// A panic whose message holds nothing but these numbers. It waits for `check_finish`, since a driver
/// copies this to every index and every sum.
pub fn check_fail(token: u32, first: u32, second: u32, third: u32) {
    let state = check_state();
    if state.panic == 0 {
        (state.panic, state.is_stopped) = (token, true);
        (state.first, state.second, state.third) = (first, second, third);
    }
}

/// Any other panic. If the message is wanted its holes follow, and in any case `check_end_panic`.
pub fn check_panic(token: u32) -> bool {
    let state = check_state();
    state.panic == 0 && {
        state.panic = token;
        check_tell()
    }
}

pub fn check_end_panic() {
    let state = check_state();
    (state.slot, state.is_stopped) = (0, true);
}

/// Only a panic that comes before all so far is worth a slot.
fn check_tell() -> bool {
    let (state, log) = (check_state(), &check_log().counters);
    (state.is_told, state.is_stopped) = (true, false);
    add(&log[PANICKED], 1);
    let mut is_wanted = raise(&log[FIRST_PANICKED], !state.order) <= !state.order;
    if is_wanted {
        let earlier = add(&log[PANICS_BEGUN], 1);
        is_wanted = earlier < PANICS;
        if is_wanted {
            open(LINES + earlier + 1, state.panic);
            head(state.slot, 2).x = state.third;
        }
    }
    is_wanted
}

/// Ends an invocation, or comes before it is discarded.
pub fn check_finish() {
    let state = check_state();
    if (state.panic != 0) & !state.is_told {
        check_tell();
        check_end_panic();
    }
}

/// Whether any invocation of the workgroup has stopped. If so all do, and the others report nothing.
pub fn check_together() -> bool {
    let state = check_state();
    if state.is_stopped {
        store(check_group(), 1);
    }
    let is_over = load_together(check_group()) != 0;
    if is_over & (state.panic == 0) {
        (state.panic, state.is_told, state.is_stopped) = (END, true, true);
    }
    is_over
}

/// Whether a product overflows, which takes more than an operator or two to tell.
pub trait Product {
    fn overflows(self, other: Self) -> bool;
}

macro_rules! products {
    ($($t:ident)*) => {$(
        impl Product for $t {
            fn overflows(self, other: $t) -> bool { self.overflowing_mul(other).1 }
        }
    )*};
}

products!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);
