//! Discriminants, and the tags that stand for them.
//!
//! A discriminant is computed in the enum's `repr`. The tag is its low 32 bits, which is also what a
//! buffer holds. Only if those would not tell the variants apart is the tag the variant's position,
//! as it is in an enum with fields.

use std::rc::Rc;

use ferroshade_syntax::ast::{BinaryOp, Shape, Variant};
use ferroshade_syntax::name::{Set, intern};

use super::{Builder, Lowering};
use crate::ir::{Bits, Builtin, Class, Expr, Scalar, TypeId};
use crate::resolve::DefId;
use crate::typeck::{Head, Ty};

/// The numbers of an enum's variants.
pub(super) struct Numbering {
    /// Each discriminant, as a `u128` keeps it: by its bits.
    values: Vec<i128>,
    tags: Vec<u32>,
    /// Whether the tags are the low bits of the discriminants.
    is_truncated: bool,
}

impl Lowering<'_, '_> {
    fn discriminant(&mut self, def: DefId, position: u32) -> i128 {
        let variants = &self.program.adt(def).variants[..=position as usize];
        let latest = (0..=position)
            .rev()
            .find_map(|at| Some((at, variants[at as usize].discriminant.as_ref()?)));
        let Some((at, value)) = latest else {
            return position.into();
        };
        if !self.discriminants.contains_key(&(def, at)) {
            // This ends a cycle, which rustc refuses.
            self.discriminants.insert((def, at), 0);
            if !self.is_plain_enum(def) {
                self.refuse(value.span, "in a shader the tag of an enum with fields is the position of the variant; remove this discriminant");
            }
            let body = self.program.discriminant_body(def, value);
            let value = self.evaluate_integer(&body);
            self.discriminants.insert((def, at), value.unwrap_or(0));
        }
        self.discriminants[&(def, at)].wrapping_add((position - at).into())
    }

    /// There is none while it is being worked out.
    fn numbering(&mut self, def: DefId) -> Option<Rc<Numbering>> {
        if let Some(known) = self.numberings.get(&def) {
            return known.clone();
        }
        self.numberings.insert(def, None);
        let positions = 0..self.program.adt(def).variants.len() as u32;
        let values: Vec<i128> = positions
            .clone()
            .map(|at| self.discriminant(def, at))
            .collect();
        let low: Vec<u32> = values.iter().map(|&value| value as u32).collect();
        let is_truncated = low.iter().collect::<Set<_>>().len() == low.len();
        let numbering = Some(Rc::new(Numbering {
            values,
            tags: if is_truncated {
                low
            } else {
                positions.collect()
            },
            is_truncated,
        }));
        self.numberings.insert(def, numbering.clone());
        numbering
    }

    /// The tag of a variant, under a name of its own.
    pub(super) fn variant_tag(&mut self, def: DefId, position: u32) -> Expr {
        if !self.tags.contains_key(&def) {
            let Some(numbering) = self.numbering(def) else {
                return Expr::word(position);
            };
            let variants = &self.program.adt(def).variants;
            let name = self.program.names.def(def).item.name;
            let named = |(&tag, variant): (&u32, &Variant)| {
                let ident = variant.ident;
                self.named(
                    intern(&format!("{name}_{}", ident.name)),
                    Expr::word(tag),
                    ident.span,
                )
            };
            let tags = numbering.tags.iter().zip(variants).map(named).collect();
            self.tags.insert(def, tags);
        }
        self.tags[&def][position as usize].clone()
    }

    /// Whether each tag of the enum `def` is the low word of its discriminant.
    pub(super) fn has_plain_tags(&mut self, def: DefId) -> bool {
        self.numbering(def).is_some_and(|it| it.is_truncated)
    }

    /// The variant that has `tag`.
    pub(super) fn variant_of(&mut self, def: DefId, tag: u32) -> Option<u32> {
        let position = self.numbering(def)?.tags.iter().position(|&own| own == tag);
        Some(position? as u32)
    }

