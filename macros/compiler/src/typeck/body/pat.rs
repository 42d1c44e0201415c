//! Patterns, with Rust's default binding modes.

use ferroshade_syntax::ast::{self, ExprKind, Ident, PatKind, Segment, Span};

use super::{Binding, Checker};
use crate::typeck::tree::{ExprId, Kind, Pat};
use crate::typeck::{Head, Ty};

/// How the part of a pattern that is being checked binds.
#[derive(Clone, Copy)]
struct Mode {
    /// Set once a reference has been passed: whether every one so far was mutable.
    by_ref: Option<bool>,
    is_refutable: bool,
    /// Where the bindings of the whole pattern start; the cases of an or-pattern share them.
    first_binding: usize,
}

impl Checker<'_, '_> {
    pub(super) fn pattern(&mut self, pat: &ast::Pat, ty: &Ty, is_refutable: bool) -> Pat {
        self.pat(
            pat,
            ty,
            Mode {
                by_ref: None,
                is_refutable,
                first_binding: self.bindings.len(),
            },
        )
    }

    fn pat(&mut self, pat: &ast::Pat, ty: &Ty, mode: Mode) -> Pat {
        let (scope, span) = (self.context.scope, pat.span);
        match &pat.kind {
            PatKind::Wild | PatKind::Rest => Pat::Wild,
            PatKind::Or { cases } => {
                // A case may fail, even where the whole cannot.
                let mode = Mode {
                    is_refutable: true,
                    ..mode
                };
                Pat::Or(cases.iter().map(|case| self.pat(case, ty, mode)).collect())
            }
            PatKind::Name {
                ident,
                by_ref: false,
                mutable: false,
                inner: None,
            } if self
                .types
                .program
                .names
                .names_pattern_item(scope, *ident, mode.is_refutable) =>
            {
                let segments = vec![Segment {
                    ident: *ident,
                    args: Vec::new(),
                    bindings: Vec::new(),
                }];
                let path = ast::Path {
                    qualified: None,
                    trait_length: 0,
                    is_absolute: false,
                    segments,
                    span,
                };
                let value = self.item_path(&path);
                self.value_pat(value, ty)
            }
            PatKind::Value { value } if let ExprKind::Path { path } = &value.kind => {
                let value = self.item_path(path);
                self.value_pat(value, ty)
            }
            PatKind::Value { value } if matches!(value.kind, ExprKind::Str { .. }) => {
                let value = self.expr(value, None);
                self.text_pat(value, ty)
            }
            PatKind::Name {
                ident,
                by_ref,
                mutable,
                inner,
            } => {
                let by_ref = if *by_ref {
                    Some(*mutable)
                } else {
                    mode.by_ref.filter(|_| !mutable)
                };
                let is_assigned = *mutable && by_ref.is_none();
                let local = self.bind(
                    *ident,
                    by_ref.map_or(ty.clone(), |m| Ty::reference(m, ty.clone())),
                    is_assigned,
                    mode,
                );
                let inner = inner
                    .as_ref()
                    .map(|inner| Box::new(self.pat(inner, ty, mode)));
                Pat::Bind {
                    local,
                    by_ref: by_ref.is_some(),
                    inner,
                }
            }
            PatKind::Ref { inner } => {
                let ty = self.resolved(ty);
                let target = if let Head::Ref(_) = ty.head {
                    ty.args[0].clone()
                } else {
                    self.types.fresh()
                };
                if !matches!(ty.head, Head::Ref(_)) {
                    self.demand(&Ty::reference(false, target.clone()), &ty, span);
                }
                Pat::Deref(Box::new(self.pat(
                    inner,
                    &target,
                    Mode {
                        by_ref: None,
                        ..mode
                    },
                )))
            }
            PatKind::Refused { message } => {
                self.refuse(span, *message);
                Pat::Wild
            }
            _ => self.through_references(ty, mode, |this, ty, mode| this.structure(pat, ty, mode)),
        }
    }

    fn bind(&mut self, ident: Ident, ty: Ty, is_assigned: bool, mode: Mode) -> usize {
        let earlier =
            self.bindings[mode.first_binding..]
                .iter()
                .find_map(|binding| match *binding {
                    Binding::Local(name, hygiene, _, local)
                        if (name, hygiene) == (ident.name, ident.hygiene) =>
                    {
                        Some(local)
                    }
                    _ => None,
                });
        let Some(local) = earlier else {
            return self.declare(ident, ty, is_assigned);
        };
        self.demand(&ty, &self.body.locals[local].ty.clone(), ident.span);
        local
    }

    fn through_references(
        &mut self,
        ty: &Ty,
        mode: Mode,
        check: impl FnOnce(&mut Self, &Ty, Mode) -> Pat,
    ) -> Pat {
        let ty = self.resolved(ty);
        let Head::Ref(mutable) = ty.head else {
            return check(self, &ty, mode);
        };
        let by_ref = Some(mutable && mode.by_ref != Some(false));
        Pat::Deref(Box::new(self.through_references(
            &ty.args[0],
            Mode { by_ref, ..mode },
            check,
        )))
    }

    /// A string literal, which is matched with the last reference of `ty`.
    fn text_pat(&mut self, value: ExprId, ty: &Ty) -> Pat {
        let ty = self.resolved(ty);
        match ty.head {
            Head::Ref(_) if matches!(self.resolved(&ty.args[0]).head, Head::Ref(_)) => {
                Pat::Deref(Box::new(self.text_pat(value, &ty.args[0])))
            }
            _ => self.value_pat(value, &ty),
        }
    }

