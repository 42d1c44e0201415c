//! The library functions that stand for one operation of WGSL's or of the compiler's.

use ferroshade_syntax::ast::BinaryOp;
use ferroshade_syntax::name::Name;

use super::place::slice_of;
use super::{Builder, Flow, Instance};
use crate::ir::{Expr, Op, Type, TypeId};
use crate::typeck::{Head, Ty};

#[rustfmt::skip]
const OPERATORS: [(Name, BinaryOp); 16] = {
    use BinaryOp::*;
    [
        ("add", Add), ("sub", Sub), ("mul", Mul), ("div", Div), ("rem", Rem), ("bitand", BitAnd),
        ("bitor", BitOr), ("bitxor", BitXor), ("shl", Shl), ("shr", Shr), ("eq", Eq), ("ne", Ne),
        ("lt", Lt), ("le", Le), ("gt", Gt), ("ge", Ge),
    ]
};

/// Whether the built-in function `name` has an effect, or depends on which invocations reach it.
fn must_stay(name: Name) -> bool {
    ["atomic", "subgroup", "quad", "dpd", "fwidth"]
        .iter()
        .any(|prefix| name.starts_with(prefix))
        || name.ends_with("Barrier")
        || matches!(
            name,
            "discard"
                | "workgroupUniformLoad"
                | "textureStore"
                | "textureSample"
                | "textureSampleBias"
                | "textureSampleCompare"
        )
}

impl Builder<'_, '_, '_> {
    pub(super) fn intrinsic(
        &mut self,
        name: Name,
        instance: &Instance,
        mut args: Vec<Expr>,
        output: &Ty,
    ) -> Flow<Expr> {
        let (ty, inputs) = (self.shared.lower_type(output), self.input_types(instance));
        let op = match name {
            "zero" => return Ok(Expr::zero(ty)),
            "undefined" => return Ok(Expr::leaf(Op::Undefined, ty)),
            "is_constant" => return Ok(Expr::boolean(self.module().constant(&args[0]).is_some())),
            "read" => return Ok(self.dereference(args.remove(0), output)),
            "slice_len" => return Ok(self.module().field(args.remove(0), 2)),
            "slice_range" => {
                let (slice, start, length) = (args[0].take(), args[1].take(), args[2].take());
                return Ok(self.subslice(slice, start, length));
            }
            "view" => {
                let source = self.dereference(args[0].take(), &inputs[0].args[0]);
                let array = self.view(source, &inputs[0].args[0], &output.args[0])?;
                let is_mutable = output.head == Head::Ref(true);
                let pointer = self.address(array, &Ty::UNIT, is_mutable);
                return Ok(if output.args[0].head == Head::Slice {
                    slice_of(pointer, args[1].take())
                } else {
                    pointer
                });
            }
            "discriminant" => {
                let value = self.dereference(args.remove(0), &inputs[0].args[0]);
                let tag = if self.shared.is_enum(&inputs[0].args[0]) {
                    self.tag(value)
                } else {
                    Expr::word(0)
                };
                return Ok(self.module().convert(tag, ty));
            }
            "component" => {
                let whole = self.dereference(args[0].take(), &inputs[0].args[0]);
                let part = self.element(whole, &inputs[0].args[0], args[1].take());
                return Ok(self.address(part, &output.args[0], output.head == Head::Ref(true)));
            }
            "neg" => Op::Neg,
            "not" => Op::Not,
            "convert" => Op::Convert,
            "construct" => Op::Construct,
            "swizzle" => Op::Swizzle(self.shared.program.names.def(instance.0).item.name),
            _ if let Some(&(_, op)) = OPERATORS.iter().find(|known| known.0 == name) => {
                return Ok(self.wgsl_operator(op, args[0].take(), args[1].take(), ty));
            }
            _ => return Ok(self.built_in(name, args, &inputs, ty)),
        };
        Ok(self.module().build(op, args, ty))
    }

    fn built_in(&mut self, name: Name, mut args: Vec<Expr>, inputs: &[Ty], ty: TypeId) -> Expr {
        let (mut stays, mut is_indirect) = (must_stay(name), false);
        for (arg, input) in args
            .iter_mut()
            .zip(inputs)
            .filter(|(arg, _)| arg.ty == TypeId::POINTER)
        {
            let span = arg.span;
            let place = self.dereference(arg.take(), &input.args[0]);
            // Another invocation, or an earlier statement, may have written a storage texture.
            stays |= name == "textureLoad"
                && matches!(self.module().types.get(place.ty), Type::Handle(text) if text.contains("read_write"));
            is_indirect |= place.any(&mut |part| matches!(part.op, Op::Deref(_)));
            *arg = Expr::new(Op::Address(false), vec![place], TypeId::POINTER).at(span);
        }
        let op = if stays {
            Op::Effect(name)
        } else {
            Op::Builtin(name)
        };
        // WGSL's own result structs cannot be named, so they are read member by member.
        let members = match self.module().types.get(ty) {
            Type::Struct { members, .. } if name != "workgroupUniformLoad" => members.clone(),
            _ if stays || is_indirect => return self.make_call(name, Expr::new(op, args, ty)),
            _ => return self.module().build(op, args, ty).at(self.shared.site),
        };
        let own = self.shared.module.types.add(Type::Struct {
            name: "",
            members: members.clone(),
            is_transient: false,
        });
        let result = self.make_call(name, Expr::new(Op::Effect(name), args, own));
        let member = |position: usize| {
            let value = self.module().field(result.clone(), position as u32);
            // naga makes the exponent of an `f16` a 16-bit integer.
            if members[position].0 == "exp" {
                Expr::new(Op::Builtin("convert"), vec![value], members[position].1)
            } else {
                value
            }
        };
        Expr::new(Op::Construct, (0..members.len()).map(member).collect(), ty)
    }
}
