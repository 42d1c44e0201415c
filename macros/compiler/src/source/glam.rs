//! glam's vectors, quaternions and matrices are WGSL's own types. That is all that is special about
//! the crate: its functions are read like any others, so each has the meaning of its version.

use ferroshade_syntax::ast::{Adt, TypeKind};
use ferroshade_syntax::vocabulary::TypeIntrinsic;

/// The kind of WGSL type that glam's struct `name` is, if its fields are those of one.
pub fn intrinsic(name: &str, adt: &Adt) -> Option<TypeIntrinsic> {
    let (kind, names, types): (_, _, &[&str]) = match name.trim_end_matches(['2', '3', '4', 'A']) {
        "Vec" | "Quat" => (TypeIntrinsic::Vector, "", &["f32"]),
        "IVec" => (TypeIntrinsic::Vector, "", &["i32"]),
        "UVec" => (TypeIntrinsic::Vector, "", &["u32"]),
        "BVec" => (TypeIntrinsic::Vector, "", &["bool"]),
        "Mat" => (
            TypeIntrinsic::Matrix,
            "_axis",
            &["Vec2", "Vec3", "Vec3A", "Vec4"],
        ),
        _ => return None,
    };
    let fields = &adt.variants.first()?.fields;
    let fits = fields
        .iter()
        .zip(["x", "y", "z", "w"])
        .all(|(field, axis)| {
            let TypeKind::Path { path } = &field.ty.kind else {
                return false;
            };
            field.ident.name.strip_suffix(names) == Some(axis)
                && path.as_ident().is_some_and(|ty| types.contains(&ty.name))
        });
    (fits && (2..=4).contains(&fields.len())).then_some(kind)
}

/// `text` with blanks for the field `_w`, which pads a `Vec3A` on the CPU and is never read.
pub fn without_padding(text: &str) -> String {
    let Some((before, rest)) = text.split_once(" _w:") else {
        return text.into();
    };
    let end = rest.find([',', '}']).unwrap_or(0);
    let end = end + usize::from(rest[end..].starts_with(','));
    format!(
        "{before}{}{}",
        " ".repeat(end + 4),
        without_padding(&rest[end..])
    )
}
