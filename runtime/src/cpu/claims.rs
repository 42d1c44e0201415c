//! Keeps an invocation from using a reference into an enum whose variant another has changed.
//!
//! [`super::raw`] has the argument. All of this is idle unless the dispatch shares such an enum.

use std::cell::{Cell, RefCell};
use std::panic::Location;
use std::rc::{Rc, Weak};

use super::hooks::Reference;
use super::variants::{Target, Variant, Walker};
use super::{Failure, FailureKind, Place, raw};

thread_local! {
    /// Whether there is a [`RUNNING`]. Every twin asks, so it has to be quick.
    static IS_FOLLOWING: Cell<bool> = const { Cell::new(false) };
    static RUNNING: RefCell<Option<Ledger>> = const { RefCell::new(None) };
}

/// The claims of one invocation.
#[derive(Default)]
pub(super) struct Ledger {
    frames: Vec<Weak<RefCell<Frame>>>,
    /// Where it was about to use a stale reference.
    stopped_at: Option<Place>,
}

/// The claims of one call of a twin, each of which has a number.
struct Frame {
    claims: Vec<Claim>,
    /// The claims that running statements need.
    needs: Vec<Need>,
    classes: usize,
}

/// All that the references in one variable may lead to.
#[derive(Clone)]
struct Claim {
    loans: Vec<Rc<Loan>>,
    /// Variables of one class may refer to each other, so that what goes into one goes into all.
    class: usize,
}

struct Need {
    statement: u32,
    claim: usize,
    location: Place,
}

/// Memory that a reference may lead to, and the variants that it relies on.
struct Loan {
    target: Target,
    /// As they were when the invocation last waited and the reference was good.
    variants: RefCell<Vec<Variant>>,
    is_stale: Cell<bool>,
}

impl Loan {
    fn new(target: Target) -> Rc<Self> {
        Rc::new(Self {
            target,
            variants: RefCell::default(),
            is_stale: Cell::new(false),
        })
    }
}

impl Claim {
    fn is_stale(&self) -> bool {
        self.loans.iter().any(|loan| loan.is_stale.get())
    }
}

impl Frame {
    fn set(&mut self, claim: usize, loans: Vec<Rc<Loan>>) {
        self.classes += 1;
        let class = self.classes;
        self.claims[claim] = Claim { loans, class };
    }

    fn derive(&mut self, claim: usize, copied: &[usize], shared: &[usize], descends: bool) {
        let mut loans: Vec<Rc<Loan>> = Vec::new();
        let sources = copied.iter().chain(shared);
        for loan in sources.flat_map(|&source| &self.claims[source].loans) {
            let mut target = loan.target.clone();
            target.is_any_part |= descends;
            let is_same = |known: &Rc<Loan>| {
                known.target == target && !known.is_stale.get() && !loan.is_stale.get()
            };
            if loans
                .iter()
                .any(|known| Rc::ptr_eq(known, loan) || is_same(known))
            {
                continue;
            }
            loans.push(match loan.is_stale.get() || target == loan.target {
                true => Rc::clone(loan),
                false => Loan::new(target),
            });
        }
        let class_of = |&source: &usize| self.claims[source].class;
        let classes: Vec<usize> = shared.iter().map(class_of).collect();
        self.set(claim, loans);
        let joined = self.claims[claim].clone();
        for other in &mut self.claims {
            if classes.contains(&other.class) {
                other.clone_from(&joined);
            }
        }
    }
}

/// What a twin tells of its variables that may refer to shared memory.
pub struct Claims(Option<Rc<RefCell<Frame>>>);

/// The time for which a statement needs some claims.
pub struct Needs<'a>(&'a Claims, u32);

impl Claims {
    /// Starts `count` claims. Each may be on any memory, but on no enum that the caller does not
    /// answer for, as befits a parameter that does not show what it refers to.
    #[inline]
    #[must_use]
    pub fn new(count: usize) -> Self {
        Self(IS_FOLLOWING.get().then(|| Self::open(count, false)))
    }

    /// For a twin that tells nothing. As long as this exists, it needs every enum to stay as it is.
    #[inline]
    #[track_caller]
    #[must_use]
    pub fn everything() -> Self {
        let claims = Self(IS_FOLLOWING.get().then(|| Self::open(1, true)));
        std::mem::forget(claims.need(0, &[0]));
        claims
    }

    fn open(count: usize, is_any_part: bool) -> Rc<RefCell<Frame>> {
        let loans = vec![Loan::new(Target::everything(is_any_part))];
        let claim = |class| Claim {
            loans: loans.clone(),
            class,
        };
        let frame = Rc::new(RefCell::new(Frame {
            claims: (0..count).map(claim).collect(),
            needs: Vec::new(),
            classes: count,
        }));
        Ledger::with(|ledger| {
            ledger.frames.retain(|frame| frame.strong_count() > 0);
            ledger.frames.push(Rc::downgrade(&frame));
        });
        frame
    }

    #[inline]
    fn with(&self, change: impl FnOnce(&mut Frame)) {
        if let Some(frame) = &self.0 {
            change(&mut frame.borrow_mut());
        }
    }

