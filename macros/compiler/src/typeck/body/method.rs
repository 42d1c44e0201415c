//! Method lookup, in rustc's order: each dereference of the receiver in turn, by value and then
//! borrowed, inherent methods before those of traits.

use ferroshade_syntax::ast::{self, Ident, Segment, Span, Tag};
use ferroshade_syntax::name::Name;

use super::Checker;
use crate::resolve::{DefId, InScope, Origin};
use crate::typeck::infer::Inference;
use crate::typeck::tree::{ExprId, Kind};
use crate::typeck::{Head, Predicate, Ty};

/// Methods of std's that need what a GPU lacks. Any other that we do not find is most likely
/// misspelt, which rustc reports better.
#[rustfmt::skip]
const HOST_METHODS: &[Name] = &[
    "as_ptr", "as_mut_ptr", "as_ptr_range", "collect", "concat", "extend", "fmt", "from_be_bytes",
    "from_le_bytes", "from_ne_bytes", "from_iter", "from_str", "from_str_radix", "get_unchecked",
    "get_unchecked_mut", "hash", "into_vec", "join", "parse", "partition", "repeat", "to_be_bytes",
    "to_le_bytes", "to_ne_bytes", "to_int_unchecked", "to_owned", "to_string", "to_vec", "unzip",
    "unwrap_unchecked", "align_to", "element_offset", "chars", "bytes", "as_bytes",
];

/// A function or constant that the name may mean.
#[derive(Clone, Copy)]
struct Candidate {
    def: DefId,
    rank: Rank,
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
        checked.extend(self.arguments(args, &inputs[1..], &output, expected, span));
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
        let last = self.known(&steps[derefs - 1], span);
        if last.is_error() {
            self.note_lost_member(ident.name);
            return None;
        }
        if last.head == Head::Array {
            steps.push(Ty::new(Head::Slice, vec![last.args[0].clone()]));
        }
        let mut ways = Vec::new();
        for (step, ty) in steps.iter().enumerate() {
            ways.push((Adjustment { step, borrow: None }, ty.clone()));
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
            self.note_lost_member(segment.ident.name);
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
    pub(super) fn note_lost_member(&mut self, name: Name) {
        self.body.has_errors = true;
        let program = &mut *self.types.program;
        program
            .names
            .need_imported_traits(self.context.scope, self.context.owner, true);
        for member in program.trait_members(name) {
            program.names.record_use(self.context.owner, member);
        }
    }

    fn inherent_candidates(&mut self, steps: &[Ty], name: Name) -> Vec<Candidate> {
        let program = &mut *self.types.program;
        let mut candidates = Vec::new();
        for step in steps.iter().filter(|step| {
            matches!(
                step.head,
                Head::Scalar(_) | Head::Adt(_) | Head::Array | Head::Slice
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
            let bounds_a_step = |predicate: &Predicate| matches!(predicate, Predicate::Holds(bound, args) if *bound == of_trait && matches!(args[0].head, Head::Param(_)) && steps.contains(&args[0]));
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
                _ if self.types.environment.iter().any(bounds_a_step) => Rank::Inherent,
                InScope::Yes => Rank::Trait,
                _ if is_own => Rank::Trait,
                InScope::Maybe => Rank::Doubtful,
                InScope::No => continue,
            };
            candidates.push(Candidate { def, rank });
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
        let of_rank = candidates
            .iter()
            .filter(|candidate| candidate.rank == rank)
            .map(|candidate| candidate.def);
        of_rank
            .filter(|&def| {
                self.types.probe(|types| {
                    apply(types, def, ty, is_method, Span::NONE).is_some() && types.may_hold()
                })
            })
            .collect()
    }

    fn pick(
        &mut self,
        steps: &[Ty],
        ways: &[(Adjustment, Ty)],
        ident: Ident,
        is_method: bool,
    ) -> Option<(DefId, usize)> {
        let mut candidates = self.inherent_candidates(steps, ident.name);
        // Nothing comes before an inherent method that takes the receiver as it is.
        if let [only] = self.applicable(&candidates, Rank::Inherent, &ways[0].1, is_method)[..] {
            return Some((only, 0));
        }
        if self.calls_methods_in.replace(self.context.scope) != Some(self.context.scope) {
            self.types.program.names.need_imported_traits(
                self.context.scope,
                self.context.owner,
                false,
            );
        }
        self.note_trait_call(steps, ident);
        candidates.extend(self.trait_candidates(steps, ident.name));
        let mut doubtful: Option<(Vec<DefId>, usize)> = None;
        for (way, (_, ty)) in ways.iter().enumerate() {
            let mut found = self.applicable(&candidates, Rank::Inherent, ty, is_method);
            if found.is_empty() {
                found = self.applicable(&candidates, Rank::Trait, ty, is_method);
            }
            if !found.is_empty() {
                found.extend(doubtful.into_iter().flat_map(|(earlier, _)| earlier));
                return self.only_one(&found, ident).map(|def| (def, way));
            }
            let found = self.applicable(&candidates, Rank::Doubtful, ty, is_method);
            let (earlier, _) = doubtful.get_or_insert((Vec::new(), way));
            earlier.extend(
                found
                    .into_iter()
                    .filter(|def| !earlier.contains(def))
                    .collect::<Vec<_>>(),
            );
            doubtful = doubtful.filter(|(earlier, _)| !earlier.is_empty());
        }
        match doubtful {
            Some((found, way)) => self.only_one(&found, ident).map(|def| (def, way)),
            None => {
                self.report_missing(steps, ident);
                None
            }
        }
    }

    /// Notes each of the user's types for which no inherent `ident` is in sight, to be confirmed.
    fn note_trait_call(&mut self, steps: &[Ty], ident: Ident) {
        let program = &mut *self.types.program;
        for step in steps.iter().filter(|step| step.args.is_empty()) {
            if let Head::Adt(def) = step.head
                && program.names.origin(self.context.scope) == Origin::Unit(0)
                && !program.names.is_library(def)
                && program.inherent_members(step.head, ident.name).is_empty()
            {
                program.names.trait_calls.push((def, ident));
            }
        }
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
        self.note_lost_member(ident.name);
        let (ty, name) = (self.display(&steps[0]), ident.name);
        if HOST_METHODS.contains(&name) || steps.iter().any(|step| step.head == Head::Str) {
            self.refuse(ident.span, format!("a shader cannot call `{name}` on `{ty}`: it needs a heap, text, bytes or pointers, which a GPU lacks; use arrays and loops, or do this on the host"));
        } else if !is_unknown {
            self.doubt(ident.span, format!("the shader has no `{name}` for `{ty}`; if it is yours, put its impl in the `#[shader]` module of the type, or `use` its trait inside the `#[shader]` item"));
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
        _ if is_method && member.item.tag != Tag::RefusedValue => return None,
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
    if !types.unify(&declared, ty) {
        return None;
    }
    match is_trait {
        true => types.require(&Predicate::Holds(parent, args.clone().into()), span, 0),
        false => types.require_bounds(parent, &args, span, 0),
    }
    Some(args)
}
