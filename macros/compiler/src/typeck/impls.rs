//! Finds impls and traits by name, reading as few of the libraries' as it can.

use std::rc::Rc;

use ferroshade_syntax::ast::{ANY_MEMBER, ItemKind, Tag, TypeKind};
use ferroshade_syntax::name::{Map, Name};

use super::{Args, Head, Program, Ty};
use crate::resolve::{DefId, Namespace, Origin};

/// What an impl is for.
#[derive(Clone)]
pub struct Header {
    pub def: DefId,
    pub of_trait: Option<DefId>,
    /// `Self`, and then the arguments of the trait.
    pub args: Args,
}

#[derive(Default)]
pub(super) struct Index {
    headers: Map<DefId, Option<Header>>,
    /// `None` while it is being worked out.
    self_types: Map<DefId, Option<Ty>>,
    /// The impls whose headers wait for a constant.
    postponed: Vec<DefId>,
    /// The libraries' trait impls that have not been read, by the name of the trait.
    unread: Map<Name, Vec<DefId>>,
    by_trait: Map<DefId, Rc<Vec<Header>>>,
    /// The libraries' inherent impls that have not been read.
    unread_inherent: Vec<DefId>,
    by_type: Map<Head, Vec<DefId>>,
    inherent_members: Map<(Head, Name), Rc<[DefId]>>,
    unread_traits: Vec<DefId>,
    trait_members: Map<Name, Vec<DefId>>,
}

