//! The passes in order, from a unit to validated WGSL and a plan for the CPU.

use ferroshade_syntax::ast::Span;
use ferroshade_syntax::name::Name;

use crate::blame::Blame;
use crate::compile::{self, Compiler, Output};
use crate::cpu;
use crate::error::Error;
use crate::link::{self, Absent};
use crate::lower::entry::check_placement;
use crate::lower::evaluate_integer;
use crate::resolve::{Origin, Sources};
use crate::source::is_in_file;
use crate::stack::on_large_stack;
use crate::typeck::Program;

/// What the passes are asked to do with a unit.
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
    /// `#[shader]`.
    Attribute,
    /// `link!`, which finishes one `module` of a unit that had foreign paths.
    Link { module: &'j [Name] },
    /// A test or a tool, which generates no host code.
    Standalone,
}

/// What the passes made of a unit.
#[derive(Default)]
pub struct Outcome {
    /// The unit's pinned literals that have to be `f64`s. If there are any, nothing else was done.
    pub doubles: Vec<Span>,
    /// The float literals that are `f64`s for want of any other type.
    pub defaulted: Vec<Span>,
    /// The name and extent of each of its items that is the host's alone.
    pub for_host: Vec<(Span, Span)>,
    pub links: link::Plan,
    /// Empty if the unit has to be linked first, as is all that follows.
    pub output: Output,
    /// The methods that rustc has to confirm the absence of.
    pub absent: Vec<Absent>,
    pub twins: cpu::Plan,
    pub errors: Vec<Error>,
}

/// Runs the passes on what `sources` gives, which is called on their stack.
pub fn run(job: &Job<'_>, sources: impl FnOnce() -> Sources + Send) -> Outcome {
    on_large_stack(|| passes(job, &sources())).unwrap_or_else(|message| Outcome {
        errors: vec![Error::refusal(Span::NONE, message)],
        ..Outcome::default()
    })
}

fn passes(job: &Job<'_>, sources: &Sources) -> Outcome {
    let mut program = Program::new(sources, evaluate_integer);
    let mut outcome = Outcome::default();
    program.check_scope(program.names.root(Origin::Unit(0)));
    program.doubles.retain(|&span| !is_in_file(span));
    if job.may_unpin && !program.doubles.is_empty() {
        outcome.doubles = program.doubles;
        return outcome;
    }
    let (checked, mut has_failed) = (program.errors.list.len(), false);
    if job.is_well_formed && program.names.needs.is_empty() {
        let targets = compile::targets(&program, job.only());
        let mut compiler = Compiler::new(&mut program, job.only(), job.validates);
        for target in targets {
            if let Some(lowered) = compiler.lower(target)
                && let Some(functions) = compiler.optimise(&lowered)
                && let Some((wgsl, facts)) = compiler.write_and_check(&lowered, &functions)
            {
                compiler.keep(lowered, wgsl, facts);
            }
            compiler.name_instance(target);
        }
        (outcome.output, has_failed) = compiler.finish();
        if !matches!(job.caller, Caller::Standalone) {
            outcome.twins = cpu::plan(&mut program, &outcome.output, job.only());
        }
    }
    let mut outcome = conclude(job, program, outcome, (checked, has_failed));
    if cfg!(feature = "checked")
        && outcome.errors.is_empty()
        && !matches!(job.caller, Caller::Standalone)
    {
        crate::checked::add(sources, job.only(), &mut outcome.output);
    }
    outcome
}

impl Job<'_> {
    /// The one module of the unit that is wanted, if not all are.
    fn only(&self) -> Option<&[Name]> {
        match self.caller {
            Caller::Link { module } => Some(module),
            Caller::Attribute | Caller::Standalone => None,
        }
    }
}

/// Adds what the unit needs of rustc, and its errors. The first `checked` of those were found before
/// anything was lowered, and lowering `has_failed` or not.
fn conclude(
    job: &Job<'_>,
    mut program: Program<'_>,
    outcome: Outcome,
    (checked, has_failed): (usize, bool),
) -> Outcome {
    let links = link::Plan::new(&mut program);
    if !links.wanted.is_empty() {
        return Outcome {
            links,
            ..Outcome::default()
        };
    }
    let mut outcome = Outcome { links, ..outcome };
    if !job.is_well_formed {
        outcome.output.library =
            compile::library_name(&program.names.sources.unit.items).map(|it| (it, String::new()));
        return outcome;
    }
    let found = std::mem::take(&mut program.errors.list);
    // The outermost module's expansion reports what is wrong with the unit as a whole.
    let is_outermost = compile::is_outermost(job.only());
    if is_outermost {
        check_placement(&program.names.sources.unit.items, true, &mut program.errors);
    }
    outcome.errors = std::mem::take(&mut program.errors.list);
    if !found.is_empty() {
        let (blame, first) = (Blame::new(&program), found[0].clone());
        let shown = found
            .into_iter()
            .enumerate()
            .filter(|it| is_outermost || it.0 >= checked);
        outcome.errors.extend(shown.filter_map(|(_, error)| {
            let is_general = program.errors.general.contains(&error.labels[0].0);
            blame.place(error, is_general)
        }));
        outcome.for_host = for_host(&program, &blame);
        if has_failed && outcome.errors.is_empty() {
            outcome
                .errors
                .push(Error::doubt(Span::NONE, first.labels[0].1.clone()));
        }
    } else if has_failed {
        outcome.errors.push(Error::doubt(
            Span::NONE,
            "this shader uses an item that has an error".into(),
        ));
    }
    if outcome.errors.is_empty() && !matches!(job.caller, Caller::Standalone) {
        outcome.absent = Absent::all(&mut program.names, job.only());
    }
    outcome.defaulted = program.defaulted;
    outcome
}

/// The name and extent of each item of the unit that no shader reaches, or could.
fn for_host(program: &Program<'_>, blame: &Blame<'_, '_>) -> Vec<(Span, Span)> {
    let names = &program.names;
    let own = names
        .defs()
        .filter(|&def| names.origin(names.def(def).scope) == Origin::Unit(0));
    let failed = own.filter(|&def| program.has_failed(def) || names.refusal(def).is_some());
    let items = failed
        .filter(|&def| !blame.is_reached(def))
        .map(|def| names.def(def).item);
    items.map(|item| (item.span, item.extent)).collect()
}
