//! A reference into an enum is never used once another invocation has changed the variant, and
//! nothing else about enums is refused.

use ferroshade::cpu::{FailureKind, Options};
use ferroshade::prelude::*;

use crate::support::{failure, line_of};

#[shader]
mod slots {
    use ferroshade::prelude::*;

    #[derive(Clone, Copy, Debug, PartialEq)]
    pub enum Kind {
        A,
        B,
    }

    #[derive(Clone, Copy, Debug, PartialEq)]
    #[repr(u32)]
    pub enum Slot {
        Counts([u32; 2]),
        Kinds([Kind; 2]),
    }

    /// An invocation's own element, and the other's.
    pub fn split<T>(pair: &mut [T; 2], lane: usize) -> (&mut T, &mut T) {
        let [first, second] = pair;
        if lane == 0 {
            (first, second)
        } else {
            (second, first)
        }
    }

    /// Overwrites the other invocation's element while that one waits.
    pub fn meddle<T: Copy>(other: &mut T, next: &T) -> u32 {
        storage_barrier();
        *other = *next;
        storage_barrier();
        1
    }

    pub fn counts(slot: &mut Slot) -> Option<&mut [u32; 2]> {
        match slot {
            Slot::Counts(counts) => Some(counts),
            Slot::Kinds(_) => None,
        }
    }

    pub fn add_later(count: &mut u32, other: &mut Slot, next: &Slot) {
        *count += meddle(other, next);
    }

    pub fn add_first(count: &mut u32, other: &mut Slot, next: &Slot) {
        *count += 1;
        meddle(other, next);
    }

    pub struct Tally<'a> {
        pub count: &'a mut u32,
    }

    impl<'a> Tally<'a> {
        pub fn point_into(&mut self, slot: &'a mut Slot) {
            if let Slot::Counts([count, _]) = slot {
                self.count = count;
            }
        }

        pub fn add_later(&mut self, other: &mut Slot, next: &Slot) {
            *self.count += meddle(other, next);
        }
    }

    pub struct Both<'a> {
        pub slot: &'a mut Slot,
        pub word: &'a mut u32,
    }

    impl Both<'_> {
        pub fn note(&mut self) {
            if let Slot::Counts(counts) = &*self.slot {
                *self.word += counts[0];
            }
        }
    }

    pub trait Tallied {
        fn tally(&mut self) -> Option<Tally<'_>>;
    }

    impl Tallied for Slot {
        fn tally(&mut self) -> Option<Tally<'_>> {
            counts(self).map(|[count, _]| Tally { count })
        }
    }

    /// Its `!` waits, where no call is seen to.
    struct Pause;

    impl core::ops::Not for Pause {
        type Output = ();

        fn not(self) {
            storage_barrier();
        }
    }

    pub fn meddle_with(other: &mut Slot, next: &Slot, wait: impl Fn()) {
        wait();
        *other = *next;
        wait();
    }

    pub fn add_after_a_pause(count: &mut u32, other: &mut Slot, next: &Slot) {
        let () = !Pause;
        *other = *next;
        let () = !Pause;
        *count += 1;
    }
}

use slots::{
    Both, Kind, Slot, Tallied, Tally, add_after_a_pause, add_first, add_later, counts, meddle,
    meddle_with, split,
};

const START: Slot = Slot::Counts([1, 2]);
const SAME: Slot = Slot::Counts([5, 7]);
const CHANGED: Slot = Slot::Kinds([Kind::B; 2]);

/// Makes `run`, which gives the result and the elements of a kernel in which `meddle` leaves `next`.
macro_rules! kernel {
    ($Element:ty, $mine:ident, $other:ident, $next:ident, $body:block) => {
        #[shader]
        #[compute(workgroup_size(2))]
        fn kernel(
            #[builtin(local_invocation_index)] lane: usize,
            #[storage] pair: &mut [$Element; 2],
            #[storage] $next: &$Element,
        ) {
            let ($mine, $other) = split(pair, lane);
            $body
        }
        fn run(start: $Element, next: &$Element, checked: bool) -> Outcome<$Element> {
            let mut pair = [start; 2];
            let bindings = kernel::CpuBindings {
                pair: &mut pair,
                $next: next,
            };
            (
                kernel::cpu_with(bindings, 2, Options::new().checked(checked)),
                pair,
            )
        }
    };
}

type Outcome<T> = (Result<(), ferroshade::Error>, [T; 2]);

