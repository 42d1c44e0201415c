//! Turns what wgpu's validation reports into a sentence.

/// The names of some flags, from their `iter_names`.
pub(super) fn flag_names<T>(flags: impl Iterator<Item = (&'static str, T)>) -> String {
    let names: Vec<_> = flags.map(|(name, _)| format!("`{name}`")).collect();
    match names[..] {
        [] => "none".to_owned(),
        _ => names.join(" and "),
    }
}

/// `report` is a heading, the calls that were being made, and causes, each on a line of its own.
pub(super) fn sentence(report: &str) -> String {
    let lines = report.lines().map(str::trim);
    let lines: Vec<_> = lines
        .filter(|line| !matches!(*line, "" | "Validation Error" | "Caused by:"))
        .collect();
    // The last line says what is wrong, however it starts.
    let is_cause = |&(at, line): &(usize, &str)| !line.starts_with("In ") || at + 1 == lines.len();
    let causes = lines.iter().copied().enumerate().filter(is_cause);
    let causes: Vec<_> = causes.map(|(_, line)| line).collect();
    if let Some(conflict) = causes.iter().find_map(|cause| conflict(cause)) {
        return conflict;
    }
    let plain = causes
        .iter()
        .map(|cause| without_dumps(cause.trim_end_matches('.')));
    plain.collect::<Vec<_>>().join(": ")
}

/// The one misuse that only wgpu can see, since it spans the draws of a pass.
fn conflict(cause: &str) -> Option<String> {
    let (subject, usages) = cause.split_once("with conflicting usages")?;
    let label = subject.split_once('\'')?.1.rsplit_once('\'')?.0;
    let kind = if subject.contains("use Buffer") {
        "buffer"
    } else {
        "texture"
    };
    let roles = [
        ("COLOR_TARGET", "drawn to"),
        ("DEPTH_WRITE", "the depth that is written"),
        ("DEPTH_STENCIL_WRITE", "the depth that is written"),
        ("STORAGE_READ_WRITE", "writable storage"),
        ("STORAGE_WRITE_ONLY", "writable storage"),
        ("STORAGE_READ_ONLY", "read-only storage"),
        ("RESOURCE", "sampled"),
        ("UNIFORM", "a uniform"),
        ("VERTEX", "vertices"),
        ("INDEX", "indices"),
        ("INDIRECT", "indirect arguments"),
    ];
    let roles = roles.iter().filter(|role| usages.contains(role.0));
    let roles: Vec<_> = roles.map(|role| role.1).collect();
    Some(format!(
        "the {kind} `{label}` has conflicting usages in one dispatch or render pass ({}); what is \
         written there can have no other use, so use a second {kind} or a second pass",
        roles.join(", and ")
    ))
}

/// `text` with `Name(A | B)` as `A | B`, and `Name { a: 1 }` as `Name (a 1)`.
fn without_dumps(text: &str) -> String {
    let mut out = text.to_owned();
    for wrapper in [
        "Usages(",
        "Uses(",
        "Flags(",
        "Features(",
        "Stages(",
        "Aspects(",
        "Some(",
    ] {
        while let Some(at) = out.find(wrapper)
            && let Some(len) = out[at..].find(')')
        {
            let name = out[..at]
                .chars()
                .rev()
                .take_while(char::is_ascii_alphanumeric)
                .count();
            let inner = out[at + wrapper.len()..at + len].to_owned();
            out.replace_range(at - name..=at + len, &inner);
        }
    }
    while let Some(open) = out.rfind("{ ")
        && let Some(len) = out[open..].find(" }").filter(|&len| len >= 2)
    {
        let fields = out[open + 2..open + len]
            .replace(": ", " ")
            .replace('_', " ");
        out.replace_range(open..open + len + 2, &format!("({fields})"));
    }
    out
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_report_becomes_one_line_without_dumps() {
        let report = "Validation Error\n\nCaused by:\n  In Device::create_bind_group, label = 'x'\n    \
            Binding 0 is wrong.\n      It has TextureUsages(COPY_SRC | COPY_DST) and Float { filterable: true }\n";
        let expected = "Binding 0 is wrong: It has COPY_SRC | COPY_DST and Float (filterable true)";
        assert_eq!(super::sentence(report), expected);
        assert_eq!(
            super::sentence("In a pass\n  In a draw: no pipeline\n"),
            "In a draw: no pipeline"
        );
    }
}
