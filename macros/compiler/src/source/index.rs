//! What counts wherever it stands in a crate: impls and exported macros.

use std::path::Path;

use ferroshade_syntax::ast::Tag;
use ferroshade_syntax::name::{Map, Name};

use super::words::{Cursor, any_word, plain};
use super::{Crate, File, List, Node};

/// The items of a list and of all modules within it.
#[derive(Default)]
pub(super) struct Index {
    /// By the name of the trait, which is empty for an inherent impl.
    impls: Map<Name, Vec<&'static Node>>,
    /// Calls, and items that may have impls in their bodies or that a macro may have changed.
    closed: Vec<&'static Node>,
    exported: Vec<&'static Node>,
    /// Each `name as other` of its imports.
    renames: Vec<(Name, Name)>,
    /// The names of its type aliases, and those that its imports make.
    aliases: Vec<Name>,
    /// The lists that have a file to themselves.
    files: Vec<&'static List>,
}

/// Which impls are looked for. More than those may be found.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Wanted {
    /// The name of their trait, or nothing for inherent impls.
    pub of_trait: Name,
    /// The name of a type in their header, if one is known.
    pub ty: Option<Name>,
    /// For inherent impls, the name of a member.
    pub member: Option<Name>,
    /// Whether to look into macro calls and bodies.
    pub is_thorough: bool,
}

impl Index {
    fn add(&mut self, list: &'static List) {
        for node in list.nodes() {
            let name = node.item.name;
            match node.item.tag {
                Tag::TraitImpl => self.impls.entry(name).or_default().push(node),
                Tag::InherentImpl => self.impls.entry("").or_default().push(node),
                Tag::Alias => self.aliases.push(name),
                Tag::Macro if node.attrs.has_macro_export => self.exported.push(node),
                Tag::Use => self.add_renames(node),
                Tag::Mod if let Some(inner) = node.inner() => {
                    self.files.extend(node.body.is_none().then_some(inner));
                    self.add(inner);
                }
                _ => {}
            }
            if node.item.tag == Tag::Call || node.item.has_inner_impls || node.attrs.under.is_some()
            {
                self.closed.push(node);
            }
        }
    }

    fn add_renames(&mut self, import: &'static Node) {
        let (mut cursor, mut before) = (Cursor::new(import.header()), "");
        while cursor.peek() != 0 {
            match cursor.token() {
                "as" => {
                    let other = plain(cursor.token());
                    self.renames.push((plain(before), other));
                    self.aliases.extend((other != "_").then_some(other));
                }
                "self" | "{" | ":" => {}
                word => before = word,
            }
        }
    }
}

impl List {
    fn index(&'static self) -> &'static Index {
        static EMPTY: std::sync::OnceLock<Index> = std::sync::OnceLock::new();
        let index = self.index.get(|| {
            let mut index = Index::default();
            index.add(self);
            index
        });
        index.unwrap_or_else(|| EMPTY.get_or_init(Index::default))
    }

    /// The expansions of the calls within it for which `is_wanted` holds, and of theirs, in order.
    fn expansions(&'static self, is_wanted: &dyn Fn(&'static Node) -> bool) -> Vec<&'static List> {
        let calls = self
            .index()
            .closed
            .iter()
            .filter(|it| it.item.tag == Tag::Call);
        let lists = calls.filter(|call| call.has_files() || is_wanted(call));
        let lists = lists.filter_map(|call| call.inner());
        [
            vec![self],
            lists.flat_map(|it| it.expansions(is_wanted)).collect(),
        ]
        .concat()
    }
}

impl Crate {
    /// Its `#[macro_export]` macro called `name`. With `is_thorough`, another macro may write it.
    pub fn exported(&'static self, name: &str, is_thorough: bool) -> Option<&'static Node> {
        let find = |list: &'static List| {
            let mut exported = list.index().exported.iter().copied();
            exported.find(|node| node.item.name == name)
        };
        let may_export = |call: &'static Node| call.mentions("macro_export") && call.mentions(name);
        let expanded = || {
            self.root()
                .expansions(&may_export)
                .into_iter()
                .find_map(find)
        };
        find(self.root()).or_else(|| is_thorough.then(expanded)?)
    }

    /// Whether all of its modules have been read.
    pub fn is_indexed(&'static self) -> bool {
        self.root().index.value.get().is_some()
    }

    /// The other names that its imports give to something called by one of `names`.
    pub fn add_renames(&'static self, names: &mut Vec<Name>) {
        add_renames(self.root(), names);
    }

