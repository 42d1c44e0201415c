//! The impls that `#[derive]` stands for.

use super::build::{self, arm, binary, borrow, call, matching, unary, value};
use crate::ast::*;
use crate::codec::Lazy;
use crate::name::{Name, intern};

/// A struct or enum with derives.
pub struct Derived<'a> {
    pub ident: Ident,
    pub adt: &'a Adt,
    pub is_enum: bool,
    /// Whether `Copy` is derived by the attribute that derives `Clone`, or by an earlier one.
    pub knows_copy: bool,
    /// The variant marked `#[default]`, or the only one.
    pub default: usize,
}

impl Derived<'_> {
    /// The impl of the trait `name`, unless that trait means nothing to a shader.
    pub fn derive(&self, name: &str) -> Option<Item> {
        let span = self.ident.span;
        let this = || build::ty("Self", span);
        let ordering = || build::ty("$core::cmp::Ordering", span);
        let (of_trait, method) = match name {
            "Eq" => ("$core::cmp::Eq", None),
            "Hash" => {
                return Some(self.impl_of(
                    build::path("$core::hash::Hash", span),
                    Some(self.hash()),
                    true,
                ));
            }
            "Clone" => (
                "$core::clone::Clone",
                Some(("clone", 1, this(), self.clone_body())),
            ),
            "Default" => (
                "$core::default::Default",
                Some(("default", 0, this(), self.default_body()?)),
            ),
            "PartialEq" => (
                "$core::cmp::PartialEq",
                Some(("eq", 2, build::ty("bool", span), self.eq_body())),
            ),
            "Ord" => (
                "$core::cmp::Ord",
                Some(("cmp", 2, ordering(), self.order_body(false))),
            ),
            "PartialOrd" => {
                let output = with_args(build::ty("$core::option::Option", span), vec![ordering()]);
                (
                    "$core::cmp::PartialOrd",
                    Some(("partial_cmp", 2, output, self.order_body(true))),
                )
            }
            _ => return None,
        };
        let member =
            method.map(|(name, arity, output, body)| self.method(name, arity, output, body));
        let needs_bounds = !(self.is_enum && name == "Default");
        Some(self.impl_of(build::path(of_trait, span), member, needs_bounds))
    }

    /// What another crate's derive most likely writes: an impl of the trait with its own `path`.
    pub fn unknown(&self, path: Path) -> Item {
        let name = path.segments.last().map_or("", |last| last.ident.name);
        let message = intern(&format!(
            "a shader cannot see what `#[derive({name})]` writes for `{}`; write that impl by hand",
            self.ident.name
        ));
        let any = build::ident(ANY_MEMBER, self.ident.span);
        let member = build::refused(any, Vis::Public, Tag::RefusedValue, message);
        self.impl_of(path, Some(member), false)
    }

    fn impl_of(&self, of_trait: Path, member: Option<Item>, needs_bounds: bool) -> Item {
        let span = self.ident.span;
        let mut generics = self.adt.generics.clone();
        let args: Vec<Type> = generics
            .params
            .iter()
            .map(|param| build::ty(param.name, span))
            .collect();
        for (param, arg) in generics.params.iter_mut().zip(&args) {
            param.default = None;
            if param.ty.is_none() && needs_bounds {
                generics
                    .predicates
                    .push((arg.clone(), vec![of_trait.clone()]));
            }
        }
        if needs_bounds {
            let mut associated = Vec::new();
            for field in self.adt.variants.iter().flat_map(|variant| &variant.fields) {
                associated_types(&field.ty, &generics.params, &mut associated);
            }
            let bound = |ty: &Type| (ty.clone(), vec![of_trait.clone()]);
            generics
                .predicates
                .extend(associated.into_iter().map(bound));
        }
        let ident = of_trait.segments.last().map_or(self.ident, |it| it.ident);
        let self_ty = with_args(build::ty(self.ident.name, span), args);
        let items = member.into_iter().collect();
        let kind = ItemKind::Impl {
            generics,
            of_trait: Some(of_trait),
            self_ty,
            items,
        };
        build::item(ident, Vis::Private, Tag::TraitImpl, kind)
    }

    fn method(&self, name: Name, arity: usize, output: Type, body: Expr) -> Item {
        let span = self.ident.span;
        let param = |&name: &Name| Param {
            attrs: vec![],
            pat: build::binding(build::ident(name, span), false),
            ty: build::ref_ty(false, build::ty("Self", span)),
        };
        let function = Function {
            attrs: vec![],
            intrinsic: None,
            always_inline: matches!(name, "clone" | "default"),
            never_inline: false,
            has_self: arity > 0,
            is_unsafe: false,
            is_expanded: true,
            generics: Generics::default(),
            params: ["self", "$other"][..arity].iter().map(param).collect(),
            output: Some(output),
            body: Some(Lazy::new(body)),
        };
        Item {
            extent: Span::NONE,
            ..build::item(
                build::ident(name, span),
                Vis::Public,
                Tag::Fn,
                ItemKind::Fn { function },
            )
        }
    }

    /// `hash`, which writes the discriminant, if there are several, and then each field.
    fn hash(&self) -> Item {
        let (span, variants) = (self.ident.span, &self.adt.variants);
        let write = |part| {
            call(
                "$core::hash::Hash::hash",
                vec![part, value("$state", span)],
                span,
            )
        };
        let is_plain = variants.iter().all(|variant| variant.shape == Shape::Unit);
        let each = |(position, variant): (usize, &Variant)| {
            let kind = match is_plain {
                true => ExprKind::Path {
                    path: self.variant_path(variant),
                },
                false if variants.iter().all(|it| it.discriminant.is_none()) => ExprKind::Int {
                    value: position as u128,
                    suffix: "u32",
                },
                false => ExprKind::Refused {
                    message: "a shader cannot derive `Hash` for an enum with both fields and discriminants; write that impl by hand",
                },
            };
            let repr = if self.adt.repr.is_empty() {
                "isize"
            } else {
                self.adt.repr
            };
            let kind = ExprKind::Cast {
                value: Box::new(Expr { kind, span }),
                ty: Box::new(build::ty(repr, span)),
            };
            let discriminant = (variants.len() > 1).then(|| borrow(Expr { kind, span }));
            let fields = variant
                .fields
                .iter()
                .map(|field| value(field_name("a", field), span));
            let writes = discriminant.into_iter().chain(fields).map(write).collect();
            arm(
                self.destructure(variant, "a"),
                build::evaluate(writes, span),
            )
        };
        let body = matching(
            value("self", span),
            variants.iter().enumerate().map(each).collect(),
        );
        let unit = Type {
            kind: TypeKind::Tuple { fields: vec![] },
            span,
        };
        let mut method = self.method("hash", 1, unit, body);
        if let Some(ItemKind::Fn { function }) = method.kind.get_mut() {
            let hasher = build::ty("$Hasher", span);
            let param = GenericParam {
                name: "$Hasher",
                ty: None,
                default: None,
                may_be_unsized: false,
            };
            function.generics = Generics {
                params: vec![param],
                predicates: vec![(
                    hasher.clone(),
                    vec![build::path("$core::hash::Hasher", span)],
                )],
            };
            let pat = build::binding(build::ident("$state", span), false);
            function.params.push(Param {
                attrs: vec![],
                pat,
                ty: build::ref_ty(true, hasher),
            });
        }
        method
    }

    fn variant_path(&self, variant: &Variant) -> Path {
        let text = if self.is_enum {
            intern(&format!("Self::{}", variant.ident.name))
        } else {
            "Self"
        };
        build::path(text, self.ident.span)
    }

    /// A pattern that binds each field of `variant` to its [`field_name`].
    fn destructure(&self, variant: &Variant, side: &str) -> Pat {
        let span = self.ident.span;
        let bind =
            |field: &Field| build::binding(build::ident(field_name(side, field), span), false);
        let fields = variant
            .fields
            .iter()
            .map(|field| (field.ident, bind(field)))
            .collect();
        Pat {
            kind: PatKind::Struct {
                path: self.variant_path(variant),
                fields,
            },
            span,
        }
    }

    fn construct(&self, variant: &Variant, each: impl Fn(&Field) -> Expr) -> Expr {
        let fields = variant
            .fields
            .iter()
            .map(|field| (field.ident, each(field)))
            .collect();
        let kind = ExprKind::Struct {
            path: self.variant_path(variant),
            fields,
            base: None,
        };
        Expr {
            kind,
            span: self.ident.span,
        }
    }

    fn clone_body(&self) -> Expr {
        let span = self.ident.span;
        if self.knows_copy
            && self
                .adt
                .generics
                .params
                .iter()
                .all(|param| param.ty.is_some())
        {
            return unary(UnaryOp::Deref, value("self", span));
        }
        let clone = |field: &Field| {
            call(
                "$core::clone::Clone::clone",
                vec![value(field_name("a", field), span)],
                span,
            )
        };
        let arms = self
            .adt
            .variants
            .iter()
            .map(|v| arm(self.destructure(v, "a"), self.construct(v, clone)));
        matching(value("self", span), arms.collect())
    }

    fn default_body(&self) -> Option<Expr> {
        let default = |_: &Field| call("$core::default::Default::default", vec![], self.ident.span);
        Some(self.construct(self.adt.variants.get(self.default)?, default))
    }

    /// A `match` on both operands, with `fields` for each variant that has some and else `rest`.
    fn pairwise(&self, fields: impl Fn(Vec<(Expr, Expr)>) -> Expr, rest: Expr) -> Expr {
        let span = self.ident.span;
        let mut arms = Vec::new();
        for variant in self
            .adt
            .variants
            .iter()
            .filter(|variant| !variant.fields.is_empty())
        {
            let both = vec![
                self.destructure(variant, "a"),
                self.destructure(variant, "b"),
            ];
            let pair = |field| {
                (
                    value(field_name("a", field), span),
                    value(field_name("b", field), span),
                )
            };
            let body = fields(variant.fields.iter().map(pair).collect());
            arms.push(arm(
                Pat {
                    kind: PatKind::Tuple { fields: both },
                    span,
                },
                body,
            ));
        }
        arms.push(arm(build::wild(span), rest));
        matching(
            build::tuple(vec![value("self", span), value("$other", span)], span),
            arms,
        )
    }

    fn discriminant(&self, operand: Name) -> Expr {
        unary(
            UnaryOp::Discriminant,
            unary(UnaryOp::Deref, value(operand, self.ident.span)),
        )
    }

    fn eq_body(&self) -> Expr {
        let yes = || build::boolean(true, self.ident.span);
        let all_equal = |pairs: Vec<(Expr, Expr)>| {
            let equal = |(a, b)| {
                binary(
                    BinaryOp::Eq,
                    unary(UnaryOp::Deref, a),
                    unary(UnaryOp::Deref, b),
                )
            };
            pairs
                .into_iter()
                .map(equal)
                .reduce(|a, b| binary(BinaryOp::And, a, b))
                .unwrap_or_else(yes)
        };
        let same_variant = || {
            binary(
                BinaryOp::Eq,
                self.discriminant("self"),
                self.discriminant("$other"),
            )
        };
        self.pairwise(all_equal, if self.is_enum { same_variant() } else { yes() })
    }

    fn order_body(&self, is_partial: bool) -> Expr {
        let span = self.ident.span;
        let function = if is_partial {
            "$core::cmp::PartialOrd::partial_cmp"
        } else {
            "$core::cmp::Ord::cmp"
        };
        let compare = |(a, b)| call(function, vec![a, b], span);
        let equal = || {
            let value = Box::new(value("$core::cmp::Ordering::Equal", span));
            let equal = Pat {
                kind: PatKind::Value { value },
                span,
            };
            if !is_partial {
                return equal;
            }
            let path = build::path("$core::option::Option::Some", span);
            Pat {
                kind: PatKind::TupleStruct {
                    path,
                    fields: vec![equal],
                },
                span,
            }
        };
        let units = || {
            compare((
                borrow(build::tuple(vec![], span)),
                borrow(build::tuple(vec![], span)),
            ))
        };
        let in_turn = |pairs: Vec<(Expr, Expr)>| {
            let decided = || {
                arm(
                    build::binding(build::ident("$order", span), false),
                    value("$order", span),
                )
            };
            let then = |rest, first| matching(first, vec![arm(equal(), rest), decided()]);
            pairs
                .into_iter()
                .map(compare)
                .rev()
                .reduce(then)
                .unwrap_or_else(units)
        };
        let variants = || {
            compare((
                borrow(self.discriminant("self")),
                borrow(self.discriminant("$other")),
            ))
        };
        self.pairwise(in_turn, if self.is_enum { variants() } else { units() })
    }
}

