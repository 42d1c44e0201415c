//! A guess at what the names around a marked item mean, from the text of its file.
//!
//! `#[shader] fn` cannot see the `use std::f32::consts::PI` above it, or that the user has a `step`
//! of their own. The guess only decides which question rustc is asked, so a wrong one gives an
//! error and never a wrong shader.

use std::sync::{Arc, Mutex, PoisonError};

use ferroshade_syntax::name::{Name, intern};

use super::Hint;

/// What is between one pair of braces.
#[derive(Default)]
struct Scope {
    parent: Option<usize>,
    /// The line of the opening and of the closing brace.
    lines: (usize, usize),
    /// `mod`, `impl`, `trait` or nothing.
    keyword: Name,
    /// Each name that it defines or imports, with the path of an import.
    names: Vec<(String, Vec<String>)>,
}

/// The hints for an item on `line` of the file that holds `text`, and whether it stands directly
/// in a module. `is_used` tells which names matter, and `ferroshade` is our crate's name there.
pub fn hints_at(
    text: String,
    line: usize,
    ferroshade: &str,
    is_used: impl Fn(&str) -> bool,
) -> (Vec<Hint>, bool) {
    // A file's items are expanded one after another.
    static LATEST: Mutex<Option<(String, Arc<Vec<Scope>>)>> = Mutex::new(None);
    let mut latest = LATEST.lock().unwrap_or_else(PoisonError::into_inner);
    if latest.as_ref().is_none_or(|latest| latest.0 != text) {
        let scopes = Arc::new(scopes(&words(&text)));
        *latest = Some((text, scopes));
    }
    let Some((_, scopes)) = &*latest else {
        return (Vec::new(), false);
    };
    let (mut hints, mut has_left_module) = (Vec::new(), false);
    let mut next = scopes
        .iter()
        .rposition(|scope| scope.lines.0 < line && line <= scope.lines.1);
    // A line is too coarse for a block that opens on it, as in `fn f() { #[shader] fn g() {} }`.
    let is_in_module = next.is_some_and(|position| scopes[position].keyword == "mod")
        && scopes.iter().all(|scope| scope.lines.0 != line);
    while let Some(scope) = next.map(|position| &scopes[position]) {
        for (name, path) in scope
            .names
            .iter()
            .filter(|_| matches!(scope.keyword, "" | "mod"))
        {
            let is_library = path
                .first()
                .is_some_and(|root| root == "std" || root == "core" || root == ferroshade);
            let holder = if name == "*" {
                &path[..]
            } else {
                path.strip_suffix(std::slice::from_ref(name))
                    .unwrap_or_default()
            };
            let is_variant = !is_library
                && !has_left_module
                && holder
                    .last()
                    .is_some_and(|last| last.starts_with(char::is_uppercase));
            if if name == "*" {
                is_library || is_variant
            } else {
                is_used(name)
            } {
                let names = |path: &[String], is_wanted| {
                    path.iter()
                        .filter(|_| is_wanted)
                        .map(|segment| intern(segment))
                        .collect()
                };
                hints.push(Hint {
                    name: intern(name),
                    path: names(path, is_library),
                    of_enum: names(holder, is_variant),
                });
            }
        }
        let sees_parent = scope.keyword != "mod"
            || scope
                .names
                .iter()
                .any(|(name, path)| name == "*" && path == &["super"]);
        has_left_module |= scope.keyword == "mod";
        next = scope.parent.filter(|_| sees_parent);
    }
    (hints, is_in_module)
}

