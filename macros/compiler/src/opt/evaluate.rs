//! Runs a function at build time, to find the value of a constant.

use ferroshade_syntax::ast::{BinaryOp, Span};

use super::maths;
use crate::ir::{Bits, Expr, Function, Label, Module, Mutability, Op, Space, Stmt, StmtKind};

/// How many statements one constant may take.
pub const MAX_STEPS: u64 = 1_000_000;
const BYTES_IN_STEP: u64 = 32;
const MAX_CALL_DEPTH: u32 = 128;

/// Why statements stop running before their end.
enum Stop {
    Break(Label),
    Return(Expr),
    Fail(Span, String),
}

/// Where an evaluation failed, and why.
type Failure = (Span, String);

/// An interpreter of functions that have no pointers.
pub struct Machine<'m> {
    module: &'m Module,
    steps: u64,
    depth: u32,
    /// The constant that is being evaluated.
    span: Span,
    locals: Vec<Expr>,
}

impl Stop {
    fn failure(self) -> Failure {
        match self {
            Stop::Fail(span, message) => (span, message),
            Stop::Break(_) | Stop::Return(_) => unreachable!("a jump has left its function"),
        }
    }
}

impl<'m> Machine<'m> {
    pub fn new(module: &'m Module, span: Span) -> Self {
        Machine {
            module,
            steps: 0,
            depth: 0,
            span,
            locals: Vec::new(),
        }
    }

    /// Gives the result of `function`, and its variables as they are at the end.
    pub fn evaluate(
        mut self,
        function: &Function,
        args: Vec<Expr>,
    ) -> Result<(Expr, Vec<Expr>), Failure> {
        self.run(function, args).map_err(Stop::failure)
    }

    /// The value of `place`, among the `locals` that an evaluation has left.
    pub fn load(mut self, mut place: Expr, locals: &mut Vec<Expr>) -> Result<Expr, Failure> {
        self.module.resolve_indexed_views(&mut place);
        self.locals = std::mem::take(locals);
        let value = self.value(&place);
        *locals = self.locals;
        value.map_err(Stop::failure)
    }

    fn run(
        &mut self,
        function: &Function,
        mut locals: Vec<Expr>,
    ) -> Result<(Expr, Vec<Expr>), Stop> {
        if self.depth >= MAX_CALL_DEPTH {
            return Err(self.past_limit(&format!("{MAX_CALL_DEPTH} nested calls")));
        }
        locals.extend(
            function.locals[locals.len()..]
                .iter()
                .map(|local| Expr::zero(local.ty)),
        );
        let outer = std::mem::replace(&mut self.locals, locals);
        self.depth += 1;
        let result = match self.block(&function.body) {
            Err(Stop::Return(result)) => result,
            Err(failure @ Stop::Fail(..)) => return Err(failure),
            _ => Expr::UNIT,
        };
        self.depth -= 1;
        Ok((result, std::mem::replace(&mut self.locals, outer)))
    }

    fn past_limit(&self, limit: &str) -> Stop {
        Stop::Fail(
            self.span,
            format!(
                "evaluating this constant takes more than {limit}, which is the limit; compute it on the host and pass it in a buffer"
            ),
        )
    }

    fn spend(&mut self, steps: u64) -> Result<(), Stop> {
        self.steps += steps;
        if self.steps > MAX_STEPS {
            return Err(self.past_limit(&format!("{MAX_STEPS} steps")));
        }
        Ok(())
    }

    /// Copying a large value counts as many steps, which bounds the memory too.
    fn paid_for(&mut self, value: Expr) -> Result<Expr, Stop> {
        if value.op == Op::Construct {
            self.spend(self.module.types.contents(value.ty).size / BYTES_IN_STEP)?;
        }
        Ok(value)
    }

    fn block(&mut self, block: &[Stmt]) -> Result<(), Stop> {
        self.spend(block.len() as u64 + 1)?;
        for stmt in block {
            match &stmt.kind {
                StmtKind::Assign([place, value]) => {
                    let value = self.value(value)?;
                    *self.place(place)? = value;
                }
                StmtKind::Evaluate(call) => drop(self.value(call)?),
                StmtKind::If(condition, arms) => {
                    let arm = usize::from(self.scalar(condition)? == 0);
                    self.block(&arms[arm])?;
                }
                StmtKind::Block(label, body) => match self.block(body) {
                    Err(Stop::Break(target)) if target == *label => {}
                    outcome => outcome?,
                },
                StmtKind::Loop(body, _) => loop {
                    self.block(body)?;
                },
                StmtKind::Break(label) => return Err(Stop::Break(*label)),
                StmtKind::Return(value) => return Err(Stop::Return(self.value(value)?)),
                _ => {}
            }
        }
        Ok(())
    }

    fn position(&mut self, part: &Expr) -> Result<usize, Stop> {
        let position = if let Op::Field(position) = part.op {
            position
        } else {
            self.scalar(&part.args[1])? as u32
        };
        Ok(position.min(self.module.types.count(part.args[0].ty).unwrap_or(1) - 1) as usize)
    }

