//! The hygiene of the macros that wrote the shader, which rustc keeps in the spans of its names.
//!
//! A procedural macro can tell that two spans have different contexts, but not whether that keeps
//! two variables apart: it does for `macro_rules!`, and mostly not for another procedural macro. So
//! where one name comes in two contexts, rustc is asked, as it is about `cfg`.

use proc_macro2::Span;

use crate::name::{Map, Name};

/// The contexts of the variables and labels that one conversion meets.
#[derive(Default)]
pub struct OuterContexts {
    /// rustc's number for each and a span that has it, in the order in which they were met.
    met: Vec<(u32, Span)>,
    /// The position in `met` of the context in which each name was first met.
    first: Map<Name, usize>,
    is_mixed: bool,
}

/// rustc's number for the context of `span`, which is zero for what no macro wrote.
pub(super) fn context_of(span: Span) -> u32 {
    let text = format!("{span:?}");
    let number = text
        .strip_prefix('#')
        .and_then(|text| text.split(' ').next());
    number.and_then(|number| number.parse().ok()).unwrap_or(0)
}

impl OuterContexts {
    /// Notes that `name` is written at `span`, in `context`, and gives the position of that context.
    pub(super) fn position(&mut self, name: Name, context: u32, span: Span) -> usize {
        let known = self.met.iter().position(|met| met.0 == context);
        let position = known.unwrap_or_else(|| {
            self.met.push((context, span));
            self.met.len() - 1
        });
        self.is_mixed |= *self.first.entry(name).or_insert(position) != position;
        position
    }

    /// A span of each context, if it matters which of them are the same to a variable.
    pub fn in_question(&self) -> Option<Vec<Span>> {
        let spans = self.met.iter().map(|met| met.1);
        self.is_mixed.then(|| spans.collect())
    }
}
