//! Emission: from the optimised [IR](crate::ir) to WGSL that both naga and Tint accept.
//!
//! It knows nothing of Rust but the spans, which it records so that later checks can point at the
//! user's code. The same module always gives the same bytes.

mod bounds;
mod declare;
mod discard;
mod emulate;
mod exits;
mod expr;
mod fxc;
mod guards;
mod items;
mod legalise;
mod memory;
mod names;
mod sparse;
mod stmt;
mod structure;
mod tables;

use std::ops::Range;

use ferroshade_syntax::ast::Span;
use ferroshade_syntax::name::{Map, Name};

pub use self::tables::Hosted;
use crate::ir::{
    self, Builtin, Entry, Form, Function, FunctionId, GlobalId, Module, Op, Stage, TypeId,
};
use crate::opt;

/// The most WGSL that one shader may have.
const MAX_BYTES: usize = 8 << 20;

/// The functions of a shader, each after those that it calls.
type Bodies = Vec<(FunctionId, Function)>;

/// A WGSL module, and what its parts came from.
#[derive(Default)]
pub struct Emitted {
    pub text: String,
    /// The Rust code behind parts of the text; an inner part comes before those around it.
    pub sources: Vec<(Range<usize>, Span)>,
    /// The Rust name behind the WGSL name of each global and of each input.
    pub rust_names: Vec<(String, Name)>,
    pub extensions: Vec<Name>,
    /// Each call of `arrayLength`, and its buffer.
    pub array_lengths: Vec<(Range<usize>, GlobalId)>,
    pub tables: Hosted,
    pub entry_name: String,
    /// Where the body of the entry point starts.
    pub body_start: usize,
    /// The text of [`Entry::linear_workgroup`].
    pub linear_workgroup: Option<String>,
    /// The same entry point for a device that has 64-bit integers, if it gains by them.
    pub native: Option<Box<Emitted>>,
}

struct Writer<'m> {
    module: &'m Module,
    out: Emitted,
    names: names::Names,
    function_names: Map<FunctionId, String>,
    global_names: Map<GlobalId, String>,
    tables: tables::Tables,
    /// The structs that have been named, each after those that it holds.
    structs: Vec<(TypeId, String, Vec<String>)>,
    /// The functions that hide a constant from WGSL's own evaluation, by the type that they return.
    hiders: Vec<(TypeId, String)>,
    /// The function that makes an infinity or a NaN.
    from_bits: Option<String>,
    /// The names of the current function's variables that are in scope.
    locals: Vec<String>,
    references: Vec<bool>,
    indent: usize,
    /// Whether atomics are plain integers, as in a vertex shader, whose buffers nothing writes.
    lacks_atomics: bool,
    /// The inlined function that the latest statement came from.
    inlined: Option<Name>,
}

/// Emits `functions`, each of which comes after those that it calls. `first` get their own names
/// before any other can take them.
pub fn emit(
    module: &mut Module,
    functions: &[FunctionId],
    first: &[FunctionId],
    entry: Option<&Entry>,
) -> Result<Emitted, (Span, String)> {
    let lacks = emulate::Lacks::of(module, functions);
    if !lacks.any {
        return write(module, functions, first, entry);
    }
    let with = |int64| {
        let mut module = emulate::module(module, functions, entry, int64)?;
        write(&mut module, functions, first, entry)
    };
    let mut emitted = with(emulate::Int64::Words)?;
    if lacks.wide && entry.is_some() {
        let native = with(emulate::Int64::Native)?;
        emitted.native = (native.text != emitted.text).then(|| native.into());
    }
    Ok(emitted)
}

/// [`emit`] for functions that have only types of WGSL's.
fn write(
    module: &mut Module,
    functions: &[FunctionId],
    first: &[FunctionId],
    entry: Option<&Entry>,
) -> Result<Emitted, (Span, String)> {
    let is_convergent = functions
        .iter()
        .any(|&id| module.functions[id as usize].is_convergent);
    let (bodies, mut tables) = prepare(module, functions, first, entry, is_convergent)?;
    let mut globals: Vec<GlobalId> = entry
        .map(|entry| entry.overrides.clone())
        .unwrap_or_default();
    let mut builtins: Vec<Builtin> = Vec::new();
    for (_, function) in &bodies {
        ir::each_expr(&function.body, &mut |expr| match expr.op {
            Op::Global(id) | Op::Literal(_, Some(id)) if !globals.contains(&id) => globals.push(id),
            Op::Builtin(builtin) | Op::Effect(builtin) if !builtins.contains(&builtin) => {
                builtins.push(builtin)
            }
            _ => {}
        });
    }
    globals.sort_unstable();
    let stored: Vec<TypeId> = globals
        .iter()
        .map(|&id| memory::stored_type(module, id))
        .collect();
    // A module of functions is joined with the user's own WGSL, which may need the constants.
    if entry.is_some() && !is_convergent {
        tables.make_private(module);
    }
    let mut writer = Writer::new(module, &builtins, tables);
    writer.lacks_atomics = entry.is_some_and(|entry| entry.stage == Stage::Vertex);
    for &id in first.iter().chain(bodies.iter().map(|body| &body.0)) {
        let name = module.functions[id as usize].name;
        writer
            .function_names
            .entry(id)
            .or_insert_with(|| writer.names.claim(name));
    }
    writer.module_text(&bodies, &globals, &stored, entry, &builtins);
    if writer.out.text.len() > MAX_BYTES {
        let span = first
            .first()
            .map_or(Span::NONE, |&id| module.functions[id as usize].span);
        return Err((
            span,
            format!(
                "this shader has more than {} MiB of WGSL, which is the limit; move large tables into a buffer",
                MAX_BYTES >> 20
            ),
        ));
    }
    Ok(writer.out)
}

