//! Whether the bytes of one type are those of another.

use crate::Error;
use crate::data::{Layout, Shape};

/// What a byte holds.
#[derive(Clone, Copy, PartialEq)]
enum Byte {
    Number,
    /// Part of the tag of an enum, of which only some values mean anything.
    Tag,
    /// Nothing: an upload may leave anything there, and a shader does not copy it.
    Padding,
}

/// The number of elements of `to` that `bytes` of `from` make. Each comes with its name.
pub(super) fn length(
    (from, from_name): (&Layout, &str),
    (to, to_name): (&Layout, &str),
    bytes: u64,
) -> Result<usize, Error> {
    let refuse = |reason: String| {
        Error::invalid(format!(
            "a buffer of `{from_name}` cannot be cast to `{to_name}`: {reason}"
        ))
    };
    let (head, rest) = (to.size, bytes.checked_sub(to.size as u64));
    let len = match (to.tail_stride.map(|stride| stride as u64), rest) {
        (None, Some(0)) => 1,
        (None, _) => return Err(refuse(format!("it has {bytes} bytes and not {head}"))),
        (Some(stride), Some(rest)) if stride > 0 && rest.is_multiple_of(stride) => rest / stride,
        (Some(stride), _) => {
            let first = if head > 0 {
                format!("{head} and ")
            } else {
                String::new()
            };
            let reason = format!("its {bytes} bytes are not {first}a multiple of {stride}");
            return Err(refuse(reason));
        }
    };
    // Past the heads, both repeat within the product of their strides.
    let [a, b] = [from, to].map(|layout| layout.tail_stride.unwrap_or(0) as u64);
    let end = bytes.min(from.size.max(to.size) as u64 + a * b) as usize;
    let mut at = 0;
    while at < end {
        let ((ours, our_run), (theirs, their_run)) = (byte(from, at), byte(to, at));
        if ours != theirs {
            let (ours, theirs) = (ours.name(), theirs.name());
            return Err(refuse(format!(
                "byte {at} is {ours} in the one and {theirs} in the other; give them fields of the \
                 same sizes"
            )));
        }
        at += our_run.min(their_run);
    }
    Ok(len as usize)
}

/// What the byte `at` of `layout` holds, and for how many bytes from there that is known to be so.
fn byte(layout: &Layout, at: usize) -> (Byte, usize) {
    match layout.shape {
        Shape::Slice(element) => byte(element, at % element.stride().max(1)),
        _ if at >= layout.size && layout.tail_stride.is_none() => (Byte::Padding, 1),
        Shape::Matrix(element, _) | Shape::Array(element, _) => {
            byte(element, at % element.stride())
        }
        Shape::Record(_) if is_enum(layout) && at < 4 => (Byte::Tag, 4 - at),
        Shape::Record(_) => {
            let fields = layout.fields().take_while(|&(offset, _)| offset <= at);
            fields.last().map_or((Byte::Padding, 1), |(offset, field)| {
                byte(field, at - offset)
            })
        }
        _ => (Byte::Number, layout.size - at),
    }
}

/// An enum is larger than any within it, because of its tag.
fn is_enum(layout: &Layout) -> bool {
    layout
        .fields()
        .all(|(_, field)| field.enum_size < layout.enum_size)
}

impl Byte {
    fn name(self) -> &'static str {
        match self {
            Self::Number => "part of a number",
            Self::Tag => "the tag of an enum",
            Self::Padding => "padding",
        }
    }
}
