//! The trait solver: which bound or impl makes a predicate hold.

use ferroshade_syntax::ast::Span;

use super::impls::Header;
use super::infer::{Inference, Obligation};
use super::{Args, Head, Predicate, Scalar, Ty};
use crate::resolve::{DefId, Namespace, Origin};

/// How deep impls may rest on other impls.
const MAX_DEPTH: u32 = 96;

/// Why a trait is implemented.
pub enum Reason {
    /// A bound says so.
    Bound,
    /// This impl, with these generic arguments.
    Impl(DefId, Args),
    /// It is a closure or function that is called, and this is its output.
    Callable(Ty),
    /// The language provides it, or a type is erroneous.
    BuiltIn,
}

/// The answer to whether a predicate holds.
pub enum Outcome<T> {
    Yes(T),
    /// More has to be inferred first.
    Unknown,
    No,
}

impl Inference<'_, '_> {
    /// Requires `predicate`, whose types may be not yet normalised.
    pub fn require(&mut self, predicate: &Predicate, span: Span, depth: u32) {
        let predicate = predicate.map(|ty| self.normalise(ty, span, depth));
        self.pending.push(Obligation {
            predicate,
            span,
            depth,
            waiting_for: Vec::new(),
        });
    }

    /// Requires the bounds that `def` itself declares.
    pub fn require_bounds(&mut self, def: DefId, args: &[Ty], span: Span, depth: u32) {
        for predicate in self.program.predicates(def).iter() {
            self.require(&predicate.substitute(args), span, depth);
        }
    }

    /// The associated type `def` for `args`, or a variable that will become it.
    pub fn project(&mut self, def: DefId, args: Args, span: Span, depth: u32) -> Ty {
        if let Outcome::Yes(ty) = self.projected(def, &args, span, depth) {
            return ty;
        }
        let ty = self.fresh();
        let predicate = Predicate::Equals(def, args, ty.clone());
        self.pending.push(Obligation {
            predicate,
            span,
            depth,
            waiting_for: Vec::new(),
        });
        ty
    }

    /// Discharges obligations until none can make progress.
    pub fn solve(&mut self) {
        let mut progress = true;
        while progress {
            progress = false;
            let mut waiting = Vec::new();
            while !self.pending.is_empty() {
                for mut obligation in std::mem::take(&mut self.pending) {
                    let is_stuck = !obligation.waiting_for.is_empty()
                        && !obligation.waiting_for.iter().any(|&id| self.is_bound(id));
                    match if is_stuck {
                        Outcome::Unknown
                    } else {
                        self.attempt(&obligation)
                    } {
                        Outcome::Yes(()) => progress = true,
                        Outcome::No => self.failed.push(obligation),
                        Outcome::Unknown if is_stuck => waiting.push(obligation),
                        Outcome::Unknown => {
                            obligation.waiting_for.clear();
                            obligation.predicate.args().iter().for_each(|arg| {
                                self.variables_in(arg, &mut obligation.waiting_for)
                            });
                            waiting.push(obligation);
                        }
                    }
                }
            }
            progress &= !waiting.is_empty();
            self.pending = waiting;
        }
    }

    /// Whether the obligations pending within a probe may all hold.
    pub fn may_hold(&mut self) -> bool {
        self.solve();
        self.failed.is_empty()
    }

    fn attempt(&mut self, obligation: &Obligation) -> Outcome<()> {
        let &Obligation { span, depth, .. } = obligation;
        match &obligation.predicate {
            Predicate::Holds(def, args) => match self.select(*def, args, span, depth) {
                Outcome::Yes(_) => Outcome::Yes(()),
                Outcome::Unknown => Outcome::Unknown,
                Outcome::No => Outcome::No,
            },
            Predicate::Equals(def, args, wanted) => match self.projected(*def, args, span, depth) {
                Outcome::Yes(ty) if self.unify(&ty, wanted) => Outcome::Yes(()),
                Outcome::Unknown => Outcome::Unknown,
                _ => Outcome::No,
            },
        }
    }

