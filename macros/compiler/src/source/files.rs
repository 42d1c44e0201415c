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
    /// The line that all of it is on, if it has no text of its own in the file.
    line: Option<usize>,
    /// The position of the call that it is the expansion of.
    call: Option<u32>,
}

impl File {
    fn add(mut file: File) -> &'static File {
        let mut files = locked(&FILES);
        file.start = files
            .last()
            .map_or(FIRST_POSITION, |last| last.start + last.length + 1);
        files.push_mut(leak(file))
    }

    pub(super) fn new(path: PathBuf, text: &'static str, call: Option<u32>) -> &'static File {
        let (start, length, line) = (0, text.len() as u32, None);
        File::add(File {
            path,
            text,
            start,
            length,
            line,
            call,
        })
    }

    /// Reserves `length` positions for code of which no more is known than the line that it starts on.
    pub fn reserve(path: &str, line: usize, length: u32) -> &'static File {
        let (path, text, start, line, call) = (path.into(), "", 0, Some(line), None);
        File::add(File {
            path,
            text,
            start,
            length,
            line,
            call,
        })
    }

    /// The position of `part`, which is a part of its text.
    pub fn position_of(&self, part: &str) -> u32 {
        self.start + (part.as_ptr().addr() - self.text.as_ptr().addr()) as u32
    }

    pub fn is_expansion(&self) -> bool {
        self.call.is_some()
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
    let file = locked(&FILES)
        .iter()
        .copied()
        .rfind(|file| file.start <= span.first);
    let Some(file) = file else {
        return String::new();
    };
    if let Some(first) = file.call {
        return describe(Span::at(first));
    }
    let before = file.text.bytes().take((span.first - file.start) as usize);
    let line = (file.line).unwrap_or_else(|| 1 + before.filter(|&byte| byte == b'\n').count());
    let here = std::env::current_dir().unwrap_or_default();
    let path = file.path.strip_prefix(here).unwrap_or(&file.path);
    format!("{}:{line}", path.display())
}

/// Notes a file that was read although rustc did not read it, so that Cargo does not watch it.
pub(super) fn note_unlisted(path: &Path) {
    locked(&UNLISTED).push(path.into());
}

/// The files that have been noted since the last call.
pub fn unlisted_files() -> Vec<PathBuf> {
    std::mem::take(&mut locked(&UNLISTED))
}
