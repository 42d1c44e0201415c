//! Fields, indexing and automatic dereferencing.

use ferroshade_syntax::ast::{self, Ident, Span, Tag};

use super::Checker;
use crate::typeck::tree::{ExprId, Kind};
use crate::typeck::{Head, Predicate, Ty};

/// More dereferences than this are taken for a cycle of `Deref` impls.
const MAX_STEPS: usize = 16;

impl Checker<'_, '_> {
    /// `ty`, and each type that dereferencing it again and again gives.
    pub(super) fn deref_steps(&mut self, ty: &Ty, span: Span) -> Vec<Ty> {
        let mut steps = vec![self.resolved(ty)];
        while steps.len() < MAX_STEPS
            && let Some(next) = self.deref_once(&steps[steps.len() - 1], span)
        {
            steps.push(self.resolved(&next));
        }
        steps
    }

    pub(super) fn deref_once(&mut self, ty: &Ty, span: Span) -> Option<Ty> {
        match ty.head {
            Head::Ref(_) => Some(ty.args[0].clone()),
            Head::Adt(_) | Head::Param(_) | Head::Assoc(_) | Head::Opaque(..)
                if self.may_implement("ops::Deref", vec![ty.clone()]) =>
            {
                Some(self.project("ops::Deref::Target", vec![ty.clone()], span))
            }
            _ => None,
        }
    }

    /// Whether the trait of the core library at `path` may hold for `args`.
    pub(super) fn may_implement(&mut self, path: &'static str, args: Vec<Ty>) -> bool {
        let predicate = Predicate::Holds(self.types.program.language_item(path), args.into());
        self.types.probe(|types| {
            types.require(&predicate, Span::NONE, 0);
            types.may_hold()
        })
    }

    /// Whether `ty` is indexed itself, rather than what it dereferences to.
    fn may_index(&mut self, ty: &Ty, index: &Ty) -> bool {
        if !self.may_implement("ops::Index", vec![ty.clone(), index.clone()]) {
            return false;
        }
        let has_target = matches!(ty.head, Head::Adt(def) if !self.types.program.names.is_library(def))
            && self.may_implement("ops::Deref", vec![ty.clone()]);
        self.types.is_strict = has_target;
        let is_sure =
            !has_target || self.may_implement("ops::Index", vec![ty.clone(), index.clone()]);
        self.types.is_strict = false;
        is_sure
    }

    /// Dereferences `base` until `access` finds something in its type.
    fn through_derefs<T>(
        &mut self,
        base: ExprId,
        mut access: impl FnMut(&mut Self, &Ty) -> Option<T>,
    ) -> Result<T, Ty> {
        let span = self.body.exprs[base].span;
        let first = self.known(&self.ty(base), span);
        let mut ty = first.clone();
        for _ in 0..MAX_STEPS {
            if ty.is_error() {
                return Err(ty);
            }
            if let Some(found) = access(self, &ty) {
                return Ok(found);
            }
            let Some(next) = self.deref_once(&ty, span) else {
                break;
            };
            ty = self.known(&next, span);
            self.wrap(base, Kind::Deref, ty.clone());
        }
        Err(first)
    }

    pub(super) fn field(&mut self, base: &ast::Expr, ident: Ident, span: Span) -> ExprId {
        let base = self.expr(base, None);
        match self.through_derefs(base, |this, ty| this.field_of(ty, ident)) {
            Ok((position, ty)) => self.add(Kind::Field(base, position), ty, span),
            Err(ty) if ty.is_error() => self.error(span),
            Err(ty) => self.doubt(
                ident.span,
                format!("`{}` has no field `{}`", self.display(&ty), ident.name),
            ),
        }
    }

    fn field_of(&mut self, ty: &Ty, ident: Ident) -> Option<(u32, Ty)> {
        let program = &self.types.program;
        match ty.head {
            Head::Tuple => {
                let position: u32 = ident.name.parse().ok()?;
                Some((position, ty.args.get(position as usize)?.clone()))
            }
            Head::Adt(def) if program.names.def(def).item.tag != Tag::Enum => {
                let field = program.adt(def).variants[0]
                    .fields
                    .iter()
                    .find(|field| field.ident.name == ident.name)?;
                let is_visible = program.names.is_visible(
                    field.vis,
                    program.names.def(def).scope,
                    self.context.scope,
                );
                is_visible.then(|| self.variant_field(ty, 0, ident))
            }
            _ => None,
        }
    }

    pub(super) fn index(&mut self, base: &ast::Expr, index: &ast::Expr, span: Span) -> ExprId {
        let (base, index) = (self.expr(base, None), self.expr(index, None));
        let key = self.resolved(&self.ty(index));
        let is_position = key == Ty::USIZE || self.types.is_integer_variable(&key);
        let element = self.through_derefs(base, |this, ty| {
            if is_position && matches!(ty.head, Head::Array | Head::Slice) {
                this.types.unify(&key, &Ty::USIZE);
                return Some(ty.args[0].clone());
            }
            let wanted = this.types.fresh();
            // Only a reference to a type of the user's can have an impl of its own.
            let may_have_impl = !matches!(ty.head, Head::Ref(_))
                || matches!(this.resolved(&ty.args[0]).head, Head::Adt(def) if !this.types.program.names.is_library(def));
            let is_indexable = may_have_impl && this.may_index(ty, &wanted);
            is_indexable.then(|| {
                let element =
                    this.project("ops::Index::Output", vec![ty.clone(), wanted.clone()], span);
                this.coerce(index, &wanted);
                element
            })
        });
        match element {
            Ok(ty) => self.add(Kind::Index(base, index), ty, span),
            Err(ty) if ty.is_error() => {
                self.spread_error(&key, &ty);
                self.error(span)
            }
            Err(ty) => self.doubt(span, format!("cannot index `{}`", self.display(&ty))),
        }
    }
}
