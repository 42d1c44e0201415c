//! Paths in expressions and patterns.

use ferroshade_syntax::ast::{Ident, Path, Segment, Shape, Span, Tag};

use super::Checker;
use crate::resolve::{DefId, Namespace, Res, Resolved};
use crate::typeck::tree::{ExprId, Kind};
use crate::typeck::{Args, Head, Predicate, Ty};

impl Checker<'_, '_> {
    pub(super) fn path(&mut self, path: &Path) -> ExprId {
        let variable = path
            .as_ident()
            .and_then(|&ident| self.variable(ident, path.span));
        variable.unwrap_or_else(|| self.item_path(path))
    }

    /// A path that is no variable.
    pub(super) fn item_path(&mut self, path: &Path) -> ExprId {
        let (span, length) = (path.span, path.segments.len());
        let (context, last) = (self.context, &path.segments[length - 1]);
        if let Some(qualified) = path
            .qualified
            .as_ref()
            .filter(|_| path.trait_length as usize == length - 1 && length > 1)
        {
            let subject = self.types.program.written(context, qualified);
            return match self.types.program.trait_ref(
                context,
                path,
                length - 1,
                &subject,
                true,
                &mut None,
            ) {
                Some((def, args)) => self.trait_item(def, args, last, span),
                None => self.unknown_path(path),
            };
        }
        // A lone name is a value, and so no type parameter.
        let may_be_type = length > 1 || last.ident.name == "Self";
        if path.qualified.is_some()
            || may_be_type && self.types.program.contextual_type(context, path).is_some()
        {
            let is_self = length == 1 && path.qualified.is_none();
            let ty = self.prefix_type(path, if is_self { 1 } else { length - 1 });
            return if is_self {
                self.constructor(&ty, 0, span)
            } else {
                self.associated(&ty, last, span)
            };
        }
        let Some(Resolved { res, length: used }) =
            self.types
                .program
                .resolve(context, path, length, Namespace::Value)
        else {
            return self.unknown_path(path);
        };
        let tag = |def| self.types.program.names.def(def).item.tag;
        match res {
            Res::Def(def) if used < length && tag(def) == Tag::Trait => {
                let args = self.types.program.arguments(
                    context,
                    def,
                    &path.segments[used - 1],
                    vec![Ty::plain(Head::Hole)],
                    true,
                    &mut None,
                );
                self.trait_item(def, args, last, span)
            }
            _ if used < length => {
                let ty = self.prefix_type(path, length - 1);
                self.associated(&ty, last, span)
            }
            Res::Def(def) if tag(def) != Tag::TupleStruct => self.item(def, Vec::new(), last, span),
            Res::Def(def) | Res::Variant(def, _) => {
                let ty = self.adt_of_path(def, path);
                self.constructor(
                    &ty,
                    if let Res::Variant(_, variant) = res {
                        variant
                    } else {
                        0
                    },
                    span,
                )
            }
            _ => self.doubt(span, "this is not a value"),
        }
    }

    /// A local or a const generic parameter.
    fn variable(&mut self, ident: Ident, span: Span) -> Option<ExprId> {
        if let Some(local) = self.local(ident) {
            return Some(self.add(Kind::Local(local), self.body.locals[local].ty.clone(), span));
        }
        let (position, param) = self.types.program.param_in_scope(self.context, ident)?;
        let ty = self.written(param.ty.as_ref()?);
        Some(self.add(Kind::Param(position), ty, span))
    }

    /// Stands for a path that was reported or is not linked, after looking at what else it names.
    fn unknown_path(&mut self, path: &Path) -> ExprId {
        for arg in path.segments.iter().flat_map(|segment| &segment.args) {
            self.types.program.unknown_argument(self.context, arg);
        }
        if path.segments.len() > 1 {
            self.note_lost_member(path.segments[path.segments.len() - 1].ident);
        }
        self.error(path.span)
    }

    fn prefix_type(&mut self, path: &Path, length: usize) -> Ty {
        let written = self
            .types
            .program
            .path_type(self.context, path, length, true, &mut None);
        let ty = self.normalise(&written, path.span);
        self.resolved(&ty)
    }

    /// The struct or enum `def`, with the arguments that `path` gives it or its variant.
    fn adt_of_path(&mut self, def: DefId, path: &Path) -> Ty {
        let mut last_two = path.segments.iter().rev().take(2);
        let segment = last_two
            .find(|segment| !segment.args.is_empty())
            .unwrap_or(&path.segments[0]);
        let args =
            self.types
                .program
                .arguments(self.context, def, segment, Vec::new(), true, &mut None);
        let args = self.types.normalise_all(&args, path.span, 0);
        self.types.require_bounds(def, &args, path.span, 0);
        Ty::new(Head::Adt(def), args)
    }

