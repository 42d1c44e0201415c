//! Every text that has been read, each with a range of positions of its own.

use std::path::{Path, PathBuf};
use std::sync::Mutex;

use ferroshade_syntax::ast::Span;

use super::{leak, locked};

/// The positions below this are those in a macro's own tokens.
const FIRST_POSITION: u32 = 1 << 26;

static FILES: Mutex<Vec<&'static File>> = Mutex::new(Vec::new());
static UNLISTED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// The text of a file, or of a macro's expansion.
pub struct File {
    pub path: PathBuf,
    pub text: &'static str,
    /// The position of its first byte.
    pub start: u32,
    /// How many positions it has.
    length: u32,
    origin: Origin,
}

/// Where a text is from.
#[derive(Clone, Copy)]
enum Origin {
    Disk,
    /// It is the expansion of the call at this position.
    Call(u32),
    /// It has no text of its own in the file, and all of it is on this line.
    Line(usize),
}

impl File {
    fn add(path: PathBuf, text: &'static str, length: u32, origin: Origin) -> &'static File {
        let mut files = locked(&FILES);
        let start = files
            .last()
            .map_or(FIRST_POSITION, |last| last.start + last.length + 1);
        files.push_mut(leak(File {
            path,
            text,
            start,
            length,
            origin,
        }))
    }

    pub(super) fn new(path: PathBuf, text: &'static str, call: Option<u32>) -> &'static File {
        File::add(
            path,
            text,
            text.len() as u32,
            call.map_or(Origin::Disk, Origin::Call),
        )
    }

    /// Reserves `length` positions for code of which no more is known than the line that it starts on.
    pub fn reserve(path: &str, line: usize, length: u32) -> &'static File {
        File::add(path.into(), "", length, Origin::Line(line))
    }

    /// The position of `part`, which is a part of its text.
    pub fn position_of(&self, part: &str) -> u32 {
        self.start + (part.as_ptr().addr() - self.text.as_ptr().addr()) as u32
    }

    pub fn is_expansion(&self) -> bool {
        matches!(self.origin, Origin::Call(_))
    }

    /// The position of a character. Lines count from one, and columns from zero.
    pub(super) fn position_at(&self, line: usize, column: usize) -> Option<u32> {
        let line = self.text.split('\n').nth(line.checked_sub(1)?)?;
        Some(self.position_of(line) + line.char_indices().nth(column)?.0 as u32)
    }
}

/// Whether `span` is in a file, rather than in a macro's own tokens or a library.
pub fn is_in_file(span: Span) -> bool {
    span.first >= FIRST_POSITION
}

/// `file:line` for a span that [is in a file](is_in_file).
pub fn describe(span: Span) -> String {
    locate(span).map_or_else(String::new, |(line, _)| line)
}

/// The same, and the column, which counts from one.
pub fn locate(span: Span) -> Option<(String, usize)> {
    let file = *locked(&FILES)
        .iter()
        .rfind(|file| file.start <= span.first)?;
    let (line, column) = match file.origin {
        Origin::Call(first) => return locate(Span::at(first)),
        Origin::Line(line) => (line, 0),
        Origin::Disk => {
            let end = file
                .text
                .floor_char_boundary((span.first - file.start) as usize);
            let (before, last) = file.text[..end].rsplit_once('\n').unzip();
            let line = before.map_or(1, |before| before.matches('\n').count() + 2);
            (line, last.unwrap_or(&file.text[..end]).chars().count())
        }
    };
    let here = std::env::current_dir().unwrap_or_default();
    let path = file.path.strip_prefix(here).unwrap_or(&file.path);
    Some((format!("{}:{line}", path.display()), column + 1))
}

/// Notes a file that was read although rustc did not read it, so that Cargo does not watch it.
pub(super) fn note_unlisted(path: &Path) {
    locked(&UNLISTED).push(path.into());
}

/// The files that have been noted since the last call.
pub fn unlisted_files() -> Vec<PathBuf> {
    std::mem::take(&mut locked(&UNLISTED))
}