    fn projected(&mut self, def: DefId, args: &Args, span: Span, depth: u32) -> Outcome<Ty> {
        let member = self.program.names.def(def);
        let Some(of_trait) = member.parent else {
            return Outcome::No;
        };
        if args.iter().any(|arg| self.shallow(arg).is_error()) {
            return Outcome::Yes(Ty::ERROR);
        }
        let subject = self.shallow(&args[0]);
        if self.is_unknown(&subject) {
            return Outcome::Unknown;
        }
        let (of_args, own) = args.split_at(args.len() - self.program.own_params(def).1.len());
        let of_args = match own {
            [] => args.clone(),
            _ => of_args.to_vec().into(),
        };
        let reason = match self.select(of_trait, &of_args, span, depth) {
            Outcome::Yes(reason) => reason,
            Outcome::Unknown => return Outcome::Unknown,
            Outcome::No => return Outcome::No,
        };
        Outcome::Yes(match reason {
            Reason::Callable(output) => output,
            Reason::BuiltIn => Ty::ERROR,
            Reason::Impl(of, impl_args) => {
                match self
                    .program
                    .names
                    .member(of, member.item.name, Namespace::Type)
                {
                    Some(value) => {
                        self.program.reach(value, span);
                        let all = [&impl_args[..], own].concat();
                        let ty = self.program.aliased(value).substitute(&all);
                        self.normalise(&ty, span, depth + 1)
                    }
                    None => Ty::ERROR,
                }
            }
            Reason::Bound => {
                let stated = self
                    .bounds_on(&subject, def, span, depth)
                    .into_iter()
                    .find_map(|bound| match bound {
                        Predicate::Equals(_, stated, value) if self.unify_all(&stated, args) => {
                            Some(value)
                        }
                        _ => None,
                    });
                let rigid = Ty::new(Head::Assoc(def), args.clone());
                match stated {
                    Some(value) if value != rigid => self.normalise(&value, span, depth + 1),
                    _ => rigid,
                }
            }
        })
    }

    /// The predicates about the trait or associated type `def` that the environment or the
    /// declaration of `subject` grants.
    pub fn bounds_on(
        &mut self,
        subject: &Ty,
        def: DefId,
        span: Span,
        depth: u32,
    ) -> Vec<Predicate> {
        let is_about = |predicate: &&Predicate| matches!(predicate, Predicate::Holds(of, _) | Predicate::Equals(of, ..) if *of == def);
        let mut granted: Vec<Predicate> =
            self.environment.iter().filter(is_about).cloned().collect();
        let declared = match subject.head {
            Head::Assoc(assoc) => self.program.bounds_of(assoc).to_vec(),
            Head::Opaque(of, position) => {
                self.program.signature(of).opaques[position as usize].clone()
            }
            _ => return granted,
        };
        let mut implied = Vec::new();
        declared
            .into_iter()
            .for_each(|predicate| self.program.elaborate(predicate, &mut implied));
        for predicate in implied.iter().filter(is_about) {
            let mut predicate = predicate.substitute(&subject.args);
            let (Predicate::Holds(_, args) | Predicate::Equals(_, args, _)) = &mut predicate;
            *args = args.map(|arg| {
                if arg.head == subject.head {
                    arg.clone()
                } else {
                    self.normalise(arg, span, depth + 1)
                }
            });
            granted.push(predicate);
        }
        granted
    }

    /// Picks the one reason for which `args[0]: def<args[1..]>` holds, and infers from it.
    pub fn select(&mut self, def: DefId, args: &Args, span: Span, depth: u32) -> Outcome<Reason> {
        let subject = self.shallow(&args[0]);
        if args.iter().any(|arg| self.shallow(arg).is_error()) {
            return Outcome::Yes(Reason::BuiltIn);
        }
        if depth > MAX_DEPTH {
            return Outcome::No;
        }
        if self.is_unknown(&subject) {
            return Outcome::Unknown;
        }
        let mut bounds: Vec<Args> = Vec::new();
        for bound in self.bounds_on(&subject, def, span, depth) {
            let stated = bound.args().map(|arg| self.deep(arg));
            if !bounds.contains(&stated) && self.probe(|this| this.unify_all(&stated, args)) {
                bounds.push(stated);
            }
        }
        // As in rustc, a bound on concrete types alone does not hide the impls.
        let is_generic = |stated: &Args| {
            stated
                .iter()
                .any(|ty| ty.any(&|head| matches!(head, Head::Param(_) | Head::Opaque(..))))
        };
        bounds.retain(is_generic);
        match bounds.as_slice() {
            [only] if self.unify_all(only, args) => return Outcome::Yes(Reason::Bound),
            [] => {}
            _ => return Outcome::Unknown,
        }
        if let Some(outcome) = self.built_in(def, &subject, args, span, depth) {
            return outcome;
        }
        self.select_impl(def, &subject, args, span, depth)
    }

