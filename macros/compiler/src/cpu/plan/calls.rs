//! Calls that are given references to shared memory.

use super::patterns::Uses;
use super::types::is_sequence;
use super::walk::{Fate, Walker};
use super::{Edit, Unseen};
use crate::resolve::{DefId, Origin};
use crate::typeck::tree::{ExprId, Kind};
use crate::typeck::{Head, Ty};

/// The methods of slices that only make other references.
#[rustfmt::skip]
const SLICE_VIEWS: &[&str] = &[
    "as_chunks", "as_chunks_mut", "as_flattened", "as_flattened_mut", "as_mut", "as_mut_slice",
    "as_ref", "as_slice", "chunks", "chunks_exact", "chunks_exact_mut", "chunks_mut", "each_mut",
    "each_ref", "first", "first_mut", "get", "get_mut", "into_iter", "is_empty", "iter", "iter_mut",
    "last", "last_mut", "len", "rchunks", "rchunks_mut", "split_at", "split_at_checked",
    "split_at_mut", "split_at_mut_checked", "split_first", "split_first_mut", "split_last",
    "split_last_mut", "windows",
];

/// The methods of iterators and options that only pass references on, to the caller or a closure.
#[rustfmt::skip]
const CARRIERS: &[&str] = &[
    "all", "and_then", "any", "by_ref", "chain", "count", "enumerate", "expect", "filter",
    "filter_map", "find", "find_map", "flat_map", "fold", "for_each", "into_iter", "is_none",
    "is_some", "is_some_and", "last", "len", "map", "map_or", "max_by", "min_by", "next",
    "next_back", "nth", "or", "position", "rev", "skip", "skip_while", "step_by", "take",
    "take_while", "unwrap", "unwrap_or", "zip",
];

/// The methods that go through a whole iterator, or that use all of what they are given.
#[rustfmt::skip]
const EXHAUSTIVE: &[&str] = &[
    "clone", "copy_from_slice", "fill", "fold", "for_each", "max", "min", "product", "reduce",
    "replace", "sum", "swap", "workgroup_uniform_load",
];

/// The methods whose result has an item for each of their receiver's.
#[rustfmt::skip]
const ONE_TO_ONE: &[&str] = &[
    "cloned", "copied", "enumerate", "into_iter", "iter", "iter_mut", "map", "rev",
];

