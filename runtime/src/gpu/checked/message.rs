//! Makes text of the records of one line or panic.
//!
//! | Kind of token | Its parts | What follows it |
//! |---|---|---|
//! | `stdout`, `stderr`, `dump`, `write`, `panic` | Texts, with the options of a hole between | Each hole: its counts, its contents and an end |

//! | `fail` | Texts | Nothing. The numbers in its head go between them |
//! | `text` | The text | |
//! | `number` | Its type and the trait that shows it | Its lowest word is the value; the others came before |
//! | `pad`, `quote` | | A `str`, and an end |
//! | `struct`, `tuple`, `list`, `set` | The name | A `field` with its contents for each, perhaps `rest`, and an end |

use std::fmt::{self, Debug, Formatter};

use super::number::Options;
use crate::entry::declared::Tokens;

const WORD: u32 = 0;
const END: u32 = 1;
const BYTE: u32 = 2;
const FIRST_TOKEN: u32 = 3;

#[derive(Clone, Copy)]
pub(super) struct Record {
    pub token: u32,
    pub value: u32,
}

pub(super) struct Message {
    pub kind: &'static str,
    pub location: &'static str,
    pub text: String,
    /// Whether the log had room for all of it.
    pub is_whole: bool,
}

struct Reader<'r> {
    tokens: Tokens,
    records: &'r [Record],
    is_whole: bool,
}

impl Message {
    pub fn read(tokens: Tokens, token: u32, numbers: [u32; 3], records: &[Record]) -> Option<Self> {
        let mut reader = Reader {
            tokens,
            records,
            is_whole: true,
        };
        let (kind, location, parts) = reader.token(token)?;

        let text = match kind {
            "fail" => {
                let numbers = [String::new()]
                    .into_iter()
                    .chain(numbers.map(|it| it.to_string()));
                numbers
                    .zip(parts)
                    .map(|(number, text)| number + text)
                    .collect()
            }

            "dump" => format!("[{location}]{}", reader.format(parts)),
            _ => reader.format(parts),
        };
        Some(Self {
            kind,
            location,
            text,
            is_whole: reader.is_whole,
        })
    }
}

impl Reader<'_> {
    fn token(&self, token: u32) -> Option<(&'static str, &'static str, &'static [&'static str])> {
        match self.tokens.get(token.checked_sub(FIRST_TOKEN)? as usize)? {
            [kind, location, parts @ ..] => Some((kind, location, parts)),
            _ => None,
        }
    }

    /// Past the last record, everything ends.
    fn next(&mut self) -> Record {
        let next = self.records.split_off_first().copied();
        self.is_whole &= next.is_some();
        next.unwrap_or(Record {
            token: END,
            value: 0,
        })
    }

    fn format(&mut self, parts: &[&str]) -> String {
        let mut text = parts[0].to_owned();
        for [options, after] in parts[1..].as_chunks().0 {
            let options = Options::parse(options, || self.next().value as usize);
            text += &self.contents(&options).0;
            text += after;
        }
        text
    }

    /// The text up to an end, a `field` or a `rest`, and that token unless it is an end.
    fn contents(
        &mut self,
        options: &Options<'_>,
    ) -> (String, Option<(&'static str, &'static str)>) {
        let (mut text, mut upper) = (Vec::new(), 0u128);
        let stop = loop {
            let Record { token, value } = self.next();
            let piece = match (token, self.token(token)) {
                (WORD, _) => {
                    upper = (upper | u128::from(value)) << 32;
                    continue;
                }
                (BYTE, _) => {
                    text.push(value as u8);
                    continue;
                }
                (_, Some((kind @ ("field" | "rest"), _, [name]))) => break Some((kind, *name)),
                (_, Some(("text", _, [text]))) => (*text).to_owned(),
                (_, Some(("write", _, parts))) => self.format(parts),
                (_, Some(("number", _, [ty, style]))) => {
                    options.scalar(ty, style, std::mem::take(&mut upper) | u128::from(value))
                }
                (_, Some(("pad", ..))) => options.text(&self.contents(options).0),
                (_, Some(("quote", ..))) => format!("{:?}", self.contents(options).0),
                (_, Some((kind, _, [name]))) => self.compound(kind, name, options),
                _ => break None,
            };
            text.extend(piece.bytes());
        };
        (String::from_utf8_lossy(&text).into(), stop)
    }

    fn compound(&mut self, kind: &str, name: &str, options: &Options<'_>) -> String {
        let (mut fields, mut is_whole, mut next) = (Vec::new(), true, self.contents(options).1);
        while let Some((token, name)) = next {
            let (text, stop) = self.contents(options);
            is_whole &= token == "field";
            fields.extend(is_whole.then_some((name, Verbatim(text))));
            next = stop;
        }
        let compound = fmt::from_fn(|f| {
            macro_rules! finish {
                ($builder:expr, |$each:ident, $field:pat_param| $add:expr) => {{
                    let mut $each = $builder;
                    fields.iter().for_each(|$field| _ = $add);
                    if is_whole {
                        $each.finish()
                    } else {
                        $each.finish_non_exhaustive()
                    }
                }};
            }
            match kind {
                "struct" => finish!(f.debug_struct(name), |it, (name, value)| it
                    .field(name, value)),
                "tuple" => finish!(f.debug_tuple(name), |it, (_, value)| it.field(value)),
                "set" => finish!(f.debug_set(), |it, (_, value)| it.entry(value)),
                _ => finish!(f.debug_list(), |it, (_, value)| it.entry(value)),
            }
        });
        match options.has('#') {
            true => format!("{compound:#?}"),
            false => format!("{compound:?}"),
        }
    }
}

/// A field that has been formatted.
struct Verbatim(String);

impl Debug for Verbatim {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}