    fn constructor(&mut self, ty: &Ty, variant: u32, span: Span) -> ExprId {
        match ty.head {
            Head::Adt(def) => match self
                .types
                .program
                .adt(def)
                .variants
                .get(variant as usize)
                .map(|variant| variant.shape)
            {
                Some(Shape::Unit) => {
                    self.add(Kind::Construct(variant, Vec::new(), None), ty.clone(), span)
                }
                Some(Shape::Tuple) => self.add(
                    Kind::Empty,
                    Ty::new(Head::Constructor(def, variant), ty.args.clone()),
                    span,
                ),
                _ => self.doubt(span, "this is not a value"),
            },
            Head::Error => self.error(span),
            _ => self.doubt(span, "this is not a value"),
        }
    }

    /// The type and variant that the path of a struct literal or pattern names.
    pub(super) fn variant_path(&mut self, path: &Path) -> (Ty, u32) {
        let (context, length) = (self.context, path.segments.len());
        let is_contextual =
            path.qualified.is_some() || self.types.program.contextual_type(context, path).is_some();
        let used = match is_contextual {
            true => 1,
            false => match self
                .types
                .program
                .resolve(context, path, length, Namespace::Type)
            {
                Some(Resolved {
                    res: Res::Variant(def, variant),
                    ..
                }) => return (self.adt_of_path(def, path), variant),
                Some(resolved) => resolved.length,
                None => {
                    self.unknown_path(path);
                    return (Ty::ERROR, 0);
                }
            },
        };
        if used < length && path.trait_length == 0 {
            let ty = self.prefix_type(path, length - 1);
            if let Some(variant) = self.variant_of(&ty, &path.segments[length - 1]) {
                return (ty, variant);
            }
        }
        let ty = self.prefix_type(path, length);
        match ty.head {
            Head::Adt(def) if self.types.program.names.def(def).item.tag != Tag::Enum => {
                self.types.require_bounds(def, &ty.args, path.span, 0)
            }
            _ => {
                self.demand(&ty, &Ty::NEVER, path.span);
                self.body.has_errors = true;
                return (Ty::ERROR, 0);
            }
        }
        (ty, 0)
    }

    fn variant_of(&self, ty: &Ty, segment: &Segment) -> Option<u32> {
        let Head::Adt(def) = ty.head else { return None };
        match self.types.program.names.variant(def, segment.ident.name)? {
            Res::Variant(_, variant) => Some(variant),
            _ => None,
        }
    }

    /// `Type::name`
    fn associated(&mut self, ty: &Ty, segment: &Segment, span: Span) -> ExprId {
        if let Some(variant) = self.variant_of(ty, segment) {
            return self.constructor(ty, variant, span);
        }
        match self.find_associated(ty, segment) {
            Some((def, outer)) => self.item(def, outer, segment, span),
            None => self.error(span),
        }
    }

    /// `Trait::name` or `<Type as Trait>::name`
    fn trait_item(&mut self, of_trait: DefId, args: Args, segment: &Segment, span: Span) -> ExprId {
        let Some(def) =
            self.types
                .program
                .names
                .member(of_trait, segment.ident.name, Namespace::Value)
        else {
            let name = self.types.program.display_item(of_trait);
            return self.doubt(
                span,
                format!("the shader's `{name}` has no `{}`", segment.ident.name),
            );
        };
        let args = self.types.normalise_all(&args, span, 0);
        self.types
            .require(&Predicate::Holds(of_trait, args.clone()), span, 0);
        self.item(def, args.to_vec(), segment, span)
    }

    /// The function or constant `def`, whose parent has the arguments `outer`.
    pub(super) fn item(
        &mut self,
        def: DefId,
        outer: Vec<Ty>,
        segment: &Segment,
        span: Span,
    ) -> ExprId {
        let program = &mut *self.types.program;
        let tag = program.names.def(def).item.tag;
        if let Some(message) = program.names.refusal(def) {
            return self.refuse(segment.ident.span, message);
        }
        program.names.record_use(span, def);
        let args = program.arguments(self.context, def, segment, outer, true, &mut None);
        let args = self.types.normalise_all(&args, span, 0);
        self.types.require_bounds(def, &args, span, 0);
        let item = self.add(Kind::Empty, Ty::new(Head::Item(def), args.clone()), span);
        if tag != Tag::Const {
            return item;
        }
        let declared = self.types.program.signature(def).output.substitute(&args);
        let ty = self.normalise(&declared, span);
        self.add(Kind::Constant(item), ty, span)
    }
}
