//! Reads the names that a source file declares, without parsing it.

use ferroshade_syntax::marks;
use ferroshade_syntax::name::Name;

/// Attributes, derives and macros of std's, none of which marks an item or makes a marked one.
#[rustfmt::skip]
const HARMLESS: &[Name] = &[
    "Clone", "Copy", "Debug", "Default", "Eq", "Hash", "Ord", "PartialEq", "PartialOrd", "allow",
    "assert", "assert_eq", "assert_ne", "cfg", "cold", "dbg", "deny", "deprecated", "derive", "doc",
    "eprintln", "expect", "format", "inline", "matches", "must_use", "non_exhaustive", "panic",
    "println", "repr", "rustfmt", "test", "track_caller", "vec", "warn",
];

/// An identifier or a punctuation mark, and its line.
pub type Word<'t> = (&'t str, usize);

/// What is between one pair of braces.
#[derive(Default)]
pub struct Scope {
    pub parent: Option<usize>,
    /// The line of the opening and of the closing brace.
    pub lines: (usize, usize),
    /// `mod`, `impl`, `trait` or nothing.
    pub keyword: Name,
    pub names: Vec<Declared>,
    /// A macro may add marked items to it, or move it elsewhere.
    pub is_opaque: bool,
    /// The lines of its `#[shader]` attributes.
    pub marks: Vec<usize>,
}

/// A name that a scope defines or imports.
pub struct Declared {
    /// `*` for a glob.
    pub name: String,
    /// Empty unless it is imported.
    pub path: Vec<String>,
    /// It is an item that could have `#[shader]`, and has no attribute that might be that.
    pub is_unmarked: bool,
}

/// The scopes of the file that has these `words`, each after the one around it.
pub fn scopes(words: &[Word<'_>]) -> Vec<Scope> {
    let mut scanner = Scanner::default();
    scanner.scopes.push(Scope {
        lines: (0, usize::MAX),
        keyword: "mod",
        ..Scope::default()
    });
    let (mut previous, mut rest) = ("", words);
    while let [word, after @ ..] = rest {
        rest = &after[scanner.step(previous, *word, after)..];
        previous = word.0;
    }
    if scanner.current != 0 {
        scanner.scopes[0].is_opaque = true;
    }
    scanner.scopes
}

#[derive(Default)]
struct Scanner {
    scopes: Vec<Scope>,
    current: usize,
    /// The keyword that tells what the next braces hold.
    keyword: Option<Name>,
    /// A macro is given the item that is being read.
    has_macro: bool,
}

impl Scanner {
    /// Takes in `word`, and gives how many of the words `after` it went with it.
    fn step(&mut self, previous: &str, (word, line): Word<'_>, after: &[Word<'_>]) -> usize {
        let next = |position: usize| after.get(position).map_or("", |word| word.0);
        let scope = &mut self.scopes[self.current];
        match word {
            "{" | "}" | ";" => self.boundary(word, line),
            "#" if next(0) == "[" => return self.attribute(line, after),
            "!" if previous == "macro_rules" && next(1) == "{" => self.has_macro = true,
            "!" if previous == "macro_rules" => scope.is_opaque = true,
            "!" if matches!(next(0), "(" | "[" | "{") => {
                scope.is_opaque |= previous != "#" && !HARMLESS.contains(&previous)
            }
            "use" => {
                let length = after.iter().take_while(|word| word.0 != ";").count();
                imports(&after[..length], &mut scope.names);
                return length;
            }
            "fn" | "struct" | "enum" | "const" | "static" | "type" | "trait" | "mod" | "impl" => {
                // `const` also starts a generic parameter, which comes after another keyword.
                if word != "impl" && self.keyword.is_none() && next(0) != "fn" {
                    scope.names.push(Declared {
                        name: next(0).to_owned(),
                        path: Vec::new(),
                        is_unmarked: !self.has_macro
                            && matches!(word, "fn" | "struct" | "enum" | "const"),
                    });
                }
                let mut keywords = ["fn", "mod", "impl", "trait"].into_iter();
                self.keyword = self.keyword.or(keywords.find(|&known| known == word));
            }
            _ => {}
        }
        0
    }

    fn boundary(&mut self, word: &str, line: usize) {
        let (keyword, has_macro) = (self.keyword.take(), std::mem::take(&mut self.has_macro));
        match (word, self.scopes[self.current].parent) {
            ("{", _) => {
                self.scopes.push(Scope {
                    parent: Some(self.current),
                    lines: (line, usize::MAX),
                    keyword: keyword.filter(|&keyword| keyword != "fn").unwrap_or(""),
                    is_opaque: has_macro,
                    ..Scope::default()
                });
                self.current = self.scopes.len() - 1;
            }
            ("}", Some(parent)) => {
                (self.scopes[self.current].lines.1, self.current) = (line, parent)
            }
            ("}", None) => self.scopes[0].is_opaque = true,
            _ => {}
        }
    }

    /// Takes in the attribute that `words` start with, and gives its length.
    fn attribute(&mut self, line: usize, words: &[Word<'_>]) -> usize {
        let mut depth = 0;
        let is_inside = |word: &&Word<'_>| {
            depth += i32::from(word.0 == "[") - i32::from(word.0 == "]");
            depth > 0
        };
        let words: Vec<&str> = words
            .iter()
            .take_while(is_inside)
            .map(|word| word.0)
            .collect();
        let is_harmless = |word: &&str| HARMLESS.contains(word) || matches!(*word, "(" | ",");
        let scope = &mut self.scopes[self.current];
        match words[1..] {
            ["shader", ..] | [_, "shader", ..] => {
                scope.marks.push(line);
                self.has_macro = true;
            }
            ["derive", ref names @ ..] => scope.is_opaque |= !names.iter().all(is_harmless),
            [name, ..] => scope.is_opaque |= !is_harmless(&name) && !marks::NAMES.contains(&name),
            [] => {}
        }
        words.len()
    }
}

/// The identifiers and punctuation of `text`, each with its line.
pub fn words(text: &str) -> Vec<Word<'_>> {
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
                let is_kept = match &rest[..length] {
                    "use" => !rest[length..].trim_start().starts_with('<'),
                    "!" => !rest.starts_with("!="),
                    _ => is_word(*byte) || b"{}[](;,*#".contains(byte),
                };
                if is_kept {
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

/// The names that the tree of a `use` item imports.
fn imports(words: &[Word<'_>], names: &mut Vec<Declared>) {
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
                        .map(|name| Declared {
                            name,
                            path: full,
                            is_unmarked: false,
                        }),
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
