//! The library functions that stand for one operation of WGSL's or of the compiler's.

use ferroshade_syntax::ast::BinaryOp;
use ferroshade_syntax::vocabulary::{Intrinsic, Primitive};

use super::place::slice_of;
use super::{Builder, Flow, Instance, mutability};
use crate::ir::{Behaviour, Builtin, Expr, Mutability, Op, SLICE_LEN, Swizzle, Type, TypeId};
use crate::typeck::{Head, Ty};

impl Builder<'_, '_, '_> {
    pub(super) fn intrinsic(
        &mut self,
        intrinsic: Intrinsic,
        instance: &Instance,
        mut args: Vec<Expr>,
        output: &Ty,
    ) -> Flow<Expr> {
        let (ty, inputs) = (self.shared.lower_type(output), self.input_types(instance));
        let primitive = match intrinsic {
            Intrinsic::Primitive { primitive } => primitive,
            Intrinsic::Operator { op } => {
                return Ok(self.wgsl_operator(op, args[0].take(), args[1].take(), ty));
            }
            Intrinsic::Builtin { builtin } => return Ok(self.built_in(builtin, args, &inputs, ty)),
        };
        let op = match primitive {
            Primitive::Zero => return Ok(Expr::zero(ty)),
            Primitive::Undefined => return Ok(Expr::leaf(Op::Undefined, ty)),
            Primitive::IsConstant => {
                return Ok(Expr::boolean(self.module().constant(&args[0]).is_some()));
            }
            Primitive::Read => return Ok(self.dereference(args.remove(0), output)),
            Primitive::SliceLen => return Ok(self.module().field(args.remove(0), SLICE_LEN)),
            Primitive::SliceRange => {
                let (slice, start, length) = (args[0].take(), args[1].take(), args[2].take());
                return Ok(self.subslice(slice, start, length));
            }
            Primitive::SliceFrom => return self.slice_from(args[0].take(), args[1].take(), output),
            Primitive::View => {
                let source = self.dereference(args[0].take(), &inputs[0].args[0]);
                let array = self.view(source, &inputs[0].args[0], &output.args[0]);
                let pointer = self.address(array, &Ty::UNIT, mutability(output));
                return Ok(if output.args[0].head == Head::Slice {
                    slice_of(pointer, args[1].take())
                } else {
                    pointer
                });
            }
            Primitive::Discriminant => {
                let value = self.dereference(args.remove(0), &inputs[0].args[0]);
                let tag = if self.shared.is_enum(&inputs[0].args[0]) {
                    self.tag(value)
                } else {
                    Expr::word(0)
                };
                return Ok(self.module().convert(tag, ty));
            }
            Primitive::Component => {
                let whole = self.dereference(args[0].take(), &inputs[0].args[0]);
                let index = self.check_component(&whole, args[1].take())?;
                let part = self.element(whole, &inputs[0].args[0], index);
                return Ok(self.address(part, &output.args[0], mutability(output)));
            }
            Primitive::SizeOf if instance.1[0].head == Head::Slice => {
                let size = Expr::word(self.host_layout(&instance.1[0].args[0])?.size);
                let factors = vec![self.module().field(args.remove(0), SLICE_LEN), size];
                return Ok(self.module().build(Op::Binary(BinaryOp::Mul), factors, ty));
            }
            Primitive::SizeOf => return Ok(Expr::word(self.host_layout(&instance.1[0])?.size)),
            Primitive::AlignOf => {
                let ty = match &instance.1[0] {
                    slice if slice.head == Head::Slice => &slice.args[0],
                    sized => sized,
                };
                return Ok(Expr::word(self.host_layout(ty)?.align));
            }
            Primitive::Transmute => return self.transmute(args.remove(0), &inputs[0], output),
            Primitive::Zeroed => return self.zeroed(output),
            Primitive::BytesOf => return self.bytes_of(args.remove(0), &inputs[0].args[0]),
            Primitive::ChecksOverflow => return Ok(Expr::boolean(self.checks_overflow())),
            Primitive::Global => {
                return Ok(self
                    .shared
                    .log_global(instance.0)
                    .address(mutability(output)));
            }
            Primitive::Token => return Ok(self.named_token(&args[0], &args[1])),
            Primitive::Neg => Op::Neg,
            Primitive::Not => Op::Not,
            Primitive::Convert => Op::Convert,
            Primitive::Construct => Op::Construct,
            Primitive::Swizzle => {
                let name = self.shared.program.names.def(instance.0).item.name;
                Op::Swizzle(Swizzle::named(name).ok_or_else(|| self.shared.abandon())?)
            }
        };
        Ok(self.module().build(op, args, ty))
    }

    fn built_in(
        &mut self,
        builtin: Builtin,
        mut args: Vec<Expr>,
        inputs: &[Ty],
        ty: TypeId,
    ) -> Expr {
        let (mut stays, mut is_indirect) = (builtin.facts() != Behaviour::Pure, false);
        for (arg, input) in args
            .iter_mut()
            .zip(inputs)
            .filter(|(arg, _)| arg.ty == TypeId::POINTER)
        {
            let span = arg.span;
            let place = self.dereference(arg.take(), &input.args[0]);
            // Another invocation, or an earlier statement, may have written a storage texture.
            stays |= builtin == Builtin::TextureLoad
                && matches!(self.module().types.get(place.ty), Type::Handle(handle) if handle.is_read_write());
            is_indirect |= place.any(&mut |part| matches!(part.op, Op::Deref));
            *arg = place.address(Mutability::Shared).at(span);
        }
        let op = if stays {
            Op::Effect(builtin)
        } else {
            Op::Builtin(builtin)
        };
        // WGSL's own result structs cannot be named, so they are read member by member.
        let members = match self.module().types.get(ty) {
            Type::Struct { members, .. } if builtin != Builtin::WorkgroupUniformLoad => {
                members.clone()
            }
            _ if stays || is_indirect => {
                return self.make_call(builtin.name(), Expr::new(op, args, ty));
            }
            _ => return self.module().build(op, args, ty).at(self.shared.site),
        };
        let own = self.shared.module.types.add(Type::Struct {
            name: "",
            members: members.clone(),
            is_transient: false,
        });
        let result = self.make_call(builtin.name(), Expr::new(Op::Effect(builtin), args, own));
        let member = |position: usize| {
            let value = self.module().field(result.clone(), position as u32);
            // naga makes the exponent of an `f16` a 16-bit integer.
            if members[position].0 == "exp" {
                Expr::new(
                    Op::Builtin(Builtin::Convert),
                    vec![value],
                    members[position].1,
                )
            } else {
                value
            }
        };
        Expr::new(Op::Construct, (0..members.len()).map(member).collect(), ty)
    }
}
