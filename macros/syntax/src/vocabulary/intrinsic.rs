//! What a library's `#[intrinsic(..)]` can say.

use super::{Access, Builtin, HandleKind, Scalar};
use crate::ast::BinaryOp;
use crate::name::Name;

table! {
    /// An operation of the compiler's own. `library/intrinsics.rs` says what each does.
    pub enum Primitive: () {
        () => [
            AlignOf "align_of", BytesOf "bytes_of", Component "component", Construct "construct",
            ChecksOverflow "checks_overflow", Convert "convert", Discriminant "discriminant",
            Global "global", IsConstant "is_constant", Neg "neg", Token "token",
            Not "not", Read "read", SizeOf "size_of", SliceFrom "slice_from", SliceLen "slice_len",
            SliceRange "slice_range", Swizzle "swizzle", Transmute "transmute",
            Undefined "undefined", View "view", Zero "zero", Zeroed "zeroed",
        ],
    }
}

#[rustfmt::skip]
const OPERATORS: [(Name, BinaryOp); 16] = {
    use BinaryOp::*;
    [
        ("add", Add), ("sub", Sub), ("mul", Mul), ("div", Div), ("rem", Rem), ("bitand", BitAnd),
        ("bitor", BitOr), ("bitxor", BitXor), ("shl", Shl), ("shr", Shr), ("eq", Eq), ("ne", Ne),
        ("lt", Lt), ("le", Le), ("gt", Gt), ("ge", Ge),
    ]
};

crate::encodable! {
    /// The one operation that a function stands for.
    #[derive(Clone, Copy, Debug, PartialEq)]
    pub enum Intrinsic {
        Primitive { primitive: Primitive },
        Operator { op: BinaryOp },
        Builtin { builtin: Builtin },
    }

    /// The type of WGSL's that a struct stands for, or the argument that it gives to a texture's.
    #[derive(Clone, Copy, Debug, PartialEq)]
    pub enum TypeIntrinsic {
        Vector,
        Matrix,
        Atomic,
        /// The type of its one generic argument.
        Transparent,
        Handle { kind: HandleKind },
        Sample { scalar: Scalar },
        Format { name: Name },
        Access { access: Access },
    }
}

impl Intrinsic {
    /// What `#[intrinsic(name)]` means on a function.
    pub fn named(name: &str) -> Option<Intrinsic> {
        let operator = || OPERATORS.iter().find(|known| known.0 == name);
        (Primitive::named(name).map(|primitive| Intrinsic::Primitive { primitive }))
            .or_else(|| operator().map(|&(_, op)| Intrinsic::Operator { op }))
            .or_else(|| Builtin::named(name).map(|builtin| Intrinsic::Builtin { builtin }))
    }
}

impl TypeIntrinsic {
    /// What `#[intrinsic(name)]` or `#[intrinsic(name = "text")]` means on a struct.
    pub fn named(name: &str, text: Name) -> Option<TypeIntrinsic> {
        match name {
            "vector" => Some(Self::Vector),
            "matrix" => Some(Self::Matrix),
            "atomic" => Some(Self::Atomic),
            "transparent" => Some(Self::Transparent),
            "handle" => HandleKind::named(text).map(|kind| Self::Handle { kind }),
            "sample" => Scalar::named(text).map(|scalar| Self::Sample { scalar }),
            "format" => Some(Self::Format { name: text }),
            "access" => Access::named(text).map(|access| Self::Access { access }),
            _ => None,
        }
    }
}