/// The run has to stop with the elements as `meddle` left them.
#[track_caller]
fn assert_stopped<T: Copy + PartialEq + std::fmt::Debug>(
    run: fn(T, &T, bool) -> Outcome<T>,
    start: T,
    next: T,
) {
    let (result, pair) = run(start, &next, false);
    let report = failure(result);
    assert_eq!(report.kind(), FailureKind::Unsupported);
    assert!(report.to_string().contains("variant changed"), "{report}");
    assert!(pair.contains(&next) && pair.iter().all(|it| [start, next].contains(it)));
    // The search for races may doubt the code first.
    failure(run(start, &next, true).0);
}

/// Each kernel adds 1 to its first count through a reference that it made before `meddle`.
macro_rules! kept {
    ($mine:ident, $other:ident, $next:ident; $($name:ident $body:block)*) => {$(
        #[test]
        fn $name() {
            kernel!(Slot, $mine, $other, $next, $body);
            let (result, pair) = run(START, &SAME, false);
            assert_eq!((result.ok(), pair), (Some(()), [Slot::Counts([6, 7]); 2]));
            assert_stopped(run, START, CHANGED);
        }
    )*};
}

kept! { mine, other, next;
    a_mutable_reference {
        let mut spare = 0;
        let count = match mine {
            Slot::Counts([count, _]) => count,
            Slot::Kinds(_) => &mut spare,
        };
        meddle(other, next);
        *count += 1;
    }
    a_slice_with_its_length {
        let all = counts(mine).map_or(&mut [][..], |all| &mut all[..1]);
        meddle(other, next);
        all[all.len() - 1] += 1;
    }
    an_option_and_an_arm_with_no_block {
        let all = counts(mine);
        meddle(other, next);
        match all {
            Some([count, _]) => *count += 1,
            None => unreachable!(),
        }
    }
    an_iterator {
        let mut all = counts(mine).into_iter().flatten();
        meddle(other, next);
        *all.next().unwrap() += 1;
    }
    a_closure {
        let all = counts(mine).unwrap();
        let mut add = || all[0] += 1;
        meddle(other, next);
        add();
    }
    a_struct_from_a_trait {
        let tally = mine.tally().unwrap();
        meddle(other, next);
        *tally.count += 1;
    }
    a_struct_that_a_method_points_there {
        let mut spare = 0;
        let mut tally = Tally { count: &mut spare };
        tally.point_into(mine);
        meddle(other, next);
        *tally.count += 1;
    }
    a_variable_that_is_assigned {
        let mut spare = 0;
        let mut count = &mut spare;
        if let Slot::Counts([first, _]) = mine {
            count = first;
        }
        meddle(other, next);
        *count += 1;
    }
    a_variable_that_is_assigned_through_another {
        let mut spare = 0;
        let mut held = (&mut spare,);
        let (ref mut alias,) = held;
        *alias = &mut counts(mine).unwrap()[0];
        meddle(other, next);
        *held.0 += 1;
    }
    a_destructuring_assignment {
        let (mut spare, mut unused) = (0, 0);
        let (mut count, mut second) = (&mut spare, &mut unused);
        *second = *count;
        [count, second] = counts(mine).unwrap().each_mut();
        meddle(other, next);
        *count += *second / 7;
    }
    the_statement_that_waits {
        let all = counts(mine).unwrap();
        all[meddle(other, next) as usize - 1] += 1;
    }
    a_parameter {
        add_later(&mut counts(mine).unwrap()[0], other, next);
    }
    a_struct_as_a_parameter {
        mine.tally().unwrap().add_later(other, next);
    }
    a_parameter_of_a_function_that_is_not_seen_to_wait {
        add_after_a_pause(&mut counts(mine).unwrap()[0], other, next);
    }
    the_condition_of_a_loop {
        let (all, mut round) = (counts(mine).unwrap(), 0);
        while (round == 1 && { all[0] += 1; false }) | true {
            if round == 1 {
                break;
            }
            round += meddle(other, next);
        }
    }
    a_macro {
        macro_rules! add {
            ($all:ident) => { if true { $all[0] += 1; } };
        }
        let all = counts(mine).unwrap();
        meddle(other, next);
        add!(all);
    }
}

/// Each kernel reads through a shared reference that it made before `meddle`.
macro_rules! read {
    ($mine:ident, $other:ident, $next:ident; $($name:ident $body:block)*) => {$(
        #[test]
        fn $name() {
            kernel!(Slot, $mine, $other, $next, $body);
            run(START, &SAME, false).0.unwrap();
            assert_stopped(run, START, CHANGED);
        }
    )*};
}

