//! The passes in order, from the units of a program to validated WGSL and a plan for the CPU.

use ferroshade_syntax::ast::Span;
use ferroshade_syntax::codec::Codec;
use ferroshade_syntax::name::Name;

use crate::compile::{self, Compiler, Output};
use crate::cpu;
use crate::error::Error;
use crate::link::{self, Absent};
use crate::lower::entry::check_placement;
use crate::lower::evaluate_integer;
use crate::resolve::{Origin, Sources};
use crate::stack::on_large_stack;
use crate::typeck::Program;

/// What the passes are asked to do with the first unit of a program.
pub struct Job<'j> {
    pub caller: Caller<'j>,
    /// No attribute of the unit is malformed. What is missing after one would give errors of its own.
    pub is_well_formed: bool,
    /// Whether the WGSL is checked.
    pub validates: bool,
    /// Whether to stop for pinned literals that have to be `f64`s.
    pub may_unpin: bool,
}

/// Who asks.
#[derive(Clone, Copy)]
pub enum Caller<'j> {
    /// `#[shader]`, which has one unit.
    Attribute,
    /// `link!`, which has them all, and finishes one `module` of the first.
    Link {
        module: &'j [Name],
        /// How many spans the first unit has.
        own_spans: u32,
    },
    /// A test or a tool, which has one unit and generates no host code.
    Standalone,
}

/// What the passes made of a unit.
#[derive(Default)]
pub struct Outcome {
    /// What the unit has to fetch and can export. It is empty once the unit is linked.
    pub links: link::Plan,
    /// The unit as text, if another expansion is going to need it.
    pub encoded: String,
    /// Empty if the unit has to be linked first, as is all that follows.
    pub output: Output,
    /// The methods that rustc has to confirm the absence of.
    pub absent: Vec<Absent>,
    pub twins: cpu::Plan,
    pub errors: Vec<Error>,
    /// The unit's pinned literals that have to be `f64`s. If there are any, nothing else was done.
    pub doubles: Vec<Span>,
}

/// Runs the passes on what `sources` gives, which is called on their stack.
pub fn run(job: &Job<'_>, sources: impl FnOnce() -> Sources + Send) -> Outcome {
    on_large_stack(|| passes(job, &sources())).unwrap_or_else(|message| Outcome {
        errors: vec![Error::internal(message)],
        ..Outcome::default()
    })
}

fn passes(job: &Job<'_>, sources: &Sources) -> Outcome {
    let mut program = resolve_and_type_check(job, sources);
    if job.may_unpin && !program.doubles.is_empty() {
        return Outcome {
            doubles: program.doubles,
            ..Outcome::default()
        };
    }
    let mut outcome = plan_links(job, sources, &mut program);
    if !job.is_well_formed || !outcome.links.foreign.is_empty() {
        return unfinished(job, program, outcome);
    }
    let targets = compile::targets(&program, job.only());
    let mut compiler = Compiler::new(&mut program, job.only(), job.validates);
    for target in targets {
        if let Some(lowered) = compiler.lower(target)
            && let Some(functions) = compiler.optimise(&lowered)
            && let Some(wgsl) = compiler.write(&lowered, &functions)
            && let Some(facts) = compiler.check(&lowered, &functions, &wgsl)
        {
            compiler.keep(lowered, wgsl, facts);
        }
    }
    outcome.output = compiler.finish();
    if !matches!(job.caller, Caller::Standalone) {
        outcome.absent = absent_methods(job, &mut program);
        outcome.twins = cpu::plan(&mut program, &outcome.output.entries, job.only());
    }
    outcome.errors = program.errors.list;
    outcome
}

impl Job<'_> {
    /// The one module of the unit that is wanted, if not all are.
    fn only(&self) -> Option<&[Name]> {
        match self.caller {
            Caller::Link { module, .. } => Some(module),
            Caller::Attribute | Caller::Standalone => None,
        }
    }
}

/// Type-checks all of the first unit, which also finds what it needs from outside. Names are
/// resolved as they are met.
fn resolve_and_type_check<'s>(job: &Job<'_>, sources: &'s Sources) -> Program<'s> {
    let mut program = Program::new(sources, evaluate_integer);
    check_placement(&sources.units[0].items, true, &mut program.errors);
    program.check_scope(program.names.root(Origin::Unit(0)));
    if let Caller::Link { own_spans, .. } = job.caller {
        // The outermost module's expansion reports what is wrong with the unit as a whole, as those
        // of the other units do for them.
        for error in &mut program.errors.list {
            error.left_to_rustc |=
                !compile::is_outermost(job.only()) || error.labels[0].0.first > own_spans;
        }
        program.errors.own_spans = Some(own_spans);
    }
    program
}

fn plan_links(job: &Job<'_>, sources: &Sources, program: &mut Program<'_>) -> Outcome {
    let mut outcome = Outcome::default();
    if !matches!(job.caller, Caller::Link { .. }) {
        outcome.links = link::Plan::new(program);
    }
    let link::Plan {
        foreign, groups, ..
    } = &outcome.links;
    let travels = !foreign.is_empty() || groups.iter().any(|group| !group.exports.is_empty());
    if travels && matches!(job.caller, Caller::Attribute) {
        sources.units[0].encode(&mut outcome.encoded);
    }
    outcome
}

/// The outcome for a unit that is malformed, or that has to be linked first.
fn unfinished(job: &Job<'_>, program: Program<'_>, mut outcome: Outcome) -> Outcome {
    if !job.is_well_formed {
        for group in &mut outcome.links.groups {
            group.compiles = false;
        }
        let module = compile::library_module(&program);
        outcome.output.library = module.map(|module| (module, String::new()));
    }
    // No later expansion is going to report them.
    if matches!(job.caller, Caller::Standalone) {
        outcome.errors = program.errors.list;
    }
    outcome
}

fn absent_methods(job: &Job<'_>, program: &mut Program<'_>) -> Vec<Absent> {
    if !program.errors.list.is_empty() {
        return Vec::new();
    }
    let mut absent = Absent::all(&mut program.names);
    absent.retain(|absent| job.only().is_none_or(|only| only == absent.module));
    absent
}
