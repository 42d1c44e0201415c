//! The largest value that a `u32` expression can have at a point of a function.

use ferroshade_syntax::ast::BinaryOp;

use crate::ir::{self, Builtin, Expr, Function, LocalId, Module, Op, Stmt, TypeId};

/// The bound of what nothing is known about.
pub const ANY: u32 = u32::MAX;
/// Older facts are forgotten, so that long code costs no more than in proportion.
const MAX_FACTS: usize = 24;

/// Expressions that read only variables and what cannot change, each with its bound.
pub type Facts = Vec<(Expr, u32)>;

pub struct Bounds {
    /// For each variable that has one value, its bound from where it is set.
    lasting: Vec<Option<u32>>,
    /// What holds at the current statement.
    pub facts: Facts,
}

impl Bounds {
    /// `params` are the bounds of what `function` is given. That of a vector holds for each component.
    pub fn new(function: &Function, params: &[u32]) -> Bounds {
        let mut writes = vec![0; function.locals.len()];
        writes[..function.params].fill(1);
        ir::each_stmt(&function.body, &mut |stmt| {
            stmt.each_write(&mut |local| writes[local as usize] += 1)
        });
        let lasting = |(local, writes)| (writes == 1).then(|| *params.get(local).unwrap_or(&ANY));
        Bounds {
            lasting: writes.into_iter().enumerate().map(lasting).collect(),
            facts: Vec::new(),
        }
    }

    /// Takes account of what `stmt` itself changes.
    pub fn pass(&mut self, module: &Module, stmt: &Stmt) {
        let set = match stmt.exprs() {
            [
                place @ Expr {
                    op: Op::Local(local),
                    ty: TypeId::U32,
                    ..
                },
                value,
            ] => Some((place, *local, self.of(module, value))),
            _ => None,
        };
        stmt.each_write(&mut |local| self.forget(local));
        if let Some((place, local, bound)) = set {
            match &mut self.lasting[local as usize] {
                Some(lasting) => *lasting = bound,
                None => self.learn(module, place, bound),
            }
        }
    }

    /// Forgets all that `block` may change.
    pub fn forget_writes(&mut self, block: &[Stmt]) {
        ir::any_stmt(block, &mut |stmt| {
            stmt.each_write(&mut |local| self.forget(local));
            self.facts.is_empty()
        });
    }

    fn forget(&mut self, local: LocalId) {
        self.facts.retain(|fact| !fact.0.mentions(local));
    }

    fn learn(&mut self, module: &Module, expr: &Expr, bound: u32) {
        let mut may_change = |part: &Expr| match part.op {
            Op::Global(id) => {
                module.global(id).space.is_writable() || module.types.contents(part.ty).handle
            }
            op => matches!(op, Op::Call(_)),
        };
        if bound == ANY || expr.any(&mut may_change) {
            return;
        }
        if self.facts.len() == MAX_FACTS {
            self.facts.remove(0);
        }
        self.facts.push((expr.clone(), bound));
    }

    /// Keeps what also holds on another way to this point.
    pub fn meet(&mut self, other: &Facts) {
        self.facts.retain_mut(|(expr, bound)| {
            *bound = known(other, expr).max(*bound);
            *bound != ANY
        });
    }

    /// Learns what follows from `condition` being `outcome`.
    pub fn assume(&mut self, module: &Module, condition: &Expr, outcome: bool) {
        match (condition.op, outcome) {
            (Op::Not, _) => self.assume(module, &condition.args[0], !outcome),
            (Op::Binary(BinaryOp::And | BinaryOp::BitAnd), true)
            | (Op::Binary(BinaryOp::Or | BinaryOp::BitOr), false) => {
                for part in &condition.args {
                    self.assume(module, part, outcome);
                }
            }
            _ if let Some((lesser, greater, gap)) = ordering(condition, outcome)
                && lesser.bits().is_none() =>
            {
                self.learn(module, lesser, self.of(module, greater).saturating_sub(gap));
            }
            _ => {}
        }
    }

    /// The outcome of `condition`, if it compares with a number that the other side cannot pass.
    pub fn decide(&self, module: &Module, condition: &Expr) -> Option<bool> {
        [true, false].into_iter().find(|&outcome| {
            ordering(condition, outcome).is_some_and(|(lesser, greater, gap)| {
                let limit = greater.as_word().and_then(|limit| limit.checked_sub(gap));
                limit.is_some_and(|limit| self.of(module, lesser) <= limit)
            })
        })
    }

