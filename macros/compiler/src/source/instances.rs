//! Where in its crate's source a call of `instantiate!` stands.

use std::collections::BTreeMap;
use std::path::PathBuf;

use ferroshade_syntax::ast::{Item, Span, Tag};

use super::site::in_blocks;
use super::words::{Cursor, any_word};
use super::{Crate, List, Node, Place, Site};

impl Place {
    /// The place of the call that makes the instance `name`. Other macros may have put it together, so
    /// it is known by the line and column of the last word that it has from each file.
    pub fn of_instances(
        krate: &'static Crate,
        last_words: &BTreeMap<PathBuf, (usize, usize)>,
        name: &str,
    ) -> Place {
        let mut place = Place::Nowhere;
        for (path, &(line, column)) in last_words {
            let [list] = krate.lists_of(path)[..] else {
                continue;
            };
            let at = list.file.position_at(line, column);
            let Some((node, at)) = at.and_then(|at| Some((holder(list, at)?, at))) else {
                continue;
            };
            let site = match node.item.tag {
                Tag::Call => among_items(node, name),
                Tag::Fn | Tag::Const => in_body(node, at, name),
                _ => None,
            };
            if let Some(site) = site {
                let is_one_of_several = false;
                return Place::At {
                    site,
                    is_one_of_several,
                };
            }
            if node.item.tag != Tag::Macro
                || matches!(place, Place::Nowhere) && node.writes_in_its_module()
            {
                place = Place::Within(node);
            }
        }
        place
    }
}

/// The innermost item of `list` whose text has the position `at`.
fn holder(list: &'static List, at: u32) -> Option<&'static Node> {
    let node = (list.nodes().iter()).find(|node| node.item.extent.contains(Span::at(at)))?;
    match (node.item.tag != Tag::Call).then(|| node.inner()).flatten() {
        Some(inner) => holder(inner, at),
        None => Some(node),
    }
}

/// The call for `name` that `call` is or writes, if there can be no other.
fn among_items(call: &'static Node, name: &str) -> Option<Site> {
    let is_call = |node: &Node| {
        node.item.tag == Tag::Call && Cursor::new(node.header()).path().pop() == Some("instantiate")
    };
    let (mut pending, mut found) = (vec![call], Vec::new());
    while let Some(node) = pending.pop() {
        let has_items = matches!(node.item.tag, Tag::Call | Tag::Mod) && !is_call(node);
        let has = |word| any_word(node.text, |it| it == word);
        match has_items.then(|| node.inner()).flatten() {
            Some(inner) => pending.extend(inner.nodes()),
            None => found.extend((has("instantiate") && has(name)).then_some(node)),
        }
    }
    match found[..] {
        [node] if is_call(node) => Some(Site { node, inner: None }),
        _ => None,
    }
}

/// The call for `name` in the body of `node` whose last word is `at`, if there is just one.
fn in_body(node: &'static Node, at: u32, name: &str) -> Option<Site> {
    let is_it = |item: &Item| {
        item.tag == Tag::Call && item.span.first == at && any_word(item.name, |it| it == name)
    };
    let first = in_blocks(node.kind(), &is_it)?;
    let other = in_blocks(node.kind(), &|it| is_it(it) && !std::ptr::eq(it, first));
    let inner = Some(first);
    other.is_none().then_some(Site { node, inner })
}
