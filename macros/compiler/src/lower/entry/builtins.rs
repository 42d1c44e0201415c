//! Built-in values: where each exists, its type, and those that are computed from others.

use ferroshade_syntax::ast::BinaryOp;
use ferroshade_syntax::name::Name;

use super::io::{Io, Role};
use super::{Declared, Flow, Interface, Stage};
use crate::ir::{Expr, Op, Type, TypeId};
use crate::typeck::Ty;

/// The Rust type of a built-in value, and the stages that it is an input and an output of.
fn describe(name: Name) -> (Name, &'static [Stage], &'static [Stage]) {
    use Stage::{Compute, Fragment, Vertex};
    match name {
        "position" => ("Vec4f", &[Fragment], &[Vertex]),
        "clip_distances" => ("[f32; N]", &[], &[Vertex]),
        "vertex_index" | "instance_index" => ("u32", &[Vertex], &[]),
        "front_facing" => ("bool", &[Fragment], &[]),
        "frag_depth" => ("f32", &[], &[Fragment]),
        "primitive_index" | "sample_index" => ("u32", &[Fragment], &[]),
        "sample_mask" => ("u32", &[Fragment], &[Fragment]),
        "subgroup_invocation_id" | "subgroup_size" => ("u32", &[Compute, Fragment], &[]),
        "global_invocation_id" | "local_invocation_id" | "workgroup_id" | "num_workgroups" => {
            ("Vec3u", &[Compute], &[])
        }
        _ => ("u32", &[Compute], &[]),
    }
}

impl<'a> Interface<'_, '_, 'a> {
    /// Checks that the built-in value `name` is an input or output of this stage, of type `ty`.
    pub(super) fn check_builtin(
        &mut self,
        name: Name,
        declared: &Declared<'a>,
        ty: TypeId,
        is_output: bool,
    ) -> Flow<()> {
        let (rust_type, inputs, outputs) = describe(name);
        let fits = match (rust_type, self.shared.module.types.get(ty)) {
            ("Vec4f", Type::Vector(4, TypeId::F32)) | ("Vec3u", Type::Vector(3, TypeId::U32)) => {
                true
            }
            ("[f32; N]", Type::Array(TypeId::F32, Some(count))) => *count <= 8,
            (_, Type::Scalar(scalar)) => *scalar == rust_type && declared.ty.as_scalar().is_some(),
            _ => false,
        };
        let stage = self.entry.stage;
        let message = if !(if is_output { outputs } else { inputs }).contains(&stage) {
            let uses = inputs
                .iter()
                .map(|stage| format!("an input of a {} shader", stage.name()));
            let uses: Vec<String> = uses
                .chain(
                    outputs
                        .iter()
                        .map(|stage| format!("an output of a {} shader", stage.name())),
                )
                .collect();
            let direction = if is_output { "output" } else { "input" };
            format!(
                "`{name}` is not an {direction} of a {} shader; it is {}",
                stage.name(),
                uses.join(" and ")
            )
        } else if fits {
            return Ok(());
        } else {
            let more = match rust_type {
                "u32" => " or `usize`",
                "[f32; N]" => " with `N` from 1 to 8",
                _ => "",
            };
            format!(
                "`{name}` has the type `{rust_type}`{more}; change the type of `{}` to that",
                declared.name
            )
        };
        Err(self.shared.refuse(declared.span, message))
    }

    /// The built-in input `name`, which is declared on first use. `user` is the parameter it serves.
    pub(super) fn builtin_input(
        &mut self,
        name: Name,
        user: &Declared<'a>,
        is_direct: bool,
    ) -> Expr {
        let known = self
            .entry
            .inputs
            .iter()
            .position(|input| input.role == Role::Builtin(name));
        let ty = match describe(name).0 {
            "Vec3u" => self.shared.module.types.add(Type::Vector(3, TypeId::U32)),
            "Vec4f" => self.shared.module.types.add(Type::Vector(4, TypeId::F32)),
            "bool" => TypeId::BOOL,
            _ => TypeId::U32,
        };
        match (name, known) {
            (_, Some(position)) => Expr::leaf(Op::Local(position as u32), ty),
            ("workgroup_index", _) => {
                let [id, count] = ["workgroup_id", "num_workgroups"]
                    .map(|name| self.builtin_input(name, user, false));
                self.linear(
                    id,
                    [0, 1].map(|axis| self.shared.module.field(count.clone(), axis)),
                )
            }
            ("global_invocation_index", _) if self.is_one_row() => {
                let [group, local] = ["workgroup_index", "local_invocation_index"]
                    .map(|name| self.builtin_input(name, user, false));
                let module = &self.shared.module;
                module.binary(
                    BinaryOp::Add,
                    module.binary(BinaryOp::Mul, group, self.entry.workgroup_size[0].clone()),
                    local,
                )
            }
            ("global_invocation_index", _) => {
                let [id, count] = ["global_invocation_id", "num_workgroups"]
                    .map(|name| self.builtin_input(name, user, false));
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
            _ => {
                let io = Io::new(user, ty, Role::Builtin(name));
                self.add_input(if is_direct { user.name } else { name }, io)
            }
        }
    }

    fn is_one_row(&self) -> bool {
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
        if sees("workgroup_id") && !sees("global_invocation_id") && !self.sees_grid {
            let unused = Declared {
                name: "",
                ty: Ty::UNIT,
                attrs: &[],
                span: self.shared.site,
            };
            self.entry.linear_workgroup =
                Some(self.builtin_input("workgroup_index", &unused, false));
        }
    }
}
