//! Text. A `str` is a slice of bytes, but most shaders only pass one on to `expect` or in an `Err`.
//! So it has no size until something reads it, and what does is then lowered again.

use ferroshade_syntax::name::Name;

use super::place::slice_of;
use super::{Builder, Flow, Lowering};
use crate::ir::{Expr, Mutability, Op, Scalar, Type, TypeId};
use crate::typeck::{Head, Ty};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Text {
    Unread,
    /// Code that reads it has been given up on.
    Wanted,
    Bytes,
}

impl Lowering<'_, '_> {
    /// Makes all text bytes, before anything is lowered.
    pub fn read_all_text(&mut self) {
        self.text = Text::Bytes;
    }

    /// Runs `lower`, and once more if that is the first to read text.
    pub(super) fn with_text<T>(&mut self, lower: impl Fn(&mut Self) -> T) -> T {
        let failed = self.failed;
        let outcome = lower(self);
        if self.text != Text::Wanted {
            return outcome;
        }
        (self.text, self.failed) = (Text::Bytes, failed);
        self.types.clear();
        self.layouts.clear();
        self.constants.clear();
        self.const_blocks.clear();
        self.specialised.clear();
        self.discriminants.clear();
        self.numberings.clear();
        self.tags.clear();
        lower(self)
    }

    /// The type of the elements, if `ty` is lowered as a slice.
    pub(super) fn slice_element(&self, ty: &Ty) -> Option<Ty> {
        match ty.head {
            Head::Slice => Some(ty.args[0].clone()),
            Head::Str if self.text == Text::Bytes => Some(Ty::scalar(Scalar::U8)),
            _ => None,
        }
    }

    pub(super) fn is_slice(&self, ty: &Ty) -> bool {
        matches!(
            (ty.head, self.text),
            (Head::Slice, _) | (Head::Str, Text::Bytes)
        )
    }
}

impl Builder<'_, '_, '_> {
    /// Has to come before anything looks at the bytes of a `str`.
    pub(super) fn read_text(&mut self) -> Flow<()> {
        if self.shared.text == Text::Bytes {
            return Ok(());
        }
        self.shared.text = Text::Wanted;
        Err(self.shared.abandon())
    }

    pub(super) fn text_literal(&mut self, text: Name) -> Expr {
        let (module, length) = (&mut self.shared.module, text.len() as u32);
        match self.shared.text {
            Text::Bytes if length > 0 => {
                let ty = module.types.add(Type::Array(TypeId::U8, Some(length)));
                let byte = |byte: u8| Expr::literal(byte.into(), TypeId::U8);
                let bytes = Expr::new(Op::Construct, text.bytes().map(byte).collect(), ty);
                let bytes = module.constant_global("TEXT", bytes, self.shared.site);
                slice_of(bytes.address(Mutability::Shared), Expr::word(length))
            }
            Text::Bytes => slice_of(Expr::UNIT, Expr::word(0)),
            Text::Unread | Text::Wanted => Expr::UNIT,
        }
    }
}
