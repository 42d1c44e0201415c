//! Method lookup, in rustc's order: each dereference of the receiver in turn, by value and then
//! borrowed, inherent methods before those of traits.

use ferroshade_syntax::ast::{self, Ident, Segment, Span, Tag};
use ferroshade_syntax::name::Name;

use super::Checker;
use super::unavailable::is_unavailable;
use crate::resolve::{DefId, InScope};
use crate::typeck::infer::Inference;
use crate::typeck::tree::{ExprId, Kind};
use crate::typeck::{Head, Predicate, Ty};

/// A function or constant that the name may mean.
#[derive(Clone, Copy)]
struct Candidate {
    def: DefId,
    rank: Rank,
    /// The generic parameter whose bound gives the method, which is then its only `Self`.
    bounded: Option<Head>,
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Rank {
    /// In an inherent impl, or in a trait that bounds the generic parameter at this step.
    Inherent,
    Trait,
    /// In a trait that may or may not be in scope.
    Doubtful,
}

/// One way to pass the receiver.
#[derive(Clone, Copy)]
struct Adjustment {
    step: usize,
    borrow: Option<bool>,
}

impl Checker<'_, '_> {
    pub(super) fn method_call(
        &mut self,
        receiver: &ast::Expr,
        method: &Segment,
        args: &[ast::Expr],
        expected: Option<&Ty>,
        span: Span,
    ) -> ExprId {
        let receiver = self.expr(receiver, None);
        let Some((def, outer)) = self.find_method(receiver, method.ident) else {
            method
                .args
                .iter()
                .for_each(|arg| self.types.program.unknown_argument(self.context, arg));
            return self.unknown_call(args, span);
        };
        let callee = self.item(def, outer, method, method.ident.span);
        let Some((inputs, output)) = self.types.call_signature(&self.ty(callee), span, 0) else {
            return self.unknown_call(args, span);
        };
        self.demand(&self.ty(receiver), &inputs[0], span);
        let mut checked = vec![receiver];
        checked.extend(self.arguments(
            &self.ty(callee),
            args,
            &inputs[1..],
            &output,
            expected,
            span,
        ));
        self.add(Kind::Call(callee, checked), output, span)
    }

    /// Picks the method, adjusts the receiver for it, and gives the arguments of its parent.
    fn find_method(&mut self, receiver: ExprId, ident: Ident) -> Option<(DefId, Vec<Ty>)> {
        let span = self.body.exprs[receiver].span;
        if self.ty(receiver).any(&|head| matches!(head, Head::Var(_))) {
            self.types.solve();
        }
        let mut steps = self.deref_steps(&self.ty(receiver), span);
        let derefs = steps.len();
        // rustc calls no method of a float before it knows which, so such a literal needs its suffix.
        self.pin_floats(Some(&steps[derefs - 1]));
        steps[derefs - 1] = self.resolved(&steps[derefs - 1]);
        let last = self.known(&steps[derefs - 1], span);
        if last.is_error() {
            self.note_lost_member(ident);
            return None;
        }
        if last.head == Head::Array {
            steps.push(Ty::new(Head::Slice, vec![last.args[0].clone()]));
        }
        let mut ways = Vec::new();
        for (step, ty) in steps.iter().enumerate() {
            // Before the 2021 edition, an array's `into_iter` is that of a reference to it.
            let edition = || self.types.program.names.edition(self.context.scope);
            if !(ty.head == Head::Array && ident.name == "into_iter" && edition() < 2021) {
                ways.push((Adjustment { step, borrow: None }, ty.clone()));
            }
            ways.extend([false, true].map(|m| {
                (
                    Adjustment {
                        step,
                        borrow: Some(m),
                    },
                    Ty::reference(m, ty.clone()),
                )
            }));
        }
        let (def, way) = self.pick(&steps, &ways, ident, true)?;
        let (Adjustment { step, borrow }, ty) = &ways[way];
        self.dereference(receiver, &steps[1..=(*step).min(derefs - 1)]);
        borrow
            .iter()
            .for_each(|&mutable| self.borrow(receiver, mutable));
        if *step == derefs {
            self.wrap(receiver, Kind::Unsize, ty.clone());
        }
        Some((def, apply(&mut self.types, def, ty, true, ident.span)?))
    }

    /// The function or constant that `ty::segment` means, and the arguments of its parent.
    pub(super) fn find_associated(
        &mut self,
        ty: &Ty,
        segment: &Segment,
    ) -> Option<(DefId, Vec<Ty>)> {
        if ty.is_error() {
            self.note_lost_member(segment.ident);
            return None;
        }
        let way = (
            Adjustment {
                step: 0,
                borrow: None,
            },
            ty.clone(),
        );
        let (def, _) = self.pick(std::slice::from_ref(ty), &[way], segment.ident, false)?;
        Some((
            def,
            apply(&mut self.types, def, ty, false, segment.ident.span)?,
        ))
    }

