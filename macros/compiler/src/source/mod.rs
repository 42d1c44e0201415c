//! The source of the crate being built and of its dependencies, read as far as it is needed.
//!
//! A file is [skimmed](skim) for where its items start and end, and an item is parsed only when a
//! name leads to it. All of it lasts for the rest of the build, so each step is taken once. Nothing
//! here knows what a name means, but for the textual scope of macros.
//!
//! This works on tokens of its own, and so only [on the large stack](crate::stack).

mod cargo;
pub mod carried;
mod convert;
mod files;
mod glam;
mod import;
mod index;
mod instances;
pub mod invocation;
mod krate;
mod macros;
mod site;
mod skim;
mod words;

use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

pub use convert::Around;
use ferroshade_syntax::ast::{Item, Tag};
use ferroshade_syntax::name::Name;
pub use files::{File, describe, is_in_file, locate, unlisted_files};
pub use import::Import;
pub use index::Wanted;
pub use krate::{Crate, CrateKind};
pub use macros::{MacroFinder, STD_MACROS};
pub use site::{Place, Site};
pub use words::declares;

/// The items of a module, of an impl or trait, or of a macro's expansion.
pub struct List {
    pub krate: &'static Crate,
    /// The module, impl, trait or macro call that they belong to. A crate's root has none.
    pub parent: Option<&'static Node>,
    pub file: &'static File,
    /// Where the files of its modules are, and where a `#[path]` starts.
    folders: [PathBuf; 2],
    /// The marked item around them.
    pub mark: Option<&'static Node>,
    /// Whether their float literals have yet to be pinned.
    pins: bool,
    /// Whether they start with `#![macro_use]`.
    has_macro_use: AtomicBool,
    nodes: OnceLock<Vec<Node>>,
    index: Once<index::Index>,
}

/// An item as its text shows it.
pub struct Node {
    /// Its name, place and tag. [`Node::kind`] has the contents.
    pub item: Item,
    pub within: &'static List,
    /// Its position in that list.
    position: usize,
    /// From its first attribute to its end.
    text: &'static str,
    /// Where in `text` its keyword is, and the brackets of its body.
    keyword: usize,
    body: Option<usize>,
    pub attrs: skim::Attrs,
    converted: OnceLock<Vec<Item>>,
    inner: Once<Option<&'static List>>,
    words: OnceLock<words::Words>,
    reach: Once<macros::Reach>,
}

impl List {
    pub fn nodes(&self) -> &[Node] {
        self.nodes.get().map_or(&[], Vec::as_slice)
    }

    /// The list of the module, impl or trait that this is, or is an expansion in.
    pub fn written(&'static self) -> &'static List {
        match self.parent {
            Some(call) if call.item.tag == Tag::Call => call.within.written(),
            _ => self,
        }
    }

    /// The names of the modules from the crate's root down to this list.
    pub fn module_path(&'static self) -> Vec<Name> {
        let Some(module) = self.written().parent else {
            return Vec::new();
        };
        [module.within.module_path(), vec![module.item.name]].concat()
    }
}

impl Node {
    /// The marked item that this is, or is a part of.
    pub fn mark(&'static self) -> Option<&'static Node> {
        self.within.mark.or(self.item.is_marked.then_some(self))
    }

    /// Whether a macro within its marked item wrote it.
    pub fn is_expanded(&'static self) -> bool {
        let parent = self.within.parent.filter(|_| self.within.mark.is_some());
        parent.is_some_and(|parent| parent.item.tag == Tag::Call || parent.is_expanded())
    }

    /// The text between the brackets of its body.
    fn inside(&self) -> &'static str {
        let Some(open) = self.body else { return "" };
        let text = self
            .text
            .trim_end_matches(|last: char| last == ';' || last.is_whitespace());
        text.get(open + 1..text.len() - 1).unwrap_or_default()
    }

    /// The text from its keyword to its body.
    fn header(&self) -> &'static str {
        &self.text[self.keyword..self.body.unwrap_or(self.text.len())]
    }
}

/// A value that is worked out on demand, by work that may ask for it again.
struct Once<T> {
    value: OnceLock<T>,
    is_started: AtomicBool,
}

impl<T> Once<T> {
    const fn new() -> Self {
        Once {
            value: OnceLock::new(),
            is_started: AtomicBool::new(false),
        }
    }

    /// The value, unless this is called by `make`.
    fn get(&self, make: impl FnOnce() -> T) -> Option<&T> {
        if !self.is_started.swap(true, Ordering::Relaxed) {
            let _ = self.value.set(make());
        }
        self.value.get()
    }
}

/// The contents of `mutex`. A panic has been reported as an error, and leaves them whole.
pub fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

fn leak<T>(value: T) -> &'static T {
    Box::leak(Box::new(value))
}