    /// The impls that may be `wanted`, and the items that may have such impls in their bodies. The
    /// trait may go by any of `names`.
    pub fn impls(
        &'static self,
        wanted: Wanted,
        names: &[Name],
    ) -> (Vec<&'static Node>, Vec<&'static Node>) {
        let root = self.root();
        let may_hold = |node: &'static Node| {
            let is_named = |ty| {
                let aliases = root.index().aliases.iter();
                node.mentions(ty) || aliases.into_iter().any(|alias| node.mentions(alias))
            };
            node.mentions("impl")
                && (wanted.member.iter().chain(names)).any(|name| node.mentions(name))
                && wanted.ty.is_none_or(is_named)
        };
        let lists = match wanted.is_thorough {
            true => root.expansions(&may_hold),
            false => vec![root],
        };
        let aliases = Vec::from_iter(lists.iter().flat_map(|list| &list.index().aliases));
        let (mut names, mut found, mut holders) = (names.to_vec(), Vec::new(), Vec::new());
        for list in &lists {
            add_renames(list, &mut names);
            let impls = names.iter().filter_map(|name| list.index().impls.get(name));
            found.extend(impls.flatten().filter(|node| {
                let is_named = |word| Some(word) == wanted.ty || aliases.contains(&&word);
                wanted.ty.is_none() || any_word(node.header(), is_named)
            }));
            let closed = list.index().closed.iter().filter(|_| wanted.is_thorough);
            let closed = closed.filter(|it| it.item.tag != Tag::Call && it.attrs.refusal.is_none());
            holders.extend(closed.filter(|node| may_hold(node)));
        }
        (found, holders)
    }

    /// The input of a procedural macro that looks as if it gives the type `ty` the method `name`.
    pub fn unseen_method(&'static self, ty: Name, name: Name) -> Option<&'static Node> {
        let closed = self.root().index().closed.iter().copied();
        let mut closed =
            closed.filter(|it| it.item.tag == Tag::Call || it.item.tag == Tag::RefusedType);
        closed.find(|node| {
            node.mentions(name)
                && node.inner().is_none()
                && node.may_declare(name)
                && has_inherent_impl(node.inside(), ty)
        })
    }

    /// The lists that have a file to themselves, in the order in which rustc meets them.
    fn file_lists(&'static self) -> Vec<&'static List> {
        let lists = self.root().expansions(&|_| false);
        let own = lists.iter().filter(|list| !list.file.is_expansion());
        let modules = lists.iter().flat_map(|list| &list.index().files);
        let mut all = Vec::from_iter(own.chain(modules).copied());
        all.sort_by_cached_key(|list| list.parent.map(Node::positions));
        all
    }

    /// The files of its modules, the root first.
    pub(super) fn all_files(&'static self) -> Vec<&'static File> {
        self.file_lists().iter().map(|list| list.file).collect()
    }

    /// The lists of the file at `path`, which may be several modules.
    pub(super) fn lists_of(&'static self, path: &Path) -> Vec<&'static List> {
        let real = |path: &Path| path.canonicalize().unwrap_or(path.into());
        let is_same = |own: &Path| own.file_name() == path.file_name() && real(own) == real(path);
        let mut all = self.file_lists();
        all.retain(|list| is_same(&list.file.path));
        all
    }

    /// The marked items that macros write, in the order in which rustc meets them.
    pub(super) fn expanded_marks(&'static self) -> Vec<&'static Node> {
        fn add(list: &'static List, all: &mut Vec<&'static Node>) {
            for node in list.nodes() {
                match node.item.tag {
                    _ if node.item.is_marked => {
                        all.extend(list.file.is_expansion().then_some(node))
                    }
                    Tag::Call if !node.has_files() && !node.mentions("shader") => {}
                    Tag::Call | Tag::Mod => node.inner().into_iter().for_each(|it| add(it, all)),
                    _ => {}
                }
            }
        }
        let mut all = Vec::new();
        add(self.root(), &mut all);
        all
    }
}

fn add_renames(list: &'static List, names: &mut Vec<Name>) {
    let is_new = |names: &[Name], (name, other): &(Name, Name)| {
        names.contains(name) && !names.contains(other) && *other != "_"
    };
    while let Some(found) = list.index().renames.iter().find(|it| is_new(names, it)) {
        names.push(found.1);
    }
}

/// Whether `text` has an `impl` of `ty` that is of no trait.
fn has_inherent_impl(text: &'static str, ty: Name) -> bool {
    let (mut is_in_header, mut is_named) = (false, false);
    any_word(text, |word| {
        match word {
            "impl" | "for" => (is_in_header, is_named) = (word == "impl", false),
            "{" => return std::mem::take(&mut is_in_header) && is_named,
            _ => is_named |= word == ty,
        }
        false
    })
}
