//! `docs/builtins.md` against the table of overloads, the prelude's source and the emitted WGSL.

use std::collections::BTreeMap;

use crate::device::can_run;
use crate::overloads::BATCHES;

const PAGE: &str = include_str!("../../../docs/builtins.md");
const TABLE: &str = include_str!("../../overloads/overloads.tsv");

/// The words in backquotes.
fn code(text: &str) -> impl Iterator<Item = &str> {
    text.split('`').skip(1).step_by(2)
}

/// The Rust names and the number of overloads that the page gives for each WGSL function.
fn listed() -> BTreeMap<&'static str, (Vec<&'static str>, usize)> {
    let (_, index) = PAGE.split_once("## Every function").unwrap();
    let rows = index
        .lines()
        .filter(|line| line.starts_with("| `"))
        .map(|line| {
            let cells: Vec<_> = line.split('|').collect();
            let names =
                code(cells[2]).map(|call| call.trim_start_matches("t.").split('(').next().unwrap());
            (
                code(cells[1]).next().unwrap(),
                (names.collect(), cells[4].trim().parse().unwrap()),
            )
        });
    rows.collect()
}

#[test]
fn every_row_of_the_table_is_in_one_batch() {
    let mut rows: Vec<_> = TABLE
        .lines()
        .skip(1)
        .map(|line| line.split('\t').nth(2).unwrap())
        .collect();
    let mut tested: Vec<_> = BATCHES
        .iter()
        .flat_map(|batch| batch.rows)
        .map(|row| row.label)
        .collect();
    rows.sort_unstable();
    tested.sort_unstable();
    assert_eq!(tested, rows);
}

#[test]
fn the_page_lists_each_function_with_the_names_that_its_rows_are_called_by() {
    let mut tested = BTreeMap::<_, (Vec<_>, usize)>::new();
    for row in BATCHES.iter().flat_map(|batch| batch.rows) {
        let (names, count) = tested.entry(row.rule).or_default();
        *count += 1;
        if !names.contains(&row.rust_name) {
            names.push(row.rust_name);
        }
    }
    assert_eq!(listed(), tested);
}

#[test]
fn the_page_has_the_right_counts() {
    let rows = |batches: &[&crate::model::Batch]| {
        batches.iter().map(|batch| batch.rows.len()).sum::<usize>()
    };
    let runnable: Vec<_> = BATCHES
        .iter()
        .copied()
        .filter(|batch| can_run(batch))
        .collect();
    let page = include_str!("../../../docs/project-tests.md")
        .replace(',', "")
        .replace('\n', " ");
    for claim in [
        format!(
            "{} functions in {} overloads",
            listed().len(),
            rows(BATCHES)
        ),
        format!("{} of them run on lavapipe", rows(&runnable)),
        format!(
            "{} groups of operators and methods",
            rows(crate::methods::BATCHES)
        ),
        format!(
            "{} storage formats",
            crate::formats::BATCHES
                .iter()
                .filter(|batch| batch.rows[0].rule == "textureStore")
                .count()
        ),
    ] {
        assert!(page.contains(&claim), "the page should say: {claim}");
    }
}

#[test]
fn the_compiler_emits_each_function_under_its_own_name() {
    for batch in BATCHES {
        for row in batch.rows.iter().filter(|row| row.rule != "subgroupElect") {
            let called = ["(", "<"]
                .iter()
                .any(|after| batch.wgsl.contains(&format!("{}{after}", row.rule)));
            assert!(called, "no call of {} in\n{}", row.rule, batch.wgsl);
        }
    }
}

#[test]
fn rustdoc_finds_each_function_by_its_wgsl_name() {
    for (wgsl, (names, _)) in listed() {
        let alias = format!("#[doc(alias = \"{wgsl}\")]");
        let found = names == [wgsl]
            || ferroshade_std::SOURCES
                .iter()
                .any(|(_, text)| text.contains(&alias));
        assert!(found, "{alias} is missing");
    }
}
