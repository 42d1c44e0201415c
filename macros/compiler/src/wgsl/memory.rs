//! Buffers whose Rust type WGSL cannot declare.
//!
//! The bytes are the same in every kind of buffer. A `bool` is stored as a `u32`. A uniform that
//! breaks the stricter rules that WGSL or OpenGL has for uniforms is declared as raw words, and read by
//! offset.

use ferroshade_syntax::ast::{BinaryOp, Span};

use crate::ir::{
    self, Block, Builtin, Expr, Function, GlobalId, Module, Op, Space, Stmt, StmtKind, Type,
    TypeId, Types,
};

/// Copying such a value is written out scalar by scalar, up to this many bytes.
const MAX_COPIED_BYTES: u64 = 32 << 10;

#[derive(Clone, Copy, PartialEq)]
enum Form {
    Plain,
    BoolsAsWords,
    Raw,
}

fn form(module: &Module, id: GlobalId) -> Form {
    let global = module.global(id);
    let has_bool = module.types.contents(global.ty).boolean;
    match global.space {
        Space::Uniform if !suits_uniform(&module.types, global.ty) => Form::Raw,
        Space::Uniform | Space::Storage { .. } | Space::Immediate if has_bool => Form::BoolsAsWords,
        _ => Form::Plain,
    }
}

/// Whether the global is declared as words.
pub fn is_raw(module: &Module, id: GlobalId) -> bool {
    form(module, id) == Form::Raw
}

fn suits_uniform(types: &Types, ty: TypeId) -> bool {
    match types.get(ty) {
        Type::Array(element, _) => {
            types.stride(*element).is_multiple_of(16) && suits_uniform(types, *element)
        }
        Type::Struct { members, .. } => (0..members.len() as u32).all(|position| {
            let (member, offset) = (types.part(ty, position), types.offset(ty, position));
            let next =
                (position + 1 < members.len() as u32).then(|| types.offset(ty, position + 1));
            let has_room = next.is_none_or(|next| {
                next - offset >= types.contents(member).size.next_multiple_of(16)
            });
            let is_aligned = !matches!(types.get(member), Type::Array(..) | Type::Struct { .. })
                || offset.is_multiple_of(16) && has_room;
            is_aligned && suits_uniform(types, member)
        }),
        // On OpenGL the columns of a matrix in a uniform are 16 bytes apart, whatever their length.
        Type::Matrix(_, column) if !types.contents(ty).half => types.stride(*column) == 16,
        _ => true,
    }
}

/// The type that a global is declared with.
pub fn stored_type(module: &mut Module, id: GlobalId) -> TypeId {
    let ty = module.global(id).ty;
    match form(module, id) {
        Form::Plain => ty,
        Form::BoolsAsWords => without_bools(&mut module.types, ty),
        Form::Raw => {
            let row = module.types.add(Type::Vector(4, TypeId::U32));
            module.types.add(Type::Array(
                row,
                Some(module.types.contents(ty).size.div_ceil(16) as u32),
            ))
        }
    }
}

fn without_bools(types: &mut Types, ty: TypeId) -> TypeId {
    let stored = match types.get(ty).clone() {
        _ if !types.contents(ty).boolean => return ty,
        Type::Array(element, length) => Type::Array(without_bools(types, element), length),
        Type::Struct {
            name,
            members,
            is_transient,
        } => {
            let members = members
                .into_iter()
                .map(|(name, ty)| (name, without_bools(types, ty)))
                .collect();
            Type::Struct {
                name: ferroshade_syntax::name::intern(&format!("{name}_stored")),
                members,
                is_transient,
            }
        }
        _ => return types.with_scalar(ty, TypeId::U32),
    };
    types.add(stored)
}

/// Rewrites the reads and writes of such buffers in `function`.
pub fn adapt(module: &mut Module, function: &mut Function) -> Result<(), (Span, String)> {
    let forms: Vec<Form> = (0..module.globals.len() as GlobalId)
        .map(|id| form(module, id))
        .collect();
    if forms.iter().all(|&form| form == Form::Plain) {
        return Ok(());
    }
    let mut body = std::mem::take(&mut function.body);
    let mut adapter = Adapter {
        module,
        forms,
        span: Span::NONE,
        error: None,
    };
    ir::replace_stmts(&mut body, &mut |mut stmt, out| {
        adapter.span = stmt.span;
        let StmtKind::Assign([place, value]) = &mut stmt.kind else {
            stmt.exprs_mut()
                .iter_mut()
                .for_each(|expr| adapter.value(expr));
            return out.push(stmt);
        };
        adapter.indices(place);
        adapter.value(value);
        if adapter.form_of(place) == Form::Plain {
            return out.push(stmt);
        }
        // The parts are written one by one, so none may change what a later one reads.
        if !value.ty.is_scalar() || value.has_effect() {
            let mut save = |expr: &mut Expr| {
                let saved = function.temporary("stored", expr.ty);
                out.push(Stmt::assign(
                    saved.clone(),
                    std::mem::replace(expr, saved),
                    adapter.span,
                ));
            };
            save(value);
            place.indices_mut(&mut save);
        }
        adapter.write(place.take(), value.take(), out);
    });
    function.body = body;
    adapter.error.map_or(Ok(()), Err)
}

