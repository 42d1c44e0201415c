//! The inputs and outputs of a stage, flattened to scalars and vectors and given their locations.

use ferroshade_syntax::ast::{BinaryOp, Span};
use ferroshade_syntax::marks::Mark;
use ferroshade_syntax::name::{Name, intern};

use super::Direction::{self, Input, Output};
use super::{Declared, Flow, Interface};
use crate::ir::{
    self, Attribute, Builtin, BuiltinValue, Expr, Function, Io, Module, Op, Role, Stage, Stmt,
    StmtKind, Type, TypeId,
};
use crate::typeck::Head;

/// What WebGPU guarantees of vertex attributes and of varyings.
const MAX_LOCATIONS: u32 = 16;
const MAX_TARGETS: u32 = 8;
/// And of the bytes of a vertex.
const MAX_STRIDE: u64 = 2048;

impl Declared<'_> {
    /// The input or output that this is, or is served by.
    pub(super) fn io(&self, ty: TypeId, role: Role) -> Io {
        Io {
            name: self.name,
            ty,
            carries: None,
            role,
            attribute: None,
            interpolate: self.find(|mark| {
                if let Mark::Interpolate { kind, sampling } = mark {
                    Some((kind, sampling))
                } else {
                    None
                }
            }),
            is_invariant: self.has(Mark::Invariant),
            blend_src: self.find(|mark| {
                if let Mark::BlendSrc { source } = mark {
                    Some(source)
                } else {
                    None
                }
            }),
            span: self.span,
        }
    }
}

/// Inputs or outputs that take consecutive locations, such as the columns of a matrix.
#[derive(Clone)]
pub(super) struct Run {
    pub positions: std::ops::Range<usize>,
    pinned: Option<u32>,
}

/// The members, elements and columns that lead from a result to one output.
pub(super) type Path = Vec<u32>;

impl<'a> Interface<'_, '_, 'a> {
    pub(super) fn add_input(&mut self, name: Name, io: Io) -> Expr {
        let param = self.function.temporary(name, io.ty);
        self.function
            .locals
            .last_mut()
            .into_iter()
            .for_each(|local| local.is_named = true);
        self.entry.inputs.push(io);
        param
    }

    /// Whether each field of `declared` is an input or output with marks of its own.
    fn has_marked_fields(&self, declared: &Declared<'a>) -> bool {
        let is_marked = declared
            .find(|mark| {
                matches!(
                    mark,
                    Mark::Builtin { .. } | Mark::Location { .. } | Mark::Interpolate { .. }
                )
                .then_some(())
            })
            .is_some();
        let is_struct = match declared.ty.head {
            Head::Adt(def) => {
                self.shared.program.adt(def).intrinsic.is_none()
                    && !self.shared.is_enum(&declared.ty)
            }
            head => head == Head::Tuple,
        };
        is_struct && !is_marked
    }

    pub(super) fn input(&mut self, param: &Declared<'a>) -> Flow<Expr> {
        if !param.has(Mark::VertexBuffer) && !param.has(Mark::InstanceBuffer) {
            return self.input_part(param, None, true);
        }
        if self.entry.stage != Stage::Vertex {
            return Err(self.shared.refuse(
                param.span,
                "only a vertex shader reads vertex buffers; use a `#[storage]` slice",
            ));
        }
        let (buffer, start) = (self.vertices.buffers, self.entry.inputs.len());
        self.vertices.buffers += 1;
        let value = self.input_part(param, Some(buffer), true);
        for (first, io) in (0..).zip(&mut self.entry.inputs[start..]) {
            io.attribute = Some(Attribute {
                buffer,
                first,
                count: 1,
            });
        }
        value
    }

