//! Reads the rules under `grammar/`. The README beside that folder describes their notation.

use super::types::Ty;
use std::sync::LazyLock;

/// One way to write a value of some type, or a statement.
#[derive(Clone)]
pub struct Rule {
    pub weight: u32,
    /// May be used where the size has run out.
    pub is_leaf: bool,
    /// May be used in a constant.
    pub is_const: bool,
    pub result: Ty,
    pub template: String,
}

pub static RULES: LazyLock<Vec<Rule>> = LazyLock::new(|| {
    let files = [
        include_str!("../../grammar/any_type.txt"),
        include_str!("../../grammar/closures.txt"),
        include_str!("../../grammar/containers.txt"),
        include_str!("../../grammar/iterators.txt"),
        include_str!("../../grammar/references.txt"),
        include_str!("../../grammar/scalars.txt"),
        include_str!("../../grammar/statements.txt"),
    ];
    let lines = files.into_iter().flat_map(str::lines);
    lines
        .filter(|line| !line.is_empty() && !line.starts_with('#'))
        .map(|line| parse(line).unwrap_or_else(|| panic!("a malformed rule: {line}")))
        .collect()
});

fn parse(line: &str) -> Option<Rule> {
    let (head, rest) = line.split_once(' ')?;
    let (result, template) = rest.trim_start().split_once(' ')?;
    Some(Rule {
        weight: head.trim_end_matches(['c', 'l']).parse().ok()?,
        is_leaf: head.contains('l'),
        is_const: head.contains('c'),
        result: Ty::parse(result),
        template: template.trim().to_owned(),
    })
}
