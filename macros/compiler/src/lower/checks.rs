//! What a checked shader tests: indices, divisors and overflow. `library/log.rs` has the functions
//! that it calls.

use ferroshade_syntax::ast::{BinaryOp, Span};
use ferroshade_syntax::name::{Map, Name};

use super::{Builder, Flow, Lowering};
use crate::ir::{Binding, Class, Expr, FunctionId, Op, SLICE_LEN, Scalar, Space, Type, TypeId};
use crate::resolve::DefId;
use crate::typeck::tree::ExprId;
use crate::typeck::{Head, Ty};

/// The group of the log and its settings, until the runtime finds room for them.
const GROUP: u32 = 1000;
/// The tokens before this are those that `library/log.rs` names.
const FIRST_TOKEN: usize = 3;

/// What lowering knows of the log.
#[derive(Default)]
pub struct Log {
    /// Whether the code that is being lowered writes to it.
    pub is_on: bool,
    pub tokens: Vec<Token>,
    numbers: Map<Token, u32>,
    globals: Map<DefId, Expr>,
}

/// What a number in the log stands for. The runtime's `gpu/checked/message.rs` lists the kinds.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Token {
    pub kind: String,
    /// Where it prints or panics, if it does.
    pub span: Span,
    pub parts: Vec<String>,
}

impl Lowering<'_, '_> {
    pub(super) fn token(&mut self, kind: &str, span: Span, parts: Vec<String>) -> Expr {
        let (
            Log {
                tokens, numbers, ..
            },
            kind,
        ) = (&mut self.log, kind.into());
        let number = numbers
            .entry(Token { kind, span, parts })
            .or_insert_with_key(|token| {
                tokens.push(token.clone());
                (FIRST_TOKEN + tokens.len() - 1) as u32
            });
        Expr::word(*number)
    }

    /// The global that the function `def` of `library/log.rs` refers to.
    pub(super) fn log_global(&mut self, def: DefId) -> Expr {
        if let Some(known) = self.log.globals.get(&def) {
            return known.clone();
        }
        let name = self.program.names.def(def).item.name;
        let (space, index) = match name {
            "check_log" => (Space::Storage { writable: true }, Some(0)),
            "check_settings" => (Space::Uniform, Some(1)),
            "check_group" => (Space::Workgroup, None),
            _ => (Space::Private, None),
        };
        let ty = self.program.signature(def).output.args[0].clone();
        let ty = self.lower_type(&ty);
        let global = self.module.add_global(name, ty, space, Span::NONE);
        if let Some(added) = self.module.globals.last_mut() {
            added.binding = index.map(|index| Binding {
                group: GROUP,
                index,
            });
        }
        self.log.globals.insert(def, global.clone());
        global
    }

    /// Whether the invocation has panicked.
    pub fn is_stopped(&mut self) -> Expr {
        let def = self.program.language_item("log::check_state");
        let state = self.log_global(def);
        self.module.field(state, 0)
    }

    /// A call of the function of `library/log.rs` at `path`.
    pub fn log_call(&mut self, path: Name, args: Vec<Expr>) -> Option<Expr> {
        let id: FunctionId = self.routine(path)?;
        let ty = self.module.functions[id as usize].output;
        Some(Expr::new(Op::Invoke(id), args, ty))
    }
}

