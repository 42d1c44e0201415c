//! Decides which errors are shown, and where.
//!
//! Code that no shader reaches may use anything, so its errors are dropped. One in code that is not
//! the macro's own stands on the marked line that leads there, and names each step of the way.

use std::sync::Mutex;

use ferroshade_syntax::ast::{Span, Tag, Vis};
use ferroshade_syntax::name::{Map, Set};

use crate::error::Error;
use crate::ir::Stage;
use crate::resolve::{DefId, Origin};
use crate::source::{CrateKind, describe, is_in_file, locked};
use crate::typeck::Program;

/// The way from an error out to the first unit: each place, with the item that it is in.
type Chain = Vec<(Span, DefId)>;

/// Whether `def` is checked by the expansion of its marked item, whatever uses it.
pub fn is_judged(program: &Program<'_>, def: DefId) -> bool {
    let (names, own) = (&program.names, program.names.def(def));
    let Some(mark) = own.mark.filter(|_| own.parent.is_none()) else {
        return false;
    };
    match (own.item.tag, program.function(def)) {
        (Tag::Mod | Tag::TraitImpl | Tag::InherentImpl, _) => false,
        _ if mark == def => true,
        // Where no file shows the macro, it may be a `macro_rules!` that writes an impl.
        (Tag::Call, _) => names.sources.site.is_none(),
        (_, Some(function)) => {
            let is_plain =
                function.generics.params.is_empty() && names.module(mark) == Some(own.scope);
            own.item.vis == Vis::Public && is_plain
                || function.attrs.iter().any(|it| Stage::of(it).is_some())
        }
        _ => false,
    }
}

/// Finds the ways to the items of a program.
pub struct Blame<'p, 'a> {
    program: &'p Program<'a>,
    /// The items outside the libraries, the shortest first.
    extents: Vec<(Span, DefId)>,
    uses: Map<DefId, Vec<Span>>,
}

impl<'p, 'a> Blame<'p, 'a> {
    pub fn new(program: &'p Program<'a>) -> Self {
        let names = &program.names;
        let extents = names.defs().map(|def| (names.def(def).item.extent, def));
        let mut extents = Vec::from_iter(extents.filter(|it| !it.0.is_none()));
        // The impls of a type's derives have its extent, and come before it.
        extents.sort_by_key(|&(extent, def)| {
            (
                extent.last.wrapping_sub(extent.first),
                std::cmp::Reverse(def),
            )
        });
        let mut uses: Map<DefId, Vec<Span>> = Map::default();
        for &(span, def) in &names.uses {
            // A member needs the header of its impl too.
            for def in [def].into_iter().chain(names.def(def).parent) {
                uses.entry(def).or_default().push(span);
            }
        }
        Blame {
            program,
            extents,
            uses,
        }
    }

    fn item_at(&self, span: Span) -> Option<DefId> {
        Some(self.extents.iter().find(|it| it.0.contains(span))?.1)
    }

    fn is_own(&self, def: DefId) -> bool {
        self.program.names.origin(self.program.names.def(def).scope) == Origin::Unit(0)
    }

    /// The shortest way to `span` from an item of the first unit that is judged.
    fn chain(&self, span: Span, def: DefId) -> Option<Chain> {
        let (mut steps, mut seen, mut next) = (vec![(span, def, 0)], Set::from_iter([def]), 0);
        while let Some(&(_, def, _)) = steps.get(next) {
            if self.is_own(def) && is_judged(self.program, def) {
                let way = std::iter::successors(Some(next), |&at| (at > 0).then(|| steps[at].2));
                return Some(
                    Vec::from_iter(way.map(|at| (steps[at].0, steps[at].1)))
                        .into_iter()
                        .rev()
                        .collect(),
                );
            }
            for &span in self.uses.get(&def).into_iter().flatten() {
                steps.extend(
                    self.item_at(span)
                        .filter(|&user| seen.insert(user))
                        .map(|user| (span, user, next)),
                );
            }
            next += 1;
        }
        None
    }

    /// Whether a shader of the first unit reaches `def`.
    pub fn is_reached(&self, def: DefId) -> bool {
        self.chain(Span::NONE, def).is_some()
    }

    /// `error` as it is shown, unless no shader reaches its place. With `is_general`, it does not
    /// depend on how its item is used.
    pub fn place(&self, mut error: Error, is_general: bool) -> Option<Error> {
        let (names, span) = (&self.program.names, error.labels[0].0);
        if let Some(def) = self.item_at(span) {
            self.chain(span, def)?;
            let kind = names.crate_of(names.def(def).scope).map(|krate| krate.kind);
            match kind {
                _ if !is_in_file(span) => {}
                Some(CrateKind::Own) if is_general && is_judged(self.program, def) => {
                    error.left_to_rustc = true
                }
                // rustc has accepted what is not in this crate.
                _ if kind != Some(CrateKind::Own) || !error.left_to_rustc => {
                    error.left_to_rustc = is_repeated(&error)
                }
                _ => {}
            }
        }
        for (span, message) in error.labels.iter_mut().filter(|label| is_in_file(label.0)) {
            let chain = self
                .item_at(*span)
                .and_then(|def| self.chain(*span, def))
                .unwrap_or_default();
            for (position, &(span, def)) in
                chain.iter().take_while(|it| is_in_file(it.0)).enumerate()
            {
                let (name, place) = (self.program.display_item(def), describe(span));
                *message += &match position {
                    0 => format!("\nin `{name}`, at {place}"),
                    _ => format!("\nreached from `{name}`, at {place}"),
                };
            }
            *span = chain
                .iter()
                .map(|step| step.0)
                .find(|&it| !is_in_file(it))
                .unwrap_or(Span::NONE);
        }
        Some(error)
    }
}

/// Whether another expansion has shown `error` already.
fn is_repeated(error: &Error) -> bool {
    static SHOWN: Mutex<Vec<Vec<(Span, String)>>> = Mutex::new(Vec::new());
    let mut shown = locked(&SHOWN);
    let is_repeated =
        error.labels.iter().all(|it| is_in_file(it.0)) && shown.contains(&error.labels);
    shown.push(error.labels.clone());
    is_repeated
}
