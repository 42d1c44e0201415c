//! A name in a pattern is a constant or a variant wherever rustc finds one.

#[ferroshade_ui_tests::differential]
#[allow(clippy::single_element_loop)]
mod subject {
    /// `None` in an or-pattern of a plain `let` is the variant, not a new variable.
    pub fn none_in_a_let(a: u32, b: u32) -> u32 {
        let ((None, x) | (Some(x), _)) = (a.checked_sub(1), b);
        x
    }

    const MAGIC: &[u32] = &[1, 2];

    /// A constant slice is a pattern.
    pub fn constant_slice(a: u32, b: u32) -> u32 {
        match &[a, b][..] {
            MAGIC => 1,
            _ => 2,
        }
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

    const SEVEN: &u32 = &7;
    const PAIR: &Option<(u32, u32)> = &Some((0, 1));

    pub fn constant_references(a: u32, b: u32) -> u32 {
        let found = matches!(&a, self::SEVEN) as u32;
        match &Some((a, b)) {
            PAIR => 2,
            None => 4,
            _ => found,
        }
    }
}
