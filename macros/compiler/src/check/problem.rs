//! One reason to refuse a module.

use std::fmt::Display;
use std::ops::Range;

use naga::Span;

/// One mistake, told in one or more places.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    /// Byte ranges of the WGSL with their messages: first the offence, then its reasons. The
    /// range `0..0` stands for the shader as a whole.
    pub labels: Vec<(Range<usize>, String)>,
    /// No valid Rust should lead here: either rustc refuses the program too, or the fault is ours.
    pub is_internal: bool,
}

impl Problem {
    pub(super) fn new(at: Span, message: impl Into<String>) -> Self {
        Self {
            labels: Vec::new(),
            is_internal: false,
        }
        .and(at, message)
    }

    /// A fault that no Rust program should be able to cause.
    pub(super) fn internal(at: Span, fault: impl Display) -> Self {
        let message = format!("Ferroshade made invalid WGSL of this code: {fault}");
        Self {
            is_internal: true,
            ..Self::new(at, message)
        }
        .help("this is a bug in Ferroshade; please report it with this shader")
    }

    pub(super) fn and(mut self, at: Span, message: impl Into<String>) -> Self {
        self.labels
            .push((at.to_range().unwrap_or_default(), message.into()));
        self
    }

    /// Adds a remedy to the latest label.
    pub(super) fn help(mut self, remedy: &str) -> Self {
        if let Some((_, message)) = self.labels.last_mut() {
            message.push_str("\nhelp: ");
            message.push_str(remedy);
        }
        self
    }
}
