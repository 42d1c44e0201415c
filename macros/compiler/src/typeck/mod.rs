//! Type checking: turns syntax into [typed bodies](tree), on demand.
//!
//! A macro cannot ask rustc for types, so this pass infers them by rustc's rules. Generic code is
//! checked once, against its bounds, because checking each instance could pick other methods than
//! rustc does. It knows nothing of WGSL, and leaves borrows, moves and exhaustiveness to rustc.

mod body;
mod display;
mod impls;
mod infer;
mod instance;
mod items;
mod markers;
mod solve;
#[cfg(test)]
pub mod tests;
pub mod tree;
mod ty;
mod written;

use std::rc::Rc;

use ferroshade_syntax::ast::{self, ItemKind, Tag};
use ferroshade_syntax::name::{Map, Name};
pub use ty::{Args, Head, Predicate, Scalar, Ty};
pub use written::Context;

use crate::error::Errors;
use crate::resolve::{DefId, Resolver, ScopeId, Sources};

/// Evaluates the body of a constant to an integer. Types need it, but it is a later pass's work.
pub type Evaluator = for<'a> fn(&mut Program<'a>, &Rc<tree::Body>) -> Option<i128>;

/// The whole program, with all that has been worked out about it.
pub struct Program<'a> {
    pub names: Resolver<'a>,
    pub errors: Errors,
    /// The latest place outside the libraries that is being lowered.
    pub site: ast::Span,
    evaluate: Evaluator,
    items: items::Cache,
    impls: impls::Index,
    instances: instance::Cache,
    /// `None` while the body is being checked.
    bodies: Map<DefId, Option<Rc<tree::Body>>>,
    language: Map<Name, DefId>,
    /// How many constants in types are being evaluated, one for another.
    constant_depth: u32,
    /// The impl that is being read while a constant in a type is evaluated may need that very
    /// constant. So it evaluates none, and is read again later if it has one.
    postpones_constants: bool,
    /// How often that has happened. A type that is worked out meanwhile is not to be kept.
    postponed: u32,
    /// The [`doubles`](tree::Body::doubles) of every body so far.
    pub doubles: Vec<ast::Span>,
    /// Likewise the [`defaulted`](tree::Body::defaulted) literals.
    pub defaulted: Vec<ast::Span>,
    /// Set if the bodies are for checked shaders, and keep their prints and panics.
    pub checks: Option<Checks>,
}

/// What a checked shader does.
#[derive(Clone, Copy)]
pub struct Checks {
    /// Whether it formats more than scalars, which may take code that no shader can be made of.
    pub formats_all: bool,
    /// Whether arithmetic that overflows panics.
    pub overflow: bool,
}

impl<'a> Program<'a> {
    pub fn new(sources: &'a Sources, evaluate: Evaluator) -> Self {
        Program {
            names: Resolver::new(sources),
            errors: Errors::default(),
            site: ast::Span::NONE,
            evaluate,
            items: items::Cache::default(),
            impls: impls::Index::default(),
            instances: instance::Cache::default(),
            bodies: Map::default(),
            language: Map::default(),
            constant_depth: 0,
            postpones_constants: false,
            postponed: 0,
            doubles: Vec::new(),
            defaulted: Vec::new(),
            checks: None,
        }
    }

    /// An item of `core` that the language depends on, such as `ops::Add` or `ops::Add::add`.
    pub fn language_item(&mut self, path: Name) -> DefId {
        if let Some(&def) = self.language.get(path) {
            return def;
        }
        let mut names = path.split("::");
        let (module, item) = (names.next().unwrap_or(path), names.next().unwrap_or(path));
        let def = match (self.names.core_item(module, item), names.next()) {
            (Some(parent), Some(name)) if self.names.def(parent).item.tag == Tag::Trait => self
                .names
                .members(parent)
                .iter()
                .copied()
                .find(|&member| self.names.def(member).item.name == name),
            (Some(ty), Some(name)) => self.inherent_members(Head::Adt(ty), name).first().copied(),
            (def, _) => def,
        };
        let def = def.unwrap_or_else(|| panic!("the core library lacks `{path}`"));
        self.language.insert(path, def);
        def
    }

    /// The typed body of a function or constant, if it has one.
    pub fn body(&mut self, def: DefId) -> Option<Rc<tree::Body>> {
        if let Some(known) = self.bodies.get(&def) {
            return known.clone();
        }
        self.bodies.insert(def, None);
        let body = body::check_item(self, def).map(Rc::new);
        self.bodies.insert(def, body.clone());
        body
    }

    /// Gives each expression and variable in the body of `def` the type that `change` makes of its own.
    pub fn retype(&mut self, def: DefId, change: impl Fn(&Ty) -> Ty) {
        let body = self.bodies.get_mut(&def).and_then(Option::as_mut);
        if let Some(body) = body.and_then(Rc::get_mut) {
            let exprs = body.exprs.iter_mut().map(|expr| &mut expr.ty);
            for ty in exprs.chain(body.locals.iter_mut().map(|local| &mut local.ty)) {
                *ty = change(ty);
            }
        }
    }