    fn input_part(
        &mut self,
        declared: &Declared<'a>,
        buffer: Option<usize>,
        descends: bool,
    ) -> Flow<Expr> {
        let ty = self.shared.lower_type(&declared.ty);
        if ty == TypeId::UNIT {
            return Ok(Expr::UNIT);
        }
        if descends && self.has_marked_fields(declared) {
            let fields = self.shared.declared_fields(declared);
            let parts: Vec<Flow<Expr>> = fields
                .iter()
                .map(|field| self.input_part(field, buffer, buffer.is_none()))
                .collect();
            let parts = parts
                .into_iter()
                .filter(|part| !matches!(part, Ok(part) if part.ty == TypeId::UNIT));
            return Ok(Expr::new(Op::Construct, parts.collect::<Flow<_>>()?, ty));
        }
        match declared.find(builtin_value) {
            // The struct that a vertex shader returns may serve as the fragment shader's input.
            Some(BuiltinValue::ClipDistances) if self.entry.stage == Stage::Fragment => {
                Ok(Expr::zero(ty))
            }
            Some(_) if buffer.is_some() => Err(self.shared.refuse(
                declared.span,
                "a built-in value is not in a vertex buffer; make it a parameter of its own",
            )),
            Some(name) => {
                self.check_builtin(name, declared, ty, Input)?;
                self.check_marks(declared, ty, Role::Builtin(name), Input)?;
                self.sees_grid |= matches!(
                    name,
                    BuiltinValue::WorkgroupId | BuiltinValue::NumWorkgroups
                );
                Ok(self.builtin_input(name, declared, declared.name))
            }
            None if buffer.is_none() && self.entry.stage != Stage::Fragment => {
                let sources = if self.entry.stage == Stage::Vertex {
                    ", `#[vertex_buffer]` or `#[instance_buffer]`"
                } else {
                    " or `#[overridable]`"
                };
                let message = format!(
                    "say where `{}` comes from: write `#[builtin(..)]`{sources} before it, or take a reference with `#[uniform]` or `#[storage]`",
                    declared.name
                );
                Err(self.shared.refuse(declared.span, message))
            }
            None => {
                self.check_marks(declared, ty, Role::Location(0), Input)?;
                let first = self.entry.inputs.len();
                let value = self.located_input(declared, ty);
                self.runs.push(Run {
                    positions: first..self.entry.inputs.len(),
                    pinned: declared.find(pinned_location),
                });
                Ok(value)
            }
        }
    }

    /// The type in which a scalar or vector crosses a stage, since a `bool` cannot, nor what WGSL lacks.
    fn carried(&mut self, ty: TypeId) -> Option<TypeId> {
        let types = &mut self.shared.module.types;
        match ty.as_scalar() {
            Some(scalar) if scalar.is_narrow() => return Some(TypeId::of(scalar.word())),
            Some(scalar) if scalar.is_wide() => return Some(types.words(scalar)),
            _ => {}
        }
        let is_leaf = ty.is_scalar() || types.is_vector(ty);
        is_leaf.then(|| {
            if types.scalar(ty) == TypeId::BOOL {
                types.with_scalar(ty, TypeId::U32)
            } else {
                ty
            }
        })
    }

    /// The input or output in which an `own` is carried as a `ty`.
    fn located(&self, declared: &Declared<'a>, [own, ty]: [TypeId; 2], is_varying: bool) -> Io {
        let mut io = declared.io(ty, Role::Location(0));
        io.carries = (own.as_scalar()).filter(|_| self.shared.module.types.is_emulated(own));
        io.interpolate = io.interpolate.filter(|_| is_varying);
        if is_varying && !self.shared.module.types.scalar(ty).is_float() {
            io.interpolate.get_or_insert(("flat", None));
        }
        io
    }

    fn located_input(&mut self, declared: &Declared<'a>, ty: TypeId) -> Expr {
        let Some(carried) = self.carried(ty) else {
            let count = self.shared.module.types.count(ty).unwrap_or(0);
            self.note_array(declared, ty);
            let parts = (0..count)
                .map(|position| {
                    self.located_input(declared, self.shared.module.types.part(ty, position))
                })
                .collect();
            return Expr::new(Op::Construct, parts, ty);
        };
        let param = self.add_input(
            declared.name,
            self.located(declared, [ty, carried], self.entry.stage == Stage::Fragment),
        );
        if self.shared.module.types.scalar(ty) != TypeId::BOOL {
            carry(&self.shared.module, param, ty)
        } else {
            Expr::new(
                Op::Binary(BinaryOp::Ne),
                vec![param, Expr::zero(carried)],
                ty,
            )
        }
    }

