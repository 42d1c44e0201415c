//! A guess at what the names around a marked item mean, from the text of its file.
//!
//! `#[shader] fn` cannot see the `use std::f32::consts::PI` above it, or that the user has a `step`
//! of their own. The guess only decides which question rustc is asked, so a wrong one gives an
//! error and never a wrong shader.

use std::sync::{Arc, Mutex, PoisonError};

use ferroshade_syntax::name::{Name, intern};

use super::cycles::{ClosingCall, closing_calls};
use super::scan::{Declared, Scope, scopes, words};
use crate::unit::{Hint, Surroundings};

impl Surroundings {
    /// For an item on `line` of the file that holds `text`. `is_used` tells which names matter, and
    /// `ferroshade` is our crate's name there.
    pub fn at(text: String, line: usize, ferroshade: &str, is_used: impl Fn(&str) -> bool) -> Self {
        let Outline { scopes, calls } = &*outline(text);
        let holds_line = |scope: &&Scope| scope.lines.0 < line && line <= scope.lines.1;
        let Some(mut scope) = scopes.iter().rfind(holds_line) else {
            return Self::default();
        };
        // A line is too coarse for a block that opens on it, as in `fn f() { #[shader] fn g() {} }`.
        let is_placed = scopes.iter().all(|scope| scope.lines.0 != line);
        let mut found = Surroundings {
            hints: Vec::new(),
            is_in_module: is_placed && scope.keyword == "mod",
            is_complete: is_placed && scope.marks.contains(&line),
            recursive: calls
                .iter()
                .filter(|call| call.0 == line)
                .map(|call| call.1)
                .collect(),
        };
        let mut has_left_module = false;
        loop {
            let has_names = matches!(scope.keyword, "" | "mod");
            let mut sees_parent = scope.keyword != "mod";
            for declared in scope.names.iter().filter(|_| has_names) {
                let is_glob = declared.name == "*";
                if is_glob && declared.path == ["super"] {
                    sees_parent = true;
                    found.is_complete &= scope.parent.is_some() && scope.keyword == "mod";
                } else if is_glob || is_used(&declared.name) {
                    found.add(declared, ferroshade, has_left_module);
                }
            }
            has_left_module |= scope.keyword == "mod";
            found.is_complete &= has_names && !scope.is_opaque;
            match scope.parent.filter(|_| sees_parent) {
                Some(parent) => scope = &scopes[parent],
                None => break,
            }
        }
        // A macro around the module can still add to it.
        let mut around = std::iter::successors(Some(scope), |scope| Some(&scopes[scope.parent?]));
        found.is_complete &= !around.any(|scope| scope.is_opaque);
        found
    }

    fn add(&mut self, declared: &Declared, ferroshade: &str, has_left_module: bool) {
        let Declared { name, path, .. } = declared;
        let is_library = path
            .first()
            .is_some_and(|root| root == "std" || root == "core" || root == ferroshade);
        let holder = match name.as_str() {
            "*" => path,
            _ => path
                .strip_suffix(std::slice::from_ref(name))
                .unwrap_or_default(),
        };
        let is_variant = !is_library
            && !has_left_module
            && holder
                .last()
                .is_some_and(|last| last.starts_with(char::is_uppercase));
        if name == "*" && !is_library {
            self.is_complete = false;
            if !is_variant {
                return;
            }
        }
        let names = |path: &[String], is_wanted: bool| -> Vec<Name> {
            let wanted = path.iter().filter(|_| is_wanted);
            wanted.map(|segment| intern(segment)).collect()
        };
        self.hints.push(Hint {
            name: intern(name),
            path: names(path, is_library),
            of_enum: names(holder, is_variant),
            is_unmarked: declared.is_unmarked,
        });
    }
}

struct Outline {
    scopes: Vec<Scope>,
    calls: Vec<ClosingCall>,
}

/// A file's items are expanded one after another, so it is read once.
fn outline(text: String) -> Arc<Outline> {
    static LATEST: Mutex<Option<(String, Arc<Outline>)>> = Mutex::new(None);
    let mut latest = LATEST.lock().unwrap_or_else(PoisonError::into_inner);
    latest.take_if(|latest| latest.0 != text);
    let scan = || {
        let words = words(&text);
        let outline = Outline {
            scopes: scopes(&words),
            calls: closing_calls(&text, &words),
        };
        (text, Arc::new(outline))
    };
    latest.get_or_insert_with(scan).1.clone()
}
