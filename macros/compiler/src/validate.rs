//! Has `check` judge the WGSL, and puts what it finds in terms of the user's Rust.

use std::ops::Range;

use ferroshade_syntax::ast::Span;
use ferroshade_syntax::name::{Map, Name};

use crate::error::Error;
use crate::{check, wgsl};

/// The facts about `emitted`, or its errors. `wrappers` names the functions that were inlined at
/// each call, and `whole` stands in for text that has no span of its own.
pub fn validate(
    emitted: &wgsl::Emitted,
    wrappers: &Map<Span, Name>,
    whole: Span,
) -> Result<check::Facts, Vec<Error>> {
    let error = |problem: check::Problem| {
        let mut labels: Vec<(Span, String)> = problem
            .labels
            .into_iter()
            .map(|(range, text)| (emitted.span_of(&range).unwrap_or(whole), text))
            .collect();
        labels.dedup();
        Error {
            labels,
            left_to_rustc: problem.is_internal,
        }
    };
    check::validate(&emitted.text, &Names { emitted, wrappers })
        .map_err(|problems| problems.into_iter().map(error).collect())
}

struct Names<'n> {
    emitted: &'n wgsl::Emitted,
    wrappers: &'n Map<Span, Name>,
}

impl check::RustNames for Names<'_> {
    fn variable(&self, name: &str) -> Option<&str> {
        let mut known = self.emitted.rust_names.iter();
        Some(known.find(|known| known.0 == name)?.1)
    }

    fn function(&self, call: Range<usize>) -> Option<&str> {
        self.wrappers.get(&self.emitted.span_of(&call)?).copied()
    }
}
