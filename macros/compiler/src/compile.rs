//! Finds the shaders of a unit, and takes each through one pass at a time.

use ferroshade_syntax::ast::{INSTANCE, Item, ItemKind, Tag, Vis};
use ferroshade_syntax::name::Name;

use crate::check::Facts;
use crate::compiled::{Compiled, describe};
use crate::error::Error;
use crate::ir::{Entry, FunctionId, Stage};
use crate::lower::Lowering;
use crate::opt::lend::lend_copies;
use crate::resolve::{DefId, Origin};
use crate::typeck::{Args, Head, Program};
use crate::validate::validate;
use crate::wgsl::{self, Emitted};

/// What the first unit of a program compiles to.
#[derive(Default)]
pub struct Output {
    /// Each entry point, by its path from where the marked item stands.
    pub entries: Vec<(Vec<Name>, Compiled)>,
    /// Each instance of a generic entry point.
    pub instances: Vec<Instance>,
    /// The name of a marked module, and the WGSL of its public functions.
    pub library: Option<(Name, String)>,
}

/// An instance that has come through every pass.
pub struct Instance {
    pub name: Name,
    pub entry: DefId,
    pub compiled: Compiled,
}

/// Something of the first unit that is translated as a whole.
#[derive(Clone, Copy)]
pub enum Target {
    /// A function, if it turns out to be an entry point.
    Entry(DefId),
    /// The function that stands for an instance of a generic entry point.
    Instance(DefId),
    /// The plain public functions of a marked module.
    Library(DefId),
    /// A marked function that is no entry point, which is lowered for its errors alone.
    Helper(DefId),
}

impl Output {
    /// Each entry point and instance, with the [path](Target::path) of its target.
    pub fn each(&mut self) -> impl Iterator<Item = (Vec<Name>, &mut Compiled)> {
        let entries = self.entries.iter_mut().map(|(path, it)| (path.clone(), it));
        entries.chain(
            self.instances
                .iter_mut()
                .map(|it| (vec![it.name], &mut it.compiled)),
        )
    }
}

impl Target {
    /// The path of an entry point from where the marked item stands, or the name of an instance.
    pub fn path(self, program: &Program<'_>) -> Option<Vec<Name>> {
        let names = &program.names;
        match self {
            Target::Entry(def) => {
                let module = names.module_path(names.def(def).scope);
                Some([module, vec![names.def(def).item.name]].concat())
            }
            Target::Instance(def) => Some(vec![names.def(def).item.name.strip_prefix(INSTANCE)?]),
            Target::Library(_) | Target::Helper(_) => None,
        }
    }

    /// Lowers it, if it is an entry point or an instance.
    pub fn entry(self, lowering: &mut Lowering<'_, '_>) -> Option<Entry> {
        match self {
            Target::Entry(def) => lowering.entry(def, &Args::NONE),
            Target::Instance(def) => {
                let found = instance(lowering.program, def);
                let entry = found.and_then(|(_, entry, args)| lowering.entry(entry, &args));
                lowering.failed |= entry.is_none();
                entry
            }
            Target::Library(_) | Target::Helper(_) => None,
        }
    }
}

/// A target in the IR.
pub struct Lowered {
    target: Target,
    entry: Option<Entry>,
    roots: Vec<FunctionId>,
}

/// The targets of the first unit: all of them, or `only` those that belong in one of its modules.
pub fn targets(program: &Program<'_>, only: Option<&[Name]>) -> Vec<Target> {
    let names = &program.names;
    let root = names.root(Origin::Unit(0));
    let is_wanted = |&def: &DefId| {
        names.def(def).item.tag == Tag::Fn
            && only.is_none_or(|only| only == names.module_path(names.def(def).scope))
    };
    let functions = names.items_within(root).into_iter().filter(is_wanted);
    let calls_marked = names.uses.iter().map(|used| names.def(used.1)).any(|def| {
        def.item.tag == Tag::Fn && def.mark.is_some() && names.origin(def.scope) != Origin::Unit(0)
    });
    let is_instance = |def| names.def(def).item.name.starts_with(INSTANCE);
    let functions = functions.map(|def| match is_instance(def) {
        true => Target::Instance(def),
        false => Target::Entry(def),
    });
    let marked = names.items(root);
    let marked = marked.filter(|&def| is_outermost(only) && !is_instance(def));
    let marked = marked.filter_map(|def| match names.module(def) {
        Some(_) => Some(Target::Library(def)),
        // That would lower the same code again for every item of a chain.
        None => (!calls_marked && is_helper(program, def)).then_some(Target::Helper(def)),
    });
    functions.chain(marked).collect()
}