    /// Notes a member that cannot be looked up before linking: it may belong to any trait in sight.
    pub(super) fn note_lost_member(&mut self, Ident { span, .. }: Ident) {
        self.body.has_errors = true;
        if !self.types.program.names.is_in_message(span) {
            self.find_traits();
        }
    }

    fn find_traits(&mut self) {
        let scope = self.context.scope;
        if self.calls_methods_in.replace(scope) != Some(scope) {
            self.types.program.names.find_traits(scope);
        }
    }

    fn inherent_candidates(&mut self, steps: &[Ty], name: Name) -> Vec<Candidate> {
        let program = &mut *self.types.program;
        let mut candidates = Vec::new();
        for step in steps.iter().filter(|step| {
            matches!(
                step.head,
                Head::Scalar(_) | Head::Adt(_) | Head::Array | Head::Slice | Head::Str
            )
        }) {
            for &def in program.inherent_members(step.head, name).iter() {
                let member = program.names.def(def);
                if program
                    .names
                    .is_visible(member.item.vis, member.scope, self.context.scope)
                {
                    candidates.push(Candidate {
                        def,
                        rank: Rank::Inherent,
                        bounded: None,
                    });
                }
            }
        }
        candidates
    }

    fn trait_candidates(&mut self, steps: &[Ty], name: Name) -> Vec<Candidate> {
        let mut candidates = Vec::new();
        for def in self.types.program.trait_members(name) {
            let Some(of_trait) = self.types.program.names.def(def).parent else {
                continue;
            };
            for step in steps
                .iter()
                .filter(|step| matches!(step.head, Head::Param(_)))
            {
                if self.types.has_bound(step, of_trait) {
                    candidates.push(Candidate {
                        def,
                        rank: Rank::Inherent,
                        bounded: Some(step.head),
                    });
                }
            }
            let holder = self.types.program.names.def(self.context.owner).parent;
            let is_own = holder.is_some_and(|holder| {
                self.types
                    .program
                    .impl_header(holder)
                    .is_some_and(|h| h.of_trait == Some(of_trait))
            });
            let rank = match self
                .types
                .program
                .names
                .trait_in_scope(of_trait, self.context.scope)
            {
                InScope::Yes => Rank::Trait,
                _ if is_own => Rank::Trait,
                InScope::Maybe => Rank::Doubtful,
                InScope::No => continue,
            };
            candidates.push(Candidate {
                def,
                rank,
                bounded: None,
            });
        }
        candidates
    }

    /// The candidates of `rank` that take a receiver of type `ty`.
    fn applicable(
        &mut self,
        candidates: &[Candidate],
        rank: Rank,
        ty: &Ty,
        is_method: bool,
    ) -> Vec<DefId> {
        let mut found = Vec::new();
        for &Candidate { def, bounded, .. } in candidates.iter().filter(|it| it.rank == rank) {
            let applies = self.types.probe(|types| {
                let Some(args) = apply(types, def, ty, is_method, Span::NONE) else {
                    return false;
                };
                bounded.is_none_or(|head| types.shallow(&args[0]).head == head) && types.may_hold()
            });
            if applies && !found.contains(&def) {
                found.push(def);
            }
        }
        found
    }

    /// The member that `ident` means, and the position of the way in which it takes the receiver.
    fn pick(
        &mut self,
        steps: &[Ty],
        ways: &[(Adjustment, Ty)],
        ident: Ident,
        is_method: bool,
    ) -> Option<(DefId, usize)> {
        let mut candidates = self.inherent_candidates(steps, ident.name);
        self.types.is_strict = true;
        // Nothing comes before an inherent method that takes the receiver as it is.
        let first = self.applicable(&candidates, Rank::Inherent, &ways[0].1, is_method);
        self.types.is_strict = false;
        if let [only] = first[..] {
            return Some((only, 0));
        }
        self.find_traits();
        if !self.types.program.names.is_in_message(ident.span) && self.may_be_hidden(steps, ident) {
            return None;
        }
        candidates.extend(self.trait_candidates(steps, ident.name));
        // If no method is left for want of a marker trait, its impl has to be out of sight.
        let found = [true, false].into_iter().find_map(|is_strict| {
            self.types.is_strict = is_strict;
            self.search(&candidates, ways, is_method)
        });
        self.types.is_strict = false;
        match found {
            Some((found, way)) if !self.is_forestalled(found[0], &ways[..=way], ident.name) => {
                self.only_one(&found, ident).map(|def| (def, way))
            }
            _ => {
                self.report_missing(steps, ident);
                None
            }
        }
    }

