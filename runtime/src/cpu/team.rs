//! Runs invocations that wait for each other: a workgroup, or a quad of fragments.
//!
//! Each runs on a fiber until it calls for a [`Meeting`]. The order is fixed, so a run repeats.

use std::cell::{Cell, RefCell};
use std::ops::Range;
use std::rc::Rc;

use ferroshade_std::__private::neighbours::{Bits, Gathered, HELPER, HOST, Host, Meeting, Purpose};

use super::claims::Ledger;
use super::panics::{self, Panic};
use super::raw::{self, Fiber, Stack};
use super::variants::Walks;
use super::watch::{self, Watch};
use super::{Failure, FailureKind, Invocation, Options, Place};

pub(super) const UNIFORM_LOAD: &str = "workgroup_uniform_load";

/// The least stack on which a panic can print a backtrace.
const MIN_STACK_SIZE: usize = 256 << 10;

thread_local! {
    /// Where the running invocation made a reference to shared memory that cannot be renewed.
    pub(super) static HELD_AT: Cell<Option<Place>> = const { Cell::new(None) };
    /// Where it made one in a value with a destructor, which no end can be seen of.
    pub(super) static PINNED_AT: Cell<Option<Place>> = const { Cell::new(None) };
    /// Whether a twin has taken the barriers of `workgroup_uniform_load` upon itself.
    pub(super) static SKIPS_BARRIERS: Cell<bool> = const { Cell::new(false) };
    static REQUEST: Cell<Option<Meeting>> = const { Cell::new(None) };
    static REPLY: Cell<Option<Gathered>> = const { Cell::new(None) };
    /// Stacks cost system calls to make, so a thread keeps those of its last size.
    static STACKS: RefCell<(usize, Vec<Stack>)> = const { RefCell::new((0, Vec::new())) };
}

/// The [`Host`] of every dispatch.
pub(super) fn meet(meeting: Meeting) -> Option<Gathered> {
    if SKIPS_BARRIERS.get() && meeting.name == UNIFORM_LOAD {
        return None;
    }
    if meeting.purpose == Purpose::Discard {
        HELPER.set(true);
        // Under a hold, the writes that follow cannot be taken back. The scheduler reports that.
        HELD_AT.get()?;
    }
    REQUEST.set(Some(meeting));
    raw::suspend();
    REPLY.take()
}

/// The state of this thread while it runs a dispatch. The outer state comes back on drop.
pub(super) struct Session {
    stack_size: usize,
    outer: (Option<Host>, bool, [Option<Place>; 2], Option<Watch>),
}

/// The invocations to run together.
pub(super) struct Team<'a> {
    pub(super) index: u32,
    pub(super) len: usize,
    pub(super) subgroup_size: usize,
    /// Whether a member is a helper from the start.
    pub(super) is_helper: &'a dyn Fn(usize) -> bool,
    /// Names an invocation, given the index of its team and its own.
    pub(super) identify: &'a dyn Fn(u32, u32) -> Invocation,
    pub(super) body: &'a dyn Fn(usize),
    /// Given if the shared memory has an enum with fields.
    pub(super) walks: Walks<'a>,
}

struct Member<'a> {
    fiber: Option<Fiber<'a>>,
    state: State,
    is_helper: bool,
    ledger: Option<Ledger>,
}

enum State {
    Ready(Option<Gathered>),
    Waiting(Meeting),
    Finished,
    /// A helper that panicked, which matters only if the others go on to need it.
    Lost(Panic),
}

impl Session {
    pub(super) fn new(options: Options, watch: Option<Watch>) -> Self {
        Self::start(options, Some(meet), watch)
    }

    /// For invocations that run on the caller's stack, and so cannot wait.
    pub(super) fn alone() -> Self {
        Self::start(Options::new(), None, None)
    }

    fn start(options: Options, host: Option<Host>, watch: Option<Watch>) -> Self {
        panics::install_hook();
        Self {
            stack_size: options.stack_size.clamp(MIN_STACK_SIZE, usize::MAX / 2),
            outer: (
                HOST.replace(host),
                HELPER.replace(false),
                [HELD_AT.take(), PINNED_AT.take()],
                watch::replace(watch),
            ),
        }
    }