    /// An enum within `ty` whose tags are not what the host takes them for.
    pub(super) fn renumbered_enum(&mut self, ty: &Ty, seen: &mut Set<Ty>) -> Option<Ty> {
        let parts = match ty.head {
            _ if ty.as_scalar().is_some() || !seen.insert(ty.clone()) => return None,
            Head::Adt(def) if self.is_plain_enum(def) => {
                let (numbering, variants) = (self.numbering(def)?, &self.program.adt(def).variants);
                // The host can cast only an enum that has no brackets, and else takes positions.
                let agrees = match variants.iter().all(|variant| variant.shape == Shape::Unit) {
                    true => numbering.is_truncated,
                    false => (0..)
                        .zip(&numbering.tags)
                        .all(|(position, &tag)| position == tag),
                };
                return (!agrees).then(|| ty.clone());
            }
            // A type with no end has been reported, and has no size.
            Head::Adt(def) if self.lower_type(ty) != TypeId::UNIT => {
                let variants = 0..self.program.adt(def).variants.len() as u32;
                variants.flat_map(|at| self.field_types(ty, at)).collect()
            }
            _ => ty.args.to_vec(),
        };
        parts
            .iter()
            .find_map(|part| self.renumbered_enum(part, seen))
    }
}

impl Builder<'_, '_, '_> {
    /// The tag of an enum.
    pub(super) fn tag(&self, value: Expr) -> Expr {
        match value.ty {
            TypeId::UNIT => Expr::word(0),
            TypeId::U32 => value,
            _ => self.module().field(value, 0),
        }
    }

    /// `value as to`, for an enum.
    pub(super) fn cast_enum(&mut self, def: DefId, value: Expr, to: Scalar) -> Expr {
        let tag = self.tag(value);
        let Some(numbering) = self.shared.numbering(def) else {
            // One discriminant is made from another. rustc allows that only by its plain name.
            let value = self.shared.discriminant(def, tag.as_word().unwrap_or(0));
            return Expr::literal(to.wrap(value as Bits), TypeId::of(to));
        };
        if numbering.is_truncated && to.width() <= u32::BITS {
            return self.module().convert(tag, TypeId::of(to));
        }
        for word in [Scalar::U32, Scalar::I32] {
            let fits = |&value: &i128| word.integer(word.wrap(value as Bits)) == value;
            if numbering.values.iter().all(fits) {
                let value = self.module().convert(tag, TypeId::of(word));
                return self.module().convert(value, TypeId::of(to));
            }
        }
        self.look_up(tag, &numbering, to, |value| value)
    }

    /// A number of type `to` that orders the variants as their discriminants do.
    pub(super) fn variant_order(&mut self, def: DefId, value: Expr, to: Scalar) -> Expr {
        let fits = |&value: &i128| to.integer(to.wrap(value as Bits)) == value;
        let numbering = match self.shared.numbering(def) {
            Some(numbering) if !numbering.values.iter().all(fits) => numbering,
            _ => return self.cast_enum(def, value, to),
        };
        let is_less = |a: i128, b: i128| match to.class() {
            Class::Signed => a < b,
            _ => (a as Bits) < b as Bits,
        };
        let rank = |value| {
            numbering
                .values
                .iter()
                .filter(|&&other| is_less(other, value))
                .count()
        };
        self.look_up(self.tag(value), &numbering, to, |value| rank(value) as i128)
    }

    /// What `map` makes of the discriminant that `tag` stands for.
    fn look_up(
        &mut self,
        tag: Expr,
        numbering: &Numbering,
        to: Scalar,
        map: impl Fn(i128) -> i128,
    ) -> Expr {
        let (tag, ty) = (self.stable("tag", tag), TypeId::of(to));
        let module = self.module();
        let choose = |others: Expr, (&own, &value): (&u32, &i128)| {
            let is_this = module.binary(BinaryOp::Eq, tag.clone(), Expr::word(own));
            let value = Expr::literal(to.wrap(map(value) as Bits), ty);
            module.builtin(Builtin::Select, vec![others, value, is_this], ty)
        };
        numbering
            .tags
            .iter()
            .zip(&numbering.values)
            .fold(Expr::zero(ty), choose)
    }
}

#[cfg(test)]
mod tests {
    use crate::ir::tests::check;

    #[test]
    fn a_discriminant_has_the_width_of_its_repr() {
        check!("lower", Adds("240u32"), |a, _, _| {
            #[repr(u8)]
            enum Mask {
                Low = 15,
                High = !15,
            }
            (if a > 1 { Mask::High } else { Mask::Low }) as u32
        });
    }
}