/// Finds the types such as `T::Item` in `ty`, which a derive bounds as it does `T`.
fn associated_types<'a>(ty: &'a Type, params: &[GenericParam], found: &mut Vec<&'a Type>) {
    let inner: Vec<&Type> = match &ty.kind {
        TypeKind::Path { path } => {
            let is_first = |param: &GenericParam| param.name == path.segments[0].ident.name;
            if path.qualified.is_none() && path.segments.len() > 1 && params.iter().any(is_first) {
                found.push(ty);
            }
            let args = path.segments.iter().flat_map(|segment| &segment.args);
            args.chain(path.qualified.as_deref()).collect()
        }
        TypeKind::Ref { target: inner, .. }
        | TypeKind::Array { element: inner, .. }
        | TypeKind::Slice { element: inner } => vec![inner],
        TypeKind::Tuple { fields } => fields.iter().collect(),
        _ => return,
    };
    (inner.into_iter()).for_each(|ty| associated_types(ty, params, found));
}

/// A variable for `field` that no item of the user's can hide.
fn field_name(side: &str, field: &Field) -> Name {
    intern(&format!("${side}_{}", field.ident.name))
}

fn with_args(mut ty: Type, args: Vec<Type>) -> Type {
    if let TypeKind::Path { path } = &mut ty.kind
        && let Some(last) = path.segments.last_mut()
    {
        last.args = args;
    }
    ty
}
