//! Reads and edits the WGSL that the compiler wrote, to fit it to one device.
//!
//! That text is regular enough to need no parser. It declares one thing on a line, has comments only
//! on lines of their own within functions, names textures and samplers only by their globals, and never
//! hides a global behind a local.

use std::borrow::Cow;
use std::ops::Range;

/// The group and the index of a binding.
pub(super) type Place = (u32, u32);

/// A texture or sampler of a shader.
pub(super) struct Handle<'a> {
    pub place: Place,
    pub name: &'a str,
    pub ty: &'a str,
}

/// The textures and samplers that `text` declares.
pub(super) fn handles(text: &str) -> impl Iterator<Item = Handle<'_>> {
    text.lines().filter_map(|line| {
        let (group, rest) = line.strip_prefix("@group(")?.split_once(") @binding(")?;
        let (index, rest) = rest.split_once(") var ")?;
        let (name, ty) = rest.strip_suffix(';')?.split_once(": ")?;
        let place = (group.parse().ok()?, index.parse().ok()?);
        Some(Handle { place, name, ty })
    })
}

/// The attributes that bind a global at `place`.
pub(super) fn bound_at((group, index): Place) -> String {
    format!("@group({group}) @binding({index})")
}

/// Those attributes in `text`, which has them only if the shader uses the binding.
pub(super) fn declaration(text: &str, place: Place) -> Option<Range<usize>> {
    let attributes = bound_at(place);
    let start = text.find(&format!("{attributes} var"))?;
    Some(start..start + attributes.len())
}

/// Whether `text` calls a function such as `atomicAdd`.
pub(super) fn has_atomic_calls(text: &str) -> bool {
    let mut rests = text.split("atomic").skip(1);
    rests.any(|rest| rest.starts_with(|c: char| c.is_ascii_uppercase()))
}

/// Whether `text` assigns to the buffer at `place`, or passes it to an atomic function.
pub(super) fn may_change(text: &str, place: Place) -> bool {
    let name = declaration(text, place).and_then(|attributes| {
        let (before, _) = text[attributes.end..].split_once(':')?;
        before.rsplit(' ').next()
    });
    let words = std::iter::successors(next_word(text, 0), |word| next_word(text, word.end));
    words
        .filter(|word| name == Some(&text[word.clone()]))
        .any(|word| {
            let (before, after) = (&text[..word.start], &text[word.end..]);
            let starts_statement = before.trim_end_matches(' ').ends_with(['\n', ';']);
            starts_statement && !after.starts_with(':')
                || before.ends_with('&') && !before.ends_with("arrayLength(&")
        })
}

/// `text` with `edits` made, whose ranges count from `start` and do not overlap.
pub(super) fn edited(
    text: &str,
    start: usize,
    mut edits: Vec<(Range<usize>, String)>,
) -> Cow<'_, str> {
    let mut text = Cow::Borrowed(text);
    edits.sort_by_key(|(range, _)| (range.start, range.end));
    for (range, new) in edits.into_iter().rev() {
        text.to_mut()
            .replace_range(start + range.start..start + range.end, &new);
    }
    text
}

/// A name that nothing in `text` starts with.
pub(super) fn fresh(text: &str, stem: &str) -> String {
    let mut name = stem.to_owned();
    while text.contains(&name) {
        name.push('x');
    }
    name
}

/// The first name, keyword or number from `start` on.
fn next_word(text: &str, start: usize) -> Option<Range<usize>> {
    let is_part = |c: char| c == '_' || c.is_ascii_alphanumeric() || !c.is_ascii();
    let start = start + text[start..].find(is_part)?;
    let len = text[start..].find(|c| !is_part(c));
    Some(start..len.map_or(text.len(), |len| start + len))
}