    /// The variable with this claim has just become `reference`.
    #[inline]
    pub fn exact(&self, claim: usize, reference: &impl Reference) {
        self.with(|frame| {
            let loan = reference.target().map(Target::of).map(Loan::new);
            frame.set(claim, loan.into_iter().collect());
        });
    }

    /// The variable with this claim is about to be made from others, or from any part of what they
    /// refer to if it `descends`. Those that are `shared` may be changed in the same way.
    #[inline]
    pub fn derive(&self, claim: usize, copied: &[usize], shared: &[usize], descends: bool) {
        self.with(|frame| frame.derive(claim, copied, shared, descends));
    }

    /// A statement is about to use the variables with these claims. If one of them is stale, or goes
    /// stale while the statement waits, the invocation never goes on.
    #[inline]
    #[track_caller]
    #[must_use]
    pub fn need(&self, statement: u32, claims: &[usize]) -> Needs<'_> {
        let (location, mut is_stale) = (Location::caller(), false);
        self.with(|frame| {
            is_stale = claims.iter().any(|&claim| frame.claims[claim].is_stale());
            let need = |&claim: &usize| Need {
                statement,
                claim,
                location,
            };
            frame.needs.extend(claims.iter().map(need));
        });
        if is_stale {
            stop(location);
        }
        Needs(self, statement)
    }

    /// With `value` evaluated, the statement has made its last use of these claims.
    #[inline]
    pub fn done<T>(&self, statement: u32, claims: &[usize], value: T) -> T {
        let is_done = |need: &Need| need.statement == statement && claims.contains(&need.claim);
        self.with(|frame| frame.needs.retain(|need| !is_done(need)));
        value
    }
}

impl Needs<'_> {
    /// The statement is over.
    #[inline]
    pub fn end(self) {}
}

impl Drop for Needs<'_> {
    #[inline]
    fn drop(&mut self) {
        let Self(claims, statement) = *self;
        claims.with(|frame| frame.needs.retain(|need| need.statement != statement));
    }
}

#[cold]
fn stop(location: Place) -> ! {
    Ledger::with(|ledger| ledger.stopped_at = Some(location));
    raw::suspend();
    unreachable!("an invocation that has stopped is only unwound")
}

impl Ledger {
    fn with(change: impl FnOnce(&mut Self)) {
        RUNNING.with_borrow_mut(|ledger| ledger.as_mut().map(change));
    }

    /// Runs the invocation that has this ledger, or that needs none.
    #[inline]
    pub(super) fn during<T>(ledger: &mut Option<Self>, run: impl FnOnce() -> T) -> T {
        if ledger.is_none() && !IS_FOLLOWING.get() {
            return run();
        }
        let mut swap = || {
            IS_FOLLOWING.set(ledger.is_some());
            *ledger = RUNNING.replace(ledger.take());
        };
        swap();
        let result = run();
        swap();
        result
    }

    fn frames(&self) -> impl Iterator<Item = Rc<RefCell<Frame>>> {
        self.frames.iter().filter_map(Weak::upgrade)
    }

    /// Each loan once.
    fn loans(&self) -> Vec<Rc<Loan>> {
        let mut loans = Vec::new();
        for frame in self.frames() {
            let claims = &frame.borrow().claims;
            loans.extend(claims.iter().flat_map(|claim| &claim.loans).cloned());
        }
        loans.sort_unstable_by_key(Rc::as_ptr);
        loans.dedup_by(|a, b| Rc::ptr_eq(a, b));
        loans
    }

    /// Notes the variants that the invocation relies on as it leaves off.
    pub(super) fn leave(&self, memory: &dyn Fn(&mut Walker)) -> Result<(), Failure> {
        if let Some(location) = self.stopped_at {
            return Err(stale(location));
        }
        for loan in self.loans().iter().filter(|loan| !loan.is_stale.get()) {
            let walker = Walker::run(memory, &loan.target);
            if let Some(name) = walker.unknown {
                let message = format!(
                    "the CPU cannot follow the enums in shared memory, because `{name}` is not what a buffer could hold\n\
                    help: give it a type that implements `ferroshade::Contents`"
                );
                return Err(Failure::new(FailureKind::Unsupported, message));
            }
            loan.variants.replace(walker.variants);
        }
        Ok(())
    }

    /// Finds what has gone stale since. The invocation must not go on if that fails.
    pub(super) fn come_back(&self, memory: &dyn Fn(&mut Walker)) -> Result<(), Failure> {
        for loan in self.loans() {
            let before = loan.variants.borrow();
            if !before.is_empty() {
                let mut now = Walker::run(memory, &loan.target).variants.into_iter();
                let is_kept = before.iter().all(|old| now.any(|new| new == *old));
                loan.is_stale.set(!is_kept);
            }
        }
        self.frames().try_for_each(|frame| {
            let frame = frame.borrow();
            let is_stale = |need: &&Need| frame.claims[need.claim].is_stale();
            let need = frame.needs.iter().rfind(is_stale);
            need.map_or(Ok(()), |need| Err(stale(need.location)))
        })
    }
}

fn stale(location: Place) -> Failure {
    let message = format!(
        "the CPU cannot run the code at {location}, because it may use a reference into an enum whose variant changed while the invocation waited\n\
        help: match on the enum again after waiting, or copy the value out of it before"
    );
    Failure::new(FailureKind::Unsupported, message)
}