    pub(super) fn select_impl(
        &mut self,
        def: DefId,
        subject: &Ty,
        args: &Args,
        span: Span,
        depth: u32,
    ) -> Outcome<Reason> {
        let (mut adts, mut is_open) = (Vec::new(), false);
        args.iter()
            .for_each(|arg| self.local_types(arg, &mut adts, &mut is_open));
        let mut all = self.program.impls_of(def, subject.head, &adts);
        let matching = |this: &Self, header: &Header| this.may_match(&header.args, args);
        // An argument that is not known yet may turn out to be a type of any crate.
        if is_open && adts.is_empty() && all.iter().filter(|it| matching(self, it)).nth(1).is_none()
        {
            let name = match subject.head {
                Head::Adt(adt) => Some(self.program.names.def(adt).item.name),
                _ => subject.as_scalar().map(Scalar::name),
            };
            self.program.names.find_open_impls(def, name, self.scope);
            all = self.program.impls_of(def, subject.head, &adts);
        }
        let mut candidates = Vec::from_iter(all.iter().filter(|header| matching(self, header)));
        if candidates.len() > 1 {
            let shape = |arg: &Ty| match self.is_unknown(&self.shallow(arg)) {
                true => Ty::plain(Head::Hole),
                false => self.deep(arg),
            };
            let goal = (def, args.map(shape));
            // An impl for `(A, B)` asks the same of `A`. While that is unknown, this would have no end.
            if goal.1.iter().any(|arg| arg.head == Head::Hole) && self.choosing.contains(&goal) {
                return Outcome::Unknown;
            }
            self.choosing.push(goal);
            candidates = self.applying(&candidates, args, span, depth);
            // Impls cannot overlap, so where a marker is all that one lacks, it does not apply.
            if candidates.len() > 1 && !self.is_strict {
                let sure = self.strictly(|this| this.applying(&candidates, args, span, depth));
                if !sure.is_empty() {
                    candidates = sure;
                }
            }
            self.choosing.pop();
        }
        match candidates.as_slice() {
            [] => Outcome::No,
            [only] => match self.apply_impl(only, args, span, depth) {
                Some(impl_args) => Outcome::Yes(Reason::Impl(only.def, impl_args)),
                None => Outcome::No,
            },
            _ => Outcome::Unknown,
        }
    }

    /// Adds to `adts` the type outside the libraries that `ty` is or refers to, which is what lets
    /// its crate have an impl for it. Notes whether it may still become one.
    fn local_types(&self, ty: &Ty, adts: &mut Vec<DefId>, is_open: &mut bool) {
        let ty = self.shallow(ty);
        match ty.head {
            Head::Ref(_) => self.local_types(&ty.args[0], adts, is_open),
            Head::Adt(adt) if !self.program.names.is_library(adt) => adts.push(adt),
            _ => *is_open |= self.is_unknown(&ty),
        }
    }

