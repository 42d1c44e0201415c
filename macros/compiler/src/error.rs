//! The mistakes that one compilation finds.

use ferroshade_syntax::ast::Span;

/// One mistake.
#[derive(Clone, PartialEq)]
pub struct Error {
    /// Where it is and what is wrong, then the places that explain it.
    pub labels: Vec<(Span, String)>,
    /// The code is most likely not valid Rust, which rustc will say better. Ours is shown only if
    /// rustc finds nothing.
    pub left_to_rustc: bool,
}

impl Error {
    /// A fault of the compiler's own.
    pub fn internal(message: String) -> Error {
        Error {
            labels: vec![(Span::NONE, message)],
            left_to_rustc: false,
        }
    }
}

/// Collects errors, so that one build reports every independent mistake.
#[derive(Default)]
pub struct Errors {
    pub list: Vec<Error>,
    /// The spans after this many are those of other units, which report their own code.
    pub own_spans: Option<u32>,
}

impl Errors {
    /// Reports valid Rust that a shader cannot be made of.
    pub fn refuse(&mut self, span: Span, message: impl Into<String>) {
        self.add(Error {
            labels: vec![(span, message.into())],
            left_to_rustc: self.own_spans.is_some_and(|own| span.first > own),
        });
    }

    /// The same for a mistake that is mended in one place, however many others show it.
    pub fn refuse_once(&mut self, span: Span, message: String) {
        if self.list.iter().all(|known| known.labels[0].1 != message) {
            self.refuse(span, message);
        }
    }

    /// Reports what looks like invalid Rust.
    pub fn doubt(&mut self, span: Span, message: impl Into<String>) {
        self.add(Error {
            labels: vec![(span, message.into())],
            left_to_rustc: true,
        });
    }

    /// Adds `error` unless it is there already, as happens with code that is used twice.
    pub fn add(&mut self, error: Error) {
        // All the code around the place that passes a limit tends to pass it too.
        let message = &error.labels[0].1;
        let is_same_limit =
            |known: &Error| known.labels[0].1 == *message && message.contains("the limit");
        if !self
            .list
            .iter()
            .any(|known| *known == error || is_same_limit(known))
        {
            self.list.push(error);
        }
    }
}

/// The message for a function that calls itself.
pub fn recursion(name: &str) -> String {
    format!(
        "`{name}` ends up calling itself, and a GPU has no call stack; write it as a loop, with an array as the stack if it needs one"
    )
}
