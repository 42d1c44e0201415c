//! Which functions wait for other invocations, and which have a twin.
//!
//! A unit calls the twins of other units without seeing their expansion, so every answer here
//! depends on the function alone, and is the same wherever it is asked for.

use std::hash::{DefaultHasher, Hash, Hasher};

use ferroshade_syntax::ast::{Span, Tag, Vis};
use ferroshade_syntax::marks::Mark;
use ferroshade_syntax::name::{Map, Name};

use super::order::path;
use super::payloads::Conduct;
use super::taint::root_of;
use crate::resolve::{DefId, Origin};
use crate::typeck::tree::{Body, ExprId, Kind};
use crate::typeck::{Head, Program, Ty};

/// The program, and what has been found out about its functions and types.
pub struct Functions<'p, 'a> {
    pub program: &'p mut Program<'a>,
    waits: Map<DefId, bool>,
    calls_unseen: Map<DefId, bool>,
    /// Whether the fields of a struct or enum hold references, whatever its generic arguments.
    pub holders: Map<DefId, bool>,
    /// For a function, or one of its closures.
    pub conducts: Map<(DefId, Option<u32>), Conduct>,
}

impl<'p, 'a> Functions<'p, 'a> {
    pub fn new(program: &'p mut Program<'a>) -> Self {
        Self {
            program,
            waits: Map::default(),
            calls_unseen: Map::default(),
            holders: Map::default(),
            conducts: Map::default(),
        }
    }

    pub fn origin(&self, def: DefId) -> Origin {
        self.program.names.origin(self.program.names.def(def).scope)
    }

    pub fn name(&self, def: DefId) -> Name {
        self.program.names.def(def).item.name
    }

    pub fn module(&self, def: DefId) -> Vec<Name> {
        self.program
            .names
            .module_path(self.program.names.def(def).scope)
    }

    pub fn body_span(&self, def: DefId) -> Option<Span> {
        Some(self.program.function(def)?.body.as_ref()?.get().span)
    }

    pub fn is_entry(&self, def: DefId) -> bool {
        let mut marks = self
            .program
            .function(def)
            .into_iter()
            .flat_map(|function| &function.attrs);
        marks.any(|attr| matches!(attr.mark, Mark::Compute | Mark::Fragment | Mark::Vertex))
    }

    /// Whether the entry point `def` is generic, and has nothing wrong with it so far.
    pub fn has_instances(&mut self, def: DefId) -> bool {
        self.program.param_count(def) > 0
            && !self.program.has_unnamed_params(def)
            && self.program.body(def).is_some_and(|body| !body.has_errors)
    }

    /// Whether a parameter of this type may refer to shared memory. Atomics that come by `&` are
    /// safe to keep, and an entry point has shared memory only where it says `&mut`.
    pub fn is_shared_param(&mut self, def: DefId, ty: &Ty) -> bool {
        match ty.head {
            Head::Ref(mutable) if self.is_entry(def) => mutable,
            Head::Ref(false) if self.is_atomic(&ty.args[0]) => false,
            _ => self.holds(ty),
        }
    }

    pub fn can_have_twin(&mut self, def: DefId) -> bool {
        let names = &self.program.names;
        let member = names.def(def);
        let is_in_place = match member.parent {
            Some(parent) => member.top == parent && names.def(parent).item.tag == Tag::InherentImpl,
            None => member.top == def,
        };
        let is_written = self
            .program
            .function(def)
            .is_some_and(|function| !function.is_unsafe && !names.is_expanded(def));
        if !is_in_place || !is_written || member.mark.is_none() {
            return false;
        }
        let signature = self.program.signature(def);
        signature.opaques.is_empty()
            && signature.output.head != Head::Never
            && signature
                .inputs
                .iter()
                .any(|ty| self.is_shared_param(def, ty))
            && self
                .program
                .body(def)
                .is_some_and(|body| !body.has_errors && !writes_immutable(&body))
    }