    /// The impls among `headers` that may hold for `args`.
    fn applying<'h>(
        &mut self,
        headers: &[&'h Header],
        args: &Args,
        span: Span,
        depth: u32,
    ) -> Vec<&'h Header> {
        let mut headers = headers.to_vec();
        headers.retain(|header| {
            self.probe(|this| {
                this.apply_impl(header, args, span, depth).is_some() && this.may_hold()
            })
        });
        headers
    }

    /// A quick comparison of heads that rules most impls out.
    fn may_match(&self, mut patterns: &[Ty], mut types: &[Ty]) -> bool {
        while let ([pattern, other_patterns @ ..], [ty, other_types @ ..]) = (patterns, types) {
            (patterns, types) = (other_patterns, other_types);
            if matches!(pattern.head, Head::Param(_) | Head::Assoc(_)) {
                continue;
            }
            let ty = self.shallow(ty);
            let matches = match ty.head {
                Head::Error => true,
                Head::Var(id) => self.admits(id, pattern.head),
                head => head == pattern.head && self.may_match(&pattern.args, &ty.args),
            };
            if !matches {
                return false;
            }
        }
        patterns.is_empty() && types.is_empty()
    }

    /// Unifies the header with `args` and requires the impl's bounds. Gives its generic arguments.
    pub fn apply_impl(
        &mut self,
        header: &Header,
        args: &[Ty],
        span: Span,
        depth: u32,
    ) -> Option<Args> {
        let impl_args: Args = self.fresh_list(self.program.param_count(header.def)).into();
        let stated = self.normalise_all(&header.args.substitute(&impl_args), span, depth + 1);
        let fits = self.unify_all(&stated, args) && self.are_sized(header.def, &impl_args);
        fits.then(|| {
            self.require_bounds(header.def, &impl_args, span, depth + 1);
            impl_args
        })
    }

    /// Whether `args` have a slice only where `def` or its parent says `?Sized`.
    pub fn are_sized(&self, def: DefId, args: &[Ty]) -> bool {
        let (first, params) = self.program.own_params(def);
        let is_unsized = |arg| matches!(self.shallow(arg).head, Head::Slice | Head::Str);
        let mut pairs = params.iter().zip(&args[first..]);
        pairs.all(|(param, arg)| param.may_be_unsized || !is_unsized(arg))
            && (self.program.names.def(def).parent)
                .is_none_or(|parent| self.are_sized(parent, args))
    }

    /// Whether `def` is `Fn`, `FnMut` or `FnOnce`.
    pub fn is_call_trait(&self, def: DefId) -> bool {
        let def = self.program.names.def(def);
        matches!(def.item.name, "Fn" | "FnMut" | "FnOnce")
            && self.program.names.origin(def.scope) == Origin::Core
    }

    fn built_in(
        &mut self,
        def: DefId,
        subject: &Ty,
        args: &Args,
        span: Span,
        depth: u32,
    ) -> Option<Outcome<Reason>> {
        let is_function = matches!(
            subject.head,
            Head::Closure(..) | Head::Item(_) | Head::Constructor(..)
        );
        if self.program.marker(def).is_some() {
            return Some(match self.is_strict && self.lacks(def, subject) {
                true => Outcome::No,
                false => Outcome::Yes(Reason::BuiltIn),
            });
        }
        if is_function && def == self.program.language_item("clone::Clone") {
            return Some(Outcome::Yes(Reason::BuiltIn));
        }
        if !self.is_call_trait(def) {
            return None;
        }
        if let Head::Ref(_) = subject.head {
            let target: Args = vec![subject.args[0].clone(), args[1].clone()].into();
            let output = self.program.language_item("ops::FnOnce::Output");
            return Some(Outcome::Yes(Reason::Callable(self.project(
                output,
                target,
                span,
                depth + 1,
            ))));
        }
        Some(match self.call_signature(subject, span, depth) {
            Some((inputs, output))
                if self.unify(&Ty::new(Head::Tuple, inputs.clone()), &args[1]) =>
            {
                Outcome::Yes(Reason::Callable(output))
            }
            _ => Outcome::No,
        })
    }

    /// The inputs and output of a closure, function or constructor.
    pub fn call_signature(&mut self, callee: &Ty, span: Span, depth: u32) -> Option<(Vec<Ty>, Ty)> {
        let (inputs, output) = match callee.head {
            Head::Closure(..) => {
                return Some((callee.args[0].args.to_vec(), callee.args[1].clone()));
            }
            Head::Item(def) => {
                let signature = self.program.signature(def);
                (signature.inputs.clone(), signature.output.clone())
            }
            Head::Constructor(def, variant) => (
                self.program.fields(def)[variant as usize].clone(),
                Ty::new(Head::Adt(def), self.program.identity(def)),
            ),
            _ => return None,
        };
        let mut instantiate =
            |ty: &Ty| self.normalise(&ty.substitute(&callee.args), span, depth + 1);
        Some((
            inputs.iter().map(&mut instantiate).collect(),
            instantiate(&output),
        ))
    }
}
