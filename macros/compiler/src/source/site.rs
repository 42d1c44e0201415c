//! Where in its crate's source a marked item stands.

use std::path::Path;
use std::sync::Mutex;

use ferroshade_syntax::ast::{self, Expr, ExprKind, Item, ItemKind, Span, Tag};
use ferroshade_syntax::convert::Found;
use ferroshade_syntax::name::{Map, Name, intern};

use super::macros::STD_MACROS;
use super::words::{Cursor, any_word, plain};
use super::{Crate, List, Node, locked};

/// An item of a file.
#[derive(Clone, Copy)]
pub struct Site {
    pub node: &'static Node,
    /// The item, if it is one in a block of that node's body.
    pub inner: Option<&'static Item>,
}

/// What the files show of the item that a macro was given.
#[derive(Clone, Copy)]
pub enum Place {
    /// It is there. With `is_one_of_several`, the same text is also elsewhere in the crate, and only
    /// the order of expansion tells them apart.
    At {
        site: Site,
        is_one_of_several: bool,
    },
    /// It comes out of the procedural macro that has this input, or stands in a block where this
    /// `macro_rules!` is called.
    Within(&'static Node),
    Nowhere,
}

impl Place {
    /// The place of the item `name` with this `text`, whose `#[shader]` is at a line and column of the
    /// file at `path`. So many of that description have come before it. Gives `None` if the text is needed.
    pub fn find(
        krate: &'static Crate,
        (path, line, column): (&Path, usize, usize),
        (name, text): (&str, Option<Name>),
        occurrence: usize,
    ) -> Option<Place> {
        let lists = krate.lists_of(path).into_iter();
        let found = lists.filter_map(|list| innermost(list, list.file.position_at(line, column)?));
        let found = Vec::from_iter(found);
        let mut sites = Vec::from_iter(
            found
                .iter()
                .filter_map(|&(node, at)| Site::marked_at(node, at)),
        );
        let is_by_macro = |node: &Node| matches!(node.item.tag, Tag::Call | Tag::Macro);
        // A macro of another crate has no place in this one's files.
        if found.first().is_none_or(|found| is_by_macro(found.0)) {
            let mut marks = krate.expanded_marks();
            marks.retain(|node| node.item.name == name);
            let text = if marks.is_empty() { "" } else { text? };
            marks.retain(|node| is_same_item(node.text, text));
            sites.extend(marks.into_iter().map(|node| Site { node, inner: None }));
        }
        Some(match (sites.get(occurrence), &found[..]) {
            (Some(&site), _) if site.item().name == name => Place::At {
                site,
                is_one_of_several: sites.len() > 1,
            },
            (_, [(node, _)]) if node.writes_in_its_module() => Place::Within(node),
            _ => Place::Nowhere,
        })
    }
}

/// The last node on the way into `list` that holds the position `at`, with that position.
fn innermost(list: &'static List, at: u32) -> Option<(&'static Node, u32)> {
    let node = (list.nodes().iter()).find(|node| node.item.extent.contains(Span::at(at)))?;
    match node.item.tag {
        Tag::Call => Some((node, at)),
        _ if node.item.is_marked => Some((node, at)),
        _ => node
            .inner()
            .map_or(Some((node, at)), |inner| innermost(inner, at)),
    }
}

/// Whether two texts have the same tokens from the last `shader` attribute on, but for brackets,
/// attributes and the spelling of `$crate`, which differ with the way that they have come.
fn is_same_item(written: &'static str, given: &'static str) -> bool {
    let words = |text| {
        let (mut cursor, mut words) = (Cursor::new(text), Vec::new());
        while cursor.peek() != 0 {
            match plain(cursor.token()) {
                "#" => drop(cursor.tree()),
                "(" | ")" | "$" | ":" | "crate" => {}
                word => words.extend((!word.starts_with(ast::CRATE)).then_some(word)),
            }
        }
        words.concat()
    };
    words(written) == words(given)
}

/// The marked item for which `test` holds, among those in the blocks of `kind`.
pub(super) fn in_blocks(
    kind: &'static ItemKind,
    test: &dyn Fn(&Item) -> bool,
) -> Option<&'static Item> {
    fn among(items: &'static [Item], test: &dyn Fn(&Item) -> bool) -> Option<&'static Item> {
        // The impls of a type's derives have its extent too, and come before it.
        items.iter().rev().find_map(|item| match item.is_marked {
            true => test(item).then_some(item),
            false => in_blocks(item.kind.get(), test),
        })
    }
    fn within(expr: &'static Expr, test: &dyn Fn(&Item) -> bool) -> Option<&'static Item> {
        let mut found = match &expr.kind {
            ExprKind::Block {
                items: Some(items), ..
            } => among(items, test),
            _ => None,
        };
        expr.for_each_part(&mut |part| found = found.or_else(|| within(part, test)));
        found
    }
    match kind {
        ItemKind::Fn { function } => within(function.body.as_ref()?.get(), test),
        ItemKind::Const { value, .. } => within(value.as_ref()?, test),
        ItemKind::Mod { items } | ItemKind::Impl { items, .. } | ItemKind::Trait { items, .. } => {
            among(items, test)
        }
        _ => None,
    }
}

impl Node {
    /// The [id](Site::id) of `item`, which it is or has in a block.
    pub fn site_id(&'static self, item: &Item) -> Name {
        let positions = self.positions().into_iter().map(|at| format!("{at}."));
        let offset = item.extent.first.wrapping_sub(self.item.extent.first);
        intern(&format!("{}{offset}", positions.collect::<String>()))
    }

    /// Whether it is a macro's input or rules, and what that macro writes stays within its module.
    pub(super) fn writes_in_its_module(&'static self) -> bool {
        let imports_it = |node: &Node| {
            node.item.tag == Tag::Use && any_word(node.text, |it| it == self.item.name)
        };
        let is_kept = self.within.written().parent.is_some_and(Node::keeps_macros);
        match self.item.tag {
            Tag::Macro => {
                !is_kept
                    && !self.attrs.has_macro_export
                    && !self.within.nodes().iter().any(imports_it)
            }
            tag => tag == Tag::Call || self.attrs.under.is_some(),
        }
    }

    /// Its position in its list, after those of the nodes around it.
    pub(super) fn positions(&'static self) -> Vec<usize> {
        let around = self.within.parent.map(Node::positions);
        [around.unwrap_or_default(), vec![self.position]].concat()
    }
}

impl Site {
    fn marked_at(node: &'static Node, at: u32) -> Option<Site> {
        let inner = match node.item.tag {
            _ if node.item.is_marked => None,
            Tag::Fn | Tag::Const => Some(in_blocks(node.kind(), &|it| {
                it.extent.contains(Span::at(at))
            })?),
            _ => return None,
        };
        Some(Site { node, inner })
    }

    pub fn item(self) -> &'static Item {
        self.inner.unwrap_or(&self.node.item)
    }

    /// Tells it from every other site of its crate, in any process.
    pub fn id(self) -> Name {
        self.node.site_id(self.item())
    }

    /// The site in `krate` that has this `id`.
    pub fn with_id(krate: &'static Crate, id: &str) -> Option<Site> {
        let numbers: Option<Vec<usize>> = id.split('.').map(|it| it.parse().ok()).collect();
        let [first, ref others @ .., offset] = numbers?[..] else {
            return None;
        };
        let first = krate.root().nodes().get(first)?;
        let node = others
            .iter()
            .try_fold(first, |node, &at| node.inner()?.nodes().get(at))?;
        match offset {
            0 => Some(Site { node, inner: None }),
            _ => Site::marked_at(node, node.item.extent.first + offset as u32),
        }
    }

    /// The crate that `$crate` means in the item, which a macro has written.
    pub fn macro_crate(self) -> Option<Name> {
        let mut found = None;
        // The stand-in for a call has its words for a name.
        let call = self.inner.filter(|it| it.tag == Tag::Call);
        any_word(call.map_or(self.node.text, |it| it.name), |word| {
            found = Some(word).filter(|word| word.starts_with(ast::CRATE));
            found.is_some()
        });
        found
    }

    /// The macro that `path` names in these `modules` of the item.
    pub fn find_macro(self, modules: &[Name], path: &[Name]) -> Found {
        type Key = (usize, Vec<Name>, Vec<Name>);
        static FOUND: Mutex<Option<Map<Key, Found>>> = Mutex::new(None);
        let (list, find) = (
            self.node.within.written(),
            self.node.within.krate.find_macro,
        );
        if self.inner.is_some() {
            return find(self, modules, path);
        }
        match path {
            [name] if let Some(found) = self.node.textual(name) => {
                return Found::Rules(found.definition());
            }
            ["std" | "core", _] | ["", "std" | "core", _] => return Found::Nothing,
            _ => {}
        }
        let key = (
            std::ptr::from_ref(list).addr(),
            modules.to_vec(),
            path.to_vec(),
        );
        if let Some(&found) = locked(&FOUND).get_or_insert_default().get(&key) {
            return found;
        }
        let found = find(self, modules, path);
        // What is not found may be in an expansion that is under way.
        if !matches!(found, Found::Nothing) || STD_MACROS.contains(&path[path.len() - 1]) {
            locked(&FOUND).get_or_insert_default().insert(key, found);
        }
        found
    }
}
