//! What each closure holds, by the rules of the Rust reference under "Closure types".
//!
//! Rust captures places, not variables, and all else may be assigned anew while the closure lives.
//! So each captured place gets a variable of its own in the closure. For a place behind a reference,
//! that is the last reference on the way to it.

use std::ops::Range;

use ferroshade_syntax::ast::Span;

use super::Checker;
use super::uses::{Mode, Place, Step, Summary, Use, Walker};
use crate::typeck::tree::{Body, Callee, Capture, Expr, ExprId, Kind, Local, LocalId, Site};
use crate::typeck::{Head, Ty};

/// The traits that a call tries in turn, and what each does with the callee.
pub(super) const CALL_TRAITS: [(&str, Mode); 3] = [
    ("ops::Fn", Mode::Read),
    ("ops::FnMut", Mode::Change),
    ("ops::FnOnce", Mode::Move),
];

/// A closure whose body has been checked.
pub(super) struct Checked {
    pub id: usize,
    /// How many variables there were before it.
    pub first_local: LocalId,
    pub exprs: Range<ExprId>,
    pub span: Span,
    /// What a call does with it, if a bound said that where it was made.
    pub call: Option<Mode>,
}

/// How a closure holds a place. See [`Capture`].
#[derive(Clone, Copy, Default)]
struct Holding {
    is_changed: bool,
    is_taken: bool,
    is_borrowed: bool,
}

impl Checker<'_, '_> {
    /// Fills in the captures and the callees of a body whose types are all known.
    pub(super) fn find_captures(&mut self, body: &mut Body) {
        let mut summaries = vec![Summary::default(); body.closures.len()];
        // A closure ends after those that it holds or calls.
        let closures = std::mem::take(&mut self.closures);
        for (position, closure) in closures.iter().enumerate() {
            let mut walker = Walker {
                checker: self,
                body,
                summaries: &summaries,
                first_local: closure.first_local,
                uses: Vec::new(),
            };
            walker.value(body.closures[closure.id].body);
            let mut uses = walker.uses;
            let is_around = |other: &Checked| other.exprs.start <= closure.exprs.start;
            if !body.closures[closure.id].moves && !closures[position + 1..].iter().any(is_around) {
                widen_reads(&mut uses);
            }
            summaries[closure.id] = self.capture_all(body, closure, uses, &summaries);
        }
        for expr in &body.exprs {
            let Kind::Call(callee, _) = expr.kind else {
                continue;
            };
            let ty = &body.exprs[callee].ty;
            let taken = match self.call_mode(ty, &summaries) {
                Mode::Change => Callee::Changed,
                Mode::Move if self.is_copy(ty, &summaries) => Callee::Copied,
                _ => continue,
            };
            body.callees.insert(callee, taken);
        }
    }

    /// What a call does with a callee of type `ty`.
    pub(super) fn call_mode(&mut self, ty: &Ty, summaries: &[Summary]) -> Mode {
        match ty.head {
            Head::Closure(_, id) => summaries[id as usize].call.unwrap_or(Mode::Change),
            Head::Param(_) | Head::Assoc(_) | Head::Opaque(..) => {
                let found = CALL_TRAITS.into_iter().find(|(path, _)| {
                    let def = self.types.program.language_item(path);
                    self.types.has_bound(ty, def)
                });
                found.map_or(Mode::Move, |found| found.1)
            }
            _ => Mode::Read,
        }
    }