    fn value_pat(&mut self, value: ExprId, ty: &Ty) -> Pat {
        // A constant is matched as it is, and may be a reference itself.
        let ty = &self.resolved(ty);
        let own = self.resolved(&self.ty(value));
        if matches!(ty.head, Head::Ref(_)) && !matches!(own.head, Head::Ref(_)) {
            return Pat::Deref(Box::new(self.value_pat(value, &ty.args[0])));
        }
        self.demand(&self.ty(value), ty, self.body.exprs[value].span);
        match self.body.exprs[value].kind {
            Kind::Construct(variant, ..) => Pat::Fields(variant, Vec::new()),
            _ => Pat::Value(value),
        }
    }

    fn structure(&mut self, pat: &ast::Pat, ty: &Ty, mode: Mode) -> Pat {
        let span = pat.span;
        match &pat.kind {
            PatKind::Value { value } => {
                let value = self.expr(value, Some(ty));
                self.value_pat(value, ty)
            }
            PatKind::Range {
                start,
                end,
                inclusive,
            } => {
                let start = start.as_ref().map(|start| self.coerced(start, ty));
                Pat::Range {
                    start,
                    end: end.as_ref().map(|end| self.coerced(end, ty)),
                    inclusive: *inclusive,
                }
            }
            PatKind::Tuple { fields } => {
                let types = if ty.head == Head::Tuple {
                    ty.args.to_vec()
                } else {
                    self.types.fresh_list(fields.len())
                };
                self.demand(&Ty::new(Head::Tuple, types.clone()), ty, span);
                Pat::Fields(0, self.positional(fields, &types, mode, span))
            }
            PatKind::TupleStruct { path, fields } => {
                let constructor = self.item_path(path);
                let constructor = self.ty(constructor);
                let (Head::Constructor(_, variant), Some((types, whole))) = (
                    constructor.head,
                    self.types.call_signature(&constructor, span, 0),
                ) else {
                    self.demand(&constructor, &Ty::UNIT, span);
                    return Pat::Fields(
                        0,
                        self.positional(fields, &vec![Ty::ERROR; fields.len()], mode, span),
                    );
                };
                self.demand(&whole, ty, span);
                Pat::Fields(variant, self.positional(fields, &types, mode, span))
            }
            PatKind::Struct { path, fields } => {
                let (whole, variant) = self.variant_path(path);
                self.demand(&whole, ty, span);
                let field = |(ident, pat): &(Ident, ast::Pat)| {
                    let (position, ty) = self.variant_field(&whole, variant, *ident);
                    (position, self.pat(pat, &ty, mode))
                };
                Pat::Fields(variant, fields.iter().map(field).collect())
            }
            PatKind::Slice { elements } => self.slice(elements, ty, mode, span),
            _ => Pat::Wild,
        }
    }

    /// Matches `fields`, among which may be a `..`, with `types`.
    fn positional(
        &mut self,
        fields: &[ast::Pat],
        types: &[Ty],
        mode: Mode,
        span: Span,
    ) -> Vec<(u32, Pat)> {
        let rest = fields
            .iter()
            .position(|field| matches!(field.kind, PatKind::Rest));
        if rest.map_or(fields.len() != types.len(), |_| {
            fields.len() > types.len() + 1
        }) {
            self.doubt(span, format!("this pattern needs {} fields", types.len()));
        }
        let mut checked = Vec::new();
        for (written, field) in fields
            .iter()
            .enumerate()
            .filter(|&(written, _)| Some(written) != rest)
        {
            let is_behind = rest.is_some_and(|rest| written > rest);
            let position = if is_behind {
                (written + types.len()).saturating_sub(fields.len())
            } else {
                written
            };
            checked.push((
                position as u32,
                self.pat(field, types.get(position).unwrap_or(&Ty::ERROR), mode),
            ));
        }
        checked
    }

    fn slice(&mut self, elements: &[ast::Pat], ty: &Ty, mode: Mode, span: Span) -> Pat {
        let is_rest = |pat: &ast::Pat| match &pat.kind {
            PatKind::Name {
                inner: Some(inner), ..
            } => matches!(inner.kind, PatKind::Rest),
            kind => matches!(kind, PatKind::Rest),
        };
        let rest = elements.iter().position(is_rest);
        if rest.is_none() && ty.head != Head::Slice {
            let element = self.types.fresh();
            self.demand(&Ty::array(element, elements.len() as i128), ty, span);
        }
        let ty = self.known(ty, span);
        let element = ty.args.first().cloned().unwrap_or(Ty::ERROR);
        let middle = match ty.args.get(1).map(|length| self.resolved(length).head) {
            Some(Head::Const(length)) => {
                Ty::array(element.clone(), length + 1 - elements.len() as i128)
            }
            _ => ty.clone(),
        };
        let mut checked: Vec<Pat> = Vec::new();
        for (position, pat) in elements.iter().enumerate() {
            checked.push(self.pat(
                pat,
                if Some(position) == rest {
                    &middle
                } else {
                    &element
                },
                mode,
            ));
        }
        let back = checked.split_off(rest.map_or(elements.len(), |rest| rest + 1));
        Pat::Slice {
            rest: rest.and_then(|_| checked.pop()).map(Box::new),
            front: checked,
            back,
        }
    }
}
