//! Finds out whether a varying can differ between the vertices of one instance.
//!
//! The answer errs towards yes. It follows the fields of a struct apart, but not theirs in turn, and
//! takes no account of the order of statements.

use wgpu::naga::{
    self, Binding, Block, BuiltIn, Expression as E, Function, Handle, Module, Statement as S,
    TypeInner,
};

use crate::gpu::program::Program;
use crate::reflect::VertexLayout;

/// A bit for each field of a struct that may differ, the last for all further ones. For any other
/// value, all bits or none.
type Fields = u64;

fn field(index: usize) -> Fields {
    1 << index.min(63)
}

fn whole(differs: bool) -> Fields {
    if differs { !0 } else { 0 }
}

/// `None` if the shader is not as the compiler writes them.
pub fn depends_on_vertex(vertex: &Program, location: u32) -> Option<bool> {
    let module = naga::front::wgsl::parse_str(vertex.compiled.wgsl).ok()?;
    let function = &module.entry_points.first()?.function;
    let layouts = (0..vertex.interface.vertex_buffers.len())
        .filter_map(|slot| VertexLayout::new(vertex.interface, vertex.compiled, slot, true).ok());
    let per_instance = layouts.filter(|layout| layout.per_instance);
    let steady: Vec<_> = per_instance.flat_map(|layout| layout.attributes).collect();
    let inputs = function.arguments.iter().map(|input| match input.binding {
        Some(Binding::BuiltIn(BuiltIn::InstanceIndex)) => 0,
        Some(Binding::Location { location, .. }) => {
            whole(steady.iter().all(|other| other.location != location))
        }
        _ => !0,
    });
    let result = Walk::result(&module, function, inputs.collect());
    let TypeInner::Struct { members, .. } = &module.types[function.result.as_ref()?.ty].inner
    else {
        return None;
    };
    let position = members.iter().position(
        |member| matches!(member.binding, Some(Binding::Location { location: at, .. }) if at == location),
    )?;
    Some(result & field(position) != 0)
}

/// What is known of one call of a function.
struct Walk<'a> {
    module: &'a Module,
    function: &'a Function,
    arguments: Vec<Fields>,
    locals: Vec<Fields>,
    values: Vec<Fields>,
    result: Fields,
    has_grown: bool,
}

impl<'a> Walk<'a> {
    fn result(module: &'a Module, function: &'a Function, arguments: Vec<Fields>) -> Fields {
        let mut walk = Self {
            module,
            function,
            arguments,
            locals: vec![0; function.local_variables.len()],
            values: vec![0; function.expressions.len()],
            result: 0,
            has_grown: true,
        };
        while std::mem::take(&mut walk.has_grown) {
            // Operands come before the expressions that use them.
            for (handle, expression) in function.expressions.iter() {
                walk.values[handle.index()] |= walk.value(expression);
            }
            walk.block(&function.body, false);
        }
        walk.result
    }

    fn of(&self, value: Handle<E>) -> Fields {
        self.values[value.index()]
    }

    fn any(&self, values: impl IntoIterator<Item = Handle<E>>) -> Fields {
        whole(values.into_iter().any(|value| self.of(value) != 0))
    }

    fn is_struct(&self, ty: Handle<naga::Type>) -> bool {
        matches!(self.module.types[ty].inner, TypeInner::Struct { .. })
    }

    fn value(&self, expression: &E) -> Fields {
        match *expression {
            E::Literal(_) | E::Constant(_) | E::Override(_) | E::ZeroValue(_) => 0,
            E::ArrayLength(_) | E::CallResult(_) => 0,
            E::GlobalVariable(global) => {
                whole(self.module.global_variables[global].space == naga::AddressSpace::Private)
            }
            E::FunctionArgument(index) => self.arguments[index as usize],
            E::LocalVariable(local) => self.locals[local.index()],
            E::Load { pointer } => self.of(pointer),
            E::Compose { ty, ref components } if self.is_struct(ty) => {
                let parts = components.iter().enumerate();
                parts.fold(0, |all, (at, &part)| all | self.any([part]) & field(at))
            }
            E::Compose { ref components, .. } => self.any(components.iter().copied()),
            E::AccessIndex { base, index } => whole(self.of(base) & field(index as usize) != 0),
            E::Access { base: a, index: b }
            | E::Binary {
                left: a, right: b, ..
            } => self.any([a, b]),
            E::Splat { value: a, .. }
            | E::Swizzle { vector: a, .. }
            | E::Unary { expr: a, .. }
            | E::Relational { argument: a, .. }
            | E::As { expr: a, .. } => self.any([a]),
            ref other if let Some(a) = crate::gpu::version::bitcast_operand(other) => self.any([a]),
            E::Select {
                condition,
                accept,
                reject,
            } => self.any([condition, accept, reject]),
            E::Math {
                arg,
                arg1,
                arg2,
                arg3,
                ..
            } => self.any([Some(arg), arg1, arg2, arg3].into_iter().flatten()),
            E::ImageLoad {
                coordinate,
                array_index,
                sample,
                level,
                ..
            } => self.any(
                [Some(coordinate), array_index, sample, level]
                    .into_iter()
                    .flatten(),
            ),
            _ => !0,
        }
    }

