//! What the value of each expression depends on.

use naga::{
    AddressSpace, Expression, ImageClass, ImageQuery, SampleLevel, StorageAccess, TypeInner,
};

use super::function::Analysis;
use super::graph::{Node, Scope, Source, Trail, UNIFORM};
use crate::check::ir::{self, Expr, Root};
use crate::check::survey::Collective;

impl Analysis<'_, '_> {
    /// The node for an expression whose operands already have theirs.
    pub fn evaluate(&mut self, handle: Expr) -> Node {
        let expressions = &self.survey.function.expressions;
        let expression = &expressions[handle];
        if let Some(collective) = Collective::of_expression(expression) {
            let span = expressions.get_span(handle);
            self.demand_control(collective, span);
            return self.builtin_result(span, &Scope::BOTH);
        }
        match *expression {
            Expression::Load { pointer } => self.load(pointer),
            Expression::AccessIndex { base: operand, .. }
            | Expression::Splat { value: operand, .. }
            | Expression::Swizzle {
                vector: operand, ..
            }
            | Expression::Unary { expr: operand, .. }
            | Expression::Relational {
                argument: operand, ..
            }
            | Expression::As { expr: operand, .. }
            | Expression::Bitcast { expr: operand, .. } => self.values[operand.index()],
            Expression::Binary { left, right, .. }
            | Expression::Access {
                base: left,
                index: right,
            } => self
                .graph
                .join(self.values[left.index()], self.values[right.index()]),
            Expression::Compose { ref components, .. } => {
                components.iter().fold(UNIFORM, |all, part| {
                    self.graph.join(all, self.values[part.index()])
                })
            }
            Expression::Select {
                condition,
                accept,
                reject,
            } => self.all_of(&[Some(condition), Some(accept), Some(reject)]),
            Expression::Math {
                arg,
                arg1,
                arg2,
                arg3,
                ..
            } => self.all_of(&[Some(arg), arg1, arg2, arg3]),
            _ => self.texture_read(expression),
        }
    }

    /// `value`, which errors name as the Rust parameter if `handle` is one that is computed from
    /// inputs, as `global_invocation_index` is.
    pub fn as_input(&mut self, handle: Expr, value: Node) -> Node {
        let function = self.survey.function;
        let serves = |name: &&String| {
            let mut inputs = function.arguments.iter();
            inputs.any(|input| self.program.name(input.name.as_deref()) == **name)
        };
        let name = self
            .survey
            .entry
            .and_then(|_| function.named_expressions.get(&handle));
        match name.filter(serves) {
            Some(name) => self
                .graph
                .through(Trail::source(Source::Input(Some(name))), value),
            None => value,
        }
    }

    fn texture_read(&mut self, expression: &Expression) -> Node {
        match *expression {
            Expression::ImageSample {
                image,
                sampler,
                coordinate,
                array_index,
                level,
                depth_ref,
                ..
            } => {
                let (x, y) = match level {
                    SampleLevel::Exact(level) => (Some(level), None),
                    SampleLevel::Gradient { x, y } => (Some(x), Some(y)),
                    _ => (None, None),
                };
                let [image, sampler, at] = [image, sampler, coordinate].map(Some);
                self.all_of(&[image, sampler, at, array_index, depth_ref, x, y])
            }
            Expression::ImageLoad {
                image,
                coordinate,
                array_index,
                sample,
                level,
            } => {
                let texels = self.shared_memory(image);
                let at = self.all_of(&[Some(image), Some(coordinate), array_index, sample, level]);
                self.graph.join(texels, at)
            }
            Expression::ImageQuery { image, query } => match query {
                ImageQuery::Size { level } => self.all_of(&[Some(image), level]),
                _ => self.values[image.index()],
            },
            _ => UNIFORM,
        }
    }

    fn all_of(&mut self, operands: &[Option<Expr>]) -> Node {
        operands.iter().flatten().fold(UNIFORM, |all, operand| {
            self.graph.join(all, self.values[operand.index()])
        })
    }

    /// The value that `pointer` points to.
    pub fn load(&mut self, pointer: Expr) -> Node {
        let mut contents = self.shared_memory(pointer);
        if let Some((variable, _)) = self.variable(pointer) {
            contents = self.graph.join(contents, self.variables[variable]);
        }
        self.graph.join(contents, self.values[pointer.index()])
    }

    /// A source, if a pointer or texture leads to writable memory outside the function.
    fn shared_memory(&mut self, place: Expr) -> Node {
        let (module, function) = (self.program.module, self.survey.function);
        let (global, ty, space) = match ir::root(function, place) {
            Some((Root::Global(handle), _)) => {
                let global = &module.global_variables[handle];
                (Some(handle), global.ty, global.space)
            }
            Some((Root::Parameter(index), _)) => {
                (None, function.arguments[index].ty, AddressSpace::Function)
            }
            _ => return UNIFORM,
        };
        let writable = match module.types[ty].inner {
            TypeInner::Image {
                class: ImageClass::Storage { access, .. },
                ..
            } => access.contains(StorageAccess::STORE),
            TypeInner::Pointer { space, .. } => is_shared_and_writable(space),
            _ => is_shared_and_writable(space),
        };
        if writable {
            self.graph.source(Source::Memory(global), &Scope::BOTH)
        } else {
            UNIFORM
        }
    }
}

fn is_shared_and_writable(space: AddressSpace) -> bool {
    match space {
        AddressSpace::Private | AddressSpace::WorkGroup => true,
        AddressSpace::Storage { access } => access.contains(StorageAccess::STORE),
        _ => false,
    }
}