/// Rewrites copies of `functions` into what WGSL can say, and every compiler of it gets right.
fn prepare(
    module: &mut Module,
    functions: &[FunctionId],
    roots: &[FunctionId],
    entry: Option<&Entry>,
    is_convergent: bool,
) -> Result<(Bodies, tables::Tables), (Span, String)> {
    let copy = |&id: &FunctionId| (id, module.functions[id as usize].clone());
    let mut bodies: Bodies = functions.iter().map(copy).collect();
    for (_, function) in &mut bodies {
        opt::tune(module, function, is_convergent);
    }
    guards::insert(module, &mut bodies, roots, entry);
    // In another stage it is an error, which is to point at the `discard` itself.
    if entry.is_none_or(|entry| entry.stage == Stage::Fragment) {
        discard::adapt(module, &mut bodies);
    }
    let mut tables = tables::Tables::default();
    for (_, function) in &mut bodies {
        ir::after("guards", Form::Stored, module, function);
        memory::adapt(module, function)?;
        ir::after("memory", Form::Stored, module, function);
        tables::adapt(module, function, &mut tables);
        ir::after("tables", Form::Stored, module, function);
        sparse::adapt(module, function);
        ir::after("sparse", Form::Stored, module, function);
        legalise::legalise(module, function);
        ir::after("legalise", Form::Stored, module, function);
    }
    fxc::adapt(module, &mut bodies, roots);
    for (id, function) in &mut bodies {
        ir::after("fxc", Form::Stored, module, function);
        let is_entry = entry.is_some_and(|entry| entry.function == *id);
        structure::structure(module, function, is_convergent, is_entry);
        ir::after("structure", Form::Structured, module, function);
    }
    Ok((bodies, tables))
}

impl<'m> Writer<'m> {
    fn new(module: &'m Module, builtins: &[Builtin], tables: tables::Tables) -> Self {
        Writer {
            module,
            out: Emitted::default(),
            names: names::Names::new(builtins),
            function_names: Map::default(),
            global_names: Map::default(),
            tables,
            structs: Vec::new(),
            hiders: Vec::new(),
            from_bits: None,
            locals: Vec::new(),
            references: Vec::new(),
            indent: 0,
            lacks_atomics: false,
            inlined: None,
        }
    }

    fn put(&mut self, text: &str) {
        self.out.text.push_str(text);
    }

    /// Notes that the text from `start` to here came from `span`.
    fn source(&mut self, start: usize, span: Span) {
        if !span.is_none() {
            self.out.sources.push((start..self.out.text.len(), span));
        }
    }

    fn enable(&mut self, extension: Name) {
        if !self.out.extensions.contains(&extension) {
            self.out.extensions.push(extension);
        }
    }
}

impl Emitted {
    /// Puts `header` in front of the text.
    fn prepend(&mut self, header: Emitted) {
        let by = header.text.len();
        let ranges = self
            .sources
            .iter_mut()
            .map(|source| &mut source.0)
            .chain(self.array_lengths.iter_mut().map(|call| &mut call.0));
        ranges.for_each(|range| *range = range.start + by..range.end + by);
        self.body_start += by;
        self.tables.shift(by);
        self.sources.extend(header.sources);
        self.text.insert_str(0, &header.text);
    }

    /// The Rust code behind the smallest part of the text that holds `range`.
    pub fn span_of(&self, range: &Range<usize>) -> Option<Span> {
        let around = self.sources.iter().filter(|(part, _)| {
            !range.is_empty() && part.start <= range.start && range.end <= part.end
        });
        around
            .min_by_key(|(part, _)| part.len())
            .map(|source| source.1)
    }
}
