//! What a unit has to fetch, and what it can export once it has which parts of that.
//!
//! An item waits only for what it depends on itself. Two modules can therefore use each other.

use ferroshade_syntax::ast::{Tag, Vis};
use ferroshade_syntax::name::{Map, Name};

use crate::ir::Stage;
use crate::resolve::{Assumption, DefId, Foreign, Origin};
use crate::typeck::Program;

ferroshade_syntax::encodable! {
    /// An item that gets a macro of its name.
    #[derive(Clone)]
    pub struct Export {
        pub name: Name,
        pub vis: Vis,
        pub position: Vec<u32>,
    }

    /// The items of one module that depend on the same foreign paths.
    #[derive(Clone)]
    pub struct Group {
        /// Tells it from the unit's other groups.
        pub number: u32,
        pub module: Vec<Name>,
        /// Positions in [`Plan::foreign`].
        pub needs: Vec<u32>,
        pub exports: Vec<Export>,
        /// Whether the module's shaders are compiled along with this, which needs every path.
        pub compiles: bool,
    }

    /// What `link!` is to do with the bundles that it is given.
    pub enum Request {
        /// Define a macro of this name that passes them on.
        Relay { name: Name },
        /// Link the first unit's paths with these keys to the targets, and finish the group.
        Finish { keys: Vec<Name>, group: Group },
    }
}

/// A path out of the unit, and the module in which it is written.
pub struct Wanted {
    pub module: Vec<Name>,
    pub path: Foreign,
    /// The module may hold names that the unit cannot see, so the path may start with one.
    pub is_open: bool,
}

#[derive(Default)]
pub struct Plan {
    pub foreign: Vec<Wanted>,
    pub groups: Vec<Group>,
    /// The modules that may get code for the CPU once the unit is linked.
    pub cpu_modules: Vec<Vec<Name>>,
    /// Each with the module in which it holds.
    pub assumptions: Vec<(Vec<Name>, Assumption)>,
}

impl Plan {
    /// The plan for the first unit of `program`, which has been checked.
    pub fn new(program: &mut Program<'_>) -> Plan {
        let assumptions = std::mem::take(&mut program.names.assumptions);
        let mut needed: Vec<usize> = program.names.needs.iter().map(|need| need.1.0).collect();
        needed.sort_unstable();
        needed.dedup();
        let wanted = |&id: &usize| {
            let path = program.names.foreign[id].clone();
            Wanted {
                module: program.names.module_path(path.anchor),
                is_open: program.names.is_open(path.anchor),
                path,
            }
        };
        let foreign = needed.iter().map(wanted).collect();
        let names = &program.names;
        let mut plan = Plan {
            foreign,
            groups: Vec::new(),
            cpu_modules: Vec::new(),
            assumptions: assumptions
                .into_iter()
                .map(|assumption| (names.module_path(assumption.anchor), assumption))
                .collect(),
        };
        let (root, all): (_, Vec<u32>) = (
            names.root(Origin::Unit(0)),
            (0..needed.len() as u32).collect(),
        );
        let reach = Reach::new(program, &needed);
        for def in names.items_within(root) {
            let (item, scope) = (names.def(def).item, names.def(def).scope);
            let is_entry = program.function(def).is_some_and(|function| {
                function.attrs.iter().any(|attr| Stage::of(attr).is_some())
            });
            if scope == root || is_entry {
                plan.group(
                    names.module_path(names.module(def).unwrap_or(scope)),
                    all.clone(),
                )
                .compiles = true;
            }
            let has_name = matches!(
                item.tag,
                Tag::Fn
                    | Tag::Const
                    | Tag::Struct
                    | Tag::TupleStruct
                    | Tag::Enum
                    | Tag::Alias
                    | Tag::Trait
            );
            let is_refused = matches!(item.tag, Tag::RefusedType | Tag::RefusedValue);
            // Nothing outside a marked module can name its private items.
            if (has_name || is_refused && scope == root)
                && !is_entry
                && (item.vis != Vis::Private || scope == root)
            {
                plan.export(
                    names.module_path(scope),
                    reach.needs(def),
                    Export {
                        name: item.name,
                        vis: item.vis,
                        position: names.position(def),
                    },
                );
            }
        }
        if !all.is_empty() {
            plan.cpu_modules = crate::cpu::busy_modules(program);
        }
        for module in plan.cpu_modules.clone() {
            plan.group(module, all.clone()).compiles = true;
        }
        plan
    }

    fn export(&mut self, module: Vec<Name>, needs: Vec<u32>, export: Export) {
        let siblings = self
            .groups
            .iter()
            .filter(|group| group.module == module)
            .flat_map(|group| &group.exports);
        if siblings
            .into_iter()
            .all(|sibling| !std::ptr::eq(sibling.name, export.name))
        {
            self.group(module, needs).exports.push(export);
        }
    }

    fn group(&mut self, module: Vec<Name>, needs: Vec<u32>) -> &mut Group {
        let number = self
            .groups
            .iter()
            .position(|group| group.module == module && group.needs == needs)
            .unwrap_or(self.groups.len());
        if number == self.groups.len() {
            self.groups.push(Group {
                number: number as u32,
                module,
                needs,
                exports: Vec::new(),
                compiles: false,
            });
        }
        &mut self.groups[number]
    }
}

/// Which foreign paths each item needs, directly or through others.
struct Reach {
    needs: Map<DefId, Vec<u32>>,
    /// Those that every item may need.
    common: Vec<u32>,
}

impl Reach {
    fn new(program: &Program<'_>, needed: &[usize]) -> Reach {
        let mut reach = Reach {
            needs: Map::default(),
            common: Vec::new(),
        };
        let mut users: Map<DefId, Vec<DefId>> = Map::default();
        for &(user, used) in program.names.uses.iter().filter(|_| !needed.is_empty()) {
            users.entry(used).or_default().push(user);
        }
        for &(owner, id) in &program.names.needs {
            let need = needed.binary_search(&id.0).unwrap_or(0) as u32;
            reach.common.extend(owner.is_none().then_some(need));
            let mut pending: Vec<DefId> = owner.into_iter().collect();
            while let Some(def) = pending.pop() {
                let known = reach.needs.entry(def).or_default();
                if !known.contains(&need) {
                    known.push(need);
                    pending.extend(users.get(&def).into_iter().flatten());
                }
            }
        }
        reach
    }

    fn needs(&self, def: DefId) -> Vec<u32> {
        let mut needs: Vec<u32> = self
            .common
            .iter()
            .chain(self.needs.get(&def).into_iter().flatten())
            .copied()
            .collect();
        needs.sort_unstable();
        needs.dedup();
        needs
    }
}
