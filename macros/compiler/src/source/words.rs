//! A scanner for Rust's tokens that builds none. It is written for speed in an unoptimised build,
//! since it passes over every byte of a crate.

use ferroshade_syntax::macro_rules::split_hygiene;
use ferroshade_syntax::name::Set;

/// A position in some text.
#[derive(Clone, Copy)]
pub struct Cursor {
    pub text: &'static str,
    bytes: &'static [u8],
    pub at: usize,
    /// Whether a group that was skipped may have an `impl` item in it.
    pub has_met_impl: bool,
}

/// What one byte can start.
const OTHER: u8 = 0;
const WORD: u8 = 1;
const SPACE: u8 = 2;
const CLASSES: &[u8; 256] = &{
    let (mut classes, mut byte) = ([WORD; 256], 0u8);
    while byte < 128 {
        if byte.is_ascii_whitespace() {
            classes[byte as usize] = SPACE;
        } else if !byte.is_ascii_alphanumeric() && byte != b'_' {
            classes[byte as usize] = OTHER;
        }
        byte += 1;
    }
    classes
};

pub fn is_word(token: &str) -> bool {
    matches!(token.as_bytes(), [first, .., last] | [first @ last] if CLASSES[*first as usize] == WORD && CLASSES[*last as usize] == WORD)
}

/// A word without its `r#` and its hygiene.
pub fn plain(word: &str) -> &str {
    let word = match word.as_bytes() {
        [b'r', b'#', ..] => &word[2..],
        _ => word,
    };
    match word.as_bytes() {
        [.., b'0'..=b'9'] => split_hygiene(word).0,
        _ => word,
    }
}

impl Cursor {
    pub fn new(text: &'static str) -> Cursor {
        Cursor {
            text,
            bytes: text.as_bytes(),
            at: 0,
            has_met_impl: false,
        }
    }

    /// Goes to the start of the next token, and gives its first byte, or zero at the end.
    pub fn peek(&mut self) -> u8 {
        let (bytes, end, mut at) = (self.bytes, self.bytes.len(), self.at);
        while at < end {
            match bytes[at] {
                b' ' | b'\n' | b'\r' | b'\t' => at += 1,
                b'/' if at + 1 < end && matches!(bytes[at + 1], b'/' | b'*') => {
                    at = end_of_comment(bytes, at);
                }
                byte => {
                    self.at = at;
                    return byte;
                }
            }
        }
        self.at = end;
        0
    }

    /// The next word, literal or mark. A bracket is a mark too. It is empty at the end.
    pub fn token(&mut self) -> &'static str {
        let first = self.peek();
        let (bytes, start, end) = (self.bytes, self.at, self.bytes.len());
        let mut at = start;
        while at < end && CLASSES[bytes[at] as usize] == WORD {
            at += 1;
        }
        let may_be_raw = at < end && at > start && bytes[at - 1] == b'r' && at - start <= 2;
        self.at = match first {
            _ if start == end => end,
            b'"' | b'\'' => end_of_literal(bytes, start),
            _ if at == start => start + 1,
            _ if may_be_raw && let Some(after) = end_of_raw(bytes, at) => after,
            b'r' if may_be_raw && bytes[at] == b'#' => {
                self.at = at + 1;
                self.token();
                self.at
            }
            _ => at,
        };
        &self.text[start..self.at]
    }

    /// The next token, or all of the group that starts there.
    pub fn tree(&mut self) -> &'static str {
        if !matches!(self.peek(), b'(' | b'[' | b'{') {
            return self.token();
        }
        let (bytes, start, end) = (self.bytes, self.at, self.bytes.len());
        let (mut at, mut depth) = (start, 0usize);
        while at < end {
            match bytes[at] {
                b'(' | b'[' | b'{' => depth += 1,
                b')' | b']' | b'}' if depth == 1 => {
                    at += 1;
                    break;
                }
                b')' | b']' | b'}' => depth -= 1,
                b'/' if at + 1 < end && matches!(bytes[at + 1], b'/' | b'*') => {
                    at = end_of_comment(bytes, at) - 1;
                }
                b'"' | b'#'
                    if bytes[at - 1] == b'r'
                        && let Some(after) = end_of_raw(bytes, at) =>
                {
                    at = after - 1;
                }
                b'"' | b'\'' => at = end_of_literal(bytes, at) - 1,
                b'p' if bytes[at - 1] == b'm' => self.has_met_impl |= is_impl_item(bytes, at - 2),
                _ => {}
            }
            at += 1;
        }
        self.at = at;
        &self.text[start..at]
    }

    /// Takes the next token if it is `wanted`, and otherwise not even the comments before it.
    pub fn eat(&mut self, wanted: &str) -> bool {
        let mut ahead = *self;
        let is_there = ahead.peek() == wanted.as_bytes()[0] && ahead.token() == wanted;
        if is_there {
            self.at = ahead.at;
        }
        is_there
    }

    /// Takes a path, and gives its names, with an empty one for a leading `::`.
    pub fn path(&mut self) -> Vec<&'static str> {
        let mut names = Vec::from_iter((self.peek() == b':').then_some(""));
        loop {
            while self.eat(":") {}
            self.eat("$");
            names.push(plain(self.token()));
            if self.peek() != b':' || self.bytes.get(self.at + 1) != Some(&b':') {
                return names;
            }
        }
    }

    /// The parts of the text between its commas.
    pub fn split_commas(mut self) -> Vec<&'static str> {
        let (mut parts, mut start) = (Vec::new(), self.at);
        while self.peek() != 0 {
            if self.tree() == "," {
                parts.push(&self.text[start..self.at - 1]);
                start = self.at;
            }
        }
        parts.push(&self.text[start..]);
        parts
    }
}

