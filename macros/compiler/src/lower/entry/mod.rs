//! Entry points: their parameters become bindings and stage inputs, and their result stage outputs.

mod builtins;
mod checked;
mod demand;
mod fingerprint;
mod io;
mod placement;
mod resource;
mod vertices;

use ferroshade_syntax::ast::{self, Attr, PatKind, Span};
use ferroshade_syntax::marks::Mark;
use ferroshade_syntax::name::Name;
pub use placement::check_placement;

use super::{Flow, Lowering};
use crate::ir::{Entry, Expr, Function, FunctionId, Op, Stage, TypeId};
use crate::resolve::DefId;
use crate::typeck::{Args, Head, Ty};

/// WebGPU lets no adapter's workgroups be larger, and few have more depth.
const MAX_WORKGROUP: [u32; 3] = [1024, 1024, 64];

#[derive(Clone, Copy, PartialEq)]
enum Direction {
    Input,
    Output,
}

/// A parameter, a field or a result, with its marks.
#[derive(Clone)]
struct Declared<'a> {
    name: Name,
    ty: Ty,
    attrs: &'a [Attr],
    span: Span,
}

impl Declared<'_> {
    fn find<T>(&self, pick: impl Fn(Mark) -> Option<T>) -> Option<T> {
        self.attrs.iter().find_map(|attr| pick(attr.mark))
    }

    fn has(&self, mark: Mark) -> bool {
        self.attrs.iter().any(|attr| attr.mark == mark)
    }
}

struct Interface<'l, 'p, 'a> {
    shared: &'l mut Lowering<'p, 'a>,
    def: DefId,
    /// The generic arguments of the instance.
    args: Args,
    entry: Entry,
    function: Function,
    bindings: Vec<resource::Slot>,
    /// The inputs or outputs that have been met and are yet to get their locations.
    runs: Vec<io::Run>,
    vertices: vertices::Vertices,
    /// Whether the shader reads its position in the dispatch by axes.
    sees_grid: bool,
}

impl<'a> Lowering<'_, 'a> {
    /// Lowers `def` if it is an entry point, and `args` are all its generic arguments. After an error
    /// there is none.
    pub fn entry(&mut self, def: DefId, args: &Args) -> Option<Entry> {
        self.with_text(|this| this.lower_entry(def, args))
    }

    fn lower_entry(&mut self, def: DefId, args: &Args) -> Option<Entry> {
        let written = self.program.function(def)?;
        let (attr, stage) = written
            .attrs
            .iter()
            .find_map(|attr| Some((attr, Stage::of(attr)?)))?;
        self.site = self.program.names.def(def).item.span;
        if self.program.has_unnamed_params(def) {
            self.refuse(self.site, "an entry point cannot take an `impl Trait` or a function; declare a type parameter, which `instantiate!` can give an argument for");
            return None;
        }
        if self.program.param_count(def) != args.len() {
            return None;
        }
        let entry = Entry {
            function: 0,
            stage,
            workgroup_size: Vec::new(),
            inputs: Vec::new(),
            outputs: Vec::new(),
            overrides: Vec::new(),
            bindings: Vec::new(),
            immediate: None,
            linear_workgroup: None,
            fingerprint: 0,
        };
        Interface {
            shared: self,
            def,
            args: args.clone(),
            entry,
            function: Function::default(),
            bindings: Vec::new(),
            runs: Vec::new(),
            vertices: Default::default(),
            sees_grid: false,
        }
        .lower(written, attr)
        .ok()
    }

    /// The fields of a struct or tuple.
    fn declared_fields(&mut self, whole: &Declared<'a>) -> Vec<Declared<'a>> {
        let written = if let Head::Adt(def) = whole.ty.head {
            self.program.adt(def).variants[0].fields.as_slice()
        } else {
            &[]
        };
        let field = |(position, ty): (usize, Ty)| match written.get(position) {
            Some(field) if !field.ident.span.is_none() => Declared {
                name: field.ident.name,
                ty,
                attrs: &field.attrs,
                span: field.ident.span,
            },
            _ => Declared {
                ty,
                attrs: &[],
                ..whole.clone()
            },
        };
        self.field_types(&whole.ty, 0)
            .into_iter()
            .enumerate()
            .map(field)
            .collect()
    }
}

