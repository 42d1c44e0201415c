//! What each function uses and changes, itself or through those that it calls.

use naga::valid::{FunctionInfo, ModuleInfo};
use naga::{
    Arena, Expression, Function, GlobalVariable, Handle, ImageClass, Module, Override, ScalarKind,
    Statement, TypeInner,
};

use crate::walk::{self, Expr, Root};

#[derive(Default)]
pub struct Usage {
    /// Its module-scope variables and overrides, in the order in which the file declares them.
    pub globals: Vec<Handle<GlobalVariable>>,
    pub overrides: Vec<Handle<Override>>,
    /// A variable for each statement that needs it as `&mut`. A declaration is not among them.
    pub writes: Vec<Root>,
    /// Whether a call can change anything, or involves other invocations.
    pub has_effect: bool,
}

/// A sampler: a global, or a parameter of the function with this number.
type Sampler = (Option<usize>, Root);

#[derive(Default)]
pub struct Usages {
    /// Those of the functions by their handles, and then those of the entry points.
    pub all: Vec<Usage>,
    /// The samplers that WebGPU does not allow to filter.
    nearest: Vec<Sampler>,
    /// Each sampler that is passed on, with the parameter that takes it.
    passed: Vec<[Sampler; 2]>,
}

fn sampler(function: usize, root: Root) -> Sampler {
    let is_global = matches!(root, Root::Global(_));
    ((!is_global).then_some(function), root)
}

/// Whether `statement`, which has this `span`, is the `var` that gives a local its first value.
pub fn is_declaration(function: &Function, statement: &Statement, span: naga::Span) -> bool {
    matches!(*statement, Statement::Store { pointer, .. }
        if matches!(function.expressions[pointer], Expression::LocalVariable(local)
            if function.local_variables.get_span(local) == span))
}

/// Adds the overrides that `expr` depends on to `found`.
pub fn add_overrides(arena: &Arena<Expression>, expr: Expr, found: &mut Vec<Handle<Override>>) {
    if let Expression::Override(it) = arena[expr] {
        found.push(it);
    }
    for operand in walk::operands(&arena[expr]) {
        add_overrides(arena, operand, found);
    }
}

/// Whether `global` is a private variable that has a constant value and that nothing changes.
pub fn is_constant(module: &Module, usages: &Usages, global: Handle<GlobalVariable>) -> bool {
    let Some(value) = module.global_variables[global].init else {
        return false;
    };
    let mut overrides = Vec::new();
    add_overrides(&module.global_expressions, value, &mut overrides);
    let changes = |usage: &Usage| usage.writes.contains(&Root::Global(global));
    overrides.is_empty() && !usages.all.iter().any(changes)
}

/// Sorts the handles of `arena` by their places in the file, and leaves each once.
pub fn in_file_order<T>(arena: &Arena<T>, handles: &mut Vec<Handle<T>>) {
    let mut sorted: Vec<Handle<T>> = Vec::new();
    for &handle in handles.iter() {
        let start = |it: Handle<T>| arena.get_span(it).to_range().map(|range| range.start);
        if !sorted.contains(&handle) {
            sorted.insert(
                sorted.partition_point(|&it| start(it) < start(handle)),
                handle,
            );
        }
    }
    *handles = sorted;
}

impl Usages {
    pub fn of(module: &Module, info: &ModuleInfo) -> Usages {
        let mut usages = Usages::default();
        // naga lists a function after all that it calls.
        for (handle, function) in module.functions.iter() {
            usages.add(module, function, &info[handle]);
        }
        for (position, entry) in module.entry_points.iter().enumerate() {
            usages.add(module, &entry.function, info.get_entry_point(position));
        }
        for (global, _) in module.global_variables.iter() {
            if is_constant(module, &usages, global) {
                for usage in &mut usages.all {
                    usage.globals.retain(|&it| it != global);
                }
            }
        }
        while let Some(position) = (usages.passed.iter())
            .position(|pair| pair.iter().any(|it| usages.nearest.contains(it)))
        {
            usages.nearest.extend(usages.passed.swap_remove(position));
        }
        usages
    }

    /// Whether `root`, in the function with this number, is a sampler that may not filter.
    pub fn is_nearest(&self, function: usize, root: Root) -> bool {
        self.nearest.contains(&sampler(function, root))
    }

    /// Whether `statement` itself matters to more than the variables of its function.
    pub fn has_effect(&self, statement: &Statement) -> bool {
        use Statement as S;
        match *statement {
            S::Call { function, .. } => self.all[function.index()].has_effect,
            S::Emit(_) | S::Store { .. } | S::Break | S::Continue | S::Return { .. } => false,
            _ => walk::blocks(statement).is_empty(),
        }
    }

    fn add(&mut self, module: &Module, function: &Function, info: &FunctionInfo) {
        let (mut usage, number, arena) = (Usage::default(), self.all.len(), &function.expressions);
        for (_, expr) in arena.iter() {
            match *expr {
                Expression::GlobalVariable(global) => usage.globals.push(global),
                Expression::Override(it) => usage.overrides.push(it),
                Expression::ImageSample {
                    image,
                    sampler: it,
                    depth_ref: None,
                    ..
                } if !is_filterable(info[image].ty.inner_with(&module.types)) => {
                    let root = walk::root(arena, it);
                    self.nearest.extend(root.map(|root| sampler(number, root)));
                }
                _ => {}
            }
        }
        self.add_block(module, (function, info), &function.body, &mut usage);
        usage.has_effect |= usage.writes.iter().any(|it| !matches!(it, Root::Local(_)));
        in_file_order(&module.global_variables, &mut usage.globals);
        in_file_order(&module.overrides, &mut usage.overrides);
        self.all.push(usage);
    }

    fn add_block(
        &mut self,
        module: &Module,
        (function, info): (&Function, &FunctionInfo),
        block: &naga::Block,
        usage: &mut Usage,
    ) {
        let (arena, types) = (&function.expressions, &module.types);
        for (statement, &span) in block.span_iter() {
            usage.has_effect |= self.has_effect(statement);
            match *statement {
                Statement::Store { pointer, .. } => {
                    if info[pointer].ty.inner_with(types).is_atomic_pointer(types) {
                        usage.has_effect = true;
                    } else if !is_declaration(function, statement, span) {
                        usage.writes.extend(walk::root(arena, pointer));
                    }
                }
                Statement::Call {
                    function: callee,
                    ref arguments,
                    ..
                } => {
                    let called = &self.all[callee.index()];
                    usage.globals.extend(&called.globals);
                    usage.overrides.extend(&called.overrides);
                    for (position, &argument) in (0..).zip(arguments) {
                        let Some(root) = walk::root(arena, argument) else {
                            continue;
                        };
                        let parameter = Root::Argument(position);
                        if called.writes.contains(&parameter) {
                            usage.writes.push(root);
                        }
                        if let TypeInner::Sampler { .. } = info[argument].ty.inner_with(types) {
                            let own = sampler(self.all.len(), root);
                            self.passed.push([own, sampler(callee.index(), parameter)]);
                        }
                    }
                    for &root in &called.writes {
                        if matches!(root, Root::Global(_)) && !usage.writes.contains(&root) {
                            usage.writes.push(root);
                        }
                    }
                }
                _ => {}
            }
            for inner in walk::blocks(statement) {
                self.add_block(module, (function, info), inner, usage);
            }
        }
    }
}

fn is_filterable(texture: &TypeInner) -> bool {
    matches!(
        texture,
        TypeInner::Image {
            class: ImageClass::External
                | ImageClass::Sampled {
                    kind: ScalarKind::Float,
                    ..
                },
            ..
        }
    )
}
