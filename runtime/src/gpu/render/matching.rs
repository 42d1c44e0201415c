//! Checks, while rustc compiles a pipeline, that its two stages fit together.
//!
//! Stages fit by structure, as in WGSL, so the check compares constants and not types. All of it is
//! `const fn`, which is why it loops with `while`.

use crate::entry::declared::{Compiled, Interface};
use crate::reflect::{Binding, Group};

/// Panics, which in a constant is a compile error, unless the fragment stage can follow the vertex
/// stage.
pub(super) const fn assert_stages_match(
    (vertex, outputs): (&Interface, &Compiled),
    (fragment, inputs): (&Interface, &Compiled),
) {
    let (vs, fs) = (vertex.name, fragment.name);
    let mut groups = fragment.groups;
    while let [group, rest @ ..] = groups {
        if let Some(other) = group_numbered(vertex.groups, group.number)
            && group.path.is_some()
            && other.path.is_some()
            && !same_group(group, other)
        {
            let mut digits = [0; 10];
            let number = decimal(group.number, &mut digits);
            #[rustfmt::skip]
            fail(&[
                "`", vs, "` and `", fs, "` give group ", number, " different contents; share one \
                `#[bind_group]` struct between them, or give one of the two another number",
            ]);
        }
        groups = rest;
    }
    // A stage that failed to compile has its own error already.
    if outputs.wgsl.is_empty() {
        return;
    }
    let mut varyings = inputs.varyings;
    while let [input, rest @ ..] = varyings {
        assert_passed(vs, outputs.varyings, fs, input);
        varyings = rest;
    }
}

type Varying = (&'static str, u32, &'static str);

const fn assert_passed(vs: &str, mut outputs: &[Varying], fs: &str, input: &Varying) {
    let (name, location, wanted) = *input;
    let mut digits = [0; 10];
    let number = decimal(location, &mut digits);
    let (mut passed, mut elsewhere) = (None, false);
    while let [output, rest @ ..] = outputs {
        if output.1 == location {
            passed = Some(output);
        } else {
            elsewhere |= equal(output.0, name);
        }
        outputs = rest;
    }
    let remedy = "; use one struct for the result of the one and the parameter of the other";
    #[rustfmt::skip]
    match passed {
        None => fail(&[
            "`", fs, "` takes `", name, "` at location ", number, ", but `", vs,
            "` passes nothing there", remedy,
        ]),
        // A field of the same name at another location means that the order was mixed up.
        Some(&(other, _, given)) if !equal(given, wanted) || elsewhere && !equal(other, name) => {
            fail(&[
                "`", fs, "` takes `", name, ": ", wanted, "` at location ", number, ", but `", vs,
                "` passes `", other, ": ", given, "` there", remedy,
            ])
        }
        Some(_) => {}
    };
}

const fn group_numbered(mut groups: &[Group], number: u32) -> Option<&Group> {
    while let [group, rest @ ..] = groups {
        if group.number == number {
            return Some(group);
        }
        groups = rest;
    }
    None
}

pub(in crate::gpu) const fn same_group(a: &Group, b: &Group) -> bool {
    match (a.path, b.path) {
        (Some(x), Some(y)) if !equal(x, y) => return false,
        (Some(_), None) | (None, Some(_)) => return false,
        _ => {}
    }
    let (mut a, mut b) = (a.bindings, b.bindings);
    while let ([x, a_rest @ ..], [y, b_rest @ ..]) = (a, b) {
        if !same_binding(x, y) {
            return false;
        }
        (a, b) = (a_rest, b_rest);
    }
    a.is_empty() && b.is_empty()
}

const fn same_binding(a: &Binding, b: &Binding) -> bool {
    a.index == b.index
        && equal(a.name, b.name)
        && equal(a.type_name, b.type_name)
        && a.kind() as u8 == b.kind() as u8
        && a.is_writable() == b.is_writable()
}

const fn equal(a: &str, b: &str) -> bool {
    let (mut a, mut b) = (a.as_bytes(), b.as_bytes());
    while let ([x, a_rest @ ..], [y, b_rest @ ..]) = (a, b) {
        if *x != *y {
            return false;
        }
        (a, b) = (a_rest, b_rest);
    }
    a.is_empty() && b.is_empty()
}

const fn decimal(mut number: u32, digits: &mut [u8; 10]) -> &str {
    let mut start = digits.len();
    while number > 0 || start == digits.len() {
        start -= 1;
        digits[start] = b'0' + (number % 10) as u8;
        number /= 10;
    }
    text(digits.split_at(start).1)
}

const fn text(bytes: &[u8]) -> &str {
    match str::from_utf8(bytes) {
        Ok(text) => text,
        Err(_) => "",
    }
}

/// Panics with the joined `parts`; a constant cannot format.
#[track_caller]
const fn fail(mut parts: &[&str]) {
    let mut message = [0; 1024];
    let mut len = 0;
    while let [part, rest @ ..] = parts {
        if let Some((room, _)) = message.split_at_mut(len).1.split_at_mut_checked(part.len()) {
            room.copy_from_slice(part.as_bytes());
            len += part.len();
        }
        parts = rest;
    }
    panic!("{}", text(message.split_at(len).0));
}