/// Whether the part of a unit that is `only` this module stands for the unit as a whole.
pub fn is_outermost(only: Option<&[Name]>) -> bool {
    only.is_none_or(|only| only.len() <= 1)
}

/// The name of the instance that the function `def` stands for, and the item that it is of, with the
/// arguments.
fn instance(program: &mut Program<'_>, def: DefId) -> Option<(Name, DefId, Args)> {
    let body = program.body(def).filter(|body| !body.has_errors)?;
    let (entry, args) = body.exprs.iter().find_map(|expr| match expr.ty.head {
        Head::Item(entry) => Some((entry, expr.ty.args.clone())),
        _ => None,
    })?;
    let name = program.names.def(def).item.name.strip_prefix(INSTANCE)?;
    Some((name, entry, args.map(|arg| program.concrete(arg, &[]))))
}

fn is_helper(program: &Program<'_>, def: DefId) -> bool {
    program
        .function(def)
        .is_some_and(|function| function.attrs.iter().all(|attr| Stage::of(attr).is_none()))
}

/// The name of the marked module among `items`, unless there is none or it has a `WGSL` of the user's.
pub fn library_name(items: &[Item]) -> Option<Name> {
    let module = items.first()?;
    let is_free = |items: &[Item]| items.iter().all(|item| item.name != "WGSL");
    matches!(module.kind.get(), ItemKind::Mod { items } if is_free(items)).then_some(module.name)
}

/// The passes from `lower` to `check`. One that gives `None` has reported why, if there is a fault.
pub struct Compiler<'p, 'a> {
    lowering: Lowering<'p, 'a>,
    validates: bool,
    /// The functions that have been checked as part of an entry point.
    validated: Vec<FunctionId>,
    /// How many errors there were before the latest target.
    earlier_errors: usize,
    output: Output,
}

impl<'p, 'a> Compiler<'p, 'a> {
    /// A compiler for the first unit of `program`, which is checked, or for `only`
    /// one of its modules.
    pub fn new(program: &'p mut Program<'a>, only: Option<&[Name]>, validates: bool) -> Self {
        let library =
            library_name(&program.names.sources.unit.items).filter(|_| is_outermost(only));
        Compiler {
            lowering: Lowering::new(program),
            validates,
            validated: Vec::new(),
            earlier_errors: 0,
            output: Output {
                library: library.map(|module| (module, String::new())),
                ..Output::default()
            },
        }
    }

    pub fn lower(&mut self, target: Target) -> Option<Lowered> {
        self.earlier_errors = self.lowering.program.errors.list.len();
        let (roots, entry) = match target {
            Target::Entry(_) | Target::Instance(_) => {
                let entry = target.entry(&mut self.lowering)?;
                (vec![entry.function], Some(entry))
            }
            Target::Library(def) => {
                let public = self.public_helpers(def)?.into_iter();
                let roots = public.filter_map(|def| self.lowering.plain_function(def));
                (roots.collect(), None)
            }
            Target::Helper(def) => (vec![self.lowering.plain_function(def)?], None),
        };
        Some(Lowered {
            target,
            entry,
            roots,
        })
    }

    fn public_helpers(&self, module: DefId) -> Option<Vec<DefId>> {
        let program = &self.lowering.program;
        let is_wanted = |&def: &DefId| {
            let item = program.names.def(def).item;
            item.tag == Tag::Fn && item.vis == Vis::Public && is_helper(program, def)
        };
        let items = program.names.items(program.names.module(module)?);
        Some(items.filter(is_wanted).collect())
    }

    /// The functions that are to be written, optimised.
    pub fn optimise(&mut self, lowered: &Lowered) -> Option<Vec<FunctionId>> {
        let functions = self.lowering.reachable(&lowered.roots);
        let Lowering { module, failed, .. } = &self.lowering;
        let is_wanted = match lowered.target {
            Target::Entry(_) | Target::Instance(_) => true,
            Target::Library(_) => !failed,
            Target::Helper(_) => false,
        };
        let is_broken = |&id: &FunctionId| module.functions[id as usize].is_broken;
        (is_wanted && !functions.iter().any(is_broken)).then_some(functions)
    }