read! { mine, other, next;
    a_shared_reference {
        let count = if let Slot::Counts([count, _]) = &*mine { count } else { &0 };
        meddle(other, next);
        assert!(*count == 5);
    }
    a_format_string {
        let count = if let Slot::Counts([count, _]) = &*mine { count } else { &0 };
        meddle(other, next);
        println!("{count:>2}");
    }
    a_format_string_in_a_closure {
        let count = if let Slot::Counts([count, _]) = &*mine { count } else { &0 };
        let show = || println!("{count}");
        meddle(other, next);
        show();
    }
}

/// Each kernel is done with its reference by the time that `meddle` changes the variant.
macro_rules! unharmed {
    ($mine:ident, $other:ident, $next:ident; $($name:ident => $left:expr, $body:block)*) => {$(
        #[test]
        fn $name() {
            kernel!(Slot, $mine, $other, $next, $body);
            let (result, pair) = run(START, &CHANGED, false);
            result.unwrap();
            assert_eq!(pair, [$left; 2]);
        }
    )*};
}

unharmed! { mine, other, next;
    a_reference_that_is_dead => CHANGED, {
        let all = counts(mine).unwrap();
        all[0] += 1;
        meddle(other, next);
    }
    a_reference_that_only_an_untaken_branch_uses => CHANGED, {
        let all = counts(mine).unwrap();
        if meddle(other, next) == 0 {
            all[0] = 9;
        }
    }
    a_reference_that_the_callee_is_done_with => CHANGED, {
        let all = counts(mine).unwrap();
        add_first(&mut all[0], other, next);
    }
    a_function_that_is_given_its_barrier => CHANGED, {
        *mine = Slot::Counts([0; 2]);
        meddle_with(other, next, storage_barrier);
    }
    a_variant_that_comes_back => Slot::Counts([4, 3]), {
        let all = counts(mine).unwrap();
        meddle(other, next);
        meddle(other, &Slot::Counts([3, 3]));
        all[0] += 1;
    }
    a_reference_to_the_whole_enum => Slot::Kinds([Kind::A, Kind::B]), {
        let mut all = core::slice::from_mut(mine).iter_mut().zip([0]);
        meddle(other, next);
        if let Some((Slot::Kinds(kinds), index)) = all.next() {
            kinds[index] = Kind::A;
        }
    }
    a_struct_that_looks_inside_each_time => CHANGED, {
        let mut word = 0;
        let mut both = Both { slot: mine, word: &mut word };
        both.note();
        meddle(other, next);
        both.note();
        assert!(word == 1);
    }
    a_new_reference_in_each_round => Slot::Counts([4, 4]), {
        for round in [*next, Slot::Counts([3, 3]), Slot::Counts([3, 3])] {
            let all = counts(mine).into_iter().flatten();
            all.for_each(|count| *count += 1);
            meddle(other, &round);
        }
        for count in counts(mine).into_iter().flatten() {
            *count += 1;
        }
    }
}

#[test]
fn a_niche_has_the_address_and_size_of_its_enum() {
    kernel!(Option<Option<Kind>>, mine, other, next, {
        let inner = mine.as_mut().unwrap();
        meddle(other, next);
        *inner = inner.or(Some(Kind::B));
    });
    let (result, pair) = run(Some(Some(Kind::A)), &Some(None), true);
    assert_eq!((result.ok(), pair), (Some(()), [Some(Some(Kind::B)); 2]));
    assert_stopped(run, Some(Some(Kind::A)), None);
}

#[shader]
mod others {
    use super::slots::{Kind, Slot, counts, meddle, split};
    use ferroshade::prelude::*;

    #[compute(workgroup_size(2))]
    pub fn in_a_loop(
        #[builtin(local_invocation_index)] lane: usize,
        #[workgroup] pair: &mut [Option<[u32; 2]>; 2],
        #[uniform] next: &Option<[u32; 2]>,
    ) {
        let (mine, other) = split(pair, lane);
        let mut counts = mine.insert([1, 2]).iter().chain(&[0]);
        for _ in 0..2 {
            assert!(counts.next() != Some(&2)); // stale
            meddle(other, next);
        }
    }

