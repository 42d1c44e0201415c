//! Tint's limits on nesting, measured on the text so that naga never recurses into too much.

use super::Problem;
use super::ir::span;

/// Tint's limit, both on statements inside one another and on open brackets.
const MAX_DEPTH: usize = 127;

pub fn check(wgsl: &str) -> Result<(), Problem> {
    let bytes = wgsl.as_bytes();
    // For each open brace: the depth of the statement that it belongs to, and of the block itself.
    let mut blocks: Vec<(usize, usize)> = Vec::new();
    // The depth of the statement that the latest closing brace ended, which an `else` continues.
    let mut previous = 0;
    let mut brackets = 0;
    let mut start = 0;
    // A plain loop over bytes, because this runs unoptimised on every build.
    let mut at = 0;
    while at < bytes.len() {
        let mut depth = 0;
        let mut ends_statement = false;
        match bytes[at] {
            b'(' | b'[' => {
                brackets += 1;
                depth = blocks.len() + brackets;
            }
            b')' | b']' => brackets = usize::saturating_sub(brackets, 1),
            b';' if brackets == 0 => {
                depth = blocks.last().map_or(0, |block| block.1) + 1;
                ends_statement = true;
            }
            b'{' => {
                let around = blocks.last().map_or(0, |block| block.1);
                let opened = open(wgsl[start..at].trim_start(), around, previous);
                blocks.push(opened);
                depth = opened.1;
                ends_statement = true;
            }
            b'}' => {
                previous = blocks.pop().map_or(0, |block| block.0);
                ends_statement = true;
            }
            _ => {}
        }
        if depth > MAX_DEPTH {
            let start = at - wgsl[start..at].trim_start().len();
            let message = format!(
                "this code is nested too deeply for browsers, whose limit is {MAX_DEPTH} levels \
                 (an `if` or a loop takes two, a `match` three)"
            );
            return Err(Problem::new(span(start, at + 1), message)
                .help("move the inner part into a function of its own"));
        }
        at += 1;
        if ends_statement {
            start = at;
        }
    }
    Ok(())
}

/// The depths of a statement that starts with `header`, and of its block.
fn open(header: &str, around: usize, previous: usize) -> (usize, usize) {
    let mut words = header.split(|c: char| !c.is_alphanumeric() && c != '_');
    let statement = match words.next().unwrap_or_default() {
        "else" if words.next() == Some("if") => previous + 1,
        "else" => previous,
        "if" | "for" | "while" | "loop" | "case" | "default" => around + 1,
        _ => around,
    };
    (statement, statement + 1)
}
