//! Reads the rules under `grammar/`. The README beside that folder describes their notation.

use super::types::Ty;
use std::sync::{Arc, LazyLock};

/// One way to write a value of some type, or a statement.
pub struct Rule {
    pub weight: u32,
    /// May be used where the size has run out.
    pub is_leaf: bool,
    /// May be used in a constant.
    pub is_const: bool,
    /// Only some programs use it.
    pub is_rare: bool,
    pub result: Ty,
    pub template: String,
    /// Leads from a node to the one that this rule is drawn and filled in with.
    pub key: u64,
}

impl Rule {
    /// `head` is a weight and its letters.
    pub fn new(head: &str, result: Ty, template: &str) -> Arc<Rule> {
        let weight = head.trim_end_matches(['c', 'l', 'r']).parse();
        Arc::new(Rule {
            weight: weight.unwrap_or_else(|_| panic!("a malformed weight: {head} {template}")),
            is_leaf: head.contains('l'),
            is_const: head.contains('c'),
            is_rare: head.contains('r'),
            result,
            template: template.to_owned(),
            key: super::node::key(template),
        })
    }
}

pub static RULES: LazyLock<Vec<Arc<Rule>>> = LazyLock::new(|| {
    let files = [
        include_str!("../../grammar/any_type.txt"),
        include_str!("../../grammar/closures.txt"),
        include_str!("../../grammar/widths.txt"),
        include_str!("../../grammar/containers.txt"),
        include_str!("../../grammar/corners.txt"),
        include_str!("../../grammar/iterators.txt"),
        include_str!("../../grammar/references.txt"),
        include_str!("../../grammar/resources.txt"),
        include_str!("../../grammar/scalars.txt"),
        include_str!("../../grammar/statements.txt"),
    ];
    let lines = files.into_iter().flat_map(str::lines);
    lines
        .filter(|line| !line.is_empty() && !line.starts_with('#'))
        .map(|line| parse(line).unwrap_or_else(|| panic!("a malformed rule: {line}")))
        .collect()
});

fn parse(line: &str) -> Option<Arc<Rule>> {
    let (head, rest) = line.split_once(' ')?;
    let (result, template) = rest.trim_start().split_once(' ')?;
    Some(Rule::new(head, Ty::parse(result), template.trim()))
}