impl<'a> Interface<'_, '_, 'a> {
    fn lower(mut self, written: &'a ast::Function, stage: &Attr) -> Flow<Entry> {
        let (signature, span) = (self.shared.program.signature(self.def), self.shared.site);
        let mut params = Vec::new();
        for (param, ty) in written.params.iter().zip(&signature.inputs) {
            let name = match &param.pat.kind {
                PatKind::Name { ident, .. } => ident.name,
                PatKind::Ref { inner } if let PatKind::Name { ident, .. } = &inner.kind => {
                    ident.name
                }
                _ => "input",
            };
            params.push(Declared {
                name,
                ty: self.shared.program.concrete(ty, &self.args),
                attrs: &param.attrs,
                span: param.pat.span,
            });
        }
        // Overrides come first, since the workgroup size names them and indices depend on that.
        let mut arguments: Vec<Option<Flow<Expr>>> = (params.iter().zip(&signature.inputs))
            .map(|(param, written)| self.overridable(param, written))
            .collect();
        let sized = self.workgroup_size(stage);
        for (param, argument) in params
            .iter()
            .zip(&mut arguments)
            .filter(|(_, argument)| argument.is_none())
        {
            self.shared.site = param.span;
            *argument = Some(self.parameter(param));
        }
        // What a vertex shader's inputs need depends on its body.
        let attributes =
            (self.entry.stage == Stage::Vertex).then(|| std::mem::take(&mut self.runs));
        let numbered = self.number_bindings().and(self.place(Direction::Input));
        let ty = self.shared.program.concrete(&signature.output, &self.args);
        let result = Declared {
            name: "output",
            ty,
            attrs: &written.attrs,
            span: written.output.as_ref().map_or(span, |ty| ty.span),
        };
        let paths = self.outputs(&result)?;
        let arguments = arguments
            .into_iter()
            .flatten()
            .collect::<Flow<Vec<Expr>>>()?;
        numbered.and(sized)?;
        self.find_linear_workgroup();
        self.entry.fingerprint = self.fingerprint(&params);
        let identity = self.identity();
        let output = self.output_type();
        let mut function = std::mem::take(&mut self.function);
        (function.params, function.output) = (function.locals.len(), output);
        let mut function = self.shared.define(
            &(self.def, self.args.clone()),
            function,
            arguments,
            |module, function| io::convert_returns(module, function, &paths),
        );
        if let Some(runs) = attributes {
            self.check_atomics(&function)
                .and(self.place_attributes(&mut function, runs))?;
        }
        let Interface {
            shared, mut entry, ..
        } = self;
        entry.function = shared.module.functions.len() as FunctionId;
        shared.module.functions.push(function);
        if let Some(identity) = identity {
            entry.function = shared.logged(entry.function, identity)?;
        }
        Ok(entry)
    }

    fn parameter(&mut self, param: &Declared<'a>) -> Flow<Expr> {
        if param.ty.any(&|head| head == Head::Error) {
            return Err(self.shared.abandon());
        }
        if let Some(ty) = self
            .shared
            .renumbered_enum(&param.ty, &mut Default::default())
        {
            let message = format!(
                "the host cannot store the discriminants of `{}`; make them differ in their low 32 bits, and write the variants without brackets",
                self.shared.program.display(&ty)
            );
            return Err(self.shared.refuse(param.span, message));
        }
        match param.find(|mark| {
            if let Mark::Group { group } = mark {
                Some(group)
            } else {
                None
            }
        }) {
            Some(group) => self.bind_group(param, group),
            None if resource::is_resource(param) => self.resource(param, None, true),
            None => self.input(param),
        }
    }

    fn workgroup_size(&mut self, stage: &Attr) -> Flow<()> {
        if self.entry.stage != Stage::Compute {
            return Ok(());
        }
        self.entry.workgroup_size = vec![Expr::word(1); 3];
        for (axis, size) in stage.args.iter().enumerate() {
            self.entry.workgroup_size[axis] = self.extent(size, MAX_WORKGROUP[axis])?;
        }
        let total: u32 = self
            .entry
            .workgroup_size
            .iter()
            .filter_map(Expr::as_word)
            .product();
        if total > MAX_WORKGROUP[0] {
            let message = format!(
                "this workgroup has {total} invocations, but a GPU runs at most 1024, and every GPU 256; make it smaller"
            );
            return Err(self.shared.refuse(stage.span, message));
        }
        Ok(())
    }

    fn extent(&mut self, size: &ast::Expr, limit: u32) -> Flow<Expr> {
        let name = if let ast::ExprKind::Path { path } = &size.kind {
            path.as_ident().map(|ident| ident.name)
        } else {
            None
        };
        let module = &self.shared.module;
        let value = match self
            .entry
            .overrides
            .iter()
            .find(|&&id| Some(module.global(id).name) == name)
        {
            Some(&id) => Expr::leaf(Op::Global(id), module.global(id).ty),
            None if self.shared.program.names_parameter(self.def, size) => Expr::UNIT,
            None => self.constant(size, &Ty::plain(Head::Hole))?,
        };
        let is_integer = matches!(value.ty, TypeId::U32 | TypeId::I32);
        match value.as_word() {
            Some(bits) if is_integer && (1..=limit).contains(&bits) => Ok(Expr::word(bits)),
            None if value.ty == TypeId::U32 => Ok(value),
            None => Err(self.shared.refuse(size.span, "a workgroup size has to be an integer constant, or an `#[overridable]` parameter of type `u32` or `usize`")),
            _ => Err(self.shared.refuse(size.span, format!("this workgroup size has to be an integer from 1 to {limit}"))),
        }
    }

    /// The value of an expression in an attribute.
    fn constant(&mut self, value: &ast::Expr, ty: &Ty) -> Flow<Expr> {
        let program = &mut *self.shared.program;
        let before = program.errors.list.len();
        let body = program.attribute_body(self.def, value, ty);
        // The glue shows rustc a plain name, but not every expression.
        if !matches!(value.kind, ast::ExprKind::Path { .. }) {
            program.errors.list[before..]
                .iter_mut()
                .for_each(|error| error.left_to_rustc = false);
        }
        self.shared.evaluate_anonymous(&body, self.args.clone())
    }
}
