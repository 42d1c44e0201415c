//! What a running program relies on in an entry point. A reloaded one has to agree in all of it.

use std::hash::{DefaultHasher, Hash, Hasher};

use ferroshade_syntax::ast::Attr;
use ferroshade_syntax::codec::Codec;
use ferroshade_syntax::marks::Mark;
use ferroshade_syntax::name::Set;

use super::{Declared, Interface, Lowering, resource};
use crate::ir::{Op, Space};
use crate::typeck::{Head, Ty};

impl Interface<'_, '_, '_> {
    pub(super) fn fingerprint(&mut self, params: &[Declared<'_>]) -> u64 {
        if !cfg!(feature = "hot-reload") {
            return 0;
        }
        let is_given = |attr: &Attr| {
            matches!(
                attr.mark,
                Mark::Group { .. } | Mark::Overridable | Mark::VertexBuffer | Mark::InstanceBuffer
            )
        };
        let (mut text, mut seen) = (self.entry.stage.name().to_owned(), Set::default());
        for param in params.iter().filter(|param| !param.has(Mark::Workgroup)) {
            if resource::is_resource(param) || param.attrs.iter().any(is_given) {
                text += param.name;
                marks(param.attrs, &mut text);
                self.shared.spell_out(&param.ty, &mut seen, &mut text);
            }
        }
        let mut hasher = DefaultHasher::new();
        text.hash(&mut hasher);
        let module = &self.shared.module;
        for &id in &self.entry.overrides {
            if let Space::Override { default, .. } = &module.global(id).space {
                default.as_ref().map(|value| value.bits()).hash(&mut hasher);
            }
        }
        for size in &self.entry.workgroup_size {
            let is_it = |&id: &_| size.op == Op::Global(id);
            (size.bits(), self.entry.overrides.iter().position(is_it)).hash(&mut hasher);
        }
        hasher.finish()
    }
}

impl Lowering<'_, '_> {
    /// Adds `ty` to `text`, with the fields and variants of each type in it that is not `seen` yet.
    fn spell_out(&mut self, ty: &Ty, seen: &mut Set<Ty>, text: &mut String) {
        *text += &format!("({}", self.program.display(ty));
        match ty.head {
            _ if !seen.insert(ty.clone()) => {}
            Head::Adt(def) if self.program.adt(def).intrinsic.is_none() => {
                for (position, variant) in (0..).zip(&self.program.adt(def).variants) {
                    let tag = self
                        .is_enum(ty)
                        .then(|| self.variant_tag(def, position).bits());
                    *text += &format!(" {} {tag:?}", variant.ident.name);
                    for (field, ty) in variant.fields.iter().zip(self.field_types(ty, position)) {
                        *text += field.ident.name;
                        marks(&field.attrs, text);
                        self.spell_out(&ty, seen, text);
                    }
                }
            }
            _ => ty
                .args
                .iter()
                .for_each(|arg| self.spell_out(arg, seen, text)),
        }
        text.push(')');
    }
}

fn marks(attrs: &[Attr], text: &mut String) {
    attrs.iter().for_each(|attr| attr.mark.encode(text));
}
