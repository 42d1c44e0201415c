//! Types and bounds as the source writes them, turned into [`Ty`] and [`Predicate`].

use ferroshade_syntax::ast::{self, ExprKind, Ident, ItemKind, Path, Segment, Span, Tag, TypeKind};
use ferroshade_syntax::name::Name;

use super::markers::Marker;
use super::{Args, Head, Predicate, Program, Scalar, Ty};
use crate::resolve::{DefId, Namespace, Res, Resolved, ScopeId};

/// Where a piece of source stands.
#[derive(Clone, Copy)]
pub struct Context {
    pub scope: ScopeId,
    /// The item whose generic parameters and `Self` it sees.
    pub owner: DefId,
    /// Whether a type here may hold a `fn(..)`: it is that of a parameter, or of an alias.
    pub takes_pointers: bool,
}

/// Where `impl Trait` is allowed, the bounds of each that has been met.
type Opaques = Option<Vec<Vec<Predicate>>>;

/// Deeper than this, constants in types are taken to depend on themselves.
const MAX_CONSTANT_DEPTH: u32 = 24;

impl<'a> Program<'a> {
    /// The type that `ty` means. A `_`, or arguments left out, become [`Head::Hole`].
    pub fn written(&mut self, context: Context, ty: &ast::Type) -> Ty {
        self.written_with(context, ty, &mut None)
    }

    pub(super) fn written_with(
        &mut self,
        context: Context,
        ty: &ast::Type,
        opaques: &mut Opaques,
    ) -> Ty {
        let mut inner = |ty| self.written_with(context, ty, opaques);
        match &ty.kind {
            TypeKind::Path { path } => {
                self.path_type(context, path, path.segments.len(), false, opaques)
            }
            TypeKind::Ref { mutable, target } => Ty::reference(*mutable, inner(target)),
            TypeKind::Slice { element } => Ty::new(Head::Slice, vec![inner(element)]),
            TypeKind::Tuple { fields } => {
                Ty::new(Head::Tuple, fields.iter().map(inner).collect::<Vec<_>>())
            }
            TypeKind::Array { element, length } => Ty::new(
                Head::Array,
                vec![inner(element), self.constant(context, length, &Ty::USIZE)],
            ),
            TypeKind::Pointer { inputs, output } => {
                let args = vec![inner(inputs), inner(output)];
                let pointer = Ty::new(Head::Adt(self.language_item("ops::Pointer")), args);
                self.unless_stored(context, pointer, ty.span)
            }
            TypeKind::Const { .. } => self.constant(context, ty, &Ty::USIZE),
            TypeKind::Infer => Ty::plain(Head::Hole),
            TypeKind::Never => Ty::NEVER,
            TypeKind::Impl { bounds } if let Some(known) = opaques => {
                let position = known.len();
                known.push(Vec::new());
                let opaque = Ty::new(
                    Head::Opaque(context.owner, position as u32),
                    self.identity(context.owner),
                );
                let mut predicates = Vec::new();
                self.bounds(context, &opaque, bounds, &mut predicates, opaques);
                opaques
                    .iter_mut()
                    .for_each(|known| known[position] = predicates.clone());
                opaque
            }
            TypeKind::Impl { .. } => {
                self.errors
                    .doubt(ty.span, "`impl Trait` is not allowed here");
                Ty::ERROR
            }
            TypeKind::Refused { message } => {
                self.errors.refuse(ty.span, *message);
                Ty::ERROR
            }
        }
    }

    /// `ty`, unless it holds a function pointer where there can be none.
    fn unless_stored(&mut self, context: Context, ty: Ty, span: Span) -> Ty {
        if context.takes_pointers || !self.has_pointer(&ty) {
            return ty;
        }
        self.errors.refuse(span, "a shader cannot store a function pointer: a GPU has no indirect calls; use `impl Fn`, a type parameter or an enum");
        Ty::ERROR
    }

    /// The generic parameter that `ident` means, unless an item of a block hides it.
    pub(super) fn param_in_scope(
        &mut self,
        context: Context,
        ident: Ident,
    ) -> Option<(u32, &'a ast::GenericParam)> {
        let (position, param) = self.param_named(context.owner, ident.name)?;
        let namespace = if param.ty.is_some() {
            Namespace::Value
        } else {
            Namespace::Type
        };
        let outside = self.names.def(context.owner).scope;
        let is_hidden = self
            .names
            .blocks_hide(context.scope, outside, ident, namespace);
        (!is_hidden).then_some((position, param))
    }

