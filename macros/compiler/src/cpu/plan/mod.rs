//! Decides which functions need a twin, and how each twin differs from its function.
//!
//! It reads typed bodies and knows nothing of tokens. `ferroshade::cpu`'s `raw` module has the rules
//! that a twin keeps.

mod calls;
mod claims;
mod functions;
mod order;
mod patterns;
mod payloads;
mod taint;
mod types;
mod walk;

use ferroshade_syntax::ast::{Span, Tag};
use ferroshade_syntax::name::{Map, Name, Set};

use crate::compile::Output;
use crate::compiled::Compiled;
use crate::resolve::{DefId, Origin};
use crate::typeck::Program;
pub use claims::{Claims, Derived, Guard, Point, Statement};
use functions::Functions;

/// What the CPU needs for one unit.
#[derive(Default)]
pub struct Plan {
    /// The twins, by the span of their function's body.
    pub twins: Map<Span, Twin>,
    /// The entry points that compiled, and the generic ones that may, by path.
    pub entries: Map<Vec<Name>, Needs>,
    /// Whether each of the instances may wait for other invocations.
    pub instances: Vec<bool>,
}

/// What the dispatch of an entry point has to provide.
#[derive(Clone, Copy)]
pub struct Needs {
    /// It may wait for other invocations.
    pub waits: bool,
    /// Its shared memory has an enum with fields.
    pub has_payloads: bool,
}

impl Plan {
    /// Whether there is nothing to generate.
    pub fn is_empty(&self) -> bool {
        self.twins.is_empty() && self.entries.is_empty()
    }
}

/// How a twin differs from its function.
#[derive(Default)]
pub struct Twin {
    /// The number by which callers find the twin of a free function.
    pub id: u64,
    /// The parameters that may refer to shared memory.
    pub params: Vec<Variable>,
    /// What to do to each expression, innermost first.
    pub edits: Map<Span, Vec<Edit>>,
    /// Where it names a variable that may refer to shared memory.
    pub mentions: Vec<Span>,
    /// Whether it has a reference that cannot be renewed, so that it must never wait.
    pub is_pinned: bool,
    /// How it keeps from using a reference into an enum whose variant has changed.
    pub guard: Guard,
}

/// A variable where it is declared.
#[derive(Clone, Copy)]
pub struct Variable {
    /// Its name.
    pub name: Name,
    /// The token that declares it.
    pub span: Span,
    /// Whether it is declared `mut`.
    pub is_mutable: bool,
}

/// A change to one expression.
pub enum Edit {
    /// Announces an access to what the expression refers to after `derefs` dereferences.
    See {
        /// How many `*` lead from the expression to the memory.
        derefs: usize,
        /// What the expression has to be afterwards.
        form: Form,
        /// What is done to the memory.
        access: Access,
    },
    /// Forbids waiting while the expression is evaluated, and then announces these accesses.
    Hold {
        /// Memory that the expression may use in ways that cannot be seen.
        unseen: Unseen,
        /// Whether its type is `!`.
        diverges: bool,
    },
    /// Forbids waiting while the `Index` or `Deref` of the user's that leads to this place runs.
    HoldPlace {
        /// How many `*` lead from the expression to the place.
        derefs: usize,
        /// Whether the place is to be changed.
        mutable: bool,
    },
    /// Forbids all waiting from here on if the value, which holds a reference, has a destructor.
    Made {
        /// It is a literal that keeps the temporaries which it borrows alive, as in a `let`.
        extends: bool,
    },
    /// Calls the twin of a method, or of the free function with this id.
    CallTwin(Option<u64>),
    /// Calls the `swap` that announces its two elements.
    Swap,
    /// Takes over the barriers of a `workgroup_uniform_load`.
    UniformLoad,
    /// Makes the iterator of a `for` renewable.
    Iterate,
    /// Takes the expression out, to the nearest [`Edit::Hoist`] around it.
    Lift,
    /// Evaluates what was lifted out of the expression, in order, before the rest.
    Hoist,
    /// At the start of this body, makes the variables that a pattern bound renewable.
    Enter(Vec<Variable>, Unseen),
    /// The same, after the `let` that this initialises.
    Declare(Vec<Variable>, Unseen),
}

/// What an expression is once an access has been announced.
#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    /// The place itself, mutable or not.
    Place(bool),
    /// A reference to the place, mutable or not.
    Reference(bool),
    /// The same value as before, which is an `Option` of a reference.
    Unchanged,
}