    fn check_marks(
        &mut self,
        declared: &Declared<'a>,
        ty: TypeId,
        role: Role,
        direction: Direction,
    ) -> Flow<()> {
        let (io, types) = (declared.io(ty, role), &self.shared.module.types);
        let (contents, scalar) = (types.contents(ty), types.scalar(ty));
        let format = declared.find(|mark| {
            if let Mark::Format { format } = mark {
                Some(format)
            } else {
                None
            }
        });
        let is_vertex = direction == Input && self.entry.stage == Stage::Vertex;
        let component = match *types.get(ty) {
            Type::Array(element, Some(2..=4)) if is_vertex => element,
            _ => scalar,
        };
        let is_builtin = matches!(role, Role::Builtin(_));
        let problem = if contents.pointer
            || contents.atomic
            || contents.handle
            || contents.runtime_array
        {
            "only plain values pass into and out of a stage; take a resource as a parameter of its own, with `#[uniform]` or `#[storage]` unless it is a texture or sampler"
        } else if is_vertex && contents.size > MAX_STRIDE {
            "a vertex has at most 2048 bytes; take these from a `#[storage]` slice"
        } else if !is_vertex && contents.size > 16 * MAX_LOCATIONS as u64 {
            "this needs more than the 16 locations that a stage has; pass it in a `#[uniform]` or `#[storage]` buffer"
        } else if io.is_invariant && role != Role::Builtin(BuiltinValue::Position) {
            "only `#[builtin(position)]` can be `#[invariant]`; remove the attribute"
        } else if is_builtin
            && (io.interpolate.is_some()
                || io.blend_src.is_some()
                || declared.find(pinned_location).is_some())
        {
            "a built-in value has no location, interpolation or blend source; remove that attribute"
        } else if io.interpolate.is_some_and(|(kind, _)| kind != "flat")
            && (contents.wide || scalar.is_scalar() && !scalar.is_float())
        {
            "an integer or an `f64` cannot be interpolated; write `#[interpolate(flat)]`, or nothing"
        } else if io.blend_src.is_some_and(|source| {
            source > 1 || direction == Input || self.entry.stage != Stage::Fragment
        }) {
            "`#[blend_src]` is 0 or 1, on the two outputs of a fragment shader"
        } else if format.is_some_and(|format| !format_fits(format, component)) {
            "this format does not fit the type: `uint` gives `u32`, `sint` gives `i32` and the others a float, alone or in a vector, a matrix or an array of two to four"
        } else {
            return Ok(());
        };
        Err(self.shared.refuse(declared.span, problem))
    }

    /// Gives the runs that have been met their locations, in order and around the pinned ones.
    pub(super) fn place(&mut self, direction: Direction) -> Flow<()> {
        let runs = std::mem::take(&mut self.runs);
        self.locate(direction, &runs)
            .map_err(|(span, message)| self.shared.refuse(span, message))
    }

    /// The same for `runs`, with the error left to the caller.
    pub(super) fn locate(
        &mut self,
        direction: Direction,
        runs: &[Run],
    ) -> Result<(), (Span, String)> {
        let is_target = direction == Output && self.entry.stage == Stage::Fragment;
        let limit = if is_target {
            MAX_TARGETS
        } else {
            MAX_LOCATIONS
        };
        let all = if direction == Output {
            &mut self.entry.outputs
        } else {
            &mut self.entry.inputs
        };
        let mut runs = runs.to_vec();
        let mut taken: Vec<(u32, Option<u32>, Name)> = Vec::new();
        runs.iter_mut()
            .filter(|run| all[run.positions.start].blend_src.is_some())
            .for_each(|run| run.pinned = run.pinned.or(Some(0)));
        runs.sort_by_key(|run| run.pinned.is_none());
        for run in &runs {
            let (
                count,
                Io {
                    name,
                    span,
                    blend_src,
                    ..
                },
            ) = (run.positions.len() as u32, all[run.positions.start].clone());
            let holder = |first: u32| {
                taken.iter().find(|other| {
                    (first..first.saturating_add(count)).contains(&other.0)
                        && (other.1 == blend_src || other.1.is_none() || blend_src.is_none())
                })
            };
            let first = run
                .pinned
                .unwrap_or_else(|| (0..).find(|&first| holder(first).is_none()).unwrap_or(0));
            if let Some((location, _, other)) = holder(first) {
                return Err((
                    span,
                    format!(
                        "`{name}` and `{other}` are both at location {location}; give one another number"
                    ),
                ));
            }
            if first.saturating_add(count) > limit {
                let what = if is_target {
                    "colour targets"
                } else {
                    "locations"
                };
                return Err((
                    span,
                    format!(
                        "`{name}` would be at location {}, but a browser has only {limit} {what}; pack values into vectors, or use a buffer",
                        first.saturating_add(count - 1)
                    ),
                ));
            }
            for (location, io) in (first..).zip(&mut all[run.positions.clone()]) {
                io.role = Role::Location(location);
                taken.push((location, blend_src, name));
            }
        }
        Ok(())
    }