    /// An array length or const argument of type `ty`.
    pub(super) fn constant(&mut self, context: Context, written: &ast::Type, ty: &Ty) -> Ty {
        let from_path;
        let mut value = match &written.kind {
            TypeKind::Const { value } => &**value,
            TypeKind::Path { path } => {
                from_path = ast::Expr {
                    kind: ExprKind::Path { path: path.clone() },
                    span: path.span,
                };
                &from_path
            }
            _ => return self.written(context, written),
        };
        while let ExprKind::Block {
            stmts,
            items: None,
            tail: Some(tail),
            ..
        } = &value.kind
            && stmts.is_empty()
        {
            value = tail;
        }
        match &value.kind {
            ExprKind::Int { value, .. } if *value <= u32::MAX as u128 => {
                return Ty::plain(Head::Const(*value as i128));
            }
            ExprKind::Path { path }
                if let Some(&ident) = path.as_ident()
                    && let Some((position, param)) = self.param_in_scope(context, ident)
                    && param.ty.is_some() =>
            {
                return Ty::plain(Head::Param(position));
            }
            _ => {}
        }
        if self.postpones_constants {
            self.postponed += 1;
            return Ty::ERROR;
        }
        if self.constant_depth >= MAX_CONSTANT_DEPTH {
            self.errors
                .doubt(value.span, "this constant depends on itself");
            return Ty::ERROR;
        }
        self.constant_depth += 1;
        let context = Context {
            takes_pointers: false,
            ..context
        };
        let body = self.anonymous_body(context, value, ty);
        let result = if body.has_errors {
            None
        } else {
            (self.evaluate)(self, &body)
        };
        self.constant_depth -= 1;
        result.map_or(Ty::ERROR, |value| Ty::plain(Head::Const(value)))
    }

    pub(super) fn resolve(
        &mut self,
        context: Context,
        path: &Path,
        length: usize,
        namespace: Namespace,
    ) -> Option<Resolved> {
        (self.names).resolve(context.scope, path, length, namespace, &mut self.errors)
    }

    /// The type that `Self` or a generic parameter is, if `path` starts with one.
    pub(super) fn contextual_type(&mut self, context: Context, path: &Path) -> Option<Ty> {
        let ident = path.segments.first().filter(|_| !path.is_absolute)?.ident;
        if ident.name != "Self" {
            let (position, _) = self.param_in_scope(context, ident)?;
            return Some(Ty::plain(Head::Param(position)));
        }
        let holder = self
            .names
            .def(context.owner)
            .parent
            .unwrap_or(context.owner);
        match self.names.def(holder).item.tag {
            Tag::Trait => Some(Ty::plain(Head::Param(0))),
            Tag::TraitImpl | Tag::InherentImpl => Some(self.self_type(holder)),
            Tag::Struct | Tag::TupleStruct | Tag::Enum => {
                Some(Ty::new(Head::Adt(holder), self.identity(holder)))
            }
            _ => None,
        }
    }

    /// The type that the first `length` segments of `path` name. With `infer`, as in an
    /// expression, arguments that are left out are inferred instead of taking their defaults.
    pub(super) fn path_type(
        &mut self,
        context: Context,
        path: &Path,
        length: usize,
        infer: bool,
        opaques: &mut Opaques,
    ) -> Ty {
        let (mut ty, used) = if let Some(qualified) = &path.qualified {
            let subject = self.written(context, qualified);
            let used = path.trait_length as usize;
            if used == 0 {
                (subject, 0)
            } else {
                let of_trait = self.trait_ref(context, path, used, &subject, false, opaques);
                let member = path.segments.get(used).zip(of_trait);
                let ty = member.and_then(|(name, (def, args))| {
                    let ty = self.associated(def, &args, name.ident.name)?;
                    Some(self.with_own_arguments(context, ty, name))
                });
                (ty.unwrap_or(Ty::ERROR), used + 1)
            }
        } else if let Some(ty) = self.contextual_type(context, path) {
            (ty, 1)
        } else {
            let Some(Resolved { res, length: used }) =
                self.resolve(context, path, length, Namespace::Type)
            else {
                // What its arguments name has to be linked too.
                for arg in path.segments[..length]
                    .iter()
                    .flat_map(|segment| &segment.args)
                {
                    self.unknown_argument(context, arg);
                }
                return Ty::ERROR;
            };
            (
                self.named_type(context, res, &path.segments[used - 1], infer, opaques),
                used,
            )
        };
        for position in used..length {
            let subject = position
                .checked_sub(1)
                .map(|previous| path.segments[previous].ident.name);
            ty = self.projection(
                context,
                ty,
                subject.unwrap_or("Self"),
                path.segments[position].ident,
            );
            ty = self.with_own_arguments(context, ty, &path.segments[position]);
        }
        ty
    }

