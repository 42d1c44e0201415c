//! Generated macros and calls, each of which must expand as it does under rustc.
//!
//! Each case is one line, and its rules expand to `compile_error!`. So one run of rustc shows every
//! expansion, and also which cases are invalid. Set `FERROSHADE_MACRO_CASES` for a longer run.

use std::process::Command;

use fastrand::Rng;

use super::*;

#[rustfmt::skip]
const TOKENS: &[&str] = &[
    "a", "b", "r#a", "_", "let", "pub", "const", "self", "1", "\"s\"", "true", "'l", ",", ";", "=>", "=",
    ">", ">>", ">=", "<", "<-", "-", "->", "+", "+=", "|", "||", "&", "&&", ".", "..", "..=", ":", "::",
    "!", "#", "?", "@", "*", "()", "[a]", "{}",
];

/// Each kind of fragment, with what it can take. A backquote separates the samples.
#[rustfmt::skip]
const SAMPLES: &[(&str, &str)] = &[
    ("ident", "a`b`r#a`let`self`true"),
    ("lifetime", "'l`'static`'_"),
    ("literal", "1`-1`1.5`\"s\"`false`'c'"),
    ("tt", "a`>>=`'l`(a b)`..=`<-`::"),
    ("block", "{}`{ let a = 1; a }"),
    ("vis", "`pub`pub(crate)`pub(in a)"),
    ("path", "a`a::b`a<b, a>`::a::<b>`a<b<a>>`Fn(a) -> b"),
    ("meta", "a`a::b(1, 2)`a = 1 + 1`a[b]"),
    ("ty", "a`a<b<a>>`&'l mut [a]`(a, b)`fn(a) -> b`<a as b>::a`dyn a + b`_`!`a!()`impl a<b = a>"),
    ("pat", "a`_`-1`1 | 2`| a`a @ 1..=2`&&a`a::b { a, .. }`[a, ..]`ref mut a`..`..=1`(a)`a(b)"),
    ("pat_param", "a`_`1`&a`a(b | a)`1.."),
    ("expr", "a`1`-1`_`a + b * 2`|a, b| a`a::<a, b>(1)`a as b<a, b>`if a { 1 } else { 2 }`a { b: 1 }`..`\
        const { 1 }`{}`'l: loop {}`&mut a`a.0.1`a!()`a = b`return`a < b`<a>::b`a.b().a()?[1].b + 1 - 2 * 3"),
    ("expr_2021", "a`1 + 1`(_)"),
    ("stmt", "a`let a = 1`let a: b<a, b>`let a = b else {}`struct a;`fn a() {}`if a {}`a!()`a! {}`a += 1"),
    ("item", "struct a;`pub(crate) fn a<a, b>() {}`#[a] const a: b = { 1 };`a! {}`a!();`use a::{b};`impl a for b {}"),
];

