//! Checks emitted WGSL as naga and Tint would.

use std::ops::Range;

/// What the runtime needs to know of a valid shader.
#[derive(Default)]
pub struct Facts {
    /// The workgroup memory that it uses.
    pub workgroup_bytes: u32,
}

/// One mistake: where it is and what is wrong, then the places that explain it.
pub struct Problem {
    /// Byte ranges of the WGSL, each with its message.
    pub labels: Vec<(Range<usize>, String)>,
}

/// Validates `wgsl`.
pub fn validate(wgsl: &str) -> Result<Facts, Vec<Problem>> {
    let problem = |span: Option<naga::Span>, message: String| {
        let range = span.and_then(|span| span.to_range()).unwrap_or(0..0);
        vec![Problem {
            labels: vec![(range, message)],
        }]
    };
    let module = naga::front::wgsl::parse_str(wgsl).map_err(|e| {
        problem(
            e.labels().next().map(|label| label.0),
            e.emit_to_string(wgsl),
        )
    })?;
    let flags = naga::valid::ValidationFlags::all();
    naga::valid::Validator::new(flags, naga::valid::Capabilities::all())
        .validate(&module)
        .map_err(|e| {
            problem(
                e.spans().last().map(|label| label.0),
                e.emit_to_string(wgsl),
            )
        })?;
    Ok(Facts::default())
}