    /// Walks statements that not every vertex may reach if `is_guarded`. Says whether some vertices
    /// may jump out of them and others not.
    fn block(&mut self, block: &Block, mut is_guarded: bool) -> bool {
        let mut jumps = false;
        for statement in block {
            let guard = |walk: &Self, test| is_guarded || walk.of(test) != 0;
            match *statement {
                S::Block(ref inner) => jumps |= self.block(inner, is_guarded),
                S::If {
                    condition,
                    ref accept,
                    ref reject,
                } => {
                    let is_guarded = guard(self, condition);
                    jumps |= self.block(accept, is_guarded) | self.block(reject, is_guarded);
                }
                S::Switch {
                    selector,
                    ref cases,
                } => {
                    let is_guarded = guard(self, selector);
                    for case in cases {
                        jumps |= self.block(&case.body, is_guarded) && continues(&case.body);
                    }
                }
                S::Loop {
                    ref body,
                    ref continuing,
                    break_if,
                } => {
                    let is_guarded = is_guarded || self.any(break_if) != 0;
                    let diverges = self.block(body, is_guarded);
                    self.block(continuing, is_guarded || diverges);
                    if diverges && !is_guarded {
                        self.block(body, true);
                    }
                }
                S::Break | S::Continue => jumps |= is_guarded,
                S::Return { value } => {
                    self.result |= value.map_or(0, |value| self.of(value)) | whole(is_guarded);
                }
                S::Store { pointer, value } => {
                    self.store(pointer, self.of(value) | whole(is_guarded))
                }
                S::Call {
                    function,
                    ref arguments,
                    result,
                } => {
                    self.call(
                        &self.module.functions[function],
                        arguments,
                        result,
                        is_guarded,
                    );
                }
                _ => {}
            }
            is_guarded |= jumps;
        }
        jumps
    }

    fn call(
        &mut self,
        callee: &'a Function,
        arguments: &[Handle<E>],
        result: Option<Handle<E>>,
        is_guarded: bool,
    ) {
        let any = self.any(arguments.iter().copied());
        let mut has_pointers = false;
        for (parameter, &argument) in callee.arguments.iter().zip(arguments) {
            if let TypeInner::Pointer { .. } = self.module.types[parameter.ty].inner {
                self.store(argument, any | whole(is_guarded));
                has_pointers = true;
            }
        }
        let Some(result) = result else { return };
        let is_struct = callee.result.as_ref().is_some_and(|r| self.is_struct(r.ty));
        let fields = if any != 0 && is_struct && !has_pointers {
            let each = arguments.iter().map(|&argument| self.of(argument));
            Self::result(self.module, callee, each.collect())
        } else {
            any
        };
        self.has_grown |= fields & !self.of(result) != 0;
        self.values[result.index()] |= fields;
    }

    fn store(&mut self, pointer: Handle<E>, fields: Fields) {
        match self.function.expressions[pointer] {
            E::LocalVariable(local) => {
                let ty = self.function.local_variables[local].ty;
                let fields = if self.is_struct(ty) {
                    fields
                } else {
                    whole(fields != 0)
                };
                self.has_grown |= fields & !self.locals[local.index()] != 0;
                self.locals[local.index()] |= fields;
            }
            E::AccessIndex { base, index } => {
                self.store(base, whole(fields != 0) & field(index as usize));
            }
            E::Access { base, index } => self.store(base, whole(fields != 0) | self.any([index])),
            _ => {}
        }
    }
}

/// Whether `block` has a `continue`, which leaves the `switch` around it as a `break` does not.
fn continues(block: &Block) -> bool {
    block.iter().any(|statement| match statement {
        S::Continue => true,
        S::Block(inner) => continues(inner),
        S::If { accept, reject, .. } => continues(accept) || continues(reject),
        S::Switch { cases, .. } => cases.iter().any(|case| continues(&case.body)),
        _ => false,
    })
}
