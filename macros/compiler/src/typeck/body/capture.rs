//! What a closure without `move` nevertheless holds by value.
//!
//! A closure is lowered with a reference to each variable that it changes. Rust captures places, not
//! variables: what a closure moves out of, and a reference that it only follows, can be assigned anew
//! while the closure lives. Such a place needs a copy from the time when the closure is made.

use super::Checker;
use super::uses::{Mention, Mode, Use, Users};
use crate::typeck::tree::{Body, Capture, ExprId, Kind, Local, LocalId};
use crate::typeck::{Head, Ty};

impl Checker<'_, '_> {
    /// Completes the captures of a body whose types are all known.
    pub(super) fn refine_captures(&mut self, body: &mut Body) {
        let (mut mentions, mut users) = (std::mem::take(&mut self.mentions), None);
        for mention in &mut mentions {
            // A coercion takes the place of its operand.
            while let Kind::Deref(inner) | Kind::Borrow(_, inner) | Kind::Unsize(inner) =
                body.exprs[mention.root].kind
            {
                (mention.root, mention.expr) = (inner, inner);
            }
        }
        // A closure comes after those around it, and so finds the parts that they have taken.
        for closure in 0..body.closures.len() {
            for position in 0..body.closures[closure].captures.len() {
                let Capture {
                    local, is_changed, ..
                } = body.closures[closure].captures[position];
                let head = body.locals[local].ty.head;
                let is_plain = matches!(head, Head::Scalar(_) | Head::Ref(_));
                if body.closures[closure].moves || is_plain {
                    continue;
                }
                let users = users.get_or_insert_with(|| Users::of(body));
                let uses = self.uses(body, users, &mentions, closure, local);
                if !is_changed {
                    let takes = |used: &Use| !matches!(used.mode, Mode::Read | Mode::Change);
                    body.closures[closure].captures[position].is_taken = uses.iter().any(takes);
                    continue;
                }
                for place in taken_places(&uses) {
                    if uses.iter().any(|used| used.may_change(place)) {
                        self.check_changed_move(body, &mentions, closure, local);
                    } else if place.is_empty() {
                        body.closures[closure].captures[position].is_taken = true;
                    } else {
                        self.take_part(body, &mut mentions, closure, place, &uses);
                    }
                }
            }
        }
    }

    /// A closure seems to move what it also changes. If the type has a `Copy` impl out of the
    /// shader's sight, it borrows instead, so this refuses the code in which the two would differ.
    fn check_changed_move(
        &mut self,
        body: &Body,
        mentions: &[Mention],
        closure: usize,
        local: LocalId,
    ) {
        let is_inside = |root: ExprId| {
            mentions
                .iter()
                .any(|mention| mention.root == root && mention.closures.contains(&closure))
        };
        let is_outer_place = |mut place: ExprId| loop {
            match body.exprs[place].kind {
                Kind::Field(base, _) => place = base,
                Kind::Local(named) => return named == local && !is_inside(place),
                _ => return false,
            }
        };
        let own = Head::Closure(self.context.owner, closure as u32);
        let holds_closure = |ty: &Ty| ty.any(&|head| head == own);
        let differs = body.opaques.iter().any(holds_closure)
            || body.exprs.iter().any(|expr| match expr.kind {
                Kind::Assign(None, place, _) => {
                    is_outer_place(place) || holds_closure(&body.exprs[place].ty)
                }
                Kind::Closure => holds_closure(&expr.ty.args[1]),
                _ => false,
            });
        if differs {
            let (name, made) = (
                body.locals[local].name,
                body.exprs.iter().find(|expr| expr.ty.head == own),
            );
            let message = format!(
                "a shader cannot tell whether this closure borrows `{name}` or moves it; write `move` if it moves it, or else derive `Copy` below `#[shader]`"
            );
            self.refuse(
                made.map_or(body.locals[local].span, |made| made.span),
                message,
            );
        }
    }

    /// Gives the field at `place` a variable of its own within `closure`.
    fn take_part(
        &mut self,
        body: &mut Body,
        mentions: &mut [Mention],
        closure: usize,
        place: &[u32],
        uses: &[Use],
    ) {
        let part = body.locals.len();
        for used in uses.iter().filter(|used| used.path.starts_with(place)) {
            let mention = &mut mentions[used.mention];
            let Some(&expr) = used.exprs.get(place.len()) else {
                let name = body.locals[mention.local].name;
                let message = format!(
                    "a closure that changes `{name}` cannot also take it apart with this pattern or `..`; name the field, as in `{name}.field`"
                );
                self.refuse(body.exprs[mention.root].span, message);
                return;
            };
            if body.locals.len() == part {
                body.locals.push(Local {
                    ty: body.exprs[expr].ty.clone(),
                    is_assigned: false,
                    ..body.locals[mention.local]
                });
            }
            // Only a `move` closure further in can change the part, and then it is its own copy.
            let (inward, mut is_changed) = (mention.closures.iter().rev(), false);
            for &id in inward.skip_while(|&&id| id != closure) {
                is_changed |= body.closures[id].moves;
                let captures = &mut body.closures[id].captures;
                match captures.iter_mut().find(|capture| capture.local == part) {
                    Some(known) => known.is_changed |= is_changed,
                    None => captures.push(Capture {
                        local: part,
                        is_changed,
                        is_taken: id == closure,
                        source: (id == closure).then_some(expr),
                    }),
                }
            }
            body.parts.insert(expr, part);
            (mention.local, mention.expr) = (part, expr);
        }
    }
}

/// The places that are held by value. Rust captures only the outermost of those that overlap.
fn taken_places(uses: &[Use]) -> Vec<&[u32]> {
    let mut places: Vec<&[u32]> = Vec::new();
    for used in uses {
        let around = || {
            uses.iter()
                .filter(|other| used.path.starts_with(&other.path))
        };
        let place = match used.mode {
            Mode::Move => around()
                .map(|other| &other.path)
                .min_by_key(|path| path.len()),
            Mode::Follow if around().all(|other| other.mode == Mode::Follow) => Some(&used.path),
            _ => None,
        };
        places.extend(
            place
                .map(Vec::as_slice)
                .filter(|place| !places.contains(place)),
        );
    }
    places
}