    /// Runs a team to its end. `finish` hears of each member that ends and is not a helper.
    pub(super) fn run(
        &self,
        team: &Team<'_>,
        finish: &mut dyn FnMut(usize),
    ) -> Result<(), Failure> {
        watch::with(|watch| watch.start_team(team.index, team.len));
        let member = |index| Member {
            fiber: None,
            state: State::Ready(None),
            is_helper: (team.is_helper)(index),
            ledger: team.walks.map(|_| Ledger::default()),
        };
        let mut run = Run {
            session: self,
            team,
            members: (0..team.len).map(member).collect(),
            last: 0,
        };
        let result = run.complete();
        // The last to run may still hold references, so it is unwound before any other is.
        for index in std::iter::once(run.last).chain(0..team.len) {
            self.recycle(run.members[index].fiber.take());
        }
        SKIPS_BARRIERS.set(false);
        HELPER.set(false);
        result?;
        let members = run.members.iter().enumerate();
        members
            .filter(|(_, member)| !member.is_helper)
            .for_each(|(index, _)| finish(index));
        team.verdict(true)
    }

    fn stack(&self) -> Result<Stack, Failure> {
        let kept = STACKS.with_borrow_mut(|(size, stacks)| {
            if std::mem::replace(size, self.stack_size) != self.stack_size {
                stacks.clear();
            }
            stacks.pop()
        });
        kept.map_or_else(|| Stack::new(self.stack_size), Ok).map_err(|error| {
            let message = format!(
                "this run needs a stack for each invocation that waits for others, and cannot have one of {} bytes: {error}",
                self.stack_size
            );
            Failure::new(FailureKind::Unsupported, message)
        })
    }

    fn recycle(&self, fiber: Option<Fiber<'_>>) {
        if let Some(stack) = fiber.and_then(Fiber::into_stack) {
            STACKS.with_borrow_mut(|(size, stacks)| {
                if *size == self.stack_size {
                    stacks.push(stack);
                }
            });
        }
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        let (host, is_helper, [held_at, pinned_at], watch) = &mut self.outer;
        HOST.set(*host);
        HELPER.set(*is_helper);
        HELD_AT.set(*held_at);
        PINNED_AT.set(*pinned_at);
        watch::replace(watch.take());
    }
}

impl Team<'_> {
    fn invocation(&self, member: usize) -> Invocation {
        (self.identify)(self.index, member as u32)
    }

    /// `failure` as that of `member`, unless there is a race, which is the likelier cause.
    fn blame(&self, failure: Failure, member: usize) -> Failure {
        let race = self.verdict(false).err();
        race.unwrap_or_else(|| failure.by(self.invocation(member)))
    }

    fn verdict(&self, is_last_chance: bool) -> Result<(), Failure> {
        let found = watch::with(|watch| watch.verdict(is_last_chance, self.identify));
        found.flatten().map_or(Ok(()), Err)
    }
}

impl Member<'_> {
    fn meeting(&self) -> Option<&Meeting> {
        match &self.state {
            State::Waiting(meeting) => Some(meeting),
            _ => None,
        }
    }

    fn is_waiting(&self) -> bool {
        self.meeting().is_some()
    }

    fn offer(&self) -> Option<Bits> {
        match self.meeting()?.purpose {
            Purpose::Exchange(bits) => Some(bits),
            _ => None,
        }
    }
}

struct Run<'a> {
    session: &'a Session,
    team: &'a Team<'a>,
    members: Vec<Member<'a>>,
    last: usize,
}