    /// The WGSL, if it is valid. Where it is not, it may be once calls are lent copies.
    pub fn write_and_check(
        &mut self,
        lowered: &Lowered,
        functions: &[FunctionId],
    ) -> Option<(Emitted, Facts)> {
        let (errors, validated) = (
            self.lowering.program.errors.list.len(),
            self.validated.len(),
        );
        let emitted = self.write(lowered, functions)?;
        if let Some(facts) = self.check(lowered, functions, &emitted) {
            return Some((emitted, facts));
        }
        let module = &mut self.lowering.module;
        let is_convergent = functions
            .iter()
            .any(|&id| module.functions[id as usize].is_convergent);
        let lend = |&&id: &&FunctionId| lend_copies(&mut module.functions[id as usize]);
        if !is_convergent || functions.iter().filter(lend).count() == 0 {
            return None;
        }
        self.lowering.program.errors.list.truncate(errors);
        self.validated.truncate(validated);
        let emitted = self.write(lowered, functions)?;
        let facts = self.check(lowered, functions, &emitted)?;
        Some((emitted, facts))
    }

    fn write(&mut self, lowered: &Lowered, functions: &[FunctionId]) -> Option<Emitted> {
        let Lowering {
            program, module, ..
        } = &mut self.lowering;
        wgsl::emit(module, functions, &lowered.roots, lowered.entry.as_ref())
            .map_err(|(span, message)| match lowered.target {
                // The expansion of the entry point itself has not come this far.
                Target::Instance(_) => program.errors.add(Error::refusal(span, message)),
                _ => program.errors.refuse(span, message),
            })
            .ok()
    }

    fn check(
        &mut self,
        lowered: &Lowered,
        functions: &[FunctionId],
        emitted: &Emitted,
    ) -> Option<Facts> {
        if !self.validates || functions.iter().all(|id| self.validated.contains(id)) {
            return Some(Facts::default());
        }
        self.validated.extend(functions);
        let Lowering {
            program,
            module,
            wrappers,
            ..
        } = &mut self.lowering;
        let whole = module.functions[lowered.roots[0] as usize].span;
        validate(emitted, wrappers, whole)
            .map_err(|errors| {
                errors
                    .into_iter()
                    .for_each(|error| program.errors.add(error))
            })
            .ok()
    }

    /// Adds a target that has come through every pass to the output.
    pub fn keep(&mut self, lowered: Lowered, emitted: Emitted, facts: Facts) {
        let Lowering {
            program, module, ..
        } = &mut self.lowering;
        match (lowered.target, lowered.entry, &mut self.output.library) {
            (Target::Entry(_), Some(entry), _) => {
                let compiled = describe(module, &entry, emitted, facts);
                self.output
                    .entries
                    .extend(lowered.target.path(program).map(|path| (path, compiled)));
            }
            (Target::Instance(def), Some(lowered), _) => {
                let compiled = describe(module, &lowered, emitted, facts);
                let kept = instance(program, def).map(|(name, entry, _)| Instance {
                    name,
                    entry,
                    compiled,
                });
                self.output.instances.extend(kept);
            }
            (.., Some((_, text))) => *text = emitted.text,
            _ => {}
        }
    }

    /// Has the errors of the latest `target` name it, if it is an instance.
    pub fn name_instance(&mut self, target: Target) {
        let program = &mut *self.lowering.program;
        if let Target::Instance(def) = target
            && let Some((name, entry, args)) = instance(program, def)
        {
            let args = Vec::from_iter(args.iter().map(|arg| program.display(arg))).join(", ");
            let entry = program.display_item(entry);
            for error in program.errors.list.iter_mut().skip(self.earlier_errors) {
                error.labels[0].1 += &format!("\nin the instance `{name} = {entry}::<{args}>`");
            }
        }
    }

    /// The output, and whether anything could not be lowered.
    pub fn finish(self) -> (Output, bool) {
        (self.output, self.lowering.failed)
    }
}