    /// The associated type `ty`, with what `segment` gives for its own parameters.
    fn with_own_arguments(&mut self, context: Context, ty: Ty, segment: &Segment) -> Ty {
        match ty.head {
            Head::Assoc(def) if !self.own_params(def).1.is_empty() => {
                let args = self.arguments(context, def, segment, ty.args.to_vec(), true, &mut None);
                Ty::new(ty.head, args)
            }
            _ => ty,
        }
    }

    /// Looks at a generic argument of an item that is not known, so may be a type or a constant.
    pub(super) fn unknown_argument(&mut self, context: Context, arg: &ast::Type) {
        let errors = self.errors.list.len();
        self.written(context, arg);
        if self.errors.list.len() > errors && matches!(arg.kind, TypeKind::Path { .. }) {
            self.errors.list.truncate(errors);
            self.constant(context, arg, &Ty::ERROR);
        }
    }

    pub(super) fn named_type(
        &mut self,
        context: Context,
        res: Res,
        segment: &Segment,
        infer: bool,
        opaques: &mut Opaques,
    ) -> Ty {
        let primitive = |name| match name {
            "str" => Some(Ty::plain(Head::Str)),
            _ => Scalar::named(name).map(Ty::scalar),
        };
        let ty = match res {
            Res::Primitive(name) => primitive(name),
            Res::Module(_) => primitive(segment.ident.name),
            Res::Def(def) => match self.names.def(def).item.tag {
                Tag::Struct | Tag::TupleStruct | Tag::Enum => Some(Ty::new(
                    Head::Adt(def),
                    self.arguments(context, def, segment, Vec::new(), infer, opaques),
                )),
                Tag::Alias => {
                    let args = self.arguments(context, def, segment, Vec::new(), infer, opaques);
                    let ty = self.aliased(def).substitute(&args);
                    Some(self.unless_stored(context, ty, segment.ident.span))
                }
                _ => None,
            },
            _ => None,
        };
        ty.unwrap_or_else(|| {
            self.errors.doubt(
                segment.ident.span,
                format!("`{}` is not a type", segment.ident.name),
            );
            Ty::ERROR
        })
    }

    /// The generic arguments of `def`: `outer`, and then those that `segment` gives.
    pub(super) fn arguments(
        &mut self,
        context: Context,
        def: DefId,
        segment: &Segment,
        mut outer: Vec<Ty>,
        infer: bool,
        opaques: &mut Opaques,
    ) -> Args {
        let own = self.context(def);
        for (position, param) in self.own_params(def).1.iter().enumerate() {
            let const_type = param.ty.as_ref().map(|ty| self.written(own, ty));
            let arg = match (segment.args.get(position), &param.default, const_type) {
                (Some(arg), _, Some(ty)) => self.constant(context, arg, &ty),
                (Some(arg), _, None) => self.written_with(context, arg, opaques),
                (None, Some(default), ty) if !infer || !segment.args.is_empty() => match ty {
                    Some(ty) => self.constant(own, default, &ty),
                    None => self.written(own, default),
                }
                .substitute(&outer),
                (None, ..) => Ty::plain(Head::Hole),
            };
            outer.push(arg);
        }
        outer.extend(vec![Ty::plain(Head::Hole); self.pointer_count(def)]);
        outer.into()
    }

    /// The trait that the first `length` segments of `path` name, and its arguments.
    pub(super) fn trait_ref(
        &mut self,
        context: Context,
        path: &Path,
        length: usize,
        subject: &Ty,
        infer: bool,
        opaques: &mut Opaques,
    ) -> Option<(DefId, Args)> {
        let segment = &path.segments[length - 1];
        let Some(def) = self.trait_named(context, path, length) else {
            for arg in segment
                .args
                .iter()
                .chain(segment.bindings.iter().map(|binding| &binding.1))
            {
                self.unknown_argument(context, arg);
            }
            return None;
        };
        Some((
            def,
            self.arguments(context, def, segment, vec![subject.clone()], infer, opaques),
        ))
    }

    pub(super) fn trait_named(
        &mut self,
        context: Context,
        path: &Path,
        length: usize,
    ) -> Option<DefId> {
        match self.resolve(context, path, length, Namespace::Type)?.res {
            Res::Def(def) if self.names.def(def).item.tag == Tag::Trait => Some(def),
            _ => {
                self.errors.doubt(path.span, "this is not a trait");
                None
            }
        }
    }

