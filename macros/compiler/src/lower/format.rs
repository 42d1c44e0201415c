//! The prints and panics of a checked shader, which put their values into the log.

use ferroshade_syntax::ast::{BinaryOp, Shape, Sink, Span};
use ferroshade_syntax::format::{Argument, Count, Hole};
use ferroshade_syntax::name::{Name, intern};
use ferroshade_syntax::vocabulary::TypeIntrinsic;

use super::place::is_whole;
use super::{Builder, Dest, Flow};
use crate::ir::Mutability::{Mutable, Shared};
use crate::ir::{Builtin, Expr, Op, Scalar, TypeId};
use crate::resolve::{DefId, Origin};
use crate::typeck::tree::{ExprId, Report};
use crate::typeck::{Head, Ty};

/// The tokens of these names in `library/log.rs`.
const WORD: u32 = 0;
const END: u32 = 1;

/// An argument of a format, unless a shader cannot compute it: its place and its type.
type Shown = Option<(Expr, Ty)>;

impl Builder<'_, '_, '_> {
    pub(super) fn report(&mut self, report: &Report, id: ExprId) -> Flow<()> {
        if !self.frame.reports && report.sink == Sink::Panic {
            return Ok(());
        }
        let args = self.shown(&report.args)?;
        let (site, holes) = (self.visit(id)?, &report.format.holes);
        if !self.frame.reports {
            return Ok(());
        }
        let numbers: Option<Vec<Expr>> =
            holes.iter().map(|hole| plain_number(hole, &args)).collect();
        let texts = &report.format.texts;
        if let Some(numbers) = numbers.filter(|it| report.sink == Sink::Panic && it.len() <= 3) {
            return self.fail(texts.clone(), numbers);
        }
        let mut parts = vec![texts[0].clone()];
        parts.extend(
            holes
                .iter()
                .zip(&texts[1..])
                .flat_map(|(hole, text)| [options(hole), text.clone()]),
        );
        let (kind, span, begin, end) = match report.sink {
            Sink::Formatter => ("write", Span::NONE, "", ""),
            Sink::Stdout => (
                "stdout",
                Span::NONE,
                "log::check_line",
                "log::check_end_line",
            ),
            Sink::Stderr => (
                "stderr",
                Span::NONE,
                "log::check_line",
                "log::check_end_line",
            ),
            Sink::Dump => ("dump", site, "log::check_line", "log::check_end_line"),
            _ => ("panic", site, "log::check_panic", "log::check_end_panic"),
        };
        let token = self.shared.token(kind, span, parts);
        let fill = |this: &mut Self| holes.iter().try_for_each(|hole| this.hole(hole, &args));
        if report.sink == Sink::Formatter {
            self.put(token, Expr::word(0))?;
            return fill(self);
        }
        let (is_wanted, is_panic) = (self.log(begin, vec![token])?, kind == "panic");
        let close = |this: &mut Self| this.log(end, Vec::new()).map(drop);
        let otherwise = |this: &mut Self| if is_panic { close(this) } else { Ok(()) };
        self.branch(
            is_wanted,
            |this| fill(this).and_then(|()| close(this)),
            otherwise,
        )
    }

    fn shown(&mut self, args: &[Option<ExprId>]) -> Flow<Vec<Shown>> {
        let known = Vec::from_iter(args.iter().flatten().copied());
        let mut values = self.operands(&known)?.into_iter();
        let each = |arg: &Option<ExprId>| {
            let (mut ty, mut place) = (self.ty((*arg)?), values.next()?);
            place = self.stable("shown", place);
            while let Head::Ref(_) = ty.head {
                ty = ty.args[0].clone();
                place = self.dereference(place, &ty);
            }
            Some((place, ty))
        };
        Ok(args.iter().map(each).collect())
    }

    fn put(&mut self, token: Expr, value: Expr) -> Flow<()> {
        self.log("log::check_put", vec![token, value]).map(drop)
    }

    fn put_token(&mut self, kind: &str, text: &str) -> Flow<()> {
        let token = self.shared.token(kind, Span::NONE, vec![text.into()]);
        self.put(token, Expr::word(0))
    }

    fn end(&mut self) -> Flow<()> {
        self.put(Expr::word(END), Expr::word(0))
    }

    /// The token for the texts `kind` and `text`, or [`WORD`] unless both are constants.
    pub(super) fn named_token(&mut self, kind: &Expr, text: &Expr) -> Expr {
        match self.constant_text(kind).zip(self.constant_text(text)) {
            Some((kind, text)) => self.shared.token(&kind, Span::NONE, vec![text]),
            None => Expr::word(WORD),
        }
    }

    fn constant_text(&self, text: &Expr) -> Option<String> {
        let [data, _, length] = text.args.as_slice() else {
            return None;
        };
        if length.bits() == Some(0) {
            return Some(String::new());
        }
        let array = data
            .args
            .first()
            .filter(|_| is_whole(self.module(), text))?;
        let array = self
            .module()
            .constant(array)
            .filter(|it| it.op == Op::Construct)?;
        let bytes = array.args.iter().map(|byte| Some(byte.bits()? as u8));
        String::from_utf8(bytes.collect::<Option<_>>()?).ok()
    }

    fn hole(&mut self, hole: &Hole, args: &[Shown]) -> Flow<()> {
        let mut options = Vec::from_iter(
            "+#0"
                .chars()
                .map(|it| Expr::boolean(hole.flags.contains(it))),
        );
        for count in hole.counts {
            options.push(match count {
                None => Expr::word(u32::MAX),
                Some(Count::Fixed(count)) => Expr::word(count),
                Some(Count::From(from)) => {
                    let count = argument(from, args).filter(|it| it.0.ty == TypeId::U32);
                    let count = count.map_or(Expr::word(0), |count| count.0.clone());
                    self.put(Expr::word(WORD), count.clone())?;
                    count
                }
            });
        }
        match argument(hole.value, args) {
            None => self.put_token("text", "?")?,
            Some((place, ty)) if ty.as_scalar().is_some() => {
                self.show(hole.style, place.clone(), ty, Expr::UNIT)?
            }
            Some((place, ty)) => {
                let formatter = self.call_language("fmt::formatter", Vec::new(), options)?;
                let formatter = self.spill("formatter", formatter, false).address(Mutable);
                self.show(hole.style, place.clone(), ty, formatter)?;
            }
        }
        self.end()
    }

    /// Formats `place`, of type `ty`, by the trait `style`. `formatter` is a reference to the options.
    pub(super) fn show(&mut self, style: Name, place: Expr, ty: &Ty, formatter: Expr) -> Flow<()> {
        let formats_all = self.shared.program.checks.is_some_and(|it| it.formats_all);
        let (place, formatter) = (self.fixed(place), self.stable("formatter", formatter));
        match ty.head {
            _ if style == "Pointer" => self.show_nothing(ty),
            Head::Scalar(scalar) => self.show_scalar(style, place, scalar),
            Head::Ref(_) => {
                let target = self.dereference(place, &ty.args[0]);
                self.show(style, target, &ty.args[0], formatter)
            }
            _ if !formats_all => self.show_nothing(ty),
            Head::Str => {
                let args = vec![place, Expr::boolean(style == "Debug")];
                self.call_language("fmt::show_text", Vec::new(), args)
                    .map(drop)
            }
            Head::Array | Head::Slice => {
                let mut slice = self.address(place, ty, Shared);
                if ty.head == Head::Array {
                    slice = self.unsize(slice, ty);
                }
                let generics = vec![ty.args[0].clone()];
                self.call_language("fmt::show_slice", generics, vec![slice, formatter])
                    .map(drop)
            }
            Head::Tuple if ty.args.is_empty() => {
                self.put_token("pad", "")?;
                self.put_token("text", "()")?;
                self.end()
            }
            Head::Tuple => {
                self.put_token("tuple", "")?;
                self.show_fields(&place, ty, 0, &[], &formatter)
            }
            Head::Adt(def) => self.show_adt(style, (place, ty), def, formatter),
            _ => self.show_nothing(ty),
        }
    }

    /// Names the type of what a shader cannot format.
    fn show_nothing(&mut self, ty: &Ty) -> Flow<()> {
        self.put_token("text", &format!("<{}>", self.shared.program.display(ty)))
    }

    /// Puts the words of a number, the highest first.
    fn show_scalar(&mut self, style: Name, value: Expr, scalar: Scalar) -> Flow<()> {
        let module = &mut self.shared.module;
        let unsigned = TypeId::of(if scalar.is_wide() {
            scalar.unsigned()
        } else {
            Scalar::U32
        });
        let bits = match scalar {
            Scalar::F16 => module.half_to_bits(value),
            Scalar::F32 | Scalar::F64 => module.builtin(Builtin::Bitcast, vec![value], unsigned),
            _ => value,
        };
        let bits = self.module().convert(bits, unsigned);
        let bits = self.stable("bits", bits);
        let token = self.shared.token(
            "number",
            Span::NONE,
            vec![scalar.name().into(), style.into()],
        );
        for word in (0..scalar.width().div_ceil(u32::BITS)).rev() {
            let shifted =
                self.module()
                    .binary(BinaryOp::Shr, bits.clone(), Expr::word(word * u32::BITS));
            let token = if word == 0 {
                token.clone()
            } else {
                Expr::word(WORD)
            };
            self.put(token, self.module().convert(shifted, TypeId::U32))?;
        }
        Ok(())
    }

    fn show_adt(
        &mut self,
        style: Name,
        (place, ty): (Expr, &Ty),
        def: DefId,
        formatter: Expr,
    ) -> Flow<()> {
        let program = &mut *self.shared.program;
        let (adt, item) = (program.adt(def), program.names.def(def));
        // The prelude's impls are the host's alone. All but those of vectors are derived.
        let is_prelude = program.names.origin(item.scope) == Origin::Prelude;
        let is_data = matches!(adt.intrinsic, None | Some(TypeIntrinsic::Matrix));
        if is_prelude && adt.intrinsic == Some(TypeIntrinsic::Vector) {
            let name = item.item.name;
            return self.show_vector(style, name, (place, ty), &formatter);
        }
        if style == "Debug" && (adt.derives.contains(&style) || is_prelude && is_data) {
            let (is_enum, name) = (
                self.shared.is_enum(ty),
                self.shared.program.names.def(def).item.name,
            );
            for (position, variant) in (0..).zip(&adt.variants) {
                let is_named = variant.shape == Shape::Named;
                let names = variant.fields.iter().filter(|_| is_named);
                let names = Vec::from_iter(names.map(|field| field.ident.name));
                let show = |this: &mut Self| {
                    let name = if is_enum { variant.ident.name } else { name };
                    this.put_token(if is_named { "struct" } else { "tuple" }, name)?;
                    this.show_fields(&place, ty, position, &names, &formatter)
                };
                let is_this = self.is_variant(&place, ty, position);
                self.branch(is_this, show, |_| Ok(()))?;
            }
            return Ok(());
        }
        let method = program.language_item(intern(&format!("fmt::{style}::fmt")));
        let instance = program.instance(method, &vec![ty.clone()].into());
        let is_sound = |(def, _): &(DefId, _)| program.body(*def).is_some_and(|it| !it.has_errors);
        let Some(instance) = instance.filter(is_sound) else {
            return self.show_nothing(ty);
        };
        let output = self.shared.program.signature(method).output.clone();
        let args = vec![self.address(place, ty, Shared), formatter];
        self.call(instance, args, output, &Dest::Nowhere)
    }

    fn show_vector(
        &mut self,
        style: Name,
        name: Name,
        (place, ty): (Expr, &Ty),
        formatter: &Expr,
    ) -> Flow<()> {
        if style == "Debug" {
            self.put_token("tuple", name)?;
            return self.show_fields(&place, ty, 0, &[], formatter);
        }
        for position in 0..self.shared.layout(ty, 0).len() as u32 {
            self.put_token("text", if position == 0 { "[" } else { ", " })?;
            let (part, ty) = self.field(place.clone(), ty, 0, position);
            self.show(style, part, &ty, formatter.clone())?;
        }
        self.put_token("text", "]")
    }

    /// The fields of a variant, by their `names` if they have any, and the end of it.
    fn show_fields(
        &mut self,
        place: &Expr,
        ty: &Ty,
        variant: u32,
        names: &[Name],
        formatter: &Expr,
    ) -> Flow<()> {
        for position in 0..self.shared.layout(ty, variant).len() {
            self.put_token("field", names.get(position).unwrap_or(&""))?;
            let (part, ty) = self.field(place.clone(), ty, variant, position as u32);
            self.show("Debug", part, &ty, formatter.clone())?;
        }
        self.end()
    }
}

fn argument(argument: Argument, args: &[Shown]) -> Option<&(Expr, Ty)> {
    match argument {
        Argument::Position(position) => args.get(position)?.as_ref(),
        Argument::Named(_) => None,
    }
}

/// The value of `hole`, if it is a `u32` or a `usize` that is shown as it is.
fn plain_number(hole: &Hole, args: &[Shown]) -> Option<Expr> {
    let (place, ty) = argument(hole.value, args)?;
    let is_plain = hole.style == "Display" && hole.flags.is_empty() && hole.counts == [None; 2];
    (is_plain && matches!(ty.as_scalar()?, Scalar::U32 | Scalar::Usize)).then(|| place.clone())
}

/// The options of `hole` for the host: the fill, the alignment or a space, and then the flags, width and
/// precision with colons between. A `*` is a count that the log holds.
fn options(hole: &Hole) -> String {
    let [width, precision] = hole.counts.map(|count| match count {
        None => String::new(),
        Some(Count::Fixed(count)) => count.to_string(),
        Some(Count::From(_)) => "*".into(),
    });
    let (fill, align, flags) = (hole.fill, hole.align.unwrap_or(' '), &hole.flags);
    format!("{fill}{align}{flags}:{width}:{precision}")
}