    fn place(&mut self, place: &Expr) -> Result<&mut Expr, Stop> {
        let types = &self.module.types;
        match place.op {
            Op::Local(local) => Ok(&mut self.locals[local as usize]),
            Op::Field(_) | Op::Index => {
                let position = self.position(place)?;
                let count = types.count(place.args[0].ty).unwrap_or(0);
                // A long array of zeros is spelt out when it is first written to.
                if count > 256 && self.place(&place.args[0])?.op != Op::Construct {
                    self.spend(u64::from(count) * 4 / BYTES_IN_STEP)?;
                }
                let whole = self.place(&place.args[0])?;
                if whole.op != Op::Construct {
                    let parts = (0..types.count(whole.ty).unwrap_or(0))
                        .map(|at| Expr::zero(types.part(whole.ty, at)));
                    *whole = Expr::new(Op::Construct, parts.collect(), whole.ty);
                }
                Ok(&mut whole.args[position])
            }
            _ => Err(self.unsupported("this")),
        }
    }

    fn unsupported(&self, what: &str) -> Stop {
        Stop::Fail(
            self.span,
            format!(
                "a shader's constant cannot be computed with {what}; compute it with `let` in the shader, or on the host"
            ),
        )
    }

    /// The bits of a scalar. Most of the time goes here, so the common cases build no expression.
    fn scalar(&mut self, expr: &Expr) -> Result<Bits, Stop> {
        let op = match expr.op {
            Op::Local(local) => self.locals[local as usize].op,
            literal @ Op::Literal(..) => literal,
            _ => self.value(expr)?.op,
        };
        Ok(if let Op::Literal(bits, _) = op {
            bits
        } else {
            0
        })
    }

    fn value(&mut self, expr: &Expr) -> Result<Expr, Stop> {
        let module = self.module;
        match expr.op {
            Op::Literal(..) | Op::Zero => Ok(Expr::leaf(expr.op, expr.ty)),
            Op::Binary(op @ (BinaryOp::And | BinaryOp::Or)) => {
                let left = self.scalar(&expr.args[0])? != 0;
                let is_decided = left == (op == BinaryOp::Or);
                Ok(Expr::boolean(if is_decided {
                    left
                } else {
                    self.scalar(&expr.args[1])? != 0
                }))
            }
            Op::Binary(op)
                if let Some(scalar) = expr.args[0].ty.as_scalar()
                    && expr.ty.is_scalar() =>
            {
                let (left, right) = (self.scalar(&expr.args[0])?, self.scalar(&expr.args[1])?);
                Ok(Expr::literal(
                    maths::binary(op, left, right, scalar),
                    expr.ty,
                ))
            }
            Op::Undefined => Ok(Expr::zero(expr.ty)),
            Op::Local(local) => self.paid_for(self.locals[local as usize].clone()),
            Op::Global(id) if let Space::Constant(value) = &module.global(id).space => {
                self.paid_for(value.clone())
            }
            Op::Field(_) | Op::Index if expr.root_local().is_some() => {
                let part = self.place(expr)?.clone();
                self.paid_for(part)
            }
            Op::Address(_) => self.value(&expr.args[0]),
            Op::View => self.value(&module.spell_out(expr)),
            Op::Call(id) | Op::Invoke(id) => {
                let args = expr
                    .args
                    .iter()
                    .map(|arg| self.value(arg))
                    .collect::<Result<_, _>>()?;
                let (result, locals) = self.run(&module.functions[id as usize], args)?;
                // No two arguments overlap, so copying back is the same as writing through.
                for (arg, value) in expr
                    .args
                    .iter()
                    .zip(locals)
                    .filter(|(arg, _)| arg.op == Op::Address(Mutability::Mutable))
                {
                    *self.place(&arg.args[0])? = value;
                }
                Ok(result)
            }
            op => {
                let operand = |arg: &Expr| {
                    if matches!(arg.op, Op::Global(_)) && op != Op::Construct {
                        Ok(arg.clone())
                    } else {
                        self.value(arg)
                    }
                };
                let folded = module.build(
                    op,
                    expr.args.iter().map(operand).collect::<Result<_, _>>()?,
                    expr.ty,
                );
                match (module.constant(&folded), op) {
                    _ if op == Op::Construct => Ok(folded),
                    (Some(value), _) => Ok(value.clone()),
                    (None, Op::Field(_) | Op::Index) => Ok(Expr::zero(expr.ty)),
                    (None, Op::Builtin(builtin) | Op::Effect(builtin)) => {
                        Err(self.unsupported(&format!("`{}`", builtin.name())))
                    }
                    _ => Err(self.unsupported("matrix arithmetic")),
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::ir::tests::check;

    #[test]
    fn a_decided_condition_is_not_run_on() {
        check!("lower", Adds("return a%0 + 1u32"), |a, _, _| {
            const fn halvings(mut n: u32) -> u32 {
                let mut count = 0;
                while n != 1 {
                    (n, count) = (n / 2, count + 1);
                }
                count
            }
            const fn is_small(n: u32) -> bool {
                n == 0 || halvings(n) < 3
            }
            a + const { is_small(0) } as u32
        });
    }
}
