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
    /// Whether it is within `extent`, or has no place.
    pub fn is_within(&self, extent: Span) -> bool {
        let span = self.labels[0].0;
        span.is_none() || extent.is_none() || extent.contains(span)
    }

    /// For valid Rust that a shader cannot be made of.
    pub fn refusal(span: Span, message: String) -> Error {
        Error {
            labels: vec![(span, message)],
            left_to_rustc: false,
        }
    }

    /// For what looks like invalid Rust.
    pub fn doubt(span: Span, message: String) -> Error {
        Error {
            labels: vec![(span, message)],
            left_to_rustc: true,
        }
    }
}

/// Collects errors, so that one build reports every independent mistake. Those in code that no
/// shader reaches are left out in the end.
#[derive(Default)]
pub struct Errors {
    pub list: Vec<Error>,
    /// Where code is refused whatever it is used for.
    pub general: Vec<Span>,
}

impl Errors {
    /// Reports valid Rust that a shader cannot be made of.
    pub fn refuse(&mut self, span: Span, message: impl Into<String>) {
        self.general.push(span);
        self.add(Error::refusal(span, message.into()));
    }

    /// Reports what looks like invalid Rust.
    pub fn doubt(&mut self, span: Span, message: impl Into<String>) {
        self.add(Error::doubt(span, message.into()));
    }

    /// Takes out the errors after the first `kept` that are within `extent`, or have no place.
    pub fn take_within(&mut self, kept: usize, extent: Span) -> Vec<Error> {
        let is_within = |error: &mut Error| error.is_within(extent);
        self.list.extract_if(kept.., is_within).collect()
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
