//! Follows a path as far as modules and enums take it.

use ferroshade_syntax::ast::{EXTERN, Ident, ItemKind, Path, Span, Tag};
use ferroshade_syntax::convert::unsupported_type;
use ferroshade_syntax::name::Name;

use super::{DefId, Namespace, Origin, Res, Resolver, ScopeId};
use crate::error::Errors;
use crate::source::CrateKind;

/// How far a path could be followed without types.
#[derive(Clone, Copy)]
pub struct Resolved {
    pub res: Res,
    /// The number of segments used. Any others name members of a type or trait.
    pub length: usize,
}

/// The position of the segment that was not found, and where it was looked for.
type Missing = (usize, Option<Res>);

/// The namespace of the segment at `position`, of `length` segments that end in `last`.
fn namespace_at(position: usize, length: usize, last: Namespace) -> Namespace {
    match position + 1 == length {
        true => last,
        false => Namespace::Type,
    }
}

impl Resolver<'_> {
    /// Resolves the first `length` segments of `path`. Gives `None` after an error, and for an item
    /// that is not linked yet.
    pub fn resolve(
        &mut self,
        scope: ScopeId,
        path: &Path,
        length: usize,
        namespace: Namespace,
        errors: &mut Errors,
    ) -> Option<Resolved> {
        let followed = self.follow(scope, path, length, namespace);
        let mut resolved = followed
            .map_err(|missing| self.report(scope, path, missing, path.span, errors))
            .ok()?;
        if let Res::Foreign(id) = resolved.res {
            let Some(res) = self.link(id, namespace) else {
                self.report_unlinked(id, path.span, errors);
                return None;
            };
            resolved.res = res;
        }
        match resolved.res {
            Res::Unlinked(id) if self.is_in_message(path.span) => self.named_in_messages.push(id),
            Res::Unlinked(id) => self.need(id),
            Res::Missing(import) => self.report_import(import, namespace, path.span, errors),
            Res::Def(def) | Res::Variant(def, _) => match self.refusal(def) {
                Some(message) => errors.refuse(path.span, message),
                None => {
                    self.record_use(path.span, def);
                    return Some(resolved);
                }
            },
            _ => return Some(resolved),
        }
        None
    }

    /// Whether `span` is in the message of a panic that is being checked.
    pub fn is_in_message(&self, span: Span) -> bool {
        self.message.is_some_and(|message| message.contains(span))
    }

    /// Notes that the code at `span` depends on `def`.
    pub fn record_use(&mut self, span: Span, def: DefId) {
        if !span.is_none() && !self.is_library(def) {
            self.uses.push((span, def));
        }
    }

    pub(super) fn follow(
        &mut self,
        scope: ScopeId,
        path: &Path,
        length: usize,
        namespace: Namespace,
    ) -> Result<Resolved, Missing> {
        let namespace_at = |position| namespace_at(position, length, namespace);
        let first = path.segments.first().ok_or((0, None))?.ident;
        let start = match path.is_absolute {
            true => self.absolute(scope, first, namespace_at(0)),
            false => self.find_outwards(scope, first, namespace_at(0), length == 1),
        };
        self.follow_from(start, scope, path, length, namespace)
    }

    /// What `::ident` means in `scope`.
    fn absolute(&mut self, scope: ScopeId, ident: Ident, namespace: Namespace) -> Option<Res> {
        (self.in_old_root(scope, ident.name, namespace))
            .or_else(|| self.extern_crate(scope, ident.name))
            .or_else(|| {
                let module = self.nearest_module(scope);
                self.crate_of(scope)
                    .is_none()
                    .then(|| self.foreign_root(module, ident, true))
            })
    }

    /// In the 2015 edition, imports and absolute paths start at the crate's root.
    fn in_old_root(&mut self, scope: ScopeId, name: Name, namespace: Namespace) -> Option<Res> {
        (self.edition(scope) < 2018).then_some(())?;
        let root = self.root_in_files(scope)?;
        Some(self.find(root, name, namespace)?.0)
    }

    /// Follows `path` on from what its first name means.
    fn follow_from(
        &mut self,
        start: Option<Res>,
        scope: ScopeId,
        path: &Path,
        length: usize,
        namespace: Namespace,
    ) -> Result<Resolved, Missing> {
        let mut res = start.ok_or((0, None))?;
        for position in 1..length {
            let (ident, previous) = (
                path.segments[position].ident,
                path.segments[position - 1].ident,
            );
            if let Res::Foreign(id) = res
                && self.foreign[id.0].is_item
            {
                res = self
                    .link(id, Namespace::Type)
                    .ok_or((position - 1, Some(res)))?;
            }
            res = match self.step(res, ident, namespace_at(position, length, namespace)) {
                Some(next) => next,
                // After `use std::f32`, the name means both the module and the type.
                None if let Some(primitive) = self.primitive(scope, previous.name) => {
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
            Res::Def(def) if self.def(def).item.tag == Tag::Enum => self.variant(def, ident.name),
            Res::Missing(_) => Some(from),
            Res::Foreign(id) => Some(self.foreign_step(id, ident)),
            _ => None,
        }
    }

    /// Follows the first `length` segments of the path of the import `def`.
    fn follow_import(
        &mut self,
        def: DefId,
        path: &Path,
        length: usize,
        namespace: Namespace,
    ) -> Result<Resolved, Missing> {
        let (scope, first) = (
            self.def(def).scope,
            path.segments.first().ok_or((0, None))?.ident,
        );
        let start = match namespace_at(0, length, namespace) {
            Namespace::Macro => self.textual(def, first.name),
            namespace => self.in_old_root(scope, first.name, namespace),
        };
        match start {
            Some(_) => self.follow_from(start, scope, path, length, namespace),
            None => self.follow(scope, path, length, namespace),
        }
    }

    /// The path of the import `def`, and how many of its segments count.
    fn import_path<'p>(&self, def: DefId) -> Option<(&'p Path, usize)>
    where
        Self: 'p,
    {
        let ItemKind::Use { path } = self.kind(def) else {
            return None;
        };
        let ends_in_self = matches!(&path.segments[..], [_, .., last] if last.ident.name == "self");
        Some((path, path.segments.len() - usize::from(ends_in_self)))
    }

    /// What a `use` item imports into `namespace`.
    pub(super) fn import(&mut self, def: DefId, namespace: Namespace) -> Option<Res> {
        let (item, scope) = (self.def(def).item, self.def(def).scope);
        let (path, length) = self.import_path(def)?;
        let is_crate = matches!(&path.segments[..], [only] if only.ident.name.starts_with(EXTERN));
        // `use a::{self}` leaves out a value called `a`.
        if namespace != Namespace::Type && (length < path.segments.len() || is_crate) {
            return None;
        }
        if length == 0 {
            return self.root_in_files(scope).map(Res::Module);
        }
        let resolved = match self.follow_import(def, path, length, namespace) {
            Ok(resolved) => resolved,
            Err(missing) => {
                return self
                    .is_missing(def, missing, namespace)
                    .then_some(Res::Missing(def));
            }
        };
        // A name is imported only from the namespaces in which it is visible.
        if length > 1
            && !self.is_library(def)
            && !matches!(resolved.res, Res::Foreign(_) | Res::Unlinked(_))
            && let Ok(Resolved {
                res: Res::Module(module),
                ..
            }) = self.follow_import(def, path, length - 1, Namespace::Type)
            && let Some((_, vis)) =
                self.find(module, path.segments[length - 1].ident.name, namespace)
            && !self.is_visible(vis, module, scope)
        {
            return None;
        }
        match resolved.res {
            Res::Foreign(_) => Some(self.anchored(resolved.res, scope, item.name)),
            Res::Unlinked(_) => Some(resolved.res),
            // The items of a refused module are refused with it.
            Res::Def(module) if resolved.length < length => {
                self.refusal(module).map(|_| resolved.res)
            }
            res => (resolved.length == length && self.is_in(res, namespace)).then_some(res),
        }
    }

    /// Whether the import `def`, which leads nowhere in `namespace`, may name something there that
    /// a shader is not given. That has to hide what a glob brings in all the same.
    fn is_missing(
        &mut self,
        def: DefId,
        (position, within): Missing,
        namespace: Namespace,
    ) -> bool {
        let (Some(Res::Module(module)), Some((path, length))) = (within, self.import_path(def))
        else {
            return false;
        };
        let is_unreadable = matches!(
            self.crate_of(module).map(|it| it.kind),
            Some(CrateKind::Unreadable(_))
        );
        let is_partial =
            is_unreadable || matches!(self.origin(module), Origin::Core | Origin::Prelude);
        let name = path.segments[position].ident.name;
        let other = match namespace {
            Namespace::Macro => return false,
            // What std has at its root are modules and macros.
            Namespace::Value if length == 2 && !is_unreadable => return false,
            Namespace::Value => Namespace::Type,
            Namespace::Type => Namespace::Value,
        };
        is_partial
            && !self.is_library(def)
            && (position + 1 < length || self.find(module, name, other).is_none())
    }

    /// Reports a use, at `span`, of what the import `def` names.
    fn report_import(&mut self, def: DefId, namespace: Namespace, span: Span, errors: &mut Errors) {
        if let Some((path, length)) = self.import_path(def) {
            let missing = self.follow_import(def, path, length, namespace).err();
            let missing =
                missing.or_else(|| self.follow_import(def, path, length, Namespace::Type).err());
            self.report(
                self.def(def).scope,
                path,
                missing.unwrap_or((0, None)),
                span,
                errors,
            );
        }
    }

    /// Reports, at `span`, that `path` leads nowhere.
    fn report(
        &mut self,
        scope: ScopeId,
        path: &Path,
        (position, within): Missing,
        span: Span,
        errors: &mut Errors,
    ) {
        let names = Vec::from_iter(path.segments.iter().map(|segment| segment.ident.name));
        let module = match within {
            Some(Res::Foreign(id)) => return self.report_unlinked(id, span, errors),
            Some(Res::Module(module)) => module,
            _ => scope,
        };
        let (origin, kind) = (self.origin(module), self.crate_of(module).map(|it| it.kind));
        let is_std = within.is_none() || origin == Origin::Core;
        if let Some(message) = names[position..]
            .iter()
            .filter(|_| is_std)
            .find_map(|it| unsupported_type(it))
        {
            return errors.refuse(span, message);
        }
        let text = names[..names.len().min(position + 1)]
            .join("::")
            .replace(EXTERN, "");
        match (origin, kind) {
            (Origin::Core, _) if within.is_some() => errors.refuse(span, format!("`{text}` is not among the parts of std that a shader can use; do this on the host")),
            (Origin::Prelude, _) if within.is_some() => errors.refuse(span, format!("`{text}` is not in the shader prelude; use it on the host")),
            (_, Some(CrateKind::Unreadable(cause))) => errors.refuse(span, format!("a shader cannot use `{text}`, since the source of its crate cannot be read: {cause}")),
            _ => errors.doubt(span, self.not_found(module, &text)),
        }
    }
}
