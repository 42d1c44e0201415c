//! Types, and the fields of structs.

use naga::{
    ArraySize, Handle, ImageClass, ImageDimension, PredeclaredType, Scalar, ScalarKind,
    StorageAccess, StorageFormat, StructMember, Type, TypeInner,
};

use crate::items::Unit;
use crate::names;

/// The longest array that has `Default`.
const MAX_DEFAULT: u32 = 32;

/// A field of a Rust struct.
pub enum Field<'a> {
    /// The member at this position.
    Member(usize, &'a StructMember),
    /// What stands for `@size` or `@align`: its name, type and value.
    Padding([String; 3]),
}

pub fn scalar_name(scalar: Scalar) -> String {
    let letter = match scalar.kind {
        ScalarKind::Bool => return "bool".into(),
        ScalarKind::Uint => 'u',
        ScalarKind::Sint | ScalarKind::AbstractInt => 'i',
        ScalarKind::Float | ScalarKind::AbstractFloat => 'f',
    };
    format!("{letter}{}", 8 * scalar.width)
}

/// The last letter of the prelude's vectors of `scalar`, if it has any.
pub fn suffix(scalar: Scalar) -> Option<char> {
    Some(match scalar {
        Scalar::F32 => 'f',
        Scalar::F16 => 'h',
        Scalar::I32 => 'i',
        Scalar::U32 => 'u',
        Scalar::BOOL => 'b',
        _ => return None,
    })
}

