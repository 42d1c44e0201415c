//! Built-in values: checking where they stand, and computing some from others.

use ferroshade_syntax::ast::BinaryOp;
use ferroshade_syntax::name::Name;
use ferroshade_syntax::vocabulary::ValueType;

use super::{Declared, Direction, Flow, Interface};
use crate::ir::BuiltinValue::{
    self, GlobalInvocationId, GlobalInvocationIndex, LocalInvocationIndex, NumWorkgroups,
    WorkgroupId, WorkgroupIndex,
};
use crate::ir::{Expr, Op, Role, Type, TypeId};
use crate::typeck::Ty;

impl<'a> Interface<'_, '_, 'a> {
    /// Checks that `value` is an input or output of this stage, of type `ty`.
    pub(super) fn check_builtin(
        &mut self,
        value: BuiltinValue,
        declared: &Declared<'a>,
        ty: TypeId,
        direction: Direction,
    ) -> Flow<()> {
        let (name, facts, stage) = (value.name(), value.facts(), self.entry.stage);
        let fits = match (facts.ty, self.shared.module.types.get(ty)) {
            (ValueType::Distances, Type::Array(TypeId::F32, Some(count))) => *count <= 8,
            (ValueType::Distances, _) => false,
            // An enum is lowered to a `u32` too.
            _ => ty == self.value_type(value) && !self.shared.is_enum(&declared.ty),
        };
        let (direction, stages) = match direction {
            Direction::Input => ("input", facts.input_of),
            Direction::Output => ("output", facts.output_of),
        };
        let message = if !stages.contains(&stage) {
            let uses = facts
                .input_of
                .iter()
                .map(|stage| format!("an input of a {} shader", stage.name()));
            let uses: Vec<String> = uses
                .chain(
                    facts
                        .output_of
                        .iter()
                        .map(|stage| format!("an output of a {} shader", stage.name())),
                )
                .collect();
            format!(
                "`{name}` is not an {direction} of a {} shader; it is {}",
                stage.name(),
                uses.join(" and ")
            )
        } else if fits {
            return Ok(());
        } else {
            let more = match facts.ty {
                ValueType::U32 => " or `usize`",
                ValueType::Distances => " with `N` from 1 to 8",
                _ => "",
            };
            format!(
                "`{name}` has the type `{}`{more}; change the type of `{}` to that",
                facts.ty.name(),
                declared.name
            )
        };
        Err(self.shared.refuse(declared.span, message))
    }

    fn value_type(&mut self, value: BuiltinValue) -> TypeId {
        let types = &mut self.shared.module.types;
        match value.facts().ty {
            ValueType::Bool => TypeId::BOOL,
            ValueType::U32 => TypeId::U32,
            ValueType::F32 => TypeId::F32,
            ValueType::Vec3u => types.add(Type::Vector(3, TypeId::U32)),
            ValueType::Vec4f => types.add(Type::Vector(4, TypeId::F32)),
            ValueType::Distances => types.add(Type::Array(TypeId::F32, None)),
        }
    }

    /// The built-in input `value`, which is declared as `name` on first use. `user` is the parameter
    /// that it serves.
    pub(super) fn builtin_input(
        &mut self,
        value: BuiltinValue,
        user: &Declared<'a>,
        name: Name,
    ) -> Expr {
        let mut inputs = self.entry.inputs.iter();
        let known = inputs.position(|input| input.role == Role::Builtin(value));
        let ty = self.value_type(value);
        let both = |this: &mut Self, values: [BuiltinValue; 2]| {
            values.map(|value| this.builtin_input(value, user, value.name()))
        };
        match (value, known) {
            (_, Some(position)) => {
                // It may have been declared for a parameter that is only computed from it.
                if name == user.name {
                    self.entry.inputs[position].name = name;
                    self.function.locals[position].name = name;
                }
                Expr::leaf(Op::Local(position as u32), ty)
            }
            (WorkgroupIndex, _) => {
                let [id, count] = both(self, [WorkgroupId, NumWorkgroups]);
                self.linear(
                    id,
                    [0, 1].map(|axis| self.shared.module.field(count.clone(), axis)),
                )
            }
            (GlobalInvocationIndex, _) if self.is_one_row() => {
                let [group, local] = both(self, [WorkgroupIndex, LocalInvocationIndex]);
                let module = &self.shared.module;
                module.binary(
                    BinaryOp::Add,
                    module.binary(BinaryOp::Mul, group, self.entry.workgroup_size[0].clone()),
                    local,
                )
            }
            (GlobalInvocationIndex, _) => {
                let [id, count] = both(self, [GlobalInvocationId, NumWorkgroups]);
                let (module, size) = (&self.shared.module, &self.entry.workgroup_size);
                self.linear(
                    id,
                    [0, 1].map(|axis| {
                        module.binary(
                            BinaryOp::Mul,
                            module.field(count.clone(), axis),
                            size[axis as usize].clone(),
                        )
                    }),
                )
            }
            _ => self.add_input(name, user.io(ty, Role::Builtin(value))),
        }
    }

    pub(super) fn is_one_row(&self) -> bool {
        self.entry.workgroup_size[1..]
            .iter()
            .all(|size| size.bits() == Some(1))
    }

    /// `id.x + width * (id.y + height * id.z)`
    fn linear(&self, id: Expr, [width, height]: [Expr; 2]) -> Expr {
        let module = &self.shared.module;
        let along = |axis, size, rest| {
            module.binary(
                BinaryOp::Add,
                module.field(id.clone(), axis),
                module.binary(BinaryOp::Mul, size, rest),
            )
        };
        along(0, width, along(1, height, module.field(id.clone(), 2)))
    }

    /// A long dispatch can be folded into more dimensions if the shader cannot tell.
    pub(super) fn find_linear_workgroup(&mut self) {
        let sees = |name| {
            self.entry
                .inputs
                .iter()
                .any(|input| input.role == Role::Builtin(name))
        };
        if sees(WorkgroupId) && !sees(GlobalInvocationId) && !self.sees_grid {
            let unused = Declared {
                name: "",
                ty: Ty::UNIT,
                attrs: &[],
                span: self.shared.site,
            };
            self.entry.linear_workgroup =
                Some(self.builtin_input(WorkgroupIndex, &unused, unused.name));
        }
    }
}