    #[compute(workgroup_size(2))]
    #[diagnostic_off(subgroup_uniformity)]
    pub fn in_a_subgroup(
        #[builtin(local_invocation_index)] lane: usize,
        #[storage] pair: &mut [Slot; 2],
    ) {
        let (mine, other) = split(pair, lane);
        for count in counts(mine).into_iter().flatten() {
            *count = subgroup_add(100);
            *other = Slot::Kinds([Kind::B; 2]);
        }
    }

    #[fragment]
    pub fn in_a_quad(#[builtin(position)] at: Vec4f, #[storage] pair: &mut [Slot; 2]) -> Vec4f {
        let (mine, other) = split(pair, at.x as usize % 2);
        let all = counts(mine);
        let slope = dpdx(at.x);
        *other = Slot::Kinds([Kind::B; 2]);
        if let Some(all) = all {
            all[0] = 100;
        }
        Vec4f::splat(slope)
    }

    /// Its helpers write, and each write is taken back.
    #[fragment]
    pub fn with_helpers(#[storage] slot: &mut Slot) -> Vec4f {
        if let Slot::Counts(all) = slot {
            all[0] += 100;
        }
        Vec4f::ZERO
    }

    /// What an assertion writes is not seen, and so stays.
    #[fragment]
    pub fn discarded(#[storage] slot: &mut Slot) -> Vec4f {
        discard();
        if let Slot::Counts(all) = slot {
            all[0] += 100;
        }
        assert!(core::mem::replace(slot, Slot::Kinds([Kind::B; 2])) != Slot::Kinds([Kind::A; 2]));
        Vec4f::ZERO
    }

    pub struct Tail<T: ?Sized> {
        pub next: Slot,
        pub slots: T,
    }

    #[bind_group]
    pub struct Group<'a> {
        #[storage]
        pub tail: &'a mut Tail<[Slot]>,
    }

    #[compute(workgroup_size(2))]
    pub fn in_a_group(
        #[builtin(local_invocation_index)] lane: usize,
        #[group(0)] group: &mut Group,
    ) {
        let Tail { next, slots } = group.tail;
        let (mine, other) = split(slots.last_chunk_mut().unwrap(), lane);
        let all = counts(mine).unwrap();
        meddle(other, next);
        all[0] += 1;
    }
}

#[test]
fn the_report_names_the_statement() {
    use others::in_a_loop;
    in_a_loop::cpu(
        in_a_loop::CpuBindings {
            next: &Some([3, 4]),
        },
        2,
    )
    .unwrap();
    let report = failure(in_a_loop::cpu(in_a_loop::CpuBindings { next: &None }, 2));
    let line = line_of(include_str!("enums.rs"), "stale");
    assert!(
        report.to_string().contains(&format!("{}:{line}:", file!())),
        "{report}"
    );
    assert!(report.invocation().is_some());
}

#[test]
fn subgroup_operations_and_derivatives_wait_too() {
    use others::{in_a_quad, in_a_subgroup};
    let pair = &mut [START; 2];
    let report = failure(in_a_subgroup::cpu(in_a_subgroup::CpuBindings { pair }, 2));
    assert_eq!(
        (report.kind(), pair[1]),
        (FailureKind::Unsupported, CHANGED)
    );
    let pair = &mut [START; 2];
    let report = failure(in_a_quad::cpu(in_a_quad::CpuBindings { pair }, [2, 2]));
    assert_eq!(
        (report.kind(), pair[1]),
        (FailureKind::Unsupported, CHANGED)
    );
}

#[test]
fn a_helpers_write_is_not_taken_back_into_another_variant() {
    use others::{discarded, with_helpers};
    let slot = &mut { START };
    with_helpers::cpu(with_helpers::CpuBindings { slot }, [1, 1]).unwrap();
    assert_eq!(*slot, Slot::Counts([101, 2]));
    let report = failure(discarded::cpu(discarded::CpuBindings { slot }, [1, 1]));
    assert_eq!((report.kind(), *slot), (FailureKind::Unsupported, CHANGED));
}

#[test]
fn a_bind_group_and_a_struct_that_ends_in_a_slice() {
    use others::{Group, Tail, in_a_group};
    let run = |next| {
        let mut tail = Tail {
            next,
            slots: [START; 3],
        };
        let group = &mut Group { tail: &mut tail };
        (
            in_a_group::cpu(in_a_group::CpuBindings { group }, 2).is_ok(),
            tail.slots[2],
        )
    };
    assert_eq!(run(SAME), (true, Slot::Counts([6, 7])));
    assert_eq!(run(CHANGED), (false, CHANGED));
}
