//! Types and items as messages name them.

use super::{Head, Program, Ty};
use crate::resolve::DefId;

impl Program<'_> {
    /// `ty` as Rust writes it.
    pub fn display(&self, ty: &Ty) -> String {
        let list = |types: &[Ty]| {
            types
                .iter()
                .map(|ty| self.display(ty))
                .collect::<Vec<_>>()
                .join(", ")
        };
        let name = |def: DefId| self.names.def(def).item.name;
        match ty.head {
            Head::Scalar(scalar) => scalar.name().into(),
            Head::Str => "str".into(),
            Head::Never => "!".into(),
            Head::Adt(def) if ty.args.is_empty() => name(def).into(),
            Head::Adt(def) => format!("{}<{}>", name(def), list(&ty.args)),
            Head::Tuple => format!("({})", list(&ty.args)),
            Head::Array => format!(
                "[{}; {}]",
                self.display(&ty.args[0]),
                self.display(&ty.args[1])
            ),
            Head::Slice => format!("[{}]", list(&ty.args)),
            Head::Ref(mutable) => {
                format!("&{}{}", if mutable { "mut " } else { "" }, list(&ty.args))
            }
            Head::Item(def) | Head::Constructor(def, _) => format!("fn {}", name(def)),
            Head::Closure(..) => "{closure}".into(),
            Head::Const(value) => value.to_string(),
            Head::Assoc(def) => format!("{}::{}", self.display(&ty.args[0]), name(def)),
            Head::Opaque(..) => "impl ..".into(),
            Head::Param(position) => format!("T{position}"),
            Head::Var(_) | Head::Hole | Head::Error => "_".into(),
        }
    }

    /// The name of an item, behind that of its trait or impl.
    pub fn display_item(&self, def: DefId) -> String {
        let def = self.names.def(def);
        match def.parent.map(|parent| self.names.def(parent).item.name) {
            Some(parent) if !parent.is_empty() => format!("{parent}::{}", def.item.name),
            _ => def.item.name.into(),
        }
    }
}