struct Adapter<'m> {
    module: &'m mut Module,
    forms: Vec<Form>,
    span: Span,
    error: Option<(Span, String)>,
}

impl Adapter<'_> {
    fn form_of(&mut self, place: &Expr) -> Form {
        let Op::Global(id) = place.root().op else {
            return Form::Plain;
        };
        let contents = self.module.types.contents(place.ty);
        match self.forms[id as usize] {
            Form::BoolsAsWords if !contents.boolean => Form::Plain,
            form if form != Form::Plain && contents.size > MAX_COPIED_BYTES => {
                let message = format!(
                    "this copies more than {} KiB that have to be converted, which is the limit; take a reference, or index the buffer in place",
                    MAX_COPIED_BYTES >> 10
                );
                self.error.get_or_insert((self.span, message));
                Form::Plain
            }
            form => form,
        }
    }

    fn indices(&mut self, place: &mut Expr) {
        if let [base, rest @ ..] = place.args.as_mut_slice() {
            self.indices(base);
            rest.iter_mut().for_each(|index| self.value(index));
        }
    }

    fn value(&mut self, expr: &mut Expr) {
        if matches!(expr.op, Op::Address(_)) {
            return self.indices(&mut expr.args[0]);
        }
        if !expr.is_place() {
            return expr.args.iter_mut().for_each(|arg| self.value(arg));
        }
        self.indices(expr);
        *expr = self.read(expr.take());
    }

    fn read(&mut self, place: Expr) -> Expr {
        let (ty, form) = (place.ty, self.form_of(&place));
        let is_leaf = ty.is_scalar() || self.module.types.is_vector(ty);
        match form {
            Form::Plain => place,
            Form::BoolsAsWords if is_leaf => {
                let words = self.module.types.with_scalar(ty, TypeId::U32);
                Expr::new(
                    Op::Binary(BinaryOp::Ne),
                    vec![Expr { ty: words, ..place }, Expr::zero(words)],
                    ty,
                )
            }
            Form::Raw if ty.is_scalar() => self.raw_scalar(&place),
            _ => {
                let count = self.module.types.count(ty).unwrap_or(0);
                Expr::new(
                    Op::Construct,
                    (0..count)
                        .map(|at| self.read(self.module.part(place.clone(), at)))
                        .collect(),
                    ty,
                )
            }
        }
    }

    fn write(&mut self, place: Expr, value: Expr, out: &mut Block) {
        let ty = place.ty;
        if self.form_of(&place) == Form::Plain {
            out.push(Stmt::assign(place, value, self.span));
        } else if ty.is_scalar() || self.module.types.is_vector(ty) {
            let words = self.module.types.with_scalar(ty, TypeId::U32);
            out.push(Stmt::assign(
                Expr { ty: words, ..place },
                self.module.convert(value, words),
                self.span,
            ));
        } else {
            for at in 0..self.module.types.count(ty).unwrap_or(0) {
                self.write(
                    self.module.part(place.clone(), at),
                    self.module.part(value.clone(), at),
                    out,
                );
            }
        }
    }

    /// The offset of `place` in its buffer, in units of `unit` bytes.
    fn offset(&self, place: &Expr, unit: u64) -> Expr {
        let (module, types) = (&*self.module, &self.module.types);
        let own = match place.op {
            Op::Field(position) => {
                Expr::word((types.offset(place.args[0].ty, position) / unit) as u32)
            }
            Op::Index => {
                let stride = Expr::word((types.stride(place.ty) / unit) as u32);
                module.binary(BinaryOp::Mul, place.args[1].clone(), stride)
            }
            _ => return Expr::word(0),
        };
        module.binary(BinaryOp::Add, self.offset(&place.args[0], unit), own)
    }

    fn raw_scalar(&mut self, place: &Expr) -> Expr {
        let Op::Global(id) = place.root().op else {
            return place.clone();
        };
        let (rows, pair) = (
            stored_type(self.module, id),
            self.module.types.add(Type::Vector(2, TypeId::F32)),
        );
        let (module, size) = (&*self.module, self.module.types.contents(place.ty).size);
        let split = |at: Expr, by| {
            [BinaryOp::Div, BinaryOp::Rem].map(|op| module.binary(op, at.clone(), Expr::word(by)))
        };
        let word_at = |at| {
            let [row, column] = split(at, 4);
            module.index(module.index(Expr::leaf(Op::Global(id), rows), row), column)
        };
        if size == 8 {
            let half = |half| module.binary(BinaryOp::Add, self.offset(place, 4), Expr::word(half));
            return module.join_words([0, 1].map(half).map(word_at), place.ty);
        }
        let [at, half] = split(self.offset(place, size), 4 / size as u32);
        let word = word_at(at);
        match place.ty {
            TypeId::U32 => word,
            TypeId::BOOL => module.binary(BinaryOp::Ne, word, Expr::word(0)),
            TypeId::F16 => module.convert(
                module.index(
                    module.builtin(Builtin::Unpack2x16float, vec![word], pair),
                    half,
                ),
                TypeId::F16,
            ),
            ty => module.builtin(Builtin::Bitcast, vec![word], ty),
        }
    }
}