    fn capture_all(
        &mut self,
        body: &mut Body,
        closure: &Checked,
        uses: Vec<Use>,
        summaries: &[Summary],
    ) -> Summary {
        let moves = body.closures[closure.id].moves;
        let (mentions, uses): (Vec<Use>, Vec<Use>) = uses
            .into_iter()
            .partition(|used| used.mode == Mode::Mention);
        let mut summary = Summary {
            uses: Vec::new(),
            call: Some(Mode::Read),
            is_copy: true,
        };
        // Before the 2021 edition it holds whole variables, which shows when it is cloned.
        let is_whole = moves && self.types.program.names.edition(self.context.scope) < 2021;
        for place in outermost(&uses, moves, is_whole) {
            let inside: Vec<&Use> = uses.iter().filter(|u| u.place.is_within(&place)).collect();
            // What is behind a further reference is not part of the place itself.
            let is_part =
                |used: &&&Use| !used.place.steps[place.steps.len()..].contains(&Step::Deref);
            let has = |mode| inside.iter().filter(is_part).any(|used| used.mode == mode);
            let last_deref = place.steps.iter().rposition(|&step| step == Step::Deref);
            let is_changed = has(Mode::Change) && last_deref.is_none();
            let mut is_taken = moves || has(Mode::Move) && last_deref.is_none();
            if is_taken && is_changed && !moves && self.may_be_copies(&inside) {
                self.check_changed_move(body, closure, place.root);
                is_taken = false;
            }
            let held = place.prefix(last_deref.unwrap_or(place.steps.len()));
            let sites = inside
                .iter()
                .map(|used| used.place.stations[held.steps.len()].1);
            let holding = Holding {
                is_changed,
                is_taken,
                is_borrowed: !is_taken && last_deref.is_none(),
            };
            let mut outer = hold(body, closure.id, &held, sites.flatten(), holding);
            for (&step, station) in place
                .steps
                .iter()
                .zip(&place.stations[1..])
                .skip(held.steps.len())
            {
                outer = outer.then(step, station.0.clone(), None);
            }
            let is_copy = self.is_copy(place.ty(), summaries);
            let mode = match is_taken {
                true if !is_copy => Mode::Move,
                false if has(Mode::Change) => Mode::Change,
                _ => Mode::Read,
            };
            summary.is_copy &= mode == Mode::Read;
            let most = inside.iter().map(|used| used.mode).max();
            if most == Some(Mode::Change) && mode == Mode::Read && !is_taken {
                summary.is_copy = false;
                let (place, mode) = (outer.behind(), Mode::Change);
                summary.uses.push(Use { place, mode });
            }
            summary.uses.push(Use { place: outer, mode });
            summary.call = summary.call.max(most);
        }
        summary.call = closure.call.or(summary.call);
        // A pattern or `..` that takes a place apart is lowered from the whole.
        for Use { place, mode } in mentions {
            let mut sites = place.stations.iter().filter_map(|station| station.1);
            if !sites.any(|site| body.parts.contains_key(&site)) {
                let place = hold(
                    body,
                    closure.id,
                    &place.prefix(0),
                    [].into_iter(),
                    Holding::default(),
                );
                summary.uses.push(Use { place, mode });
            }
        }
        summary
    }

    /// Whether a value of type `ty` is `Copy`, as far as the shader sees.
    pub(super) fn is_copy(&mut self, ty: &Ty, summaries: &[Summary]) -> bool {
        let is_unique =
            |head| matches!(head, Head::Closure(_, id) if !summaries[id as usize].is_copy);
        let copy = self.types.program.language_item("marker::Copy");
        ty.head == Head::Ref(false) || !ty.any(&is_unique) && !self.types.lacks(copy, ty)
    }

    /// Whether all that `uses` move could have a `Copy` impl out of the shader's sight.
    fn may_be_copies(&self, uses: &[&Use]) -> bool {
        let names = &self.types.program.names;
        let is_users = |head| matches!(head, Head::Adt(def) if !names.is_library(def));
        let mut moved = uses.iter().filter(|used| used.mode == Mode::Move);
        moved.all(|used| used.place.ty().any(&is_users))
    }

    /// A closure seems to move what it also changes. If the type has a `Copy` impl out of the
    /// shader's sight, it borrows instead, so this refuses the code in which the two would differ.
    fn check_changed_move(&mut self, body: &Body, closure: &Checked, local: LocalId) {
        let is_of_local = |mut place: ExprId| loop {
            match body.exprs[place].kind {
                Kind::Field(base, _) => place = base,
                Kind::Local(named) => return named == local,
                _ => return false,
            }
        };
        let own = Head::Closure(self.context.owner, closure.id as u32);
        let holds_closure = |ty: &Ty| ty.any(&|head| head == own);
        let differs = body.opaques.iter().any(holds_closure)
            || body
                .exprs
                .iter()
                .enumerate()
                .any(|(id, expr)| match expr.kind {
                    Kind::Assign(None, place, _) => {
                        is_of_local(place) && !closure.exprs.contains(&id)
                            || holds_closure(&body.exprs[place].ty)
                    }
                    Kind::Closure => holds_closure(&expr.ty.args[1]),
                    _ => false,
                });
        if differs {
            let name = body.locals[local].name;
            let message = format!(
                "a shader cannot tell whether this closure borrows `{name}` or moves it; write `move` if it moves it, or else derive `Copy` below `#[shader]`"
            );
            self.refuse(closure.span, message);
        }
    }
}