/// The text between the brackets of `group`.
pub fn inside(group: &'static str) -> &'static str {
    group.get(1..group.len().max(2) - 1).unwrap_or_default()
}

/// Whether the word `impl` is at `at`, and what is before it on its line shows it to be no type.
fn is_impl_item(bytes: &[u8], mut at: usize) -> bool {
    if !matches!(bytes[at..], [b'i', _, _, b'l', next, ..] if CLASSES[next as usize] != WORD) {
        return false;
    }
    while bytes[at - 1] == b' ' {
        at -= 1;
    }
    !matches!(
        bytes[at - 1],
        b':' | b'>' | b'&' | b'<' | b',' | b'=' | b'_'
    )
}

fn end_of_comment(bytes: &[u8], mut at: usize) -> usize {
    let end = bytes.len();
    if bytes[at + 1] == b'/' {
        while at < end && bytes[at] != b'\n' {
            at += 1;
        }
        return at;
    }
    let mut depth = 0;
    while at + 1 < end {
        match (bytes[at], bytes[at + 1]) {
            (b'/', b'*') => (at, depth) = (at + 2, depth + 1),
            (b'*', b'/') if depth == 1 => return at + 2,
            (b'*', b'/') => (at, depth) = (at + 2, depth - 1),
            _ => at += 1,
        }
    }
    end
}

/// The end of the string or character at `at`, or of the quote of a lifetime.
fn end_of_literal(bytes: &[u8], mut at: usize) -> usize {
    let (quote, end) = (bytes[at], bytes.len());
    if quote == b'\'' && at + 2 < end && bytes[at + 1] != b'\\' {
        let after = at + 1 + bytes[at + 1].leading_ones().max(1) as usize;
        return if after < end && bytes[after] == quote {
            after
        } else {
            at
        } + 1;
    }
    at += 1;
    while at < end && bytes[at] != quote {
        at += if bytes[at] == b'\\' { 2 } else { 1 };
    }
    end.min(at + 1)
}

/// The end of the raw string whose `r` is just before `at`, if it is one.
fn end_of_raw(bytes: &[u8], at: usize) -> Option<usize> {
    let hashes = bytes[at..].iter().take_while(|&&byte| byte == b'#').count();
    if bytes.get(at + hashes) != Some(&b'"') {
        return None;
    }
    let is_end = |&quote: &usize| {
        bytes[quote] == b'"' && bytes[quote + 1..].starts_with(&bytes[at..at + hashes])
    };
    let quote = (at + hashes + 1..bytes.len()).find(is_end);
    Some(quote.map_or(bytes.len(), |quote| quote + 1 + hashes))
}

/// What some text mentions.
#[derive(Default)]
pub struct Words {
    pub all: Set<&'static str>,
    /// The paths of the macros that it calls.
    pub calls: Vec<Vec<&'static str>>,
    /// It has a glob import, or calls a macro that it is given, so it may stand for any name.
    pub is_unbounded: bool,
}

impl Words {
    pub fn of(text: &'static str) -> Words {
        let (mut cursor, mut words) = (Cursor::new(text), Words::default());
        while cursor.peek() != 0 {
            let is_variable = cursor.eat("$");
            if !is_word(cursor.clone().token()) {
                cursor.token();
                continue;
            }
            let path = cursor.path();
            words.all.extend(&path);
            words.is_unbounded |= path[path.len() - 1] == "*";
            if cursor.eat("!") && matches!(cursor.peek(), b'(' | b'[' | b'{') {
                words.is_unbounded |= is_variable && path[0] != "crate";
                words
                    .calls
                    .extend((!words.calls.contains(&path)).then_some(path));
            }
        }
        words
    }
}

/// Whether `test` holds for a word of `text`.
pub fn any_word(text: &'static str, mut test: impl FnMut(&'static str) -> bool) -> bool {
    let mut cursor = Cursor::new(text);
    while cursor.peek() != 0 {
        if test(plain(cursor.token())) {
            return true;
        }
    }
    false
}

/// Whether `text`, which a procedural macro is given, looks as if it declares `name`.
pub fn declares(text: &'static str, name: &str) -> bool {
    let mut before = "";
    any_word(text, |word| {
        let is_keyword = matches!(
            std::mem::replace(&mut before, word),
            "fn" | "const" | "static" | "ref" | "struct" | "enum" | "type" | "trait" | "mod"
        );
        is_keyword && word == name
    })
}

#[test]
fn brackets_in_literals_and_comments_do_not_count() {
    let group = r####"{ '}' b'\'' "\"}" r#"}"}"# /* /* } */ } */ // }
        'é' <'a> r#fn br"\" }"####;
    let text = String::leak(format!("{group} next"));
    let mut cursor = Cursor::new(text);
    assert_eq!(
        [cursor.tree(), cursor.tree(), cursor.tree()],
        [group, "next", ""]
    );
}

#[test]
fn words_and_calls() {
    let words = Words::of("/* not */ a::r#b!(x__hygiene3 != y, \"z\") $crate::c![]");
    assert_eq!(words.calls, [["a", "b"], ["crate", "c"]]);
    assert!(words.all.contains("x") && !words.all.contains("not") && !words.is_unbounded);
    assert!(Words::of("use a::*;").is_unbounded && Words::of("$m!()").is_unbounded);
}
