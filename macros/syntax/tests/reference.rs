//! `docs/reference.md` against the tables of attributes and built-in values.

use std::collections::BTreeSet;

use ferroshade_syntax::marks;
use ferroshade_syntax::vocabulary::{BuiltinValue, Stage};

const PAGE: &str = include_str!("../../../docs/reference.md");

#[test]
fn each_attribute_has_a_row() {
    let rows = PAGE.lines().filter_map(|line| line.strip_prefix("| `#["));
    let listed: BTreeSet<&str> = rows
        .filter_map(|row| row.split(['(', ']']).next())
        .collect();
    assert_eq!(listed, marks::NAMES.iter().copied().collect());
}

#[test]
fn each_built_in_value_has_a_row_with_its_type_and_stages() {
    let (_, table) = PAGE.split_once("## Built-in values").unwrap();
    let cells = |row: &str| {
        let cells = row.split('|').skip(1).take(5);
        Vec::from_iter(cells.map(|cell| cell.trim().trim_matches('`').to_owned()))
    };
    let rows = table.lines().filter(|line| line.starts_with("| `"));
    let stages = |stages: &[Stage]| Vec::from_iter(stages.iter().map(|it| it.name())).join(", ");
    let expected = BuiltinValue::ALL.iter().map(|value| {
        let facts = value.facts();
        let (inputs, outputs) = (stages(facts.input_of), stages(facts.output_of));
        let row = [
            value.name(),
            facts.ty.name(),
            &inputs,
            &outputs,
            facts.extension.unwrap_or(""),
        ];
        row.map(str::to_owned).to_vec()
    });
    assert_eq!(BTreeSet::from_iter(rows.map(cells)), expected.collect());
}
