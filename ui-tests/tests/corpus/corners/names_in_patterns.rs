//! A name in a pattern is a constant or a variant wherever rustc finds one.

#[ferroshade_ui_tests::differential]
mod subject {
    /// `None` in an or-pattern of a plain `let` is the variant, not a new variable.
    pub fn none_in_a_let(a: u32, b: u32) -> u32 {
        let ((None, x) | (Some(x), _)) = (a.checked_sub(1), b);
        x
    }

    fn either(((None, x) | (Some(x), _)): (Option<u32>, u32)) -> u32 {
        x
    }

    pub fn none_in_a_parameter(a: u32, b: u32) -> u32 {
        let mut total = either((a.checked_sub(2), b));
        for (None, x) | (Some(x), _) in [(b.checked_sub(3), a)] {
            total ^= x >> 1;
        }
        total
    }
}