/// The identifiers and punctuation of `text`, each with its line.
fn words(text: &str) -> Vec<(&str, usize)> {
    let (bytes, mut at, mut line, mut words) = (text.as_bytes(), 0, 1, Vec::new());
    let is_word = |byte: u8| byte.is_ascii_alphanumeric() || byte == b'_' || byte >= 128;
    while at < bytes.len() {
        let (start, rest) = (at, &text[at..]);
        let until = |end: &str, from: usize| {
            rest.get(from..)
                .and_then(|tail| tail.find(end))
                .map_or(rest.len(), |found| from + found + end.len())
        };
        let hashes = || rest[1..].bytes().take_while(|&byte| byte == b'#').count();
        at += match &bytes[at..] {
            [b'/', b'/', ..] => until("\n", 2),
            [b'/', b'*', ..] => until("*/", 2),
            [b'r', b'"' | b'#', ..] if rest[1 + hashes()..].starts_with('"') => {
                until(&format!("\"{}", "#".repeat(hashes())), hashes() + 2)
            }
            [b'r', b'#', ..] => 2,
            [b'"', ..] => string_length(rest),
            [b'\'', b'\\', ..] => until("'", 3),
            [b'\'', _, b'\'', ..] => 3,
            [byte, ..] => {
                let length = if is_word(*byte) {
                    rest.bytes().take_while(|&byte| is_word(byte)).count()
                } else {
                    1
                };
                if is_word(*byte) || matches!(byte, b'{' | b'}' | b';' | b',' | b'*' | b'(') {
                    words.push((&rest[..length], line));
                }
                line += usize::from(*byte == b'\n');
                at += length;
                continue;
            }
            [] => 1,
        };
        line += text[start..at].matches('\n').count();
    }
    words
}

fn string_length(text: &str) -> usize {
    let mut is_escaped = true;
    let is_end = |byte| {
        let is_end = byte == b'"' && !is_escaped;
        is_escaped = byte == b'\\' && !is_escaped;
        is_end
    };
    text.bytes()
        .position(is_end)
        .map_or(text.len(), |end| end + 1)
}

fn scopes(words: &[(&str, usize)]) -> Vec<Scope> {
    let mut scopes = vec![Scope {
        lines: (0, usize::MAX),
        keyword: "mod",
        ..Scope::default()
    }];
    let (mut current, mut keyword, mut rest) = (0, None, words);
    while let [(word, line), after @ ..] = rest {
        rest = after;
        match (*word, after.first()) {
            ("{", _) => {
                let keyword = keyword
                    .take()
                    .filter(|&keyword| keyword != "fn")
                    .unwrap_or("");
                scopes.push(Scope {
                    parent: Some(current),
                    lines: (*line, usize::MAX),
                    keyword,
                    names: Vec::new(),
                });
                current = scopes.len() - 1;
            }
            ("}", _) if let Some(parent) = scopes[current].parent => {
                (scopes[current].lines.1, current) = (*line, parent)
            }
            (";", _) => keyword = None,
            ("use", _) => {
                let length = after
                    .iter()
                    .position(|word| word.0 == ";")
                    .unwrap_or(after.len());
                imports(&after[..length], &mut scopes[current].names);
                rest = &after[length..];
            }
            (
                "fn" | "struct" | "enum" | "const" | "static" | "type" | "trait" | "mod" | "impl",
                Some((name, _)),
            ) => {
                // `const` also starts a generic parameter, which comes after another keyword.
                if *word != "impl" && keyword.is_none() && *name != "fn" {
                    scopes[current].names.push(((*name).to_owned(), Vec::new()));
                }
                keyword = keyword.or(["fn", "mod", "impl", "trait"]
                    .into_iter()
                    .find(|known| known == word));
            }
            _ => {}
        }
    }
    scopes
}

/// The names that the tree of a `use` item imports.
fn imports(words: &[(&str, usize)], names: &mut Vec<(String, Vec<String>)>) {
    let (mut prefixes, mut path, mut rename) = (vec![Vec::new()], Vec::<String>::new(), None);
    let mut words = words.iter().map(|word| word.0).chain([","]);
    while let Some(word) = words.next() {
        match word {
            "{" => prefixes.push(std::mem::take(&mut path)),
            "as" => rename = words.next(),
            "," | "}" if !path.is_empty() => {
                let mut full: Vec<String> = prefixes.concat();
                full.append(&mut path);
                let last = full
                    .pop_if(|last| last == "*" || last == "self")
                    .filter(|last| last == "*")
                    .or(full.last().cloned());
                names.extend(
                    rename
                        .take()
                        .map(str::to_owned)
                        .or(last)
                        .map(|name| (name, full)),
                );
            }
            "," | "}" => {}
            _ => path.push(word.to_owned()),
        }
        if word == "}" {
            prefixes.pop();
        }
    }
}