    /// Adds what `subject: bounds` requires to `all`.
    pub(super) fn bounds(
        &mut self,
        context: Context,
        subject: &Ty,
        bounds: &[Path],
        all: &mut Vec<Predicate>,
        opaques: &mut Opaques,
    ) {
        for bound in bounds {
            let length = bound.segments.len();
            let errors = self.errors.list.len();
            let Some((def, args)) = self.trait_ref(context, bound, length, subject, false, opaques)
            else {
                // rustc has checked the bound, so a trait that a shader lacks matters only if it is used.
                self.errors.list.truncate(errors);
                continue;
            };
            if self.marker(def) == Some(Marker::Sized) {
                continue;
            }
            all.push(Predicate::Holds(def, args.clone()));
            for (ident, value) in &bound.segments[length - 1].bindings {
                let Some(projection) = self.associated(def, &args, ident.name) else {
                    continue;
                };
                match (&value.kind, projection.head) {
                    // The binding's own arguments are not kept, so it can only be left out.
                    (_, Head::Assoc(assoc)) if !self.own_params(assoc).1.is_empty() => {}
                    (TypeKind::Impl { bounds }, _) if opaques.is_none() => {
                        self.bounds(context, &projection, bounds, all, opaques)
                    }
                    (_, Head::Assoc(assoc)) => {
                        let value = self.written_with(context, value, opaques);
                        all.push(Predicate::Equals(assoc, projection.args, value));
                    }
                    _ => {}
                }
            }
        }
    }

    /// The bounds that `def` writes for the type called `subject`.
    fn written_bounds<'b>(&self, def: DefId, subject: Name) -> Vec<&'b Path>
    where
        Self: 'b,
    {
        let is_subject = |ty: &ast::Type| matches!(&ty.kind, TypeKind::Path { path } if path.as_ident().is_some_and(|i| i.name == subject));
        let predicates = self
            .written_generics(def)
            .into_iter()
            .flat_map(|generics| &generics.predicates);
        predicates
            .filter(|(ty, _)| is_subject(ty))
            .flat_map(|(_, bounds)| bounds)
            .collect()
    }

    /// Whether the trait `def` or a supertrait has an associated type called `name`.
    fn declares(&mut self, def: DefId, name: Name, depth: u32) -> bool {
        self.names.member(def, name, Namespace::Type).is_some()
            || depth < 16
                && self
                    .bound_that_declares(def, "Self", name, depth + 1)
                    .is_some()
    }

    /// Works from the syntax, since the arguments of other bounds may need this very type.
    fn bound_that_declares<'b>(
        &mut self,
        def: DefId,
        subject: Name,
        name: Name,
        depth: u32,
    ) -> Option<&'b Path>
    where
        Self: 'b,
    {
        let context = self.context(def);
        self.written_bounds(def, subject).into_iter().find(|bound| {
            let errors = self.errors.list.len();
            let named = self.trait_named(context, bound, bound.segments.len());
            self.errors.list.truncate(errors);
            named.is_some_and(|def| self.declares(def, name, depth))
        })
    }

    /// `<args[0] as def<args[1..]>>::name`, which a supertrait may declare.
    fn associated(&mut self, def: DefId, args: &Args, name: Name) -> Option<Ty> {
        if let Some(member) = self.names.member(def, name, Namespace::Type) {
            return Some(Ty::new(Head::Assoc(member), args.clone()));
        }
        Some(
            self.through_bounds(def, &Ty::plain(Head::Param(0)), "Self", name)?
                .substitute(args),
        )
    }

    fn through_bounds(&mut self, def: DefId, ty: &Ty, subject: Name, name: Name) -> Option<Ty> {
        let bound = self.bound_that_declares(def, subject, name, 0)?;
        if self.constant_depth >= MAX_CONSTANT_DEPTH {
            return None;
        }
        self.constant_depth += 1;
        let of_trait = self.trait_ref(
            self.context(def),
            bound,
            bound.segments.len(),
            ty,
            false,
            &mut None,
        );
        let found = of_trait.and_then(|(def, args)| self.associated(def, &args, name));
        self.constant_depth -= 1;
        found
    }

    /// `subject::ident`, where `subject` is the name of `ty`.
    fn projection(&mut self, context: Context, ty: Ty, subject: Name, ident: Ident) -> Ty {
        let holder = self
            .names
            .def(context.owner)
            .parent
            .unwrap_or(context.owner);
        let own_trait = match self.names.kind(holder) {
            ItemKind::Trait { .. } if subject == "Self" => Some((holder, self.identity(holder))),
            ItemKind::Impl { .. } if subject == "Self" => self
                .impl_header(holder)
                .and_then(|h| Some((h.of_trait?, h.args))),
            _ => None,
        };
        let found = own_trait.and_then(|(def, args)| self.associated(def, &args, ident.name));
        let found = found.or_else(|| self.through_bounds(context.owner, &ty, subject, ident.name));
        found
            .or_else(|| self.through_bounds(holder, &ty, subject, ident.name))
            .unwrap_or_else(|| {
                if !ty.is_error() {
                    self.errors.doubt(
                        ident.span,
                        format!("cannot find the associated type `{}`", ident.name),
                    );
                }
                Ty::ERROR
            })
    }
}