    /// The bound of `expr`, or of each of its components.
    pub fn of(&self, module: &Module, expr: &Expr) -> u32 {
        if module.types.scalar(expr.ty) != TypeId::U32 {
            return ANY;
        }
        let arg = |position: usize| self.of(module, &expr.args[position]);
        let own = match expr.op {
            Op::Literal(bits, _) => return bits as u32,
            Op::Zero => return 0,
            Op::Local(local) => self.lasting[local as usize].unwrap_or(ANY),
            Op::Field(_) | Op::Swizzle(_) => arg(0),
            Op::Construct => (0..expr.args.len()).map(arg).max().unwrap_or(0),
            Op::Convert if expr.args[0].ty == TypeId::BOOL => 1,
            Op::Binary(op) => binary(op, arg(0), arg(1), expr.args.as_slice()).unwrap_or(ANY),
            Op::Builtin(Builtin::Min) => arg(0).min(arg(1)),
            Op::Builtin(Builtin::Max | Builtin::Select) => arg(0).max(arg(1)),
            Op::Builtin(Builtin::Clamp) => arg(1).max(arg(2)),
            Op::Builtin(
                Builtin::CountOneBits | Builtin::CountLeadingZeros | Builtin::CountTrailingZeros,
            ) => 32,
            Op::Builtin(Builtin::ArrayLength) if let [array] = expr.args.as_slice() => {
                capacity(module, &array.args[0])
            }
            _ => ANY,
        };
        own.min(known(&self.facts, expr))
    }

    /// Whether `expr` is a `u32` that cannot be zero, by its form.
    pub fn is_positive(&self, module: &Module, expr: &Expr) -> bool {
        let any_arg = || expr.args.iter().any(|arg| self.is_positive(module, arg));
        match expr.op {
            Op::Literal(bits, _) => bits != 0,
            Op::Builtin(Builtin::Max) | Op::Binary(BinaryOp::BitOr) => any_arg(),
            Op::Binary(BinaryOp::Add) => {
                let [a, b] = [0, 1].map(|side| self.of(module, &expr.args[side]));
                any_arg() && a.checked_add(b).is_some()
            }
            Op::Binary(BinaryOp::Shl) => expr.args[0].bits() == Some(1),
            _ => false,
        }
    }
}

/// The most elements of the array `place` that lie within the first 4 GiB of its buffer.
pub fn capacity(module: &Module, place: &Expr) -> u32 {
    let stride = module.types.stride(module.types.part(place.ty, 0));
    let room = (1 << 32) - tail_offset(module, place).unwrap_or(0);
    u32::try_from(room / stride.max(1)).unwrap_or(ANY)
}

/// The byte at which `place` starts, if it is the last thing in a global.
pub fn tail_offset(module: &Module, place: &Expr) -> Option<u64> {
    match place.op {
        Op::Global(_) => Some(0),
        Op::Field(position) if module.types.count(place.args[0].ty) == Some(position + 1) => {
            let outer = &place.args[0];
            Some(tail_offset(module, outer)? + module.types.offset(outer.ty, position))
        }
        _ => None,
    }
}

fn known(facts: &Facts, expr: &Expr) -> u32 {
    let mut bound = ANY;
    for fact in facts {
        if fact.1 < bound && fact.0 == *expr {
            bound = fact.1;
        }
    }
    bound
}

/// `(a, b, gap)`, if `condition` being `outcome` means that `a + gap <= b` for two `u32`s.
fn ordering(condition: &Expr, outcome: bool) -> Option<(&Expr, &Expr, u32)> {
    use BinaryOp::{Ge, Gt, Le, Lt};
    let (
        Op::Binary(op),
        [
            left @ Expr {
                ty: TypeId::U32, ..
            },
            right,
        ],
    ) = (condition.op, condition.args.as_slice())
    else {
        return None;
    };
    Some(match (op, outcome) {
        (Lt, true) | (Ge, false) => (left, right, 1),
        (Le, true) | (Gt, false) => (left, right, 0),
        (Gt, true) | (Le, false) => (right, left, 1),
        (Ge, true) | (Lt, false) => (right, left, 0),
        _ => return None,
    })
}

/// The bound of `op` on `operands`, whose own are `a` and `b`, unless it may wrap.
fn binary(op: BinaryOp, a: u32, b: u32, operands: &[Expr]) -> Option<u32> {
    let right = operands[1].as_word();
    match op {
        BinaryOp::Add => a.checked_add(b),
        BinaryOp::Mul => a.checked_mul(b),
        BinaryOp::Sub => operands[0].as_word().filter(|&left| b <= left),
        BinaryOp::Div => Some(a / right.unwrap_or(1).max(1)),
        BinaryOp::Rem => Some(a.min(b.saturating_sub(1))),
        BinaryOp::BitAnd => Some(a.min(b)),
        BinaryOp::BitOr | BinaryOp::BitXor => ANY.checked_shr((a | b).leading_zeros()),
        BinaryOp::Shl => a.checked_mul(1 << b.min(31)),
        BinaryOp::Shr => Some(a >> (right.unwrap_or(0) & 31)),
        _ => None,
    }
}