impl Program<'_> {
    /// Whether the impl `def` stands in a marked item, and is not a guess at what a derive writes.
    fn is_written_in_unit(&mut self, def: DefId) -> bool {
        matches!(
            self.names.origin(self.names.def(def).scope),
            Origin::Unit(_)
        ) && self
            .names
            .member(def, ANY_MEMBER, Namespace::Value)
            .is_none()
    }

    pub fn self_type(&mut self, def: DefId) -> Ty {
        let ItemKind::Impl { self_ty, .. } = self.names.kind(def) else {
            return Ty::ERROR;
        };
        self.remembered(
            |this| &mut this.impls.self_types,
            def,
            self.context(def),
            self_ty,
        )
    }

    /// What the impl `def` is for, unless that names something unknown. This files the impl.
    pub(super) fn impl_header(&mut self, def: DefId) -> Option<Header> {
        if let Some(known) = self.impls.headers.get(&def) {
            return known.clone();
        }
        self.impls.headers.insert(def, None);
        let ItemKind::Impl { of_trait, .. } = self.names.kind(def) else {
            return None;
        };
        let (errors, postponed) = (self.errors.list.len(), self.postponed);
        let subject = self.self_type(def);
        let header = match of_trait {
            None => Some(Header {
                def,
                of_trait: None,
                args: vec![subject].into(),
            }),
            Some(path) => self
                .trait_ref(
                    self.context(def),
                    path,
                    path.segments.len(),
                    &subject,
                    false,
                    &mut None,
                )
                .map(|(of_trait, args)| Header {
                    def,
                    of_trait: Some(of_trait),
                    args,
                }),
        };
        // An impl of or for something that a shader lacks is just not there. Nor need the name of a
        // derive be that of a trait.
        if self.errors.list.len() > errors && !self.is_written_in_unit(def) {
            self.errors.list.truncate(errors);
        }
        let is_known = |header: &Header| {
            !header
                .args
                .iter()
                .any(|ty| ty.any(&|head| head == Head::Error))
        };
        let header = header.filter(is_known);
        if header.is_none() && self.postponed > postponed && self.postpones_constants {
            self.impls.headers.remove(&def);
            self.impls.postponed.push(def);
            return None;
        }
        self.impls.headers.insert(def, header.clone());
        header
            .iter()
            .for_each(|header| self.file_impl(header.clone()));
        header
    }

    /// Files the impls and traits of scopes that were opened since the last call.
    pub(super) fn file_new_items(&mut self) {
        if self.constant_depth == 0 && !self.impls.postponed.is_empty() {
            let again = std::mem::take(&mut self.impls.postponed);
            self.names.new_impls_and_traits.extend(again);
        }
        while let Some(def) = self.names.new_impls_and_traits.pop_front() {
            let item = self.names.def(def).item;
            match item.tag {
                Tag::Trait => self.impls.unread_traits.push(def),
                _ if !self.names.is_library(def) => {
                    let before =
                        std::mem::replace(&mut self.postpones_constants, self.constant_depth > 0);
                    self.impl_header(def);
                    self.postpones_constants = before;
                }
                Tag::TraitImpl => self.impls.unread.entry(item.name).or_default().push(def),
                _ => self.impls.unread_inherent.push(def),
            }
        }
    }

    fn file_impl(&mut self, header: Header) {
        let (def, head) = (header.def, header.args[0].head);
        if let Some(of_trait) = header.of_trait {
            return Rc::make_mut(self.impls.by_trait.entry(of_trait).or_default()).push(header);
        }
        self.impls.by_type.entry(head).or_default().push(def);
        if !self.names.is_library(def) {
            self.impls.inherent_members.retain(|key, _| key.0 != head);
        }
    }

    /// The impls of the trait `def` that may be for a type with `head`, where `adts` are the types
    /// outside the libraries that its arguments have in them.
    pub(super) fn impls_of(&mut self, def: DefId, head: Head, adts: &[DefId]) -> Rc<Vec<Header>> {
        if !adts.is_empty() || !self.names.is_library(def) {
            self.names.find_impls(def, adts);
        }
        self.file_new_items();
        let name = self.names.def(def).item.name;
        if self.names.is_library(def)
            && let Some(unread) = self.impls.unread.remove(name)
        {
            let (now, later): (Vec<_>, Vec<_>) = unread
                .into_iter()
                .partition(|&def| self.may_be_for(def, head));
            if !later.is_empty() {
                self.impls.unread.insert(name, later);
            }
            now.into_iter().for_each(|def| drop(self.impl_header(def)));
        }
        self.impls.by_trait.get(&def).cloned().unwrap_or_default()
    }

    /// The `drop` of `adt`, if it implements `Drop`.
    pub fn destructor(&mut self, adt: DefId) -> Option<DefId> {
        let drop = self.language_item("ops::Drop");
        let impls = self.impls_of(drop, Head::Adt(adt), &[adt]);
        let header = impls
            .iter()
            .find(|header| header.args[0].head == Head::Adt(adt))?;
        self.names.member(header.def, "drop", Namespace::Value)
    }

    /// Tells from its syntax alone whether a library's impl can be for a type with `head`.
    fn may_be_for(&self, def: DefId, head: Head) -> bool {
        let ItemKind::Impl {
            self_ty, generics, ..
        } = self.names.kind(def)
        else {
            return false;
        };
        match (&self_ty.kind, head) {
            (_, Head::Var(_)) => true,
            (TypeKind::Path { path }, _) => {
                let name = path.segments.last().map_or("", |last| last.ident.name);
                generics.params.iter().any(|param| param.name == name)
                    || self.may_be_named(head, name)
            }
            (TypeKind::Ref { .. }, _) => matches!(head, Head::Ref(_)),
            (TypeKind::Tuple { .. }, _) => head == Head::Tuple,
            _ => matches!(head, Head::Array | Head::Slice | Head::Never),
        }
    }

    /// The libraries name a type by its own name, or by an alias that adds to it (`Vec3f`).
    fn may_be_named(&self, head: Head, name: Name) -> bool {
        match head {
            Head::Scalar(scalar) => scalar.name() == name,
            Head::Adt(def) => name.starts_with(self.names.def(def).item.name),
            Head::Array | Head::Slice => name.is_empty(),
            _ => head == Head::Str && name == "str",
        }
    }

    /// The functions and constants called `name` in the inherent impls for types with `head`.
    pub(super) fn inherent_members(&mut self, head: Head, name: Name) -> Rc<[DefId]> {
        if let Head::Adt(adt) = head
            && !self.names.is_library(adt)
        {
            self.names.find_inherent_impls(adt, name);
        }
        self.file_new_items();
        if let Some(known) = self.impls.inherent_members.get(&(head, name)) {
            return known.clone();
        }
        for def in std::mem::take(&mut self.impls.unread_inherent) {
            match self.may_be_named(head, self.names.def(def).item.name) {
                true => drop(self.impl_header(def)),
                false => self.impls.unread_inherent.push(def),
            }
        }
        let impls = self.impls.by_type.get(&head).cloned().unwrap_or_default();
        let members: Rc<[DefId]> = impls
            .into_iter()
            .filter_map(|def| self.names.member(def, name, Namespace::Value))
            .collect();
        self.impls
            .inherent_members
            .insert((head, name), members.clone());
        members
    }

    /// The functions and constants called `name` that any trait declares.
    pub(super) fn trait_members(&mut self, name: Name) -> Vec<DefId> {
        self.file_new_items();
        while let Some(def) = self.impls.unread_traits.pop() {
            for &member in self.names.members(def).iter() {
                let item = self.names.def(member).item;
                if !matches!(item.tag, Tag::Alias | Tag::Call) {
                    self.impls
                        .trait_members
                        .entry(item.name)
                        .or_default()
                        .push(member);
                }
            }
        }
        self.impls
            .trait_members
            .get(name)
            .cloned()
            .unwrap_or_default()
    }
}