enum Part {
    Token(&'static str),
    /// A position in [`SAMPLES`], and the number in the variable's name.
    Variable(usize, u32),
    Group(Vec<Part>),
    Repeat(Vec<Part>, &'static str, char),
}

struct Generator {
    random: Rng,
    variables: u32,
}

impl Generator {
    fn pick<T: Copy>(&mut self, list: &[T]) -> T {
        list[self.random.usize(..list.len())]
    }

    fn pattern(&mut self, depth: u32) -> Vec<Part> {
        let mut parts = Vec::new();
        for _ in 0..self.random.u32(1..3) {
            match self.random.u32(..if depth < 2 { 10 } else { 7 }) {
                0..2 => parts.push(Part::Token(self.pick(TOKENS))),
                2..7 => {
                    self.variables += 1;
                    let kind = self.random.usize(..SAMPLES.len());
                    parts.push(Part::Variable(kind, self.variables));
                    if self.random.u32(..4) > 0 {
                        parts.push(Part::Token(self.pick(&[",", ",", "=>", ";", ">"])));
                    }
                }
                7 => parts.push(Part::Group(self.pattern(depth + 1))),
                _ => {
                    let (inner, operator) = (self.pattern(depth + 1), self.pick(&['*', '+', '?']));
                    let separators = ["", "", ",", ";", "=>", "&&", "a"];
                    let separator = if operator == '?' {
                        ""
                    } else {
                        self.pick(&separators)
                    };
                    parts.push(Part::Repeat(inner, separator, operator));
                }
            }
        }
        parts
    }

    /// An input that mostly fits `pattern`. Some of its fragments go into `passed` instead, for
    /// another macro to pass on.
    fn input(&mut self, pattern: &[Part], passed: &mut Vec<(&str, &str)>) -> String {
        let mut text = String::new();
        for part in pattern {
            let piece = match *part {
                _ if self.random.u32(..25) == 0 => self.pick(TOKENS).into(),
                Part::Token(token) => token.into(),
                Part::Variable(kind, _) => {
                    let is_other = self.random.u32(..4) == 0;
                    let (kind, samples) = if is_other {
                        self.pick(SAMPLES)
                    } else {
                        SAMPLES[kind]
                    };
                    let sample = self.pick(&Vec::from_iter(samples.split('`')));
                    match self.random.u32(..3) {
                        0 => {
                            passed.push((kind, sample));
                            format!("$p{}", passed.len() - 1)
                        }
                        _ => sample.into(),
                    }
                }
                Part::Group(ref inner) => format!("[{}]", self.input(inner, passed)),
                Part::Repeat(ref inner, separator, operator) => {
                    let rounds = 0..self.random.u32(..if operator == '?' { 2 } else { 4 });
                    Vec::from_iter(rounds.map(|_| self.input(inner, passed))).join(separator)
                }
            };
            text = format!("{text} {piece} ");
        }
        text
    }
}

/// `parts` as a pattern, or as a body that shows what each variable took.
fn written(parts: &[Part], is_body: bool) -> String {
    let each = parts.iter().map(|part| match (part, is_body) {
        (Part::Token(token), false) => token.to_string(),
        (Part::Token(_), true) => String::new(),
        (Part::Variable(kind, number), false) => format!("$v{number}:{}", SAMPLES[*kind].0),
        (Part::Variable(_, number), true) => format!("[{number}: $v{number}]"),
        (Part::Group(inner), _) => format!("[{}]", written(inner, is_body)),
        (Part::Repeat(inner, ..), true) if !written(inner, true).contains('$') => String::new(),
        (Part::Repeat(inner, separator, operator), _) => {
            format!("$({}) {separator} {operator}", written(inner, is_body))
        }
    });
    Vec::from_iter(each).join(" ")
}

/// A macro, and an outer one with its input that gives the first its own.
struct Case {
    rules: Vec<(String, String)>,
    outer: (String, String),
    input: String,
}

impl Case {
    fn new(seed: u64) -> Case {
        let mut generator = Generator {
            random: Rng::with_seed(seed),
            variables: 0,
        };
        let count = generator.random.usize(1..4);
        let patterns = Vec::from_iter((0..count).map(|_| generator.pattern(0)));
        let mut passed = Vec::new();
        let fitting = &patterns[generator.random.usize(..count)];
        let arguments = generator.input(fitting, &mut passed);
        let rule = |(number, parts): (usize, &Vec<Part>)| {
            (
                written(parts, false),
                format!("rule {number} {}", written(parts, true)),
            )
        };
        let mut rules = Vec::from_iter(patterns.iter().enumerate().map(rule));
        rules.push(("$($t:tt)*".into(), "none $([$t])*".into()));
        let variables = passed.iter().enumerate();
        let pattern = variables.map(|(number, (kind, _))| format!("[$p{number}:{kind},]"));
        Case {
            rules,
            outer: (pattern.collect(), arguments),
            input: passed
                .iter()
                .map(|(_, sample)| format!("[{sample},]"))
                .collect(),
        }
    }

    /// The rules, with each body put through `finish`.
    fn rules(&self, finish: fn(&str) -> String) -> String {
        let each = self.rules.iter();
        each.map(|(pattern, body)| format!("({pattern}) => {{ {} }};", finish(body)))
            .collect()
    }

    fn for_rustc(&self, number: usize) -> String {
        let rules =
            self.rules(|body| format!("compile_error!(concat!(\"gave \", stringify!({body})));"));
        let ((pattern, arguments), input) = (&self.outer, &self.input);
        format!(
            "mod case{number} {{ macro_rules! inner {{ {rules} }} macro_rules! outer {{ ({pattern}) => {{ inner! {{ {arguments} }} }} }} outer! {{ {input} }} }}\n"
        )
    }

    fn expansion(&self, edition: u32) -> Result<String, Failure> {
        let (tokens, mut contexts) = (|text: &str| text.parse().unwrap(), Contexts::default());
        let outer = tokens(&format!("({}) => {{ {} }}", self.outer.0, self.outer.1));
        let arguments =
            Macro::new(1, edition, "crate", outer).expand(&tokens(&self.input), &mut contexts)?;
        let inner = Macro::new(2, edition, "crate", tokens(&self.rules(str::to_owned)));
        Ok(plain(inner.expand(&arguments, &mut contexts)?))
    }
}

fn plain(tokens: TokenStream) -> String {
    let each = opening::flattened(tokens)
        .into_iter()
        .map(|token| match &token {
            TokenTree::Group(group) => {
                let empty = Group::new(group.delimiter(), TokenStream::new()).to_string();
                format!(
                    "{}{}{}",
                    &empty[..1],
                    plain(group.stream()),
                    &empty[empty.len() - 1..]
                )
            }
            _ => token::text(&[token]),
        });
    each.collect()
}

/// What rustc says of each line of `source`, without white space.
fn messages(source: &str, edition: u32) -> Map<usize, Vec<String>> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("cases.rs"), source).unwrap();
    let output = Command::new("rustc")
        .args([
            "cases.rs",
            "--crate-type=lib",
            "--emit=metadata",
            "--error-format=short",
        ])
        .args(["--cap-lints=allow", "--edition", &edition.to_string()])
        .current_dir(folder.path())
        .output()
        .unwrap();
    let mut messages: Map<usize, Vec<String>> = Map::default();
    for message in format!("\n{}", String::from_utf8_lossy(&output.stderr)).split("\ncases.rs:") {
        let Some((Ok(line), text)) = message
            .split_once(':')
            .map(|(line, text)| (line.parse(), text))
        else {
            continue;
        };
        let text = text.split("\nerror: aborting").next().unwrap();
        messages
            .entry(line)
            .or_default()
            .push(text.split_whitespace().collect());
    }
    messages
}

#[test]
fn generated_macros_expand_as_under_rustc() {
    let count = std::env::var("FERROSHADE_MACRO_CASES").map_or(500, |count| count.parse().unwrap());
    let mut differences = Vec::new();
    for edition in [2018, 2024] {
        let cases = Vec::from_iter((0..count).map(|seed| Case::new(seed << 16 | edition as u64)));
        let lines = Vec::from_iter(
            cases
                .iter()
                .enumerate()
                .map(|(at, case)| case.for_rustc(at)),
        );
        let (messages, mut matched) = (messages(&lines.concat(), edition), 0);
        for (position, case) in cases.iter().enumerate() {
            let ours = case.expansion(edition);
            if let [only] = &messages[&(position + 1)][..]
                && let Some((_, expected)) = only.split_once("error:gave")
            {
                matched += u64::from(expected.starts_with("rule"));
                if ours.as_deref() != Ok(expected) {
                    let line = &lines[position];
                    differences.push(format!("{edition} {line}rustc: {expected}\nours: {ours:?}"));
                }
            }
        }
        assert!(matched > count / 8, "only {matched} cases match a rule");
    }
    assert!(differences.is_empty(), "{}", differences.join("\n\n"));
}
