//! Questions about concrete types, which later passes ask as they instantiate generic code.

use ferroshade_syntax::ast::{Span, Tag};
use ferroshade_syntax::name::Map;

use super::infer::Inference;
use super::solve::{Outcome, Reason};
use super::{Args, Head, Program, Ty};
use crate::resolve::{DefId, Namespace};

#[derive(Default)]
pub(super) struct Cache {
    normalised: Map<Ty, Ty>,
    instances: Map<(DefId, Args), Option<(DefId, Args)>>,
}

impl Program<'_> {
    /// The concrete type that `ty` is for the generic arguments `args`.
    pub fn concrete(&mut self, ty: &Ty, args: &[Ty]) -> Ty {
        if ty.args.is_empty() && !matches!(ty.head, Head::Param(_) | Head::Opaque(..)) {
            return ty.clone();
        }
        let ty = ty.substitute(args);
        if !ty.any(&|head| matches!(head, Head::Assoc(_) | Head::Opaque(..))) {
            return ty;
        }
        if let Some(known) = self.instances.normalised.get(&ty) {
            return known.clone();
        }
        // A recursive `impl Trait` finds this.
        self.instances.normalised.insert(ty.clone(), Ty::ERROR);
        let mut inference = Inference::new(self);
        inference.reveals = true;
        let normalised = inference.normalise(&ty, Span::NONE, 0);
        inference.solve();
        let normalised = inference.deep(&normalised);
        let normalised = if normalised.any(&|head| matches!(head, Head::Var(_))) {
            Ty::ERROR
        } else {
            normalised
        };
        self.instances.normalised.insert(ty, normalised.clone());
        normalised
    }

    /// The definition that is run for the function or constant `def`: for a member of a trait,
    /// that of the impl if it has one. `None` if the language itself implements the trait.
    pub fn instance(&mut self, def: DefId, args: &Args) -> Option<(DefId, Args)> {
        let found = self.select_instance(def, args)?;
        (found.0 == def || self.reach(found.0, Span::NONE)).then_some(found)
    }

    /// Notes that the code at `span`, or else that which is being lowered, leads to the member `def` of
    /// an impl. Gives whether a shader can use that.
    pub fn reach(&mut self, def: DefId, span: Span) -> bool {
        let span = if span.is_none() { self.site } else { span };
        self.names.record_use(span, def);
        let refusal = self.names.refusal(def);
        refusal
            .into_iter()
            .for_each(|message| self.errors.refuse(span, message));
        refusal.is_none()
    }

    fn select_instance(&mut self, def: DefId, args: &Args) -> Option<(DefId, Args)> {
        let member = self.names.def(def);
        let Some(of_trait) = member
            .parent
            .filter(|&parent| self.names.def(parent).item.tag == Tag::Trait)
        else {
            return Some((def, args.clone()));
        };
        let key = (def, args.clone());
        if let Some(known) = self.instances.instances.get(&key) {
            return known.clone();
        }
        let (trait_args, own_args) = args.split_at(self.param_count(of_trait));
        let (is_marker, all) = (self.marker(of_trait).is_some(), trait_args.to_vec().into());
        let mut inference = Inference::new(self);
        inference.reveals = true;
        let outcome = match is_marker {
            true => inference.select_impl(of_trait, &trait_args[0], &all, Span::NONE, 0),
            false => inference.select(of_trait, &all, Span::NONE, 0),
        };
        let found = match outcome {
            Outcome::Yes(Reason::Impl(of, impl_args)) => {
                inference.solve();
                let all: Vec<Ty> = impl_args
                    .iter()
                    .chain(own_args)
                    .map(|arg| inference.deep(arg))
                    .collect();
                let overriding = self.names.member(of, member.item.name, Namespace::Value);
                Some(overriding.map_or(key.clone(), |overriding| (overriding, all.into())))
            }
            _ => None,
        };
        self.instances.instances.insert(key, found.clone());
        found
    }

    /// The type behind an `impl Trait` in the result of the function `def`.
    pub(super) fn reveal(&mut self, def: DefId, position: u32, args: &Args) -> Ty {
        let Some((instance, instance_args)) = self.instance(def, args) else {
            return Ty::ERROR;
        };
        if instance == def {
            let hidden = self
                .body(def)
                .and_then(|body| body.opaques.get(position as usize).cloned());
            return hidden.map_or(Ty::ERROR, |hidden| self.concrete(&hidden, args));
        }
        // The impl's result has the shape of the trait's, with a type in the place of each opaque one.
        let (declared, actual) = (self.signature(def), self.signature(instance));
        let actual = self.concrete(&actual.output, &instance_args);
        let wanted = Head::Opaque(def, position);
        if let Some(found) = counterpart(&declared.output, &actual, wanted) {
            return found;
        }
        for predicate in declared.opaques.iter().flatten() {
            if let super::Predicate::Equals(assoc, of, value) = predicate
                && value.any(&|head| head == wanted)
            {
                let actual = self.concrete(&Ty::new(Head::Assoc(*assoc), of.clone()), args);
                return counterpart(value, &actual, wanted).unwrap_or(Ty::ERROR);
            }
        }
        Ty::ERROR
    }
}

/// The part of `actual` that stands where `declared` has the head `wanted`.
fn counterpart(declared: &Ty, actual: &Ty, wanted: Head) -> Option<Ty> {
    if declared.head == wanted {
        return Some(actual.clone());
    }
    let mut pairs = declared
        .args
        .iter()
        .zip(actual.args.iter())
        .filter(|_| declared.head == actual.head);
    pairs.find_map(|(declared, actual)| counterpart(declared, actual, wanted))
}