    /// Checks an expression that stands outside any body, such as an array length.
    pub fn anonymous_body(
        &mut self,
        context: Context,
        value: &ast::Expr,
        ty: &Ty,
    ) -> Rc<tree::Body> {
        Rc::new(body::check_anonymous(self, context, false, value, ty))
    }

    /// Checks an expression in an attribute of the function `def`, whose bounds it may rely on.
    pub fn attribute_body(&mut self, def: DefId, value: &ast::Expr, ty: &Ty) -> Rc<tree::Body> {
        let context = self.context(def);
        Rc::new(body::check_anonymous(self, context, true, value, ty))
    }

    /// Checks the discriminant of a variant of the enum `def`.
    pub fn discriminant_body(&mut self, def: DefId, value: &ast::Expr) -> Rc<tree::Body> {
        let repr = Scalar::named(self.adt(def).repr).unwrap_or(Scalar::Isize);
        // The host computes an `isize` in 64 bits. So does a shader, unless it names that type.
        let on_host = match repr {
            Scalar::Isize => Scalar::I64,
            Scalar::Usize => Scalar::U64,
            other => other,
        };
        let before = self.errors.list.len();
        let body = self.anonymous_body(self.context(def), value, &Ty::scalar(on_host));
        if !body.has_errors || on_host == repr {
            return body;
        }
        self.errors.list.truncate(before);
        self.anonymous_body(self.context(def), value, &Ty::scalar(repr))
    }

    /// Whether `value` is the name of a parameter of the function `def`.
    pub fn names_parameter(&self, def: DefId, value: &ast::Expr) -> bool {
        let ast::ExprKind::Path { path } = &value.kind else {
            return false;
        };
        let is_named = |param: &ast::Param| matches!(param.pat.kind, ast::PatKind::Name { ident, .. } if path.as_ident().is_some_and(|own| own.name == ident.name));
        self.function(def)
            .is_some_and(|function| function.params.iter().any(is_named))
    }

    /// Checks everything in `scope`, whether or not a shader reaches it.
    pub fn check_scope(&mut self, scope: ScopeId) {
        self.file_new_items();
        for def in self.names.items(scope) {
            self.check_item(def);
        }
    }

    /// Holds every span of `def`, or of the item that a derive has written it for.
    pub fn extent(&self, def: DefId) -> ast::Span {
        let def = self.names.def(def);
        match def.parent.filter(|_| def.item.extent.is_none()) {
            Some(parent) => self.extent(parent),
            None => def.item.extent,
        }
    }

    /// Checks a body that no shader may ever reach. What a macro or a derive has written has no place
    /// of its own, so its errors wait until it is reached and checked again.
    fn check_body_early(&mut self, def: DefId) {
        let before = self.errors.list.len();
        self.body(def);
        let is_public = self.names.def(def).item.vis == ast::Vis::Public
            && self.names.def(def).parent.is_none();
        if self.errors.list.len() > before && self.names.is_expanded(def) && !is_public {
            self.errors.take_within(before, ast::Span::NONE);
            self.bodies.remove(&def);
        }
    }

    /// Whether the body of `def` has been checked, and cannot be lowered.
    pub fn has_failed(&self, def: DefId) -> bool {
        matches!(self.bodies.get(&def), Some(Some(body)) if body.has_errors)
    }

    /// Checks an item and all that it contains.
    pub fn check_item(&mut self, def: DefId) {
        let item = self.names.def(def).item;
        match self.names.kind(def) {
            ItemKind::Mod { .. } => self
                .names
                .module(def)
                .into_iter()
                .for_each(|inner| self.check_scope(inner)),
            ItemKind::Refused { message } => self.errors.refuse(item.span, *message),
            ItemKind::Use { .. } | ItemKind::Macro { .. } => {}
            ItemKind::Fn { .. } | ItemKind::Const { .. } => {
                self.signature(def);
                self.predicates(def);
                self.check_body_early(def);
                // These are evaluated later, but what they name has to be linked now.
                let attrs = self.function(def).into_iter().flat_map(|f| {
                    f.attrs
                        .iter()
                        .chain(f.params.iter().flat_map(|param| &param.attrs))
                });
                for value in attrs
                    .flat_map(|attr| &attr.args)
                    .filter(|value| !self.names_parameter(def, value))
                    .collect::<Vec<_>>()
                {
                    let errors = self.errors.list.len();
                    self.attribute_body(def, value, &Ty::plain(Head::Hole));
                    self.errors.list.truncate(errors);
                }
            }
            ItemKind::Adt { adt } => {
                self.fields(def);
                self.predicates(def);
                for value in adt
                    .variants
                    .iter()
                    .filter_map(|variant| variant.discriminant.as_ref())
                {
                    self.discriminant_body(def, value);
                }
            }
            ItemKind::Alias { .. } => {
                self.aliased(def);
                self.bounds_of(def);
            }
            ItemKind::Trait { .. } | ItemKind::Impl { .. } => {
                if item.tag != Tag::Trait {
                    self.impl_header(def);
                }
                self.predicates(def);
                for &member in self.names.members(def).iter() {
                    self.check_item(member);
                }
            }
        }
    }
}
