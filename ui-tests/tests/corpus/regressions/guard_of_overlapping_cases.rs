//! A guard runs once for each case of an or-pattern that matches, until it holds.

#[ferroshade_ui_tests::differential]
mod subject {
    fn count(calls: &mut u32, wanted: u32) -> bool {
        *calls += 1;
        *calls == wanted
    }

    pub fn case(a: u32, b: u32) -> u32 {
        let mut calls = 0;
        let arm = match (a % 2, a % 3) {
            (0, _) | (_, 0 | 1) if count(&mut calls, b % 4) => 1,
            _ => 2,
        };
        arm * 10 + calls
    }
}
