//! Values as the bytes that they have under rustc, where Rust fixes those for every host.

use ferroshade_syntax::ast::{BinaryOp, Span};
use ferroshade_syntax::vocabulary::TypeIntrinsic;

use super::place::slice_of;
use super::{Builder, Flow, Stop};
use crate::ir::{Builtin, Expr, Mutability, Op, SLICE_LEN, Scalar, Type, TypeId};
use crate::typeck::{Head, Ty};

/// Taking a value apart is written out scalar by scalar, up to this many bytes.
const MAX_BYTES: u32 = 4096;

pub(super) struct HostLayout {
    pub size: u32,
    pub align: u32,
    /// The offset of each field of a struct.
    offsets: Vec<u32>,
}

/// The offset of a scalar, and its bits as an unsigned integer.
type Piece = (u32, Expr);

impl Builder<'_, '_, '_> {
    pub(super) fn host_layout(&mut self, ty: &Ty) -> Flow<HostLayout> {
        let ty = self.shared.unwrapped(ty);
        let (size, align) = match (ty.head, ty.args.last().map(|last| last.head)) {
            _ if let Some(scalar) = self.stored_scalar(ty) => (size_of(scalar), size_of(scalar)),
            (Head::Tuple, None) => (0, 1),
            (Head::Array, Some(Head::Const(count))) => {
                let element = self.host_layout(&ty.args[0])?;
                (element.size.wrapping_mul(count as u32), element.align)
            }
            (Head::Adt(_), _) if self.keeps_order(ty) => return self.struct_layout(ty),
            _ => {
                let message = format!(
                    "only rustc knows the layout of `{}`; a shader knows those of scalars of a fixed width, enums with an integer `#[repr]` and no fields, and arrays and `#[repr(C)]` structs of them, so use such a type, or work field by field",
                    self.shared.program.display(ty)
                );
                return Err(self.shared.refuse(Span::NONE, message));
            }
        };
        let offsets = Vec::new();
        Ok(HostLayout {
            size,
            align,
            offsets,
        })
    }

    /// The scalar that `ty` is, or that an enum with no fields is stored as.
    fn stored_scalar(&self, ty: &Ty) -> Option<Scalar> {
        let scalar = match ty.head {
            Head::Adt(def) if self.shared.is_plain_enum(def) => {
                let adt = self.shared.program.adt(def);
                Scalar::named(adt.repr).filter(|_| adt.reprs.len() == 1)?
            }
            _ => ty.as_scalar()?,
        };
        (!matches!(scalar, Scalar::Usize | Scalar::Isize)).then_some(scalar)
    }

    /// Whether `ty` is a struct whose fields lie in the order written.
    fn keeps_order(&mut self, ty: &Ty) -> bool {
        let Head::Adt(def) = ty.head else {
            return false;
        };
        let adt = self.shared.program.adt(def);
        let is_data = matches!(
            adt.intrinsic,
            None | Some(TypeIntrinsic::Vector | TypeIntrinsic::Matrix)
        );
        if self.shared.is_enum(ty) || !is_data {
            return false;
        }
        let layout = self.shared.layout(ty, 0);
        match adt.reprs[..] {
            ["C" | "transparent"] => true,
            [] => layout.iter().filter(|field| field.1.is_some()).count() <= 1,
            _ => false,
        }
    }

    fn struct_layout(&mut self, ty: &Ty) -> Flow<HostLayout> {
        let (mut size, mut align, mut offsets) = (0u32, 1, Vec::new());
        for field in self.shared.field_types(ty, 0) {
            let field = self.host_layout(&field)?;
            let offset = size.wrapping_add(size.wrapping_neg() % field.align);
            (size, align) = (offset.wrapping_add(field.size), align.max(field.align));
            offsets.push(offset);
        }
        size = size.wrapping_add(size.wrapping_neg() % align);
        Ok(HostLayout {
            size,
            align,
            offsets,
        })
    }

    /// The type and offset of each element or field of `ty`.
    fn host_parts(&mut self, ty: &Ty) -> Flow<Vec<(Ty, u32)>> {
        let layout = self.host_layout(ty)?;
        if layout.size > MAX_BYTES {
            return Err(self.too_many_bytes());
        }
        if ty.head != Head::Array {
            let fields = self.shared.field_types(ty, 0).into_iter();
            return Ok(fields.zip(layout.offsets).collect());
        }
        let stride = self.host_layout(&ty.args[0])?.size.max(1) as usize;
        let offsets = (0..layout.size).step_by(stride);
        Ok(offsets.map(|at| (ty.args[0].clone(), at)).collect())
    }

    fn too_many_bytes(&mut self) -> Stop {
        let message = format!(
            "this takes more than {MAX_BYTES} bytes apart, which is the limit; convert the elements in a loop"
        );
        self.shared.refuse(Span::NONE, message)
    }

    /// The value of type `to` that has the bytes of `value`.
    pub(super) fn transmute(&mut self, value: Expr, from: &Ty, to: &Ty) -> Flow<Expr> {
        if [from, to]
            .map(|ty| ty.any(&|head| head == Head::Str))
            .contains(&true)
        {
            self.read_text()?;
        }
        if self.are_alike(from, to) {
            return Ok(value);
        }
        if let (Head::Ref(_), Head::Ref(_)) = (from.head, to.head) {
            return self.cast_reference(value, from, to);
        }
        let mut pieces = Vec::new();
        self.scatter(value, from, 0, &mut pieces)?;
        self.gather(&pieces, to, 0)
    }

    /// Whether the two differ only in wrappers that are lowered as what they hold, or as text does
    /// from its bytes.
    pub(super) fn are_alike(&self, a: &Ty, b: &Ty) -> bool {
        let [a, b] = [a, b].map(|ty| self.shared.unwrapped(ty));
        match (
            self.shared.slice_element(a),
            self.shared.slice_element(b),
            a.head,
            b.head,
        ) {
            (Some(a), Some(b), ..) => self.are_alike(&a, &b),
            (.., Head::Ref(is_mutable), Head::Ref(is_wanted)) => {
                (is_mutable || !is_wanted) && self.are_alike(&a.args[0], &b.args[0])
            }
            (.., Head::Array, Head::Array) => {
                a.args[1] == b.args[1] && self.are_alike(&a.args[0], &b.args[0])
            }
            _ => a == b,
        }
    }

    /// Adds the scalars of `value`, which starts at `offset`, to `pieces`, in order.
    fn scatter(&mut self, value: Expr, ty: &Ty, offset: u32, pieces: &mut Vec<Piece>) -> Flow<()> {
        let (ty, value) = (self.shared.unwrapped(ty), self.stable("value", value));
        let Some(scalar) = self.stored_scalar(ty) else {
            for (position, (part, start)) in (0..).zip(self.host_parts(ty)?) {
                let value = match ty.head {
                    Head::Array => self.element(value.clone(), ty, Expr::word(position)),
                    _ => self.field(value.clone(), ty, 0, position).0,
                };
                self.scatter(value, &part, offset + start, pieces)?;
            }
            return Ok(());
        };
        let (unsigned, module) = (bits_of(scalar), &mut self.shared.module);
        let bits = match (ty.head, scalar) {
            (Head::Adt(def), _) => self.cast_enum(def, value, unsigned),
            (_, Scalar::F32 | Scalar::F64) => {
                module.builtin(Builtin::Bitcast, vec![value], TypeId::of(unsigned))
            }
            (_, Scalar::F16) => module.half_to_bits(value),
            _ => value,
        };
        let bits = self.module().convert(bits, TypeId::of(unsigned));
        pieces.push((offset, self.stable("bits", bits)));
        Ok(())
    }

    /// The value of type `ty` that starts at `offset` of `pieces`. Padding is read as zeros.
    fn gather(&mut self, pieces: &[Piece], ty: &Ty, offset: u32) -> Flow<Expr> {
        let ty = self.shared.unwrapped(ty);
        let lowered = self.shared.lower_type(ty);
        let Some(scalar) = self.stored_scalar(ty) else {
            let mut parts = Vec::new();
            for (part, start) in self.host_parts(ty)? {
                parts.push(self.gather(pieces, &part, offset + start)?);
            }
            return Ok(match ty.head {
                Head::Array if lowered != TypeId::UNIT => Expr::new(Op::Construct, parts, lowered),
                _ => self.construct(ty, 0, parts),
            });
        };
        let bits = self.bits_at(pieces, offset, scalar);
        if let Head::Adt(def) = ty.head
            && !self.shared.has_plain_tags(def)
        {
            let message = "a shader cannot make an enum of bytes if two of its discriminants agree in their low 32 bits; use a `match`";
            return Err(self.shared.refuse(Span::NONE, message));
        }
        let module = &mut self.shared.module;
        Ok(match scalar {
            Scalar::F32 | Scalar::F64 => module.builtin(Builtin::Bitcast, vec![bits], lowered),
            Scalar::F16 => module.half_from_bits(bits),
            Scalar::Bool => module.binary(BinaryOp::Ne, bits, Expr::zero(TypeId::U8)),
            _ => module.convert(module.convert(bits, TypeId::of(scalar)), lowered),
        })
    }

    /// The bits of a `scalar` at `offset` of `pieces`.
    fn bits_at(&self, pieces: &[Piece], offset: u32, scalar: Scalar) -> Expr {
        let (module, ty) = (self.module(), TypeId::of(bits_of(scalar)));
        let end = |piece: &Piece| piece.0 + module.types.contents(piece.1.ty).size as u32;
        let within = pieces[pieces.partition_point(|piece| end(piece) <= offset)..].iter();
        let within = within.take_while(|piece| piece.0 < offset + size_of(scalar));
        within.fold(Expr::zero(ty), |bits, (start, piece)| {
            let shift = |op, value, bytes: u32| module.binary(op, value, Expr::word(8 * bytes));
            let part = shift(BinaryOp::Shr, piece.clone(), offset.saturating_sub(*start));
            let part = shift(
                BinaryOp::Shl,
                module.convert(part, ty),
                start.saturating_sub(offset),
            );
            module.binary(BinaryOp::BitOr, bits, part)
        })
    }

    /// The value of type `ty` whose bytes are all zero.
    pub(super) fn zeroed(&mut self, ty: &Ty) -> Flow<Expr> {
        if !self.is_made_of_numbers(ty) {
            let message = format!(
                "only rustc knows which `{}` has all bytes zero; write the value out, or use `Default`",
                self.shared.program.display(ty)
            );
            return Err(self.shared.refuse(Span::NONE, message));
        }
        Ok(Expr::zero(self.shared.lower_type(ty)))
    }

    fn is_made_of_numbers(&mut self, ty: &Ty) -> bool {
        match ty.head {
            Head::Adt(def) if self.stored_scalar(ty).is_some() => self.shared.has_plain_tags(def),
            Head::Array => self.is_made_of_numbers(&ty.args[0]),
            Head::Adt(_) | Head::Tuple if !self.shared.is_enum(ty) => {
                let fields = self.shared.field_types(ty, 0);
                fields.iter().all(|field| self.is_made_of_numbers(field))
            }
            head => matches!(head, Head::Scalar(_)),
        }
    }

    /// The bytes of `slice`, of type `ty`, with a `usize` as long as on a 64-bit host.
    pub(super) fn bytes_of(&mut self, slice: Expr, ty: &Ty) -> Flow<Expr> {
        if ty.args[0] == Ty::scalar(Scalar::U8) {
            return Ok(slice);
        }
        let Some(count) = self.module().field(slice.clone(), SLICE_LEN).as_word() else {
            let message = format!(
                "hashing a `{}` passes all its bytes at once, which a shader can do only for a `[u8]` or an array; hash an array, or the elements one by one",
                self.shared.program.display(ty)
            );
            return Err(self.shared.refuse(Span::NONE, message));
        };
        let scalar = match ty.args[0]
            .as_scalar()
            .ok_or_else(|| self.shared.abandon())?
        {
            Scalar::Usize => Scalar::U64,
            Scalar::Isize => Scalar::I64,
            other => other,
        };
        let (length, mut pieces) = (count.saturating_mul(size_of(scalar)), Vec::new());
        if length > MAX_BYTES {
            return Err(self.too_many_bytes());
        }
        for at in 0..count {
            let element = self.element(slice.clone(), ty, Expr::word(at));
            let element = self.module().convert(element, TypeId::of(scalar));
            self.scatter(
                element,
                &Ty::scalar(scalar),
                at * size_of(scalar),
                &mut pieces,
            )?;
        }
        if length == 0 {
            return Ok(slice_of(Expr::UNIT, Expr::word(0)));
        }
        let bytes = (0..length).map(|at| self.bits_at(&pieces, at, Scalar::U8));
        let (bytes, types) = (bytes.collect(), &mut self.shared.module.types);
        let array = types.add(Type::Array(TypeId::U8, Some(length)));
        let bytes = self.spill("bytes", Expr::new(Op::Construct, bytes, array), true);
        Ok(slice_of(
            bytes.address(Mutability::Shared),
            Expr::word(length),
        ))
    }
}

/// The unsigned integer that is as long as `scalar` is under rustc.
fn bits_of(scalar: Scalar) -> Scalar {
    match scalar {
        Scalar::Bool => Scalar::U8,
        _ => scalar.unsigned(),
    }
}

fn size_of(scalar: Scalar) -> u32 {
    bits_of(scalar).width() / 8
}

#[cfg(test)]
mod tests {
    use crate::ir::tests::check;

    #[test]
    fn fields_lie_where_rustc_puts_them() {
        check!("lower", Adds(">> 16u32"), |a, b, _| {
            #[repr(C)]
            struct Parts(u8, i8, u16, u32);
            // SAFETY: both are eight bytes of plain numbers.
            let parts: Parts = unsafe { core::mem::transmute([a * 0x0123_4567, b]) };
            parts.0 as u32 ^ parts.1 as u32 ^ (parts.2 as u32 + parts.3)
        });
    }
}