    /// Works out the outputs, and gives the path to each within the result.
    pub(super) fn outputs(&mut self, result: &Declared<'a>) -> Flow<Vec<Path>> {
        let (stage, mut paths) = (self.entry.stage, Vec::new());
        if result.ty.any(&|head| head == Head::Error) {
            return Err(self.shared.abandon());
        }
        let ty = self.shared.lower_type(&result.ty);
        if ty == TypeId::UNIT && self.shared.failed && matches!(result.ty.head, Head::Adt(_)) {
            return Err(self.shared.abandon());
        }
        if stage == Stage::Compute && ty != TypeId::UNIT {
            return Err(self.shared.refuse(
                result.span,
                "a compute shader returns nothing; write its results to a `#[storage]` buffer",
            ));
        }
        let is_position = stage == Stage::Vertex
            && matches!(
                self.shared.module.types.get(ty),
                Type::Vector(4, TypeId::F32)
            );
        self.output_part(
            result,
            is_position.then_some(BuiltinValue::Position),
            Vec::new(),
            &mut paths,
        )?;
        self.place(Output)?;
        let outputs = &self.entry.outputs;
        let located: Vec<&Io> = outputs
            .iter()
            .filter(|io| matches!(io.role, Role::Location(_)))
            .collect();
        let is_pair = matches!(located[..], [a, b] if a.blend_src.is_some() && b.blend_src.is_some() && a.ty == b.ty && [a.role, b.role] == [Role::Location(0); 2]);
        if stage == Stage::Vertex
            && !outputs
                .iter()
                .any(|io| io.role == Role::Builtin(BuiltinValue::Position))
        {
            return Err(self.shared.refuse(result.span, "a vertex shader has to give a position; return a `Vec4f`, or a struct with a `#[builtin(position)]` field"));
        }
        if located.iter().any(|io| io.blend_src.is_some()) && !is_pair {
            return Err(self.shared.refuse(result.span, "dual-source blending takes exactly two colours of one type at location 0; mark them `#[blend_src(0)]` and `#[blend_src(1)]`"));
        }
        Ok(paths)
    }

    fn output_part(
        &mut self,
        declared: &Declared<'a>,
        builtin: Option<BuiltinValue>,
        path: Path,
        paths: &mut Vec<Path>,
    ) -> Flow<()> {
        let ty = self.shared.lower_type(&declared.ty);
        if ty == TypeId::UNIT {
            return Ok(());
        }
        if self.has_marked_fields(declared) {
            let (layout, mut outcome) = (self.shared.layout(&declared.ty, 0), Ok(()));
            for (field, member) in self
                .shared
                .declared_fields(declared)
                .iter()
                .zip(layout.iter().map(|field| field.1))
            {
                outcome = self
                    .output_part(field, None, [&path[..], member.as_slice()].concat(), paths)
                    .and(outcome);
            }
            return outcome;
        }
        let Some(name) = declared.find(builtin_value).or(builtin) else {
            self.check_marks(declared, ty, Role::Location(0), Output)?;
            let first = self.entry.outputs.len();
            self.located_output(declared, ty, path, paths);
            self.runs.push(Run {
                positions: first..self.entry.outputs.len(),
                pinned: declared.find(pinned_location),
            });
            return Ok(());
        };
        self.check_builtin(name, declared, ty, Output)?;
        self.check_marks(declared, ty, Role::Builtin(name), Output)?;
        if self
            .entry
            .outputs
            .iter()
            .any(|io| io.role == Role::Builtin(name))
        {
            return Err(self.shared.refuse(
                declared.span,
                format!("`{}` is given twice; remove one", name.name()),
            ));
        }
        self.entry
            .outputs
            .push(declared.io(ty, Role::Builtin(name)));
        paths.push(path);
        Ok(())
    }

