//! Identifiers that are fine in Rust only: a double underscore, raw keywords, and non-ASCII names.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    fn größe(r#type: u32) -> u32 {
        r#type % 13
    }

    pub fn case(a: u32, b: u32) -> u32 {
        let __x = größe(a);
        let r#loop = größe(b);
        let año = __x * 100 + r#loop;
        let _ = año + 1;
        año
    }
}
