//! The text of expressions.

use ferroshade_syntax::ast::BinaryOp;

use super::Writer;
use super::legalise::is_unwritable;
use crate::ir::{Bits, Builtin, Expr, Op, Space, Type, TypeId};

/// A list is continued on a new line once it is past this column.
const LINE_WIDTH: usize = 80;

/// Whether `child` can be an operand of `parent` as it is. WGSL ranks fewer operators than Rust.
fn binds_tighter(child: BinaryOp, parent: BinaryOp, is_left: bool) -> bool {
    use BinaryOp::*;
    let is_product = matches!(child, Mul | Div | Rem);
    let is_arithmetic = is_product || matches!(child, Add | Sub);
    match parent {
        Mul | Div | Rem => is_product && is_left,
        Add | Sub => is_product || is_arithmetic && is_left,
        And | Or => child.is_comparison() || child == parent && is_left,
        BitAnd | BitOr | BitXor => child == parent && is_left,
        Shl | Shr => false,
        _ => is_arithmetic,
    }
}

/// Whether WGSL can evaluate `op` on any constants of type `ty` without an error.
fn is_total(op: BinaryOp, ty: TypeId) -> bool {
    ty.is_scalar()
        && (op.is_comparison()
            || !ty.is_float() && !op.is_shift() && !matches!(op, BinaryOp::Div | BinaryOp::Rem))
}

fn is_float_ordering(expr: &Expr) -> bool {
    use BinaryOp::{Ge, Gt, Le, Lt};
    matches!(expr.op, Op::Binary(Lt | Le | Gt | Ge)) && expr.args[0].ty.is_float()
}

/// Whether a browser refuses the pipeline if an override puts an argument of `builtin` out of range,
/// even where the call is never reached.
fn has_ranges(builtin: Builtin) -> bool {
    use Builtin::*;
    matches!(
        builtin,
        Clamp
            | Smoothstep
            | ExtractBits
            | InsertBits
            | Ldexp
            | SubgroupShuffle
            | SubgroupShuffleDown
            | SubgroupShuffleUp
            | SubgroupShuffleXor
    )
}

