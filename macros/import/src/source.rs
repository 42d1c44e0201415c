//! A file's text, in whichever encoding it was saved, and places in it.

/// How many characters of a long line are shown on each side of a mistake.
const CONTEXT: usize = 80;

/// A WGSL file.
pub struct Source {
    path: String,
    /// Its text, with `\n` at the end of each line, and U+FFFD for bytes that stand for nothing.
    pub text: String,
}

impl Source {
    /// The file that holds `bytes`, and that errors call `path`.
    pub fn new(path: &str, bytes: &[u8]) -> Source {
        let text = decode(bytes).replace("\r\n", "\n").replace('\r', "\n");
        Source {
            path: path.into(),
            text: text.trim_start_matches('\u{feff}').into(),
        }
    }

    /// `message` about the byte `at` of the text, with the file, line and column, and that line.
    pub fn report(&self, at: usize, message: &str) -> String {
        let (before, after) = self.text.split_at(self.text.floor_char_boundary(at));
        let line = 1 + before.matches('\n').count();
        let before = before.rsplit('\n').next().unwrap_or_default();
        let column = 1 + before.chars().count();
        let shown = |it: char| if it.is_control() { ' ' } else { it };
        let skipped = column.saturating_sub(CONTEXT);
        let before = String::from_iter(before.trim_start().chars().map(shown));
        let before = String::from_iter(before.chars().skip(skipped));
        let after = after.chars().take_while(|&it| it != '\n').take(CONTEXT);
        let after = String::from_iter(after.map(shown));
        let (first, rest) = message.split_at(message.find('\n').unwrap_or(message.len()));
        let (path, gap) = (&self.path, " ".repeat(before.chars().count()));
        format!("{path}:{line}:{column}: {first}\n    {before}{after}\n    {gap}^{rest}")
    }
}

/// UTF-16 and UTF-32 show by their byte-order mark, or by the zeros of a first character that is ASCII.
fn decode(bytes: &[u8]) -> String {
    let (width, is_little) = match bytes {
        [0xff, 0xfe, 0, 0, ..] | [1..=255, 0, 0, 0, ..] => (4, true),
        [0, 0, 0xfe, 0xff, ..] | [0, 0, 0, 1..=255, ..] => (4, false),
        [0xff, 0xfe, ..] | [1..=255, 0, ..] => (2, true),
        [0xfe, 0xff, ..] | [0, 1..=255, ..] => (2, false),
        _ => return String::from_utf8_lossy(bytes).into_owned(),
    };
    let append = |unit: u32, &byte: &u8| unit << 8 | u32::from(byte);
    let units = bytes.chunks(width).map(|unit| match is_little {
        _ if unit.len() < width => char::REPLACEMENT_CHARACTER.into(),
        true => unit.iter().rev().fold(0, append),
        false => unit.iter().fold(0, append),
    });
    match width {
        2 => String::from_utf16_lossy(&Vec::from_iter(units.map(|unit| unit as u16))),
        _ => units
            .map(|unit| char::from_u32(unit).unwrap_or(char::REPLACEMENT_CHARACTER))
            .collect(),
    }
}
