//! A copy is a variable of its own, though a reference to what was copied lives on.

#[ferroshade_ui_tests::differential]
mod subject {
    pub fn promoted(a: u32, b: u32) -> u32 {
        let kept: &[u32; 20];
        let mut copy = {
            let sevens = &[7; 20];
            kept = sevens;
            *sevens
        };
        copy[0] = a;
        kept[0] ^ copy[1] ^ b
    }

    pub fn through_a_closure(a: u32, b: u32) -> u32 {
        let mut kept = &[0; 20];
        let mut copy = {
            let mut fresh = || {
                kept = &[3; 20];
                *kept
            };
            fresh()
        };
        copy[b as usize % 20] = a;
        kept[a as usize % 20] ^ copy[1]
    }
}
