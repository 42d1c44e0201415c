//! The size and depth of each type as WGSL counts them. naga gives a `bool` one byte, and WGSL four.

use std::ops::Index;

use naga::{ArraySize, Handle, Module, Scalar, Type, TypeInner, VectorSize};

#[derive(Clone, Copy)]
pub struct Layout {
    pub size: u64,
    align: u64,
    /// How many composite types lie inside one another: 0 for a scalar, 2 for a matrix.
    pub depth: u32,
}

pub struct Layouts(Vec<Layout>);

impl Layouts {
    pub fn of(module: &Module) -> Self {
        let mut layouts = Self(Vec::with_capacity(module.types.len()));
        for (_, ty) in module.types.iter() {
            layouts.0.push(layouts.measure(&ty.inner));
        }
        layouts
    }

    /// The layouts of the parts of `ty` are known.
    fn measure(&self, ty: &TypeInner) -> Layout {
        match *ty {
            TypeInner::Scalar(scalar) | TypeInner::Atomic(scalar) => Layout::scalar(scalar),
            TypeInner::Vector { size, scalar } => Layout::vector(size, scalar),
            TypeInner::Matrix {
                columns,
                rows,
                scalar,
            } => Layout::vector(rows, scalar).array(columns as u32),
            TypeInner::Array {
                base,
                size: ArraySize::Constant(length),
                ..
            } => self[base].array(length.get()),
            TypeInner::Array { base, .. } => self[base].array(1),
            TypeInner::Struct { ref members, .. } => {
                let mut whole = Layout::EMPTY;
                for part in members.iter().map(|member| self[member.ty]) {
                    whole.size = whole.size.next_multiple_of(part.align) + part.size;
                    whole.align = whole.align.max(part.align);
                    whole.depth = whole.depth.max(part.depth);
                }
                whole.array(1)
            }
            _ => Layout::EMPTY,
        }
    }
}

impl Index<Handle<Type>> for Layouts {
    type Output = Layout;

    fn index(&self, ty: Handle<Type>) -> &Layout {
        &self.0[ty.index()]
    }
}

impl Layout {
    const EMPTY: Self = Self {
        size: 0,
        align: 1,
        depth: 0,
    };

    fn scalar(scalar: Scalar) -> Self {
        let size = if scalar == Scalar::BOOL {
            4
        } else {
            scalar.width.into()
        };
        Self {
            size,
            align: size,
            depth: 0,
        }
    }

    fn vector(count: VectorSize, scalar: Scalar) -> Self {
        let (count, width) = (count as u64, Self::scalar(scalar).size);
        Self {
            size: count * width,
            align: count.next_power_of_two() * width,
            depth: 1,
        }
    }

    /// `count` of these, each padded to its alignment.
    fn array(self, count: u32) -> Self {
        let size = self.size.next_multiple_of(self.align) * u64::from(count);
        Self {
            size,
            depth: self.depth + 1,
            ..self
        }
    }
}