impl Walker<'_, '_, '_> {
    pub fn call(&mut self, expr: ExprId, callee: ExprId, args: &[ExprId], fate: Fate) {
        let function = &self.body.exprs[callee].ty;
        if matches!(function.head, Head::Constructor(..)) {
            return self.operands(&with(args, fate));
        }
        let is_tainted = self.is_tainted(callee) || args.iter().any(|&arg| self.is_tainted(arg));
        let is_named = matches!(self.body.exprs[callee].kind, Kind::Empty);
        let has_lifted = is_tainted && is_named && self.lift_arguments(args);
        match function.head {
            Head::Item(def) if is_tainted && self.functions.program.names.is_library(def) => {
                self.library_call(expr, def, args, fate);
            }
            Head::Item(def)
                if is_tainted && is_named && self.has_twin(def, &function.args, args) =>
            {
                self.guarded(expr, false, |this| this.twin_call(expr, def, args, fate));
            }
            _ => self.guarded(expr, is_tainted, |this| {
                let is_unseen = !this.is_own_closure(function) || this.uses_unseen(function);
                let given = Fate {
                    is_read: is_unseen,
                    is_written: is_unseen,
                    is_total: false,
                    is_stored: fate != Fate::NONE,
                };
                this.place(callee, Fate::NONE);
                this.operands(&with(args, given));
                this.use_loans(&this.body.exprs[expr].ty, fate);
            }),
        }
        if has_lifted {
            self.edit(expr, Edit::Hoist);
        }
    }

    fn twin_call(&mut self, expr: ExprId, def: DefId, args: &[ExprId], fate: Fate) {
        let operands: Vec<_> = args
            .iter()
            .map(|&arg| (arg, self.fate_if_kept(arg)))
            .collect();
        self.operands(&operands);
        self.use_loans(&self.body.exprs[expr].ty, fate);
        let is_free = self.functions.program.names.def(def).parent.is_none();
        let id = is_free.then(|| self.functions.id(def));
        self.edit(expr, Edit::CallTwin(id));
    }

    /// Whether the call can go to a twin, which is then sure to be generated.
    fn has_twin(&mut self, def: DefId, generics: &[Ty], args: &[ExprId]) -> bool {
        let is_own = self.functions.origin(def) == Origin::Unit(0);
        if self.functions.is_entry(def)
            || !self.functions.can_have_twin(def)
            || !(is_own || self.functions.offers_twin(def))
        {
            return false;
        }
        let holding: Vec<bool> = generics.iter().map(|ty| self.functions.holds(ty)).collect();
        let hides = |formal: &Ty| {
            formal.any(
                &|head| matches!(head, Head::Param(at) if holding.get(at as usize) != Some(&false)),
            )
        };
        let signature = self.functions.program.signature(def);
        for (formal, &arg) in signature.inputs.iter().zip(args) {
            if self.is_tainted(arg)
                && (hides(formal) || !self.functions.is_shared_param(def, formal))
            {
                return false;
            }
        }
        self.wanted.extend(is_own.then_some(def));
        true
    }

    fn library_call(&mut self, expr: ExprId, def: DefId, args: &[ExprId], result: Fate) {
        let (body, name) = (self.body, self.functions.name(def));
        let receiver = &body.exprs[args[0]].ty;
        let target = self
            .functions
            .referent(receiver)
            .filter(|_| matches!(receiver.head, Head::Ref(_)));
        let is_slice = target.as_ref().is_some_and(is_sequence);
        let is_method = self
            .functions
            .program
            .function(def)
            .is_some_and(|function| function.has_self)
            && body.exprs[expr].span.first == body.exprs[args[0]].span.first;
        if is_slice && matches!(name, "len" | "is_empty") {
            return self.value(args[0], Fate::NONE);
        }
        if is_slice && is_method && name == "swap" {
            self.operands(&with(args, Fate::NONE));
            return self.edit(expr, Edit::Swap);
        }
        let only_carries = match target {
            Some(_) => is_slice && SLICE_VIEWS.contains(&name),
            None => CARRIERS.contains(&name),
        };
        let calls_unseen = args
            .iter()
            .any(|&arg| self.is_unseen_function(&body.exprs[arg].ty));
        let is_total =
            EXHAUSTIVE.contains(&name) || (result.is_total && ONE_TO_ONE.contains(&name));
        let fate_of = |this: &mut Self, arg: ExprId| {
            let ty = &body.exprs[arg].ty;
            match this.functions.referent(ty) {
                _ if calls_unseen => Fate {
                    is_read: true,
                    is_written: true,
                    is_total: false,
                    ..result
                },
                _ if only_carries && !this.uses_unseen(ty) => Fate { is_total, ..result },
                Some(referent) => {
                    let is_small = !is_sequence(&referent) && !this.functions.is_users(&referent);
                    let is_total = is_total || is_small || matches!(name, "copied" | "cloned");
                    Fate {
                        is_read: true,
                        is_written: matches!(ty.head, Head::Ref(true)),
                        is_total,
                        ..result
                    }
                }
                None => Fate {
                    is_read: true,
                    is_written: result.is_written || this.has_users_code(ty),
                    is_total,
                    ..result
                },
            }
        };
        let operands: Vec<_> = args.iter().map(|&arg| (arg, fate_of(self, arg))).collect();
        self.guarded(expr, true, |this| this.operands(&operands));
        if name == "workgroup_uniform_load" {
            self.edit(expr, Edit::UniformLoad);
        }
    }

    fn is_own_closure(&self, ty: &Ty) -> bool {
        matches!(ty.head, Head::Closure(owner, _) if owner == self.def)
    }

    /// Whether `ty` may be a function that uses its arguments without announcing it.
    fn is_unseen_function(&mut self, ty: &Ty) -> bool {
        match ty.head {
            Head::Closure(..) => !self.is_own_closure(ty),
            Head::Ref(_) if matches!(ty.args[0].head, Head::Closure(..) | Head::Item(_)) => {
                self.is_unseen_function(&ty.args[0])
            }
            head => matches!(head, Head::Item(_) | Head::Param(_) | Head::Opaque(..)),
        }
    }

    /// Whether a value of type `ty` holds references, and code of the user's that may use them.
    pub fn has_users_code(&mut self, ty: &Ty) -> bool {
        match ty.head {
            Head::Closure(..) => !self.is_own_closure(ty),
            Head::Item(_) | Head::Opaque(..) => true,
            Head::Adt(_) if self.functions.is_users(ty) => self.functions.holds(ty),
            _ => ty.args.iter().any(|arg| self.has_users_code(arg)),
        }
    }

    /// Whether merely calling or advancing a value of type `ty` uses memory without announcing it.
    pub fn uses_unseen(&mut self, ty: &Ty) -> bool {
        match ty.head {
            Head::Closure(owner, id) if owner == self.def => {
                let params = self.body.closures[id as usize]
                    .params
                    .iter()
                    .zip(ty.args[0].args.iter());
                params
                    .into_iter()
                    .any(|(pat, ty)| self.uses_of(pat, ty, false) == Uses::Referent)
            }
            _ if self.functions.is_core(ty, &["Copied", "Cloned"]) || self.has_users_code(ty) => {
                true
            }
            _ => ty.args.iter().any(|arg| self.uses_unseen(arg)),
        }
    }

    /// Notes the fate of a value that was made elsewhere, so that only the loans stand for it.
    pub fn use_loans(&mut self, ty: &Ty, fate: Fate) {
        let is_sealed = self.is_own_closure(ty) && !self.functions.holds(&ty.args[1]);
        if fate.is_read && !is_sealed {
            self.unseen = self.unseen.max(if fate.is_written {
                Unseen::WriteLoans
            } else {
                Unseen::ReadLoans
            });
        }
    }
}

fn with(args: &[ExprId], fate: Fate) -> Vec<(ExprId, Fate)> {
    args.iter().map(|&arg| (arg, fate)).collect()
}
