//! The pipeline: from the linked units of a program to validated WGSL.

use std::ops::Range;

use ferroshade_syntax::ast::{Span, Tag, Vis};
use ferroshade_syntax::name::{Map, Name};

use crate::error::Error;
use crate::glue::{Compiled, Extent, Fold, Varying};
use crate::ir::{FunctionId, Module, Op, Type};
use crate::link::Absent;
use crate::lower::entry::{Entry, Io, Role, Stage, check_placement};
use crate::lower::{Lowering, evaluate_integer};
use crate::resolve::{DefId, Origin, Sources};
use crate::typeck::Program;
use crate::{check, wgsl};

/// Unoptimised passes, naga's among them, take much stack for deeply nested code.
const STACK_BYTES: usize = 256 << 20;

/// What the first unit of a program compiles to.
#[derive(Default)]
pub struct Output {
    /// Each entry point, by its path from where the marked item stands.
    pub entries: Vec<(Vec<Name>, Compiled)>,
    /// The name of a marked module, and the WGSL of its public functions.
    pub library: Option<(Name, String)>,
    /// The methods that rustc has to confirm the absence of.
    pub absent: Vec<Absent>,
}

/// Runs `work` on a stack of its own. A panic, which would be our fault, becomes its message.
pub fn on_large_stack<T: Send>(work: impl FnOnce() -> T + Send) -> Result<T, String> {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new()
            .stack_size(STACK_BYTES)
            .spawn_scoped(scope, work);
        thread
            .map_err(|error| format!("Ferroshade could not start a thread: {error}"))?
            .join()
            .map_err(|panic| {
                let cause = panic
                    .downcast_ref::<String>()
                    .map(String::as_str)
                    .or(panic.downcast_ref::<&str>().copied());
                format!(
                    "Ferroshade failed on this shader ({}); this is a bug, please report it",
                    cause.unwrap_or("no reason given")
                )
            })
    })
}

/// Type-checks all of the first unit, which also finds what it needs from outside.
pub fn check_unit(sources: &Sources) -> Program<'_> {
    let mut program = Program::new(sources, evaluate_integer);
    check_placement(&sources.units[0].items, true, &mut program.errors);
    program.check_scope(program.names.root(Origin::Unit(0)));
    program
}

/// Compiles the first unit of `program`, which is checked and fully linked: all of it, or only
/// what belongs in one of its modules.
pub fn compile(program: &mut Program<'_>, validates: bool, only: Option<&[Name]>) -> Output {
    let library_module = library_module(program);
    let root = program.names.root(Origin::Unit(0));
    let (items, top): (Vec<DefId>, Vec<DefId>) = (
        program.names.items_within(root),
        program.names.items(root).collect(),
    );
    let mut compiler = Compiler {
        lowering: Lowering::new(program),
        validates,
        validated: Vec::new(),
    };
    let mut output = Output::default();
    for def in items {
        let names = &compiler.lowering.program.names;
        let (module, item) = (names.module_path(names.def(def).scope), names.def(def).item);
        if item.tag == Tag::Fn && only.is_none_or(|only| only == module) {
            output.entries.extend(
                compiler
                    .entry(def)
                    .map(|compiled| ([module, vec![item.name]].concat(), compiled)),
            );
        }
    }
    if only.is_none_or(|only| only.len() <= 1) {
        let text = top
            .into_iter()
            .filter_map(|def| compiler.library(def))
            .last();
        output.library = library_module.map(|module| (module, text.unwrap_or_default()));
    }
    let Lowering {
        program, failed, ..
    } = compiler.lowering;
    if failed && program.errors.list.is_empty() {
        program
            .errors
            .doubt(Span::NONE, "this shader uses an item that has an error");
    }
    if program.errors.list.is_empty() {
        output.absent = Absent::all(&mut program.names);
        output
            .absent
            .retain(|absent| only.is_none_or(|only| only == absent.module));
    }
    output
}

/// The name of the marked module, unless it is none or has a `WGSL` of the user's.
pub fn library_module(program: &Program<'_>) -> Option<Name> {
    let names = &program.names;
    let def = names.items(names.root(Origin::Unit(0))).next()?;
    names
        .items(names.module(def)?)
        .all(|item| names.def(item).item.name != "WGSL")
        .then_some(names.def(def).item.name)
}

struct Compiler<'p, 'a> {
    lowering: Lowering<'p, 'a>,
    validates: bool,
    /// The functions that have been checked as part of an entry point.
    validated: Vec<FunctionId>,
}

impl Compiler<'_, '_> {
    fn entry(&mut self, def: DefId) -> Option<Compiled> {
        let entry = self.lowering.entry(def)?;
        let (emitted, facts) = self.emit(&[entry.function], Some(&entry))?;
        Some(describe(&self.lowering.module, &entry, emitted, facts))
    }

