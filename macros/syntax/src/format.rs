//! Format strings, as `format_args!` reads them. rustc reports those that are malformed.

use crate::name::{Name, intern};

/// A format string. It has one more text than holes, and they take turns.
#[derive(Clone, Debug, PartialEq)]
pub struct Format {
    /// What stands around the holes.
    pub texts: Vec<String>,
    /// The `{}`s.
    pub holes: Vec<Hole>,
}

/// One `{}`.
#[derive(Clone, Debug, PartialEq)]
pub struct Hole {
    /// What it shows.
    pub value: Argument,
    /// The trait of `core::fmt` that shows it.
    pub style: Name,
    /// What pads it to its width.
    pub fill: char,
    /// One of `<^>`, if it has one.
    pub align: Option<char>,
    /// Those of `+#0` that it has, and the `x` or `X` of `{:x?}`.
    pub flags: String,
    /// Its width and its precision.
    pub counts: [Option<Count>; 2],
}

/// A value that a format names.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Argument {
    /// The argument at this position.
    Position(usize),
    /// The argument of this name, or else the variable.
    Named(Name),
}

/// A width or a precision.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Count {
    /// It is written out.
    Fixed(u32),
    /// It is a `usize` among the arguments.
    From(Argument),
}

impl Format {
    /// Reads `text`.
    pub fn parse(mut text: &str) -> Format {
        let (mut texts, mut holes, mut next) = (vec![String::new()], Vec::new(), 0);
        while let Some(first) = take(&mut text, |_| true) {
            let is_doubled = "{}".contains(first) && take(&mut text, |it| it == first).is_some();
            if first == '{' && !is_doubled {
                holes.push(Hole::parse(&mut text, &mut next));
                texts.push(String::new());
            } else if let Some(last) = texts.last_mut() {
                last.push(first);
            }
        }
        Format { texts, holes }
    }

    /// The format that shows `text` as it is.
    pub fn escaped(text: &str) -> String {
        text.replace('{', "{{").replace('}', "}}")
    }

    /// The arguments that are a width or a precision.
    pub fn counts(&self) -> impl Iterator<Item = Argument> {
        let counts = self.holes.iter().flat_map(|hole| hole.counts);
        counts.filter_map(|count| match count? {
            Count::From(argument) => Some(argument),
            Count::Fixed(_) => None,
        })
    }
}

impl Hole {
    /// Reads up to the end of the hole. `next` is the argument that one with no name takes.
    fn parse(text: &mut &str, next: &mut usize) -> Hole {
        let mut unnamed = || {
            *next += 1;
            Argument::Position(*next - 1)
        };
        let named = argument(text);
        *text = text.trim_start();
        let has_options = take(text, |it| it == ':').is_some();
        let is_align = |it| "<^>".contains(it);
        let has_fill = has_options && text.chars().nth(1).is_some_and(is_align);
        let fill = take(text, |_| has_fill).unwrap_or(' ');
        let align = take(text, is_align);
        let mut flags = String::new();
        for flag in "+-#0".chars() {
            let is_width = text.starts_with("0$");
            flags.extend(take(text, |it| it == flag && !is_width));
        }
        let width = count(text);
        let precision = take(text, |it| it == '.').and_then(|_| match take(text, |it| it == '*') {
            Some(_) => Some(Count::From(unnamed())),
            None => count(text),
        });
        let (style, rest) = text.split_once('}').unwrap_or((text, ""));
        *text = rest;
        flags.extend(style.trim().strip_suffix('?'));
        Hole {
            value: named.unwrap_or_else(unnamed),
            style: match style.trim() {
                "" => "Display",
                "b" => "Binary",
                "e" => "LowerExp",
                "E" => "UpperExp",
                "o" => "Octal",
                "p" => "Pointer",
                "x" => "LowerHex",
                "X" => "UpperHex",
                _ => "Debug",
            },
            fill,
            align,
            flags,
            counts: [width, precision],
        }
    }
}

/// Takes the first character of `text`, if it `is_wanted`.
fn take(text: &mut &str, is_wanted: impl Fn(char) -> bool) -> Option<char> {
    let first = text.chars().next().filter(|&it| is_wanted(it))?;
    *text = &text[first.len_utf8()..];
    Some(first)
}

fn argument(text: &mut &str) -> Option<Argument> {
    let is_number = text.starts_with(|it: char| it.is_ascii_digit());
    let rest = text.trim_start_matches(|it: char| match is_number {
        true => it.is_ascii_digit(),
        false => it.is_alphanumeric() || it == '_',
    });
    let word = std::mem::replace(text, rest);
    match &word[..word.len() - rest.len()] {
        "" => None,
        word => Some(
            word.parse()
                .map_or(Argument::Named(intern(word)), Argument::Position),
        ),
    }
}

fn count(text: &mut &str) -> Option<Count> {
    let mut rest = *text;
    let count = match (argument(&mut rest)?, take(&mut rest, |it| it == '$')) {
        (argument, Some(_)) => Count::From(argument),
        (Argument::Position(number), None) => Count::Fixed(number as u32),
        (Argument::Named(_), None) => return None,
    };
    *text = rest;
    Some(count)
}

#[test]
fn finds_widths_and_precisions() {
    use Argument::{Named, Position};
    let counts = |text| Vec::from_iter(Format::parse(text).counts());
    assert_eq!(counts("{} {{:a$}} {:?} {x:>5x} {}>"), []);
    assert_eq!(
        counts("{:width$} {0:>01$.p$}"),
        [Named("width"), Position(1), Named("p")]
    );
    assert_eq!(counts("{} {x} {:.*} {:.*} {:0$}"), [1, 3, 0].map(Position));
}