/// Makes a closure that only reads fields of a variable capture all of it. No value can tell the two
/// apart, unless a closure around this one holds only a part, and a small struct is passed by value
/// where an array in it would need a pointer.
fn widen_reads(uses: &mut [Use]) {
    let needs_more =
        |used: &&Use| used.mode > Mode::Read || used.place.steps.contains(&Step::Deref);
    let precise: Vec<LocalId> = uses
        .iter()
        .filter(needs_more)
        .map(|used| used.place.root)
        .collect();
    for used in uses
        .iter_mut()
        .filter(|used| !precise.contains(&used.place.root))
    {
        used.place = used.place.prefix(0);
    }
}

/// The places that a closure with `uses` captures: of those that overlap, only the outermost. A
/// `move` closure takes the first reference on the way to a place.
fn outermost(uses: &[Use], moves: bool, is_whole: bool) -> Vec<Place> {
    let mut places: Vec<Place> = Vec::new();
    for Use { place, .. } in uses {
        let first_deref = place.steps.iter().position(|&step| step == Step::Deref);
        let length = first_deref.filter(|_| moves).unwrap_or(place.steps.len());
        let place = place.prefix(if is_whole { 0 } else { length });
        if !places.iter().any(|known| place.is_within(known)) {
            places.retain(|known| !known.is_within(&place));
            places.push(place);
        }
    }
    places
}

/// Makes `closure` hold `place`, which it names at `sites`. Gives the place as the code that makes
/// the closure names it.
fn hold(
    body: &mut Body,
    closure: usize,
    place: &Place,
    sites: impl Iterator<Item = Site>,
    holding: Holding,
) -> Place {
    let is_same =
        |known: &&Capture| known.root == place.root && is_at(body, known.source, &place.steps);
    let known = body.closures[closure]
        .captures
        .iter()
        .find(is_same)
        .copied();
    let capture = known.unwrap_or_else(|| {
        let local = match place.steps.is_empty() {
            true => place.root,
            false => {
                let ty = place.ty().clone();
                body.locals.push(Local {
                    ty,
                    ..body.locals[place.root]
                });
                body.locals.len() - 1
            }
        };
        let capture = Capture {
            local,
            root: place.root,
            source: add_exprs(body, place),
            is_changed: holding.is_changed && body.locals[place.root].is_assigned,
            is_taken: holding.is_taken,
            is_borrowed: holding.is_borrowed,
        };
        body.closures[closure].captures.push(capture);
        capture
    });
    if !place.steps.is_empty() {
        body.parts.extend(sites.map(|site| (site, capture.local)));
    }
    let mut outer = place.clone();
    for (station, expr) in outer
        .stations
        .iter_mut()
        .rev()
        .zip((0..=capture.source).rev())
    {
        station.1 = Some(Site::Expr(expr));
    }
    outer
}

/// Adds an expression for `place`, each of its parts just before it.
fn add_exprs(body: &mut Body, place: &Place) -> ExprId {
    for (position, (ty, _)) in place.stations.iter().enumerate() {
        let kind = match position.checked_sub(1).map(|last| place.steps[last]) {
            None => Kind::Local(place.root),
            Some(Step::Field(field)) => Kind::Field(body.exprs.len() - 1, field),
            Some(Step::Deref) => Kind::Deref(body.exprs.len() - 1),
        };
        let (ty, span) = (ty.clone(), Span::NONE);
        body.exprs.push(Expr { kind, ty, span });
    }
    body.exprs.len() - 1
}

/// Whether `expr` takes `steps` from a variable.
fn is_at(body: &Body, expr: ExprId, steps: &[Step]) -> bool {
    match (&body.exprs[expr].kind, steps) {
        (Kind::Local(_), []) => true,
        (Kind::Field(base, field), [rest @ .., Step::Field(last)]) if field == last => {
            is_at(body, *base, rest)
        }
        (Kind::Deref(base), [rest @ .., Step::Deref]) => is_at(body, *base, rest),
        _ => false,
    }
}
