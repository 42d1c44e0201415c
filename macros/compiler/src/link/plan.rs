//! What a unit exports, and what it has to ask rustc.

use ferroshade_syntax::ast::{Ident, Span, Tag, Vis};
use ferroshade_syntax::name::Name;

use super::Wanted;
use crate::ir::Stage;
use crate::resolve::{Assumption, Foreign, Namespace, Origin, Resolver};
use crate::source::{CrateKind, STD_MACROS};
use crate::typeck::Program;

#[derive(Default)]
pub struct Plan {
    /// The items that get a macro, each by the names from the marked item down.
    pub exports: Vec<(Vis, Vec<Name>)>,
    pub wanted: Vec<Wanted>,
    /// The modules that `link!` has to be called in, if anything is wanted.
    pub modules: Vec<Vec<Name>>,
    /// Each with the module in which it holds.
    pub assumptions: Vec<(Vec<Name>, Assumption)>,
}

impl Plan {
    /// The plan for the first unit of `program`, which has been checked.
    pub fn new(program: &mut Program<'_>) -> Plan {
        let names = &mut program.names;
        let root = names.root(Origin::Unit(0));
        let outermost = Vec::from_iter(
            names
                .items(root)
                .filter_map(|def| Some(names.def(def).item).filter(|it| it.tag == Tag::Mod))
                .map(|it| it.name),
        );
        let needs = Vec::from_iter(names.needs.iter().map(|id| names.foreign[id.0].clone()));
        let wanted = Vec::from_iter(needs.into_iter().map(|it| wanted(names, it, &outermost)));
        let assumptions = std::mem::take(&mut names.assumptions).into_iter();
        let mut plan = Plan {
            exports: exports(program),
            assumptions: assumptions
                .map(|it| (program.names.module_path(it.anchor), it))
                .collect(),
            modules: Vec::from_iter(wanted.iter().map(|wanted| wanted.module.clone())),
            wanted,
        };
        if !plan.wanted.is_empty() {
            plan.modules.extend(
                crate::cpu::busy_modules(program)
                    .into_iter()
                    .chain([outermost]),
            );
            plan.modules.sort();
            plan.modules.dedup();
        }
        plan
    }
}

fn exports(program: &Program<'_>) -> Vec<(Vis, Vec<Name>)> {
    let (names, mut exports) = (&program.names, Vec::<(Vis, Vec<Name>)>::new());
    if names.sources.unit.has_instances() {
        return exports;
    }
    let root = names.root(Origin::Unit(0));
    for def in names.items_within(root) {
        let (item, scope) = (names.def(def).item, names.def(def).scope);
        // No shader names an entry point, but an instance names a generic one.
        let is_entry = program.function(def).is_some_and(|it| {
            it.generics.params.is_empty() && it.attrs.iter().any(|it| Stage::of(it).is_some())
        });
        let has_name = match item.tag {
            Tag::Fn
            | Tag::Const
            | Tag::Struct
            | Tag::TupleStruct
            | Tag::Enum
            | Tag::Alias
            | Tag::Trait => item.name != "_",
            tag => matches!(tag, Tag::RefusedType | Tag::RefusedValue) && scope == root,
        };
        // Where a file shows the item, its macro is seldom needed, and must not hide another.
        let is_taken = names.sources.site.is_some_and(|site| {
            STD_MACROS.contains(&item.name) || site.node.textual(item.name).is_some()
        });
        // Nothing outside a marked module can name its private items.
        if has_name && !is_entry && !is_taken && (item.vis != Vis::Private || scope == root) {
            let path = [names.module_path(scope), vec![item.name]].concat();
            exports.extend(
                exports
                    .iter()
                    .all(|known| known.1 != path)
                    .then_some((item.vis, path)),
            );
        }
    }
    exports
}

/// How the first unit, whose `outermost` module is given if it is one, can ask about `foreign`.
fn wanted(names: &mut Resolver<'_>, foreign: Foreign, outermost: &[Name]) -> Wanted {
    let Foreign {
        anchor,
        segments,
        is_absolute,
        key,
        ..
    } = foreign;
    let (own, krate) = (names.root(Origin::Unit(0)), names.crate_of(anchor));
    let rest = &segments[usize::from(segments[0].name == "self" && segments.len() > 1)..];
    let is_dependency = krate.is_some_and(|krate| krate.kind != CrateKind::Own);
    let (mut module, mut can_ask) = (outermost.to_vec(), true);
    let start: Vec<Name> = match names.origin(anchor) {
        Origin::Unit(0) if anchor == own && !outermost.is_empty() => vec!["super"],
        Origin::Unit(0) => {
            module = names.module_path(anchor);
            // A bare name that a macro has defined may not hide one that a glob imports.
            let is_in_module = anchor != own
                || names.sources.unit.within.is_some() && !names.sources.unit.has_instances()
                || STD_MACROS.contains(&rest[0].name);
            let is_bare = segments.len() == 1
                && !matches!(rest[0].name, "Box" | "String" | "ToString" | "Vec");
            let start = match is_absolute {
                true => Some(""),
                false => (rest.len() < segments.len() || is_bare && is_in_module).then_some("self"),
            };
            Vec::from_iter(start)
        }
        Origin::Files(_) => {
            let found = [Namespace::Type, Namespace::Value]
                .map(|it| names.visibility(anchor, rest[0].name, it));
            can_ask = names.can_name(anchor)
                && found
                    .into_iter()
                    .flatten()
                    .all(|vis| names.is_visible(vis, anchor, own));
            let root = match is_dependency {
                true => krate
                    .and_then(|it| names.sources.krate?.name_for(it))
                    .map(|name| vec!["", name]),
                false => Some(vec!["crate"]),
            };
            can_ask &= root.is_some();
            [root.unwrap_or_default(), names.full_path(anchor)].concat()
        }
        _ => (can_ask = false, Vec::new()).1,
    };
    let start = start.into_iter().map(|name| Ident {
        name,
        hygiene: 0,
        span: Span::NONE,
    });
    Wanted {
        key,
        module,
        path: start
            .chain(rest.iter().copied())
            .filter(|_| can_ask)
            .collect(),
        is_promising: is_dependency || names.sources.site.is_none(),
    }
}
