//! What naga's IR does not keep of a text: its declarations in order, its comments and its blank lines.

use crate::Mistake;

#[rustfmt::skip]
const KEYWORDS: &[&str] = &[
    "alias", "const", "const_assert", "diagnostic", "enable", "fn", "override", "requires", "struct", "var",
];

/// The characters at which WGSL ends a `//` comment.
const LINE_BREAKS: [char; 6] = ['\n', '\x0b', '\x0c', '\u{85}', '\u{2028}', '\u{2029}'];

/// A word, a mark or a comment, and the byte at which it starts.
#[derive(Clone, Copy)]
pub struct Token<'t> {
    pub at: usize,
    pub text: &'t str,
}

/// A declaration or directive at the top level.
pub struct Declaration<'t> {
    pub keyword: &'t str,
    /// Its name is empty if it has none.
    pub name: Token<'t>,
    /// From its first attribute to its last mark.
    pub tokens: Vec<Token<'t>>,
}

impl Declaration<'_> {
    pub fn start(&self) -> usize {
        self.tokens[0].at
    }

    pub fn end(&self) -> usize {
        self.tokens[self.tokens.len() - 1].at + 1
    }
}

#[derive(Default)]
pub struct Outline<'t> {
    pub declarations: Vec<Declaration<'t>>,
    /// The comments, and an empty text for each blank line.
    pub notes: Vec<Token<'t>>,
}

impl<'t> Outline<'t> {
    pub fn of(text: &'t str) -> Result<Outline<'t>, Mistake> {
        let (mut outline, mut tokens, mut depth, mut at) = (Outline::default(), Vec::new(), 0, 0);
        while let Some(first) = text[at..].chars().next() {
            let token = Token {
                at,
                text: &text[at..at + token_length(&text[at..], first)],
            };
            at += token.text.len();
            if token.text.starts_with("//") || token.text.starts_with("/*") {
                outline.notes.push(token);
            } else if !first.is_whitespace() {
                check_origin(token, &tokens, &text[at..])?;
                tokens.push(token);
                depth += i32::from(first == '{') - i32::from(first == '}');
                if depth <= 0 && matches!(first, ';' | '}') {
                    outline.add(std::mem::take(&mut tokens));
                }
            } else if token.text.matches('\n').count() > 1 {
                let (at, text) = (at - 1, "");
                outline.notes.push(Token { at, text });
            }
        }
        Ok(outline)
    }

    fn add(&mut self, tokens: Vec<Token<'t>>) {
        let is_keyword = |&k: &usize| {
            KEYWORDS.contains(&tokens[k].text) && (k == 0 || tokens[k - 1].text != "@")
        };
        let Some(keyword) = (0..tokens.len() - 1).find(is_keyword) else {
            return;
        };
        let mut rest = tokens[keyword + 1..].iter().copied();
        let name = match (tokens[keyword].text, tokens[keyword + 1].text) {
            ("const_assert" | "diagnostic" | "enable" | "requires", _) => None,
            ("var", "<") => rest.skip_while(|token| token.text != ">").nth(1),
            _ => rest.next(),
        };
        let Token { at, text } = tokens[keyword];
        self.declarations.push(Declaration {
            keyword: text,
            name: name.unwrap_or(Token { at, text: "" }),
            tokens,
        });
    }

    pub fn find(&self, name: &str) -> Option<&Declaration<'t>> {
        self.declarations.iter().find(|it| it.name.text == name)
    }
}

fn token_length(text: &str, first: char) -> usize {
    let is_letter = |it: char| match it.is_ascii() {
        true => it.is_ascii_alphanumeric() || it == '_',
        false => !it.is_whitespace() && !matches!(it, '\u{200e}' | '\u{200f}' | '\u{fffd}'),
    };
    let end = match first {
        '/' if text.starts_with("//") => text.find(LINE_BREAKS),
        '/' if text.starts_with("/*") => end_of_comment(text.as_bytes()),
        _ if first.is_whitespace() => text.find(|it: char| !it.is_whitespace()),
        _ if is_letter(first) => text.find(|it| !is_letter(it)),
        _ => Some(first.len_utf8()),
    };
    end.unwrap_or(text.len())
}

fn end_of_comment(bytes: &[u8]) -> Option<usize> {
    let (mut at, mut depth) = (0, 0);
    loop {
        match bytes.get(at..at + 2)? {
            b"/*" => (at, depth) = (at + 2, depth + 1),
            b"*/" if depth == 1 => return Some(at + 2),
            b"*/" => (at, depth) = (at + 2, depth - 1),
            _ => at += 1,
        }
    }
}

/// Refuses a token that comes from another tool or encoding, for which naga would name no cause.
/// `before` are the earlier tokens of its declaration.
fn check_origin(token: Token, before: &[Token], after: &str) -> Result<(), Mistake> {
    const REMEDY: &str = "import the WGSL that the tool puts out";
    let word = after.split(|it: char| !it.is_alphanumeric() && it != '_');
    let word = word.into_iter().next().unwrap_or_default();
    let message = match token.text {
        "#" => format!(
            "`#{word}` is not WGSL, but for a preprocessor such as Bevy's naga_oil; {REMEDY}"
        ),
        "import" if before.is_empty() => format!("`import` is not WGSL, but WESL; {REMEDY}"),
        "@" if word == "if" => format!("`@if` is not WGSL, but WESL; {REMEDY}"),
        "$" | "`" => format!("this is not WGSL, but a part of a template; {REMEDY}"),
        "\u{fffd}" => {
            "these bytes are no character of UTF-8 or UTF-16; save the file as UTF-8".into()
        }
        _ => return Ok(()),
    };
    Err(Mistake::new(token.at, message))
}