/// What is done to some memory. The runtime has variants of the same names.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Access {
    /// All of it is read.
    Read,
    /// All of it is written.
    Write,
    /// Some of it may be read.
    MayRead,
    /// Some of it may be written.
    MayWrite,
    /// A reference to it goes into a value that does not show what it refers to.
    Lend,
}

/// Accesses that no single reference stands for. The runtime has variants of the same names.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Unseen {
    /// There are none.
    #[default]
    Nothing,
    /// What the invocation has lent may be read.
    ReadLoans,
    /// What the invocation has lent may be written.
    WriteLoans,
    /// Any shared memory may be written.
    Anything,
}

/// What WGSL's functions that wait have in their names.
const WAITING: &[&str] = &[
    "Barrier(",
    "workgroupUniformLoad(",
    "subgroup",
    "quadSwap",
    "quadBroadcast(",
];

/// Whether the entry point `def` may wait. `Functions::waits` misses calls through traits, and the WGSL
/// those whose result is only printed.
fn waits(functions: &mut Functions<'_, '_>, def: DefId, compiled: &Compiled) -> bool {
    functions.waits(def) || WAITING.iter().any(|name| compiled.wgsl.contains(name))
}

/// Plans the linked unit that is being expanded, or `only` one of its modules. `output` has the
/// entry points that are in order.
pub fn plan(program: &mut Program<'_>, output: &Output, only: Option<&[Name]>) -> Plan {
    let reported = program.errors.list.len();
    let (mut plan, mut queue, mut done) = (Plan::default(), Vec::new(), Set::default());
    let mut functions = Functions::new(program);
    for instance in &output.instances {
        let waits = waits(&mut functions, instance.entry, &instance.compiled);
        plan.instances.push(waits);
    }
    for def in own_functions(functions.program) {
        let is_entry = functions.is_entry(def);
        if is_entry && only.is_none_or(|only| only == functions.module(def)) {
            let path = [functions.module(def), vec![functions.name(def)]].concat();
            let waits = match output.entries.iter().find(|entry| entry.0 == path) {
                Some((_, compiled)) => Some(waits(&mut functions, def, compiled)),
                // Its arguments may bring code that waits.
                None if functions.has_instances(def) => {
                    functions.take_stored_types_for_plain(def);
                    Some(true)
                }
                None => None,
            };
            let needs = waits.map(|waits| Needs {
                waits,
                has_payloads: functions.shares_payloads(def),
            });
            plan.entries.extend(needs.map(|needs| (path, needs)));
        }
        if functions.can_have_twin(def) && (is_entry || functions.offers_twin(def)) {
            queue.push(def);
        }
    }
    while let Some(def) = queue.pop() {
        if !done.insert(def) {
            continue;
        }
        let module = functions.module(def);
        let path = || [&module[..], &[functions.name(def)]].concat();
        let needs = match functions.is_entry(def) {
            true => plan.entries.get(&path()).copied(),
            false => Some(Needs {
                waits: functions.waits(def) || functions.calls_unseen(def),
                has_payloads: true,
            }),
        };
        // A twin that is not emitted here is still walked, for the twins that it calls.
        let needs = needs.filter(|_| only.is_none_or(|only| only == module));
        let twin = walk::twin(&mut functions, def, needs, &mut queue);
        if needs.is_some() {
            plan.twins
                .extend(functions.body_span(def).map(|span| (span, twin)));
        }
    }
    // Another unit's mistakes are reported where that unit is expanded.
    program.errors.list.truncate(reported);
    plan
}

/// The modules of a unit that is not linked yet for which [`plan`] may have something.
pub fn busy_modules(program: &mut Program<'_>) -> Vec<Vec<Name>> {
    let mut functions = Functions::new(program);
    let mut modules = Vec::new();
    for def in own_functions(functions.program) {
        let signature = functions.program.signature(def);
        let is_busy = functions.is_entry(def)
            || signature
                .inputs
                .iter()
                .any(|ty| functions.holds(ty) || functions.has_unlinked(ty));
        if is_busy && !modules.contains(&functions.module(def)) {
            modules.push(functions.module(def));
        }
    }
    modules
}

fn own_functions(program: &mut Program<'_>) -> Vec<DefId> {
    let names = &mut program.names;
    let mut all = Vec::new();
    for def in names.items_within(names.root(Origin::Unit(0))) {
        match names.def(def).item.tag {
            Tag::InherentImpl => all.extend(names.members(def).iter()),
            _ => all.push(def),
        }
    }
    all.retain(|&def| names.def(def).item.tag == Tag::Fn);
    all
}
