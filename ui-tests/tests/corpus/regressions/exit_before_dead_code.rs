//! A loop keeps its exit when the iterator's own loop turns out never to repeat.

#![allow(clippy::unnecessary_filter_map)]

#[ferroshade_ui_tests::differential]
mod subject {
    pub fn case(a: u32, b: u32) -> u32 {
        let mut total = b % 100;
        for n in (a % 3..2).filter_map(|_| None::<Option<u32>>).flatten() {
            total += n;
        }
        total + 7
    }
}