    /// The first way for which there are candidates, with all that rustc may pick.
    fn search(
        &mut self,
        candidates: &[Candidate],
        ways: &[(Adjustment, Ty)],
        is_method: bool,
    ) -> Option<(Vec<DefId>, usize)> {
        let (mut doubtful, mut first_doubtful) = (Vec::new(), None);
        for (way, (_, ty)) in ways.iter().enumerate() {
            let mut found = self.applicable(candidates, Rank::Inherent, ty, is_method);
            if found.is_empty() {
                found = self.applicable(candidates, Rank::Trait, ty, is_method);
            }
            if !found.is_empty() {
                found.extend(doubtful);
                return Some((found, way));
            }
            for def in self.applicable(candidates, Rank::Doubtful, ty, is_method) {
                first_doubtful.get_or_insert(way);
                if !doubtful.contains(&def) {
                    doubtful.push(def);
                }
            }
        }
        Some((doubtful, first_doubtful?))
    }

    /// Whether rustc calls a method that the library lacks, on one of `ways`, before it finds `def`.
    fn is_forestalled(&mut self, def: DefId, ways: &[(Adjustment, Ty)], name: Name) -> bool {
        let names = &self.types.program.names;
        if names.is_library(def) && name != "to_owned" || !is_unavailable(name) {
            return false;
        }
        // Those two are in traits, so rustc picks them only on an earlier way.
        let is_of_trait = matches!(name, "to_owned" | "to_string");
        let ways = &ways[..ways.len() - usize::from(is_of_trait)];
        ways.iter().any(|(_, ty)| self.takes_unavailable(ty, name))
    }

    /// Whether a procedural macro seems to give one of `steps` an inherent `ident`, which is refused.
    /// Where one might without any sign of it, rustc is to confirm that it does not.
    fn may_be_hidden(&mut self, steps: &[Ty], ident: Ident) -> bool {
        for step in steps {
            let program = &mut *self.types.program;
            let Head::Adt(def) = step.head else { continue };
            if program.names.is_library(def)
                || !program.inherent_members(step.head, ident.name).is_empty()
            {
                continue;
            }
            if let Some(message) = program.names.unseen_method(def, ident.name) {
                self.refuse(ident.span, message);
                return true;
            }
            if step.args.is_empty() && program.names.may_have_unseen_impls(def) {
                program.names.trait_calls.push((def, ident));
            }
        }
        false
    }

    fn only_one(&mut self, found: &[DefId], ident: Ident) -> Option<DefId> {
        if let [first, second, ..] = *found {
            let [first, second] = [first, second].map(|def| self.types.program.display_item(def));
            let remedy = if first == second {
                "add a type annotation"
            } else {
                "call it by one of those paths, or `use` the trait inside the `#[shader]` item"
            };
            self.refuse(
                ident.span,
                format!("cannot tell whether this is `{first}` or `{second}`; {remedy}"),
            );
            return None;
        }
        found.first().copied()
    }

    fn report_missing(&mut self, steps: &[Ty], ident: Ident) {
        let is_unknown = steps
            .iter()
            .any(|step| self.types.deep(step).any(&|head| head == Head::Error));
        self.note_lost_member(ident);
        let (ty, name) = (self.display(&steps[0]), ident.name);
        if self.raw_pointer(&steps[steps.len() - 1]).is_some() {
            self.refuse(ident.span, super::raw::ARITHMETIC);
        } else if is_unavailable(name) || steps.iter().any(|step| step.head == Head::Str) {
            self.refuse(ident.span, format!("a shader cannot call `{name}` on `{ty}`: it needs a heap, addresses or std's handling of text, which a shader lacks; use arrays and loops, or do this on the host"));
        } else if !is_unknown {
            self.doubt(ident.span, format!("a shader sees no `{name}` for `{ty}`; if it is std's, do this on the host, and if a procedural macro writes it, write it by hand"));
        }
    }
}

/// Makes `ty` the receiver of the member `def`, or else its `Self`, and requires what its trait or
/// impl does. Gives the arguments of that trait or impl.
fn apply(
    types: &mut Inference<'_, '_>,
    def: DefId,
    ty: &Ty,
    is_method: bool,
    span: Span,
) -> Option<Vec<Ty>> {
    let member = types.program.names.def(def);
    let parent = member.parent?;
    let is_trait = types.program.names.def(parent).item.tag == Tag::Trait;
    let declared = match types.program.function(def) {
        Some(function) if is_method && function.has_self => {
            types.program.signature(def).inputs[0].clone()
        }
        _ if is_method && types.program.names.refusal(def).is_none() => return None,
        _ if is_trait => Ty::plain(Head::Param(0)),
        _ => types.program.self_type(parent),
    };
    if !matches!(declared.head, Head::Param(_))
        && !matches!(ty.head, Head::Var(_))
        && declared.head != ty.head
    {
        return None;
    }
    let args = types.fresh_list(types.program.param_count(parent));
    let declared = types.normalise(&declared.substitute(&args), span, 0);
    if !types.unify(&declared, ty) || !is_trait && !types.are_sized(parent, &args) {
        return None;
    }
    match is_trait {
        true => types.require(&Predicate::Holds(parent, args.clone().into()), span, 0),
        false => types.require_bounds(parent, &args, span, 0),
    }
    Some(args)
}