    fn located_output(
        &mut self,
        declared: &Declared<'a>,
        ty: TypeId,
        path: Path,
        paths: &mut Vec<Path>,
    ) {
        if let Some(carried) = self.carried(ty) {
            self.entry.outputs.push(self.located(
                declared,
                [ty, carried],
                self.entry.stage == Stage::Vertex,
            ));
            return paths.push(path);
        }
        for position in 0..self.shared.module.types.count(ty).unwrap_or(0) {
            self.located_output(
                declared,
                self.shared.module.types.part(ty, position),
                [&path[..], &[position]].concat(),
                paths,
            );
        }
    }

    /// The type that the WGSL entry point returns.
    pub(super) fn output_type(&mut self) -> TypeId {
        match self.entry.outputs.as_slice() {
            [] => TypeId::UNIT,
            [only] => only.ty,
            outputs => {
                let name = intern(&format!(
                    "{}_output",
                    self.shared.program.names.def(self.def).item.name
                ));
                let members = outputs.iter().map(|io| (io.name, io.ty)).collect();
                self.shared.module.types.add(Type::Struct {
                    name,
                    members,
                    is_transient: false,
                })
            }
        }
    }
}

fn builtin_value(mark: Mark) -> Option<BuiltinValue> {
    if let Mark::Builtin { value } = mark {
        Some(value)
    } else {
        None
    }
}

fn pinned_location(mark: Mark) -> Option<u32> {
    if let Mark::Location { location } = mark {
        Some(location)
    } else {
        None
    }
}

fn format_fits(format: Name, scalar: TypeId) -> bool {
    let Some(scalar) = scalar.as_scalar() else {
        return false;
    };
    match &format[..4] {
        _ if scalar.is_wide() => false,
        "uint" => !scalar.is_signed() && !scalar.is_float(),
        "sint" => scalar.is_signed(),
        _ => scalar.is_float(),
    }
}

/// `value` as it is carried across a stage, or the other way round.
fn carry(module: &Module, value: Expr, ty: TypeId) -> Expr {
    match value.ty.is_scalar() == ty.is_scalar() {
        true => module.convert(value, ty),
        false => module.builtin(Builtin::Bitcast, vec![value], ty),
    }
}

/// Makes each `return` of an entry point give its outputs, which `paths` lead to.
pub(super) fn convert_returns(module: &Module, function: &mut Function, paths: &[Path]) {
    let (mut body, output) = (std::mem::take(&mut function.body), function.output);
    ir::replace_stmts(&mut body, &mut |mut stmt, out| {
        if let StmtKind::Return(value) = &mut stmt.kind
            && value.ty != output
        {
            if value.op != Op::Construct && !value.is_place() {
                let whole = function.temporary("result", value.ty);
                out.push(Stmt::assign(
                    whole.clone(),
                    std::mem::replace(value, whole),
                    stmt.span,
                ));
            }
            let part = |(position, path): (u32, &Path)| {
                let part = path
                    .iter()
                    .fold(value.clone(), |whole, &step| module.part(whole, step));
                carry(
                    module,
                    part,
                    if paths.len() == 1 {
                        output
                    } else {
                        module.types.part(output, position)
                    },
                )
            };
            let mut parts: Vec<Expr> = (0..).zip(paths).map(part).collect();
            *value = if parts.len() == 1 {
                parts.remove(0)
            } else {
                Expr::new(Op::Construct, parts, output)
            };
        }
        out.push(stmt);
    });
    function.body = body;
}
