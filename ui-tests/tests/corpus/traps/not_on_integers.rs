//! `!` is bitwise on integers and logical on bools.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    pub fn case(a: u32, b: u32) -> u32 {
        let cleared = a & !b;
        let signed = !(b as i32);
        let negative = signed < 0;
        if !negative {
            return !cleared;
        }
        cleared ^ !0xff
    }
}