    /// Whether a function that can have a twin gets one for the sake of other units. Most methods
    /// of small types go without, to save build time: to say that one may use all of its value is
    /// close enough.
    pub fn offers_twin(&mut self, def: DefId) -> bool {
        let names = &self.program.names;
        let member = names.def(def);
        let is_hidden = member.item.vis == Vis::Private && !self.module(def).is_empty();
        if is_hidden || self.is_entry(def) {
            return false;
        }
        let signature = self.program.signature(def);
        let is_free = member.parent.is_none();
        let is_worth_it = |this: &mut Self, ty: &Ty| match ty.head {
            Head::Ref(true) if is_free => true,
            Head::Ref(_) => this.holds(&ty.args[0]) || this.has_elements(&ty.args[0]),
            _ => this.holds(ty),
        };
        signature
            .inputs
            .iter()
            .any(|ty| self.is_shared_param(def, ty) && is_worth_it(self, ty))
            || self.waits(def)
    }

    /// The number by which the twin of a free function is found.
    pub fn id(&self, def: DefId) -> u64 {
        let (names, mut hasher) = (&self.program.names, DefaultHasher::new());
        (names.mark_id(def), self.module(def), self.name(def)).hash(&mut hasher);
        hasher.finish()
    }

    /// Whether a call of `def` is seen to reach a barrier, a derivative or the like. Calls through
    /// traits are not followed, so nothing may rely on a "no" for its soundness.
    pub fn waits(&mut self, def: DefId) -> bool {
        if self.program.names.is_library(def) {
            return self.origin(def) == Origin::Prelude && self.needs_neighbours(def);
        }
        if let Some(&known) = self.waits.get(&def) {
            return known;
        }
        self.waits.insert(def, false);
        let body = self.program.body(def);
        let waits = body
            .iter()
            .flat_map(|body| &body.exprs)
            .any(|expr| self.names_waiting(&expr.ty));
        self.waits.insert(def, waits);
        waits
    }

    /// Whether a call of `def` reaches a method of one of the user's traits, or a function that it is
    /// given, either of which may wait unseen.
    pub fn calls_unseen(&mut self, def: DefId) -> bool {
        if let Some(&known) = self.calls_unseen.get(&def) {
            return known;
        }
        self.calls_unseen.insert(def, false);
        let body = self.program.body(def).unwrap_or_default();
        let calls = body.exprs.iter().any(|expr| match expr.kind {
            Kind::Call(callee, _) => match body.exprs[callee].ty.head {
                Head::Item(def) if self.is_known(def) => self.calls_unseen(def),
                Head::Item(def) => !self.program.names.is_library(def),
                head => !matches!(head, Head::Constructor(..) | Head::Closure(..)),
            },
            _ => false,
        });
        self.calls_unseen.insert(def, calls);
        calls
    }

    /// Whether `ty` is that of a function that [waits](Self::waits).
    pub fn names_waiting(&mut self, ty: &Ty) -> bool {
        matches!(ty.head, Head::Item(def) if self.program.function(def).is_some() && self.waits(def))
    }

    fn needs_neighbours(&self, def: DefId) -> bool {
        let is_explicit = |name: &str| {
            ["level", "grad", "base"]
                .iter()
                .any(|word| name.contains(word))
        };
        (self
            .program
            .names
            .full_path(self.program.names.def(def).scope))
        .contains(&"neighbours")
            || (self.name(def).starts_with("sample") && !is_explicit(self.name(def)))
    }
}

/// Finds the commonest error that is left to rustc, which would report it again for the twin.
fn writes_immutable(body: &Body) -> bool {
    let is_immutable = |place: ExprId| {
        let references = path(body, place).filter_map(|step| match body.exprs[step].kind {
            Kind::Deref(base) => Some(body.exprs[base].ty.head),
            _ => None,
        });
        let references: Vec<Head> = references.collect();
        match body.exprs[root_of(body, place)].kind {
            Kind::Local(local) if references.is_empty() => !body.locals[local].is_assigned,
            _ => references.contains(&Head::Ref(false)),
        }
    };
    body.exprs.iter().any(|expr| match expr.kind {
        Kind::Assign(_, place, _) | Kind::Borrow(true, place) => is_immutable(place),
        _ => false,
    })
}