impl Builder<'_, '_, '_> {
    /// Runs `lower` with [`Frame::checks`](super::Frame::checks) set so.
    pub(super) fn checking<T>(&mut self, checks: bool, lower: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.frame.checks, checks);
        let lowered = lower(self);
        self.frame.checks = outer;
        lowered
    }

    pub(super) fn checks_overflow(&self) -> bool {
        self.shared.program.checks.is_some_and(|it| it.overflow)
    }

    /// Calls the function of `library/log.rs` at `path`, and gives its result.
    pub(super) fn log(&mut self, path: Name, args: Vec<Expr>) -> Flow<Expr> {
        let call = self
            .shared
            .log_call(path, args)
            .ok_or_else(|| self.shared.abandon())?;
        Ok(self.make_call("check", call))
    }

    /// Panics here with a message that has at most three `numbers` between its `texts`.
    pub(super) fn fail(&mut self, texts: Vec<String>, mut numbers: Vec<Expr>) -> Flow<()> {
        numbers.resize(3, Expr::word(0));
        numbers.insert(0, self.shared.token("fail", self.shared.site, texts));
        self.log("log::check_fail", numbers).map(drop)
    }

    fn fail_if(&mut self, condition: Expr, message: &str, numbers: Vec<Expr>) -> Flow<()> {
        let texts = message.split("{}").map(str::to_owned).collect();
        self.branch(condition, |this| this.fail(texts, numbers), |_| Ok(()))
    }

    /// Panics unless `index`, which is given back, is within `whole`, the array or slice of type `ty`
    /// that `id` indexes.
    pub(super) fn check_index(
        &mut self,
        whole: &Expr,
        ty: &Ty,
        index: Expr,
        id: ExprId,
    ) -> Flow<Expr> {
        if !self.frame.checks {
            return Ok(index);
        }
        self.visit(id)?;
        let length = match ty.args.get(1).map(|length| length.head) {
            Some(Head::Const(length)) => Expr::word(length as u32),
            _ => self.module().field(whole.clone(), SLICE_LEN),
        };
        self.check_below(length, index)
    }

    /// The same for `whole`, if it is a vector or a matrix.
    pub(super) fn check_component(&mut self, whole: &Expr, index: Expr) -> Flow<Expr> {
        match *self.module().types.get(whole.ty) {
            Type::Vector(count, _) | Type::Matrix(count, _) if self.frame.checks => {
                self.check_below(Expr::word(count), index)
            }
            _ => Ok(index),
        }
    }

    fn check_below(&mut self, length: Expr, index: Expr) -> Flow<Expr> {
        let index = self.stable("index", index);
        let is_past = self
            .module()
            .binary(BinaryOp::Ge, index.clone(), length.clone());
        let message = "index out of bounds: the len is {} but the index is {}";
        self.fail_if(is_past, message, vec![length, index.clone()])?;
        Ok(index)
    }

    /// The integer type of `value`, if operators on it are being checked.
    fn checked_integer(&self, value: &Expr) -> Option<Scalar> {
        value
            .ty
            .as_scalar()
            .filter(|it| self.frame.checks && it.is_integer())
    }

    /// Panics if `value`, which is given back, cannot be negated.
    pub(super) fn check_negation(&mut self, value: Expr) -> Flow<Expr> {
        let Some(scalar) = self
            .checked_integer(&value)
            .filter(|_| self.checks_overflow())
        else {
            return Ok(value);
        };
        let value = self.stable("value", value);
        let is_least = self.equals(&value, !scalar.largest());
        self.fail_if(is_least, "attempt to negate with overflow", Vec::new())?;
        Ok(value)
    }

    /// Whether the integer `value` has the low bits of `bits`.
    fn equals(&self, value: &Expr, bits: u128) -> Expr {
        let bits = value
            .ty
            .as_scalar()
            .map_or(bits, |scalar| scalar.wrap(bits));
        self.module()
            .binary(BinaryOp::Eq, value.clone(), Expr::literal(bits, value.ty))
    }

    /// Panics where Rust does for `op` on these two, which are given back.
    pub(super) fn check_operator(&mut self, op: BinaryOp, sides: [Expr; 2]) -> Flow<[Expr; 2]> {
        let Some(scalar) = self.checked_integer(&sides[0]) else {
            return Ok(sides);
        };
        let action = match op {
            BinaryOp::Div => "divide",
            BinaryOp::Rem => "calculate the remainder",
            _ if !self.checks_overflow() => return Ok(sides),
            BinaryOp::Add => "add",
            BinaryOp::Sub => "subtract",
            BinaryOp::Mul => "multiply",
            BinaryOp::Shl => "shift left",
            BinaryOp::Shr => "shift right",
            _ => return Ok(sides),
        };
        let sides = sides.map(|side| self.stable("value", side));
        let by_zero = match op {
            BinaryOp::Div => Some("attempt to divide by zero"),
            BinaryOp::Rem => Some("attempt to calculate the remainder with a divisor of zero"),
            _ => None,
        };
        if let Some(message) = by_zero {
            self.fail_if(self.equals(&sides[1], 0), message, Vec::new())?;
        }
        let overflows = self.overflows(op, scalar, sides.clone())?;
        self.fail_if(
            overflows,
            &format!("attempt to {action} with overflow"),
            Vec::new(),
        )?;
        Ok(sides)
    }

    fn overflows(&mut self, op: BinaryOp, scalar: Scalar, [a, b]: [Expr; 2]) -> Flow<Expr> {
        use BinaryOp::{Add, BitAnd, BitXor, Ge, Lt, Mul, Shl, Shr, Sub};
        if op == Mul {
            let generics = vec![Ty::scalar(scalar)];
            return self.call_language("log::Product::overflows", generics, vec![a, b]);
        }
        let module = self.module();
        let with = |op, a: &Expr, b: &Expr| module.binary(op, a.clone(), b.clone());
        let both_negative = |x: Expr, y: Expr| with(Lt, &with(BitAnd, &x, &y), &Expr::zero(a.ty));
        Ok(match (op, scalar.class() == Class::Signed) {
            (Add, false) => with(Lt, &with(Add, &a, &b), &a),
            (Sub, false) => with(Lt, &a, &b),
            (Add, true) => {
                let sum = with(Add, &a, &b);
                both_negative(with(BitXor, &a, &sum), with(BitXor, &b, &sum))
            }
            (Sub, true) => {
                both_negative(with(BitXor, &a, &b), with(BitXor, &a, &with(Sub, &a, &b)))
            }
            (Shl | Shr, _) => {
                let unsigned = TypeId::of(b.ty.as_scalar().map_or(Scalar::U32, Scalar::unsigned));
                let width = Expr::literal(scalar.width().into(), unsigned);
                with(Ge, &module.convert(b, unsigned), &width)
            }
            (_, true) => self.both(self.equals(&a, !scalar.largest()), self.equals(&b, !0)),
            (_, false) => Expr::boolean(false),
        })
    }
}
