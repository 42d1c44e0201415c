//! The macros of a file: their textual scope, and the expansion of calls among items.
//!
//! Expanding is slow, so a call is expanded only for a name that it [may mention](Node::mentions).

use std::sync::Mutex;
use std::sync::atomic::Ordering;

use ferroshade_syntax::ast::Tag;
use ferroshade_syntax::convert::{Definition, Found, Surroundings, select, string};
use ferroshade_syntax::macro_rules::{Contexts, for_parser};
use ferroshade_syntax::name::{Map, Name, intern};
use ferroshade_syntax::text;

use super::words::{Cursor, Words, declares};
use super::{Around, File, List, Node, Site, locked};

/// Finds a macro by its path, from these modules of the item at a site. That is the resolver's work.
pub type MacroFinder = fn(Site, &[Name], &[Name]) -> Found;

/// The macros and derives that std has in scope everywhere.
#[rustfmt::skip]
pub const STD_MACROS: &[Name] = &[
    "Clone", "Copy", "Debug", "Default", "Eq", "Hash", "Ord", "PartialEq", "PartialOrd", "assert",
    "assert_eq", "assert_ne", "bench", "cfg", "cfg_select", "column", "compile_error", "concat",
    "dbg", "debug_assert", "debug_assert_eq", "debug_assert_ne", "derive", "env", "eprint",
    "eprintln", "file", "format", "format_args", "include", "include_bytes", "include_str", "line",
    "matches", "module_path", "option_env", "panic", "print", "println", "stringify", "test",
    "thread_local", "todo", "unimplemented", "unreachable", "vec", "write", "writeln",
];

/// How deep expansions may nest. rustc's default limit is half of it.
const MAX_DEPTH: usize = 256;

/// The words of some text, and of every macro that it calls, directly or not.
pub(super) struct Reach {
    words: Vec<&'static Words>,
    /// It may hold files, so it may mention anything.
    has_files: bool,
    defines_macros: bool,
}

fn words_of(definition: &Definition) -> &'static Words {
    static KNOWN: Mutex<Option<Map<usize, &'static Words>>> = Mutex::new(None);
    let mut known = locked(&KNOWN);
    let entry = known
        .get_or_insert_default()
        .entry(definition.rules.as_ptr().addr());
    entry.or_insert_with(|| super::leak(Words::of(definition.rules)))
}

impl Node {
    /// The `macro_rules!` that it is.
    pub fn definition(&'static self) -> Definition {
        let krate = self.within.krate;
        Definition {
            rules: self.inside(),
            edition: krate.edition,
            krate: krate.alias,
            is_pinned: self.pins(),
            has_local_inner: self.attrs.has_local_inner,
        }
    }