impl<'a> Unit<'a> {
    pub fn inner(&self, ty: Handle<Type>) -> &'a TypeInner {
        &self.module.types[ty].inner
    }

    pub fn ty(&self, ty: Handle<Type>) -> String {
        let TypeInner::Struct { members, .. } = self.inner(ty) else {
            return self.unnamed(self.inner(ty));
        };
        let name = self.module.types[ty].name.as_deref().unwrap_or_default();
        let mut predeclared = self.module.special_types.predeclared_types.iter();
        let (result, parameters) = match predeclared.find(|it| *it.1 == ty).map(|it| it.0) {
            Some(PredeclaredType::ModfResult { .. }) => ("ModfResult", 1),
            Some(PredeclaredType::FrexpResult { .. }) => ("FrexpResult", 2),
            Some(_) => ("CompareExchangeResult", 1),
            None if self.declared.contains(name) => return names::ident(name),
            None => return self.unsupported(&format!("`{name}`")),
        };
        let arguments = Vec::from_iter(members[..parameters].iter().map(|it| self.ty(it.ty)));
        format!("{}<{}>", self.prelude(result), arguments.join(", "))
    }

    /// A type that is no struct.
    pub fn unnamed(&self, ty: &TypeInner) -> String {
        match *ty {
            TypeInner::Scalar(Scalar::F16) => self.prelude("f16"),
            TypeInner::Scalar(scalar) => scalar_name(scalar),
            TypeInner::Vector { size, scalar } => self.shaped(format!("Vec{}", size as u8), scalar),
            TypeInner::Matrix {
                columns,
                rows,
                scalar,
            } => self.shaped(format!("Mat{}x{}", columns as u8, rows as u8), scalar),
            TypeInner::Atomic(scalar @ (Scalar::I32 | Scalar::U32)) => {
                format!("{}<{}>", self.prelude("Atomic"), scalar_name(scalar))
            }
            TypeInner::Atomic(scalar) => {
                self.unsupported(&format!("`atomic<{}>`", scalar_name(scalar)))
            }
            TypeInner::Array { base, size, .. } => match size {
                ArraySize::Constant(length) => format!("[{}; {length}]", self.ty(base)),
                ArraySize::Dynamic => format!("[{}]", self.ty(base)),
                ArraySize::Pending(_) => self.refuse(
                    "the length of an array cannot be an `override` in Rust; make it a `const`",
                ),
            },
            TypeInner::BindingArray {
                base,
                size: ArraySize::Constant(length),
            } if matches!(
                self.inner(base),
                TypeInner::Image {
                    class: ImageClass::Sampled { .. } | ImageClass::Depth { .. },
                    ..
                }
            ) =>
            {
                format!("[{}; {length}]", self.ty(base))
            }
            TypeInner::BindingArray { .. } => {
                self.unsupported("a `binding_array` but for a fixed number of sampled textures")
            }
            TypeInner::Image {
                dim,
                arrayed,
                class,
            } => self.texture(dim, arrayed, class),
            TypeInner::Sampler { comparison: true } => self.prelude("SamplerComparison"),
            TypeInner::Sampler { comparison: false } => self.prelude("Sampler"),
            _ => self.unsupported("wgpu's ray tracing and cooperative matrices"),
        }
    }

    fn shaped(&self, shape: String, scalar: Scalar) -> String {
        match suffix(scalar) {
            Some(suffix) => self.prelude(&format!("{shape}{suffix}")),
            None => self.unsupported(&format!("a vector or matrix of `{}`", scalar_name(scalar))),
        }
    }

    fn texture(&self, dimension: ImageDimension, is_array: bool, class: ImageClass) -> String {
        let (kind, arguments) = match class {
            ImageClass::External => return self.prelude("TextureExternal"),
            ImageClass::Sampled { kind, multi } => (
                if multi { "Multisampled" } else { "" },
                format!("<{}>", scalar_name(Scalar { kind, width: 4 })),
            ),
            ImageClass::Depth { multi: true } => ("DepthMultisampled", String::new()),
            ImageClass::Depth { multi: false } => ("Depth", String::new()),
            ImageClass::Storage { format, access } => {
                let access = match access {
                    _ if access.contains(StorageAccess::ATOMIC)
                        || format == StorageFormat::R64Uint =>
                    {
                        return self.unsupported("an atomic texture");
                    }
                    StorageAccess::LOAD => "ReadOnly",
                    StorageAccess::STORE => "WriteOnly",
                    _ => "ReadWrite",
                };
                // The prelude names its formats as naga does.
                let format = self.prelude(&format!("{format:?}"));
                ("Storage", format!("<{format}, {}>", self.prelude(access)))
            }
        };
        let shape = match (dimension, is_array) {
            (ImageDimension::D1, false) => "1d",
            (ImageDimension::D2, false) => "2d",
            (ImageDimension::D2, true) if !kind.ends_with("sampled") => "2dArray",
            (ImageDimension::D3, false) => "3d",
            (ImageDimension::Cube, false) => "Cube",
            (ImageDimension::Cube, true) => "CubeArray",
            _ => return self.unsupported("this kind of texture array"),
        };
        self.prelude(&format!("Texture{kind}{shape}")) + &arguments
    }

    /// Whether `test` holds for `ty` or for a part of it.
    pub fn holds(&self, ty: Handle<Type>, test: fn(&TypeInner) -> bool) -> bool {
        test(self.inner(ty))
            || match *self.inner(ty) {
                TypeInner::Array { base, .. } => self.holds(base, test),
                TypeInner::Struct { ref members, .. } => {
                    members.iter().any(|member| self.holds(member.ty, test))
                }
                _ => false,
            }
    }

    pub fn has_atomics(&self, ty: Handle<Type>) -> bool {
        self.holds(ty, |part| matches!(part, TypeInner::Atomic(_)))
    }

    /// Whether a declared struct can derive `Default`, or another type has it.
    pub fn has_default(&self, ty: Handle<Type>) -> bool {
        match *self.inner(ty) {
            TypeInner::Array { base, size, .. } => {
                matches!(size, ArraySize::Constant(length) if length.get() <= MAX_DEFAULT)
                    && self.has_default(base)
            }
            TypeInner::Struct { .. } => {
                let name = self.module.types[ty].name.as_deref();
                self.declared.contains(name.unwrap_or_default())
                    && self.fields(ty).iter().all(|field| match field {
                        Field::Member(_, member) => self.has_default(member.ty),
                        Field::Padding([_, ty, _]) => !ty.starts_with("[u32"),
                    })
            }
            _ => true,
        }
    }

    /// The fields that give the Rust struct the offsets and the size of the struct `ty`.
    pub fn fields(&self, ty: Handle<Type>) -> Vec<Field<'a>> {
        let (mut fields, mut end) = (Vec::new(), 0);
        let TypeInner::Struct { members, span } = self.inner(ty) else {
            return fields;
        };
        // No buffer can hold a `bool`, and nothing else shows a layout.
        let is_stored = !self.holds(ty, |part| part.scalar() == Some(Scalar::BOOL));
        let layouts = &self.layouts;
        for (position, member) in members.iter().enumerate() {
            let layout = layouts[member.ty];
            if is_stored && layout.alignment.round_up(end) != member.offset {
                self.pad(&mut fields, end, member.offset);
            }
            fields.push(Field::Member(position, member));
            end = member.offset + layout.size;
        }
        let is_sized = !self.inner(ty).is_dynamically_sized(&self.module.types);
        if is_stored && is_sized && layouts[ty].alignment.round_up(end) != *span {
            self.pad(&mut fields, end, *span);
        }
        fields
    }

    /// A few words are fields of their own, since an array makes a uniform slower to read.
    fn pad(&self, fields: &mut Vec<Field<'a>>, mut at: u32, end: u32) {
        while at < end {
            let (words, name) = ((end - at) / 4, format!("_padding_at_{at}"));
            let (size, ty, zero) = match words {
                _ if !at.is_multiple_of(4) || words == 0 => {
                    let half = self.prelude("f16");
                    (2, half.clone(), half + "::ZERO")
                }
                ..=4 => (4, "u32".into(), "0".into()),
                _ => (
                    4 * words,
                    format!("[u32; {words}]"),
                    format!("[0; {words}]"),
                ),
            };
            fields.push(Field::Padding([name, ty, zero]));
            at += size;
        }
    }
}
