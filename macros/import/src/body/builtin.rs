//! Calls of WGSL's built-in functions, which the prelude has under the same names in snake case.

use naga::common::wgsl::TryToWgsl;
use naga::{
    DerivativeAxis, DerivativeControl, Expression, ImageClass, ImageQuery, MathFunction,
    RelationalFunction, SampleLevel, Scalar, ScalarKind, TypeInner,
};

use super::expr::Code;
use super::{Body, is_place};
use crate::names;
use crate::types::{scalar_name, suffix};
use crate::walk::{self, Expr};

impl Body<'_> {
    /// A call of the prelude's function `name`.
    pub(super) fn builtin(&self, name: &str, arguments: &[Expr]) -> Code {
        let mut texts = Vec::new();
        for (position, &argument) in arguments.iter().enumerate() {
            // In these, arguments of one type in WGSL have one type parameter in Rust.
            let is_typed = position > 0
                && (name.starts_with("atomic") || self.ty(argument) == self.ty(arguments[0]))
                && !name.starts_with("subgroup")
                && !name.starts_with("quad");
            texts.push(match is_place(self.ty(argument)) {
                true => self.borrow(argument, false),
                false => self.code(argument, is_typed).text,
            });
        }
        Code::call(&self.unit.prelude(name), &texts)
    }

    /// A call of a method of `texture`, with `texts` before the `arguments`.
    pub(super) fn method(
        &self,
        texture: Expr,
        name: &str,
        mut texts: Vec<String>,
        arguments: &[Expr],
    ) -> Code {
        for &argument in arguments {
            texts.push(match is_place(self.ty(argument)) {
                true => self.borrow(argument, false),
                false => self.expr(argument).text,
            });
        }
        self.base(texture)
            .then(&format!(".{name}({})", texts.join(", ")))
    }

    pub(super) fn built_in_call(&self, expr: Expr) -> Code {
        let operands = walk::operands(&self.arena[expr]);
        let odd = operands.first().and_then(|&it| self.scalar(it));
        if let Some(scalar) = odd.filter(|&it| suffix(it).is_none()) {
            return self.on_odd_scalar(expr, scalar, &operands);
        }
        let on_texture = |name| self.method(operands[0], name, Vec::new(), &operands[1..]);
        match self.arena[expr] {
            Expression::Math { fun, .. } if let Some(name) = fun.try_to_wgsl() => {
                self.builtin(&names::snake_case(name), &operands)
            }
            Expression::Select { .. } => {
                let was_speculative = self.is_speculative.replace(true);
                let call = self.builtin("select", &operands);
                self.is_speculative.set(was_speculative);
                call
            }
            // WGSL has no others.
            Expression::Relational { fun, .. } => {
                let is_all = fun == RelationalFunction::All;
                self.builtin(if is_all { "all" } else { "any" }, &operands)
            }
            Expression::Derivative { axis, ctrl, .. } => {
                let name = match axis {
                    DerivativeAxis::X => "dpdx",
                    DerivativeAxis::Y => "dpdy",
                    DerivativeAxis::Width => "fwidth",
                };
                let suffix = match ctrl {
                    DerivativeControl::Coarse => "_coarse",
                    DerivativeControl::Fine => "_fine",
                    DerivativeControl::None => "",
                };
                self.builtin(&[name, suffix].concat(), &operands)
            }
            Expression::Bitcast { expr: value, .. } => {
                let (bitcast, ty) = (self.unit.prelude("bitcast"), self.type_name(expr));
                if self.scalar(expr).is_some_and(|it| suffix(it).is_none()) {
                    self.unit.unsupported(&format!("this `bitcast` to `{ty}`"));
                }
                Code::call(&format!("{bitcast}::<{ty}>"), &[self.expr(value).text])
            }
            Expression::ImageSample { .. } => self.sample(expr, &operands),
            // naga gives an external texture a level, which WGSL does not.
            Expression::ImageLoad { image, .. } if self.is_external(image) => {
                self.method(image, "load", Vec::new(), &operands[1..2])
            }
            Expression::ImageLoad { .. } => on_texture("load"),
            Expression::ImageQuery { query, .. } => on_texture(match query {
                ImageQuery::Size { level: None } => "dimensions",
                ImageQuery::Size { level: Some(_) } => "dimensions_level",
                ImageQuery::NumLevels => "num_levels",
                ImageQuery::NumLayers => "num_layers",
                ImageQuery::NumSamples => "num_samples",
            }),
            _ => Code::atom(self.unit.unsupported("this extension of wgpu's")),
        }
    }

    fn is_external(&self, texture: Expr) -> bool {
        matches!(self.ty(texture), TypeInner::Image { class, .. } if *class == ImageClass::External)
    }

    fn sample(&self, expr: Expr, operands: &[Expr]) -> Code {
        let Expression::ImageSample {
            image,
            gather,
            offset,
            level,
            depth_ref,
            clamp_to_edge,
            ..
        } = self.arena[expr]
        else {
            return self.expr(expr);
        };
        let is_depth = matches!(self.ty(image), TypeInner::Image { class, .. } if class.is_depth());
        let component = gather
            .filter(|_| !is_depth)
            .map(|it| (it as u8).to_string());
        let name = match (gather, depth_ref, level) {
            _ if clamp_to_edge => "sample_base_clamp_to_edge",
            (Some(_), Some(_), _) => "gather_compare",
            (Some(_), None, _) => "gather",
            (None, Some(_), SampleLevel::Auto) => "sample_compare",
            (None, Some(_), _) => "sample_compare_level",
            (None, None, SampleLevel::Auto) => "sample",
            (None, None, SampleLevel::Zero | SampleLevel::Exact(_)) => "sample_level",
            (None, None, SampleLevel::Bias(_)) => "sample_bias",
            (None, None, SampleLevel::Gradient { .. }) => "sample_grad",
        };
        let name = [name, if offset.is_some() { "_offset" } else { "" }].concat();
        self.method(image, &name, Vec::from_iter(component), &operands[1..])
    }

    /// A built-in function on one of wgpu's scalars of 16 or 64 bits, which the prelude does not take.
    fn on_odd_scalar(&self, expr: Expr, scalar: Scalar, operands: &[Expr]) -> Code {
        let (first, is_float) = (self.expr(operands[0]), scalar.kind == ScalarKind::Float);
        let texts = Vec::from_iter(operands[1..].iter().map(|&it| self.typed(it).text));
        let calls = match self.arena[expr] {
            Expression::Select { reject, .. } => {
                let (no, yes, condition) = (self.expr(reject).text, &texts[0], &texts[1]);
                return Code::atom(format!("(if {condition} {{ {yes} }} else {{ {no} }})"));
            }
            Expression::Bitcast { .. } if let Some(to) = self.scalar(expr) => {
                let bits = if is_float {
                    first.clone().then(".to_bits()")
                } else {
                    first.clone()
                };
                match to {
                    Scalar::F64 => return Code::call("f64::from_bits", &[bits.cast("u64").text]),
                    _ if to.kind != ScalarKind::Float => return bits.cast(&scalar_name(to)),
                    _ => None,
                }
            }
            Expression::Math { fun, .. } => match fun {
                MathFunction::Min => Some(format!(".min({})", texts[0])),
                MathFunction::Max => Some(format!(".max({})", texts[0])),
                MathFunction::Clamp => Some(format!(".max({}).min({})", texts[0], texts[1])),
                MathFunction::Abs if scalar.kind == ScalarKind::Uint => return first,
                MathFunction::Abs if !is_float => Some(".wrapping_abs()".into()),
                MathFunction::Round => Some(".round_ties_even()".into()),
                MathFunction::Abs
                | MathFunction::Ceil
                | MathFunction::Floor
                | MathFunction::Sqrt
                | MathFunction::Trunc => fun.try_to_wgsl().map(|name| format!(".{name}()")),
                _ => None,
            },
            _ => None,
        };
        self.unit.go_to(self.arena.get_span(expr));
        let what = format!("this function on `{}`", scalar_name(scalar));
        first.then(&calls.unwrap_or_else(|| self.unit.unsupported(&what)))
    }
}