impl Writer<'_> {
    pub(super) fn expr(&mut self, expr: &Expr) {
        let start = self.out.text.len();
        match expr.op {
            Op::Literal(_, Some(id)) if let Some(name) = self.global_names.get(&id) => {
                self.out.text.push_str(name)
            }
            Op::Literal(bits, _) => self.literal(bits, expr.ty),
            Op::Zero | Op::Undefined if expr.ty.is_scalar() => self.literal(0, expr.ty),
            Op::Zero | Op::Undefined => self.constructor(expr.ty, &[]),
            Op::Local(local) => {
                self.put(if self.references[local as usize] {
                    "*"
                } else {
                    ""
                });
                self.out.text.push_str(&self.locals[local as usize]);
            }
            Op::Global(id) => {
                if self.tables.indexed.contains(&id) {
                    self.out.tables.uses.push(start);
                }
                self.out.text.push_str(&self.global_names[&id]);
            }
            Op::Field(position) => {
                self.base(&expr.args[0]);
                self.member(expr.args[0].ty, position);
            }
            Op::Index => {
                self.base(&expr.args[0]);
                self.put("[");
                match expr.args[1].op {
                    Op::Literal(index, None) => self.put(&index.to_string()),
                    _ if expr.args[1].bits().is_none()
                        && self.is_const_expression(&expr.args[1]) =>
                    {
                        self.hidden(&expr.args[1])
                    }
                    _ => self.expr(&expr.args[1]),
                }
                self.put("]");
            }
            Op::Swizzle(swizzle) => {
                self.base(&expr.args[0]);
                self.put(&format!(".{}", swizzle.name()));
            }
            Op::Address(_) => self.address(&expr.args[0]),
            Op::Construct => {
                let is_splat = self.module.types.is_vector(expr.ty)
                    && expr.args.len() as u32 == self.module.types.count(expr.ty).unwrap_or(0);
                let is_splat = is_splat && expr.args.iter().all(|arg| *arg == expr.args[0]);
                self.constructor(
                    expr.ty,
                    if is_splat {
                        &expr.args[..1]
                    } else {
                        &expr.args
                    },
                );
            }
            // FXC makes `a >= b` of `!(a < b)`, which differs for a NaN.
            Op::Not if is_float_ordering(&expr.args[0]) => {
                self.put("(");
                self.base(&expr.args[0]);
                self.put(" == false)");
            }
            Op::Neg | Op::Not => {
                let is_bool = self.module.types.scalar(expr.ty) == TypeId::BOOL;
                self.put(if expr.op == Op::Neg {
                    "-"
                } else if is_bool {
                    "!"
                } else {
                    "~"
                });
                self.base(&expr.args[0]);
            }
            Op::Binary(op) => self.binary(op, expr),
            Op::Call(id) | Op::Invoke(id) => {
                self.out.text.push_str(&self.function_names[&id]);
                self.arguments(&expr.args, &|_, _| false);
            }
            Op::Builtin(Builtin::ArrayLength) => self.array_length(&expr.args),
            _ => self.built_in(expr),
        }
        if !matches!(expr.op, Op::Local(_) | Op::Field(_)) {
            self.source(start, expr.span);
        }
    }

    fn parenthesised(&mut self, expr: &Expr, is_needed: bool) {
        self.put(if is_needed { "(" } else { "" });
        self.expr(expr);
        self.put(if is_needed { ")" } else { "" });
    }

    /// An expression that a `.`, an index or a sign is applied to.
    fn base(&mut self, expr: &Expr) {
        let is_reference = matches!(expr.op, Op::Local(local) if self.references[local as usize]);
        self.parenthesised(
            expr,
            is_reference || matches!(expr.op, Op::Binary(_) | Op::Neg | Op::Not),
        );
    }

    fn member(&mut self, ty: TypeId, position: u32) {
        let text = match self.module.types.get(ty) {
            Type::Vector(..) => [".x", ".y", ".z", ".w"][position as usize].to_owned(),
            Type::Struct {
                name: "", members, ..
            } => format!(".{}", members[position as usize].0),
            Type::Struct { .. } => format!(".{}", self.member_names(ty)[position as usize]),
            _ => format!("[{position}]"),
        };
        self.put(&text);
    }

    fn address(&mut self, place: &Expr) {
        match place.op {
            Op::Local(local) if self.references[local as usize] => {
                return self.out.text.push_str(&self.locals[local as usize]);
            }
            _ if self.module.types.contents(place.ty).handle => {}
            _ => self.put("&"),
        }
        self.expr(place);
    }

    fn constructor(&mut self, ty: TypeId, args: &[Expr]) {
        self.ty(ty);
        self.arguments(args, &|_, _| false);
    }

    /// `hides` tells whether the argument at a position is to be [hidden](Self::hidden).
    fn arguments(&mut self, args: &[Expr], hides: &dyn Fn(&Self, usize) -> bool) {
        self.put("(");
        for (position, arg) in args.iter().enumerate() {
            // `a < b, c > d` would be read as a template list.
            let is_ambiguous = position + 1 < args.len()
                && matches!(
                    arg.op,
                    Op::Binary(BinaryOp::Lt | BinaryOp::And | BinaryOp::Or)
                );
            if position > 0 {
                self.put(",");
                self.space_or_wrap(args.len() > 4 || args[0].op == Op::Construct);
            }
            let start = self.out.text.len();
            if hides(self, position) {
                self.hidden(arg)
            } else {
                self.parenthesised(arg, is_ambiguous)
            }
            self.source(start, arg.span);
        }
        self.put(")");
    }

    /// Breaks a long list, such as a table, into lines.
    fn space_or_wrap(&mut self, may_wrap: bool) {
        let is_long = || {
            self.out
                .text
                .as_bytes()
                .rchunks(LINE_WIDTH)
                .next()
                .is_some_and(|end| end.len() == LINE_WIDTH && !end.contains(&b'\n'))
        };
        if may_wrap && is_long() {
            self.line();
            self.put("    ");
        } else {
            self.put(" ");
        }
    }

    /// Whether WGSL would evaluate `expr` while it compiles the shader or makes the pipeline.
    pub(super) fn is_const_expression(&self, expr: &Expr) -> bool {
        match expr.op {
            Op::Literal(..) => !is_unwritable(expr),
            Op::Zero | Op::Undefined => true,
            Op::Global(id) => matches!(
                self.module.global(id).space,
                Space::Constant(_) | Space::Override { .. }
            ),
            Op::Binary(op) if is_total(op, expr.args[0].ty) => {
                expr.args.iter().all(|arg| self.is_const_expression(arg))
            }
            Op::Construct | Op::Field(_) | Op::Index | Op::Swizzle(_) | Op::Neg | Op::Not => {
                expr.args.iter().all(|arg| self.is_const_expression(arg))
            }
            _ => false,
        }
    }

    /// Writes `expr` so that it is no constant to WGSL, which refuses one that overflows or is NaN.
    fn hidden(&mut self, expr: &Expr) {
        if !self.hiders.iter().any(|hider| hider.0 == expr.ty) {
            self.hiders.push((expr.ty, self.names.claim("at_run_time")));
        }
        let name = self
            .hiders
            .iter()
            .find(|hider| hider.0 == expr.ty)
            .map_or("", |hider| &hider.1);
        self.out.text.push_str(name);
        self.parenthesised(expr, true);
    }

    /// The length of a buffer's array. If that is words in which the elements are packed, `args`
    /// go on with the bytes before the first element and the stride.
    fn array_length(&mut self, args: &[Expr]) {
        let start = self.out.text.len();
        let packing: Vec<u32> = args.iter().filter_map(Expr::as_word).collect();
        let (open, close) = match packing[..] {
            [0, 1] => ("(", " * 4u)".into()),
            [head, stride] => ("((", format!(" * 4u - {head}u) / {stride}u)")),
            _ => ("", String::new()),
        };
        self.put(open);
        self.put(Builtin::ArrayLength.name());
        self.arguments(&args[..1], &|_, _| false);
        self.put(&close);
        if let Op::Global(id) = args[0].args[0].root().op {
            let call = start..self.out.text.len();
            self.out.array_lengths.push((call, id));
        }
    }

    fn built_in(&mut self, call: &Expr) {
        match call.op {
            Op::Effect(Builtin::Discard) => return self.put("discard"),
            Op::Effect(Builtin::AtomicLoad) if self.lacks_atomics => {
                return self.expr(&call.args[0].args[0]);
            }
            Op::Builtin(Builtin::Bitcast) => {
                self.put("bitcast<");
                self.ty(call.ty);
                self.put(">");
            }
            Op::Builtin(builtin) | Op::Effect(builtin) if builtin != Builtin::Convert => {
                self.put(builtin.name())
            }
            _ => self.ty(call.ty),
        }
        let is_evaluated =
            !call.has_effect() || matches!(call.op, Op::Effect(Builtin::Frexp | Builtin::Modf));
        let is_constant = is_evaluated && call.args.iter().all(|arg| self.is_const_expression(arg));
        let is_ranged =
            matches!(call.op, Op::Builtin(builtin) | Op::Effect(builtin) if has_ranges(builtin));
        self.arguments(&call.args, &|this, position| {
            is_constant && position == 0
                || is_ranged && this.is_override_expression(&call.args[position])
        });
    }

    /// Whether `expr` is one whose value WGSL knows once the overrides are set.
    fn is_override_expression(&self, expr: &Expr) -> bool {
        let is_override = |id| matches!(self.module.global(id).space, Space::Override { .. });
        self.is_const_expression(expr)
            && expr.any(&mut |part| matches!(part.op, Op::Global(id) if is_override(id)))
    }

    fn binary(&mut self, op: BinaryOp, expr: &Expr) {
        let (left, right) = (&expr.args[0], &expr.args[1]);
        // Some drivers make `NaN != x` false, but all make `NaN == x` false.
        let is_negated = op == BinaryOp::Ne && self.module.types.scalar(left.ty).is_float();
        self.put(if is_negated { "!(" } else { "" });
        match !is_total(op, left.ty)
            && self.is_const_expression(right)
            && self.is_const_expression(left)
        {
            true => self.hidden(left),
            false => self.operand(left, op, true),
        }
        self.put(" ");
        self.put(if is_negated { "==" } else { op.symbol() });
        self.put(" ");
        self.operand(right, op, false);
        self.put(if is_negated { ")" } else { "" });
    }

    fn operand(&mut self, operand: &Expr, parent: BinaryOp, is_left: bool) {
        let is_mask = matches!(
            parent,
            BinaryOp::BitAnd | BinaryOp::BitOr | BinaryOp::BitXor
        );
        match operand.op {
            Op::Literal(bits, None) if is_mask && bits > 9 && operand.ty == TypeId::U32 => {
                self.put(&format!("{bits:#x}u"))
            }
            Op::Binary(child) => {
                self.parenthesised(operand, !binds_tighter(child, parent, is_left))
            }
            _ => self.expr(operand),
        }
    }

    fn literal(&mut self, bits: Bits, ty: TypeId) {
        let value = f32::from_bits(bits as u32);
        let text = match ty {
            TypeId::U64 => format!("{bits:#x}lu"),
            TypeId::I64 if bits == 1 << 63 => format!("i64({bits:#x}lu)"),
            TypeId::I64 => format!("{}li", bits as i64),
            TypeId::BOOL => (bits != 0).to_string(),
            TypeId::U32 => format!("{bits}u"),
            TypeId::I32 if bits == 1 << 31 => "i32(-2147483648)".into(),
            TypeId::I32 => format!("{}i", bits as i32),
            _ if !value.is_finite() => {
                let names = &mut self.names;
                let call = format!(
                    "{}({bits:#x}u)",
                    self.from_bits
                        .get_or_insert_with(|| names.claim("f32_from_bits"))
                );
                if ty == TypeId::F16 {
                    format!("f16({call})")
                } else {
                    call
                }
            }
            TypeId::F16 => format!("{value:?}h"),
            // WGSL reads the digits as an `f64` first, which can round another way or overflow.
            _ => match format!("{value:?}") {
                short
                    if short.parse::<f64>().is_ok_and(|wide| {
                        wide as f32 == value && wide.abs() <= f32::MAX as f64
                    }) =>
                {
                    short
                }
                _ => format!("{:?}", value as f64),
            },
        };
        if ty == TypeId::F16 {
            self.enable("f16");
        }
        self.put(&text);
    }
}