/// The arguments in the parentheses that open at `open`, and where those end.
fn arguments(text: &str, open: usize) -> (Vec<&str>, usize) {
    let (mut found, mut start, mut depth, mut templates) = (Vec::new(), open + 1, 0, 0);
    for (at, byte) in text.bytes().enumerate().skip(open) {
        match byte {
            b'(' | b'[' => depth += 1,
            b')' | b']' => depth -= 1,
            // An operator has a space before it, or is the second half of a shift.
            b'<' if !text[..at].ends_with([' ', '<']) => templates += 1,
            b'>' if templates > 0 => templates -= 1,
            _ => {}
        }
        if depth == 0 || byte == b',' && depth == 1 && templates == 0 {
            found.push(text[start..at].trim());
            start = at + 1;
        }
        if depth == 0 {
            break;
        }
    }
    (found, start)
}

/// `text` with `new` wherever an expression names the global `name`.
pub(super) fn replace_global(text: &str, name: &str, new: &str) -> String {
    let (mut out, mut copied, mut at) = (String::new(), 0, 0);
    while let Some(word) = next_word(text, at) {
        let (before, after) = (&text[..word.start], &text[word.end..]);
        at = word.end;
        let is_directive = before.is_empty() || before.ends_with('\n');
        if (before.ends_with('@') || is_directive) && after.starts_with('(') {
            at = arguments(text, word.end).1;
        } else if text[word.clone()] == *name
            && !before.ends_with(['.', '@'])
            && !before.ends_with("\nenable ")
            && before != "enable "
            && !after.starts_with(':')
        {
            out.extend([&text[copied..word.start], new]);
            copied = word.end;
        }
    }
    out + &text[copied..]
}

/// `text` with each call of a texture function replaced by what `edit` makes of its name and its
/// arguments, the innermost first.
pub(super) fn edit_texture_calls(
    text: &str,
    edit: &mut dyn FnMut(&str, Vec<String>) -> String,
) -> String {
    let (mut out, mut copied, mut at) = (String::new(), 0, 0);
    while let Some(word) = next_word(text, at) {
        let (before, function) = (&text[..word.start], &text[word.clone()]);
        at = word.end;
        if function.starts_with("texture")
            && text[at..].starts_with('(')
            && !before.ends_with("fn ")
        {
            let (found, end) = arguments(text, at);
            let found = found.iter().map(|inner| edit_texture_calls(inner, edit));
            let found = found.collect();
            out.extend([&text[copied..word.start], &edit(function, found)]);
            (copied, at) = (end, end);
        }
    }
    out + &text[copied..]
}

pub(super) fn call(function: &str, arguments: &[String]) -> String {
    format!("{function}({})", arguments.join(", "))
}

/// `text` with a plain texture for each external one.
pub(super) fn without_external_textures(text: &str) -> String {
    let external = handles(text).filter(|handle| handle.ty == "texture_external");
    let names: Vec<&str> = external.map(|handle| handle.name).collect();
    let edited = edit_texture_calls(text, &mut |function, mut arguments| {
        if function == "textureLoad" && names.contains(&&*arguments[0]) {
            arguments.push("0".to_owned());
        }
        call(function, &arguments)
    });
    edited.replace(": texture_external;", ": texture_2d<f32>;")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_expressions_name_a_global() {
        let text = "struct S {\n    position: f32,\n}\n\
            fn f(@builtin(position) p: vec4f) { g(position.position, positions, -position); }";
        let expected = "struct S {\n    position: f32,\n}\n\
            fn f(@builtin(position) p: vec4f) { g(load().position, positions, -load()); }";
        assert_eq!(replace_global(text, "position", "load()"), expected);
    }

    #[test]
    fn arguments_end_at_their_own_commas() {
        let text = "textureA(t, array<vec2<bool>, 2>(a, b)[i], x << y, f(a < b, textureB(u)) > c);";
        let mut edit = |name: &str, found: Vec<String>| format!("{name}{{{}}}", found.join("|"));
        assert_eq!(
            edit_texture_calls(text, &mut edit),
            "textureA{t|array<vec2<bool>, 2>(a, b)[i]|x << y|f(a < b, textureB{u}) > c};"
        );
    }
}