impl Run<'_> {
    fn complete(&mut self) -> Result<(), Failure> {
        let &Team {
            len, subgroup_size, ..
        } = self.team;
        loop {
            for start in (0..len).step_by(subgroup_size) {
                let subgroup = start..len.min(start + subgroup_size);
                loop {
                    subgroup
                        .clone()
                        .try_for_each(|member| self.resume(member))?;
                    if !self.exchange(subgroup.clone())? {
                        break;
                    }
                }
            }
            if !self.pass_barrier()? {
                return Ok(());
            }
        }
    }

    /// Runs a member, if it is ready, until it waits or ends.
    fn resume(&mut self, index: usize) -> Result<(), Failure> {
        let (team, member) = (self.team, &mut self.members[index]);
        let State::Ready(reply) = &mut member.state else {
            return Ok(());
        };
        let blame = |failure| team.blame(failure, index);
        if let Some((ledger, walks)) = member.ledger.as_ref().zip(team.walks) {
            ledger.come_back(walks).map_err(blame)?;
        }
        let fiber = match &mut member.fiber {
            Some(fiber) => fiber,
            none => none.insert(Fiber::new(self.session.stack()?, move || {
                (team.body)(index)
            })),
        };
        self.last = index;
        REPLY.set(reply.take());
        HELPER.set(member.is_helper);
        watch::with(|watch| watch.switch_to(index));
        let outcome = Ledger::during(&mut member.ledger, || panics::catch(|| fiber.resume()));
        let held_at = HELD_AT.get().or(PINNED_AT.take());
        member.is_helper = HELPER.get();
        member.state = match (outcome, REQUEST.take()) {
            (Ok(_), Some(meeting)) => State::Waiting(meeting),
            (Ok(_), None) => State::Finished,
            (Err(panic), _) if member.is_helper => State::Lost(panic),
            (Err(panic), _) => return Err(blame(panic.by(team.invocation(index)))),
        };
        if let Some((meeting, place)) = member.meeting().zip(held_at) {
            return Err(held(meeting, place, team.invocation(index)));
        }
        if let Some((ledger, walks)) = member.ledger.as_ref().zip(team.walks) {
            ledger.leave(walks).map_err(blame)?;
        }
        if !member.is_waiting() {
            self.session.recycle(member.fiber.take());
        }
        if !watch::is_watching() {
            return Ok(());
        }
        watch::with(|watch| watch.undo(team.walks));
        team.verdict(false)
    }

    /// Shows each other's values to the members of a subgroup that wait for them, if any do.
    fn exchange(&mut self, subgroup: Range<usize>) -> Result<bool, Failure> {
        let offers = |index: &usize| self.members[*index].offer().is_some();
        let Some(first) = subgroup.clone().find(offers) else {
            return Ok(false);
        };
        (subgroup.clone().filter(offers)).try_for_each(|other| self.agree(first, other))?;
        let members = &mut self.members[subgroup.clone()];
        let values: Rc<[Option<Bits>]> = members.iter().map(Member::offer).collect();
        for (lane, member) in members.iter_mut().enumerate() {
            let reply = values[lane].map(|_| Gathered {
                lane,
                values: Rc::clone(&values),
            });
            match std::mem::replace(&mut member.state, State::Finished) {
                State::Lost(panic) => {
                    return Err(panic.by(self.team.invocation(subgroup.start + lane)));
                }
                _ if reply.is_some() => member.state = State::Ready(reply),
                state => member.state = state,
            }
        }
        Ok(true)
    }

    /// Lets the team go on from the barrier that it waits at, if it does.
    fn pass_barrier(&mut self) -> Result<bool, Failure> {
        let Some(first) = self.members.iter().position(Member::is_waiting) else {
            return Ok(false);
        };
        (0..self.members.len()).try_for_each(|other| self.agree(first, other))?;
        if let Some(Purpose::Barrier(space)) = self.members[first].meeting().map(|m| m.purpose) {
            watch::with(|watch| watch.pass_barrier(space));
        }
        for member in &mut self.members {
            member.state = State::Ready(None);
        }
        Ok(true)
    }

    /// Makes sure that two members wait at the same call.
    fn agree(&self, first: usize, other: usize) -> Result<(), Failure> {
        let call = |index: usize| self.members[index].meeting().map(|m| (m.name, m.location));
        let is_same = match (call(first), call(other)) {
            (Some(a), Some(b)) => (std::ptr::eq(a.0, b.0) && std::ptr::eq(a.1, b.1)) || a == b,
            _ => false,
        };
        if is_same {
            return Ok(());
        }
        let [one, another] = [first, other].map(|index| {
            let invocation = self.team.invocation(index);
            match call(index) {
                Some((name, location)) => format!("{invocation} waits in `{name}` at {location}"),
                None => format!("{invocation} has returned"),
            }
        });
        let message =
            format!("invocations that have to make a call together did not\n  {one}\n  {another}");
        self.team.verdict(false)?;
        Err(Failure::new(FailureKind::Divergence, message).by(self.team.invocation(other)))
    }
}

fn held(meeting: &Meeting, place: Place, invocation: Invocation) -> Failure {
    let Meeting { name, location, .. } = meeting;
    let message = format!(
        "the CPU cannot run `{name}` at {location} for {invocation}, because the expression at {place} is still borrowing shared memory\n\
        help: make the call in a statement of its own, and pass shared memory to it only through the parameters of functions and methods"
    );
    Failure::new(FailureKind::Unsupported, message).by(invocation)
}