    /// The latest `macro_rules!` called `name` that stands before it.
    pub fn textual(&'static self, name: &str) -> Option<&'static Node> {
        latest(&self.within.nodes()[..self.position], name)
            .or_else(|| self.within.parent?.textual(name))
    }

    /// Whether it is a module whose macros stay in scope after it.
    pub(super) fn keeps_macros(&'static self) -> bool {
        let says_so = |inner: &List| inner.has_macro_use.load(Ordering::Relaxed);
        self.attrs.has_macro_use || self.item.tag == Tag::Mod && self.inner().is_some_and(says_so)
    }

    fn callee(&'static self) -> (Vec<Name>, Found) {
        let path = Cursor::new(self.header()).path();
        let found = Around::file(self).find_macro(&[], &path);
        (path, found)
    }

    fn reach(&'static self) -> Option<&'static Reach> {
        self.reach.get(|| {
            let own = self
                .words
                .get_or_init(|| Words::of(&self.text[self.keyword..]));
            let (mut all, mut next) = (vec![(own, "crate", false)], 0);
            while let Some(&(words, krate, is_local)) = all.get(next) {
                for mut path in words.calls.iter().cloned() {
                    match path[..] {
                        ["crate", _, ..] => path[0] = krate,
                        [_] if is_local => path.insert(0, krate),
                        _ => {}
                    }
                    if let Found::Rules(found) = Around::file(self).find_macro(&[], &path)
                        && all.iter().all(|it| !std::ptr::eq(it.0, words_of(&found)))
                    {
                        all.push((words_of(&found), found.krate, found.has_local_inner));
                    }
                }
                next += 1;
            }
            let words = Vec::from_iter(all.into_iter().map(|it| it.0));
            let has = |word| words.iter().any(|words| words.all.contains(word));
            let has_files = has("mod") || has("include");
            Reach {
                defines_macros: has("macro_rules") || has("macro_use") || has("include"),
                has_files,
                words,
            }
        })
    }

    /// Whether `word` may be in its text once all macros are expanded.
    pub fn mentions(&'static self, word: &str) -> bool {
        let has = |words: &&Words| words.is_unbounded || words.all.contains(word);
        self.reach().is_some_and(|it| it.words.iter().any(has)) || self.is_include()
    }

    /// Whether its expansion may hold files.
    pub(super) fn has_files(&'static self) -> bool {
        self.reach().is_some_and(|reach| reach.has_files)
    }

    fn is_include(&'static self) -> bool {
        let has = |words: &&Words| words.all.contains("include");
        self.reach()
            .is_some_and(|it| it.has_files && it.words.iter().any(has))
    }

    /// Whether it is a procedural macro's input that looks as if it declares `name`.
    pub fn may_declare(&'static self, name: &str) -> bool {
        declares(self.inside(), name)
    }

    /// What a shader is told that needs something from a call which has no expansion.
    pub(super) fn why_unseen(&'static self) -> Name {
        let name = self.callee().0.pop().unwrap_or_default();
        intern(&format!(
            "a shader cannot see what `{name}!` writes; write what the shader needs by hand, or with `macro_rules!`"
        ))
    }

    pub(super) fn expansion(&'static self) -> Option<&'static List> {
        let List {
            krate,
            file,
            folders,
            ..
        } = self.within;
        let mut around = std::iter::successors(Some(self), |node| node.within.parent);
        let args = (self.tokens(self.inside()).ok()).filter(|_| around.nth(MAX_DEPTH).is_none())?;
        let (path, found) = self.callee();
        let tokens = match (found, path[path.len() - 1]) {
            (Found::Rules(definition), _) => definition
                .parse(0, None)
                .expand(&args, &mut Contexts::default())
                .ok()?,
            (Found::Nothing, "cfg_select") => select(&args, &mut krate.config()),
            (Found::Nothing, "import_wgsl") => self.imported(args)?,
            (Found::Nothing, "include") => {
                let path = file.path.parent()?.join(string(args, &Around::file(self))?);
                let folder = path.parent()?.to_owned();
                return Some(List::of_file(krate, Some(self), krate.file(&path)?, folder));
            }
            _ => return None,
        };
        let mut expansion = String::new();
        text::write(for_parser(tokens), &mut expansion);
        let file = File::new(
            file.path.clone(),
            expansion.leak(),
            Some(self.item.span.first),
        );
        Some(List::new(
            krate,
            Some(self),
            file,
            folders.clone(),
            file.text,
        ))
    }
}

/// The last macro called `name` that `nodes` leave in scope.
pub(super) fn latest(nodes: &'static [Node], name: &str) -> Option<&'static Node> {
    nodes.iter().rev().find_map(|node| match node.item.tag {
        Tag::Macro if node.item.name == name => Some(node),
        // Nearly all code calls std's, which is no reason to open every module.
        Tag::Mod if node.attrs.has_macro_use || !STD_MACROS.contains(&name) => {
            latest(node.inner().filter(|_| node.keeps_macros())?.nodes(), name)
        }
        Tag::Call if node.reach()?.defines_macros && (node.has_files() || node.mentions(name)) => {
            latest(node.inner()?.nodes(), name)
        }
        _ => None,
    })
}