    /// The WGSL of a marked module's plain public functions. A lone function is lowered for its
    /// errors alone.
    fn library(&mut self, def: DefId) -> Option<String> {
        let program = &self.lowering.program;
        let is_helper = |&def: &DefId| {
            program
                .function(def)
                .is_some_and(|function| function.attrs.iter().all(|attr| Stage::of(attr).is_none()))
        };
        let Some(module) = program.names.module(def) else {
            // With links, that would lower the same code again for every item of a chain.
            let is_alone = program.names.units.len() == 1;
            let function = Some(def)
                .filter(|def| is_alone && is_helper(def))
                .and_then(|def| self.lowering.plain_function(def));
            self.lowering.reachable(function.as_slice());
            return None;
        };
        let is_public = |&def: &DefId| {
            program.names.def(def).item.tag == Tag::Fn
                && program.names.def(def).item.vis == Vis::Public
        };
        let public: Vec<DefId> = program
            .names
            .items(module)
            .filter(is_public)
            .filter(is_helper)
            .collect();
        let roots: Vec<FunctionId> = public
            .into_iter()
            .filter_map(|def| self.lowering.plain_function(def))
            .collect();
        Some(self.emit(&roots, None)?.0.text)
    }

    fn emit(
        &mut self,
        roots: &[FunctionId],
        entry: Option<&Entry>,
    ) -> Option<(wgsl::Emitted, check::Facts)> {
        let functions = self.lowering.reachable(roots);
        let Lowering {
            program,
            module,
            failed,
            wrappers,
            ..
        } = &mut self.lowering;
        if functions
            .iter()
            .any(|&id| module.functions[id as usize].is_broken)
            || *failed && entry.is_none()
        {
            return None;
        }
        let emitted = wgsl::emit(module, &functions, roots, entry)
            .map_err(|(span, message)| program.errors.refuse(span, message))
            .ok()?;
        if !self.validates || functions.iter().all(|id| self.validated.contains(id)) {
            return Some((emitted, check::Facts::default()));
        }
        self.validated.extend(&functions);
        let names = Names {
            emitted: &emitted,
            wrappers,
        };
        let problems = match check::validate(&emitted.text, &names) {
            Ok(facts) => return Some((emitted, facts)),
            Err(problems) => problems,
        };
        let whole = module.functions[roots[0] as usize].span;
        for problem in problems {
            let mut labels: Vec<(Span, String)> = problem
                .labels
                .into_iter()
                .map(|(range, text)| (emitted.span_of(&range).unwrap_or(whole), text))
                .collect();
            labels.dedup();
            program.errors.add(Error {
                labels,
                left_to_rustc: problem.is_internal,
            });
        }
        None
    }
}

struct Names<'n> {
    emitted: &'n wgsl::Emitted,
    wrappers: &'n Map<Span, Name>,
}

impl check::RustNames for Names<'_> {
    fn variable(&self, name: &str) -> Option<&str> {
        let mut known = self.emitted.rust_names.iter();
        Some(known.find(|known| known.0 == name)?.1)
    }

    fn function(&self, call: Range<usize>) -> Option<&str> {
        self.wrappers.get(&self.emitted.span_of(&call)?).copied()
    }
}

/// All that the host needs to know of an entry point.
fn describe(
    module: &Module,
    entry: &Entry,
    emitted: wgsl::Emitted,
    facts: check::Facts,
) -> Compiled {
    let extent = |axis: usize| match entry.workgroup_size[axis].op {
        Op::Global(id) => Extent::Override(
            entry
                .overrides
                .iter()
                .position(|&known| known == id)
                .unwrap_or(0),
        ),
        _ => Extent::Fixed(entry.workgroup_size[axis].bits().unwrap_or(1)),
    };
    let location = |io: &Io| {
        if let Role::Location(location) = io.role {
            Some(location)
        } else {
            None
        }
    };
    let varying = |io: &Io| {
        Some(Varying {
            name: io.name.into(),
            location: location(io)?,
            signature: signature(module, io),
        })
    };
    let (varyings, targets): (&[Io], &[Io]) = match entry.stage {
        Stage::Vertex => (&entry.outputs, &[]),
        _ => (&entry.inputs, &entry.outputs),
    };
    let mut target_locations: Vec<u32> = targets.iter().filter_map(location).collect();
    target_locations.dedup();
    Compiled {
        web_prefix: if emitted.extensions.contains(&"subgroups") {
            "enable subgroups;\n"
        } else {
            ""
        }
        .into(),
        workgroup_size: (entry.stage == Stage::Compute).then(|| [0, 1, 2].map(extent)),
        vertex_locations: entry.vertex_locations.clone(),
        varyings: varyings.iter().filter_map(varying).collect(),
        target_locations,
        fold: emitted.linear_workgroup.map(|workgroup_index| Fold {
            body_start: emitted.body_start,
            workgroup_index,
        }),
        array_lengths: emitted
            .array_lengths
            .into_iter()
            .map(|(range, id)| (range, module.global(id).binding.unwrap_or_default()))
            .collect(),
        wgsl: emitted.text,
        entry_name: emitted.entry_name,
        extensions: emitted.extensions,
        facts,
    }
}

/// The type and interpolation of a varying, with WGSL's defaults left out.
fn signature(module: &Module, io: &Io) -> String {
    let scalar = if let Type::Scalar(name) = module.types.get(module.types.scalar(io.ty)) {
        *name
    } else {
        ""
    };
    let ty = match module.types.count(io.ty) {
        Some(count) => format!(
            "vec{count}{}",
            if scalar == "f16" { "h" } else { &scalar[..1] }
        ),
        None => scalar.into(),
    };
    let (kind, sampling) = io.interpolate.unwrap_or(("perspective", None));
    let words = [Some(kind), sampling]
        .into_iter()
        .flatten()
        .filter(|word| !matches!(*word, "perspective" | "center" | "first"));
    words.fold(ty, |text, word| format!("{text} {word}"))
}
