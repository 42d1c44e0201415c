//! A loop keeps its exit and its body when the iterator's own loop never repeats.

#![allow(clippy::unnecessary_filter_map)]

#[ferroshade_ui_tests::differential]
mod subject {
    pub fn always_none(a: u32, b: u32) -> u32 {
        let mut total = b % 100;
        for n in (a % 3..2).filter_map(|_| None::<Option<u32>>).flatten() {
            total += n;
        }
        total + 7
    }

    pub fn always_some(a: u32, b: u32) -> u32 {
        let mut total = 0;
        for n in ((a % 3) as i32..=(b % 4) as i32).filter_map(|n| Some([n, 5])) {
            total = total * 10 + n[0] + n[1];
        }
        total as u32
    }
}
