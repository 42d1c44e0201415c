//! Follows a path as far as modules and enums take it.

use ferroshade_syntax::ast::{Ident, ItemKind, Path, Tag};
use ferroshade_syntax::convert::unsupported_type;

use super::{CORE, DefId, Namespace, Origin, Res, Resolver, ScopeId, ScopeKind};
use crate::error::Errors;

/// How far a path could be followed without types.
#[derive(Clone, Copy)]
pub struct Resolved {
    pub res: Res,
    /// The number of segments used. Any others name members of a type or trait.
    pub length: usize,
}

/// The position of the segment that was not found, and where it was looked for.
type Missing = (usize, Option<Res>);

impl Resolver<'_> {
    /// Resolves the first `length` segments of `path`, which is part of `owner`. Gives `None` after
    /// an error, and for an item that is not linked yet.
    pub fn resolve(
        &mut self,
        (scope, owner): (ScopeId, DefId),
        path: &Path,
        length: usize,
        namespace: Namespace,
        errors: &mut Errors,
    ) -> Option<Resolved> {
        let outcome =
            self.follow(scope, path, length, namespace)
                .and_then(|resolved| match resolved.res {
                    Res::Foreign(id) => Ok(Resolved {
                        res: self.link(id, namespace).ok_or((length - 1, None))?,
                        ..resolved
                    }),
                    _ => Ok(resolved),
                });
        let resolved = outcome
            .map_err(|missing| self.report(scope, path, missing, errors))
            .ok()?;
        match resolved.res {
            Res::Unlinked(id)
                if self
                    .message
                    .is_some_and(|message| message.contains(path.span)) =>
            {
                if !self.report_absence(id, path.span, errors) {
                    self.named_in_messages.push(id);
                }
                return None;
            }
            Res::Unlinked(_) if !self.is_judged(path.span) => {
                errors.refuse(path.span, "an impl in `const _` cannot name what is outside the `#[shader]` item; move it out of the constant");
                return None;
            }
            Res::Unlinked(id)
                if self.report_absence(
                    id,
                    path.segments[resolved.length - 1].ident.span,
                    errors,
                ) =>
            {
                return None;
            }
            Res::Unlinked(id) => {
                self.need(Some(self.def(owner).top), id);
                if !self.links.is_empty() {
                    let name = path.segments[resolved.length - 1].ident.name;
                    let message = format!(
                        "cannot tell which `{name}` this is; write its path, such as `self::{name}`"
                    );
                    errors.refuse(path.span, message);
                }
                return None;
            }
            Res::Def(def) | Res::Variant(def, _) => {
                self.record_use(owner, def);
                if matches!(self.def(def).item.tag, Tag::RefusedType | Tag::RefusedValue) {
                    self.report_refused(def, path.span, errors);
                    return None;
                }
            }
            _ => {}
        }
        Some(resolved)
    }

    /// Notes that `owner` depends on `def`.
    pub fn record_use(&mut self, owner: DefId, def: DefId) {
        let (owner, def) = (self.def(owner), self.def(def));
        if self.origin(def.scope) == Origin::Unit(0) && self.origin(owner.scope) == Origin::Unit(0)
        {
            self.uses.insert((owner.top, def.top));
        }
    }

    /// Reports a use, at `span`, of an item that is not part of the shader.
    pub fn report_refused(
        &self,
        def: DefId,
        span: ferroshade_syntax::ast::Span,
        errors: &mut Errors,
    ) {
        if let ItemKind::Refused { message, at_once } = self.kind(def) {
            errors.refuse(
                if *at_once {
                    self.def(def).item.span
                } else {
                    span
                },
                *message,
            );
        }
    }

    pub(super) fn follow(
        &mut self,
        scope: ScopeId,
        path: &Path,
        length: usize,
        namespace: Namespace,
    ) -> Result<Resolved, Missing> {
        let namespace_at = |position: usize| {
            if position + 1 == length {
                namespace
            } else {
                Namespace::Type
            }
        };
        let first = path.segments.first().ok_or((0, None))?.ident;
        let start = match path.is_absolute {
            true => self
                .language_name(scope, first.name, Namespace::Type)
                .or_else(|| {
                    let module = self.nearest_module(scope);
                    Some(self.foreign_root(module, first, true))
                }),
            false => self.find_outwards(scope, first, namespace_at(0), length == 1),
        };
        let mut res = start.ok_or((0, None))?;
        for position in 1..length {
            let (ident, previous) = (
                path.segments[position].ident,
                path.segments[position - 1].ident,
            );
            if let Res::Foreign(id) = res
                && self.foreign[id.0].is_item
            {
                res = self.link(id, Namespace::Type).ok_or((position - 1, None))?;
            }
            res = match self.step(res, ident, namespace_at(position)) {
                Some(next) => next,
                // After `use std::f32`, the name means both the module and the type.
                None if let Some(primitive @ Res::Primitive(_)) =
                    self.language_name(scope, previous.name, Namespace::Type) =>
                {
                    return Ok(Resolved {
                        res: primitive,
                        length: position,
                    });
                }
                None if matches!(res, Res::Module(_)) => return Err((position, Some(res))),
                None => {
                    return Ok(Resolved {
                        res,
                        length: position,
                    });
                }
            };
        }
        Ok(Resolved { res, length })
    }

    fn step(&mut self, from: Res, ident: Ident, namespace: Namespace) -> Option<Res> {
        match from {
            Res::Module(module) if ident.name == "super" => self.parent_module(module, ident),
            Res::Module(module) => match self.find(module, ident.name, namespace) {
                Some((res, _)) => Some(res),
                None => self.unseen_member(module, ident, namespace),
            },
            Res::Primitive(float @ ("f32" | "f64")) if ident.name == "consts" => {
                self.library_item(&["core", float, "consts"], namespace)
            }
            Res::Def(def) => self.variant(def, ident.name),
            Res::Foreign(id) => Some(self.foreign_step(id, ident)),
            _ => None,
        }
    }

    /// What a `use` item imports into `namespace`.
    pub(super) fn import(&mut self, def: DefId, namespace: Namespace) -> Option<Res> {
        let (item, scope) = (self.def(def).item, self.def(def).scope);
        let ItemKind::Use { path } = item.kind.get() else {
            return None;
        };
        let mut length = path.segments.len();
        // `use a::{self}` leaves out a value called `a`.
        if length > 1 && path.segments[length - 1].ident.name == "self" {
            (namespace == Namespace::Type).then(|| length -= 1)?;
        }
        let resolved = self.follow(scope, path, length, namespace).ok()?;
        // A name is imported only from the namespaces in which it is visible.
        if length > 1
            && !self.is_library(def)
            && !matches!(resolved.res, Res::Foreign(_) | Res::Unlinked(_))
            && let Ok(Resolved {
                res: Res::Module(module),
                ..
            }) = self.follow(scope, path, length - 1, Namespace::Type)
            && let Some((_, vis)) =
                self.find(module, path.segments[length - 1].ident.name, namespace)
            && !self.is_visible(vis, module, scope)
        {
            return None;
        }
        match resolved.res {
            // rustc resolves the imported name itself, which tells its namespaces apart.
            Res::Foreign(id) if !matches!(item.name, "_" | "*") && self.is_module_level(scope) => {
                let is_item = self.foreign[id.0].is_item;
                Some(self.foreign_name(
                    scope,
                    Ident {
                        name: item.name,
                        hygiene: 0,
                        span: item.span,
                    },
                    is_item,
                ))
            }
            Res::Unlinked(_) => Some(resolved.res),
            res => (resolved.length == length && self.is_in(res, namespace)).then_some(res),
        }
    }

    /// Whether `scope` is a module that no function body encloses.
    pub(super) fn is_module_level(&self, scope: ScopeId) -> bool {
        let scope = &self.scopes[scope.0 as usize];
        scope.kind != ScopeKind::Block
            && scope
                .parent
                .is_none_or(|parent| self.is_module_level(parent))
    }

    fn report(
        &mut self,
        scope: ScopeId,
        path: &Path,
        (position, within): Missing,
        errors: &mut Errors,
    ) {
        let Some(ident) = path.segments.get(position).map(|segment| segment.ident) else {
            return;
        };
        let mut names = path.segments[..=position]
            .iter()
            .map(|segment| segment.ident.name);
        if let Some(message) = unsupported_type(ident.name) {
            return errors.refuse(ident.span, message);
        }
        if within.is_none()
            && let Some(import) = self.library_import(scope, ident)
        {
            let mut segments = import.segments.iter();
            let last = segments
                .rposition(|it| it.ident.name != "self")
                .unwrap_or(0);
            return self.report(
                scope,
                &Path {
                    span: path.span,
                    ..import.clone()
                },
                (last, Some(Res::Module(CORE))),
                errors,
            );
        }
        let text = names.by_ref().collect::<Vec<_>>().join("::");
        match within {
            Some(Res::Module(module)) if self.origin(module) == Origin::Core => {
                errors.refuse(path.span, format!("`{text}` is not among the parts of std that a shader can use; do this on the host, or in a `#[cpu_only]` item"));
            }
            Some(Res::Module(module)) if self.origin(module) == Origin::Prelude => {
                errors.refuse(path.span, format!("`{text}` is not in the shader prelude; use it on the host, or in a `#[cpu_only]` item"));
            }

            _ => errors.doubt(ident.span, format!("cannot find `{text}` in this shader")),
        }
    }

    /// The path of a `use std::..` that gives `ident` its meaning in `scope`.
    fn library_import<'p>(&mut self, scope: ScopeId, ident: Ident) -> Option<&'p Path>
    where
        Self: 'p,
    {
        let imports =
            self.named(scope, ident.name)
                .into_iter()
                .filter_map(|def| match self.kind(def) {
                    ItemKind::Use { path }
                        if matches!(path.segments[0].ident.name, "std" | "core") =>
                    {
                        Some(path)
                    }
                    _ => None,
                });
        let found = imports.into_iter().next();
        found.or_else(|| self.library_import(self.outside_block(scope)?, ident))
    }
}
