//! Names that clash: with each other, with the macros of `std`, and with the prelude.

use ferroshade_ui_tests::differential;

mod first {
    use ferroshade::shader;

    #[shader]
    struct Secret(u32);

    #[shader]
    fn helper(x: u32) -> Secret {
        Secret(x % 10)
    }

    #[shader]
    pub fn value(x: u32) -> u32 {
        helper(x).0
    }
}

mod second {
    use ferroshade::shader;

    #[shader]
    struct Secret(bool, u32);

    #[shader]
    fn helper(x: u32) -> Secret {
        Secret(x > 9, x % 7)
    }

    #[shader]
    pub fn value(x: u32) -> u32 {
        u32::from(helper(x).0) + helper(x).1
    }

    #[shader]
    pub fn shifted(x: u32) -> u32 {
        value(x) << 4
    }
}

/// Its `shifted` has the same tokens as that of `second`, and another meaning.
mod third {
    use super::first::value;

    #[ferroshade::shader]
    pub fn shifted(x: u32) -> u32 {
        value(x) << 4
    }
}

#[differential]
mod private_items {
    use super::{first, second, third};

    fn helper(x: u32) -> u32 {
        x % 3
    }

    pub fn of_one_name(a: u32, b: u32) -> [u32; 5] {
        [
            first::value(a),
            second::value(a),
            second::shifted(b),
            third::shifted(b),
            helper(b),
        ]
    }
}

mod like_macros {
    use ferroshade::shader;

    #[shader]
    pub fn line(x: u32) -> u32 {
        x % 80
    }

    #[shader]
    pub fn vec(x: u32) -> u32 {
        line(x) + 1
    }

    #[shader]
    pub fn file(x: u32) -> u32 {
        vec(x) * line(x / 2)
    }

    #[test]
    fn host_code_reaches_the_macros() {
        assert_eq!(vec![vec(1); 2], [2, 2]);
    }
}

#[differential]
mod std_macros {
    use super::like_macros::{file, line, vec};

    pub fn as_function_names(a: u32, b: u32) -> [u32; 3] {
        [line(a), vec(b), file(a ^ b)]
    }
}

mod like_the_prelude {
    use ferroshade::prelude::*;

    /// Hides the prelude's `step`, which gives 0 or 1.
    #[shader]
    fn step(edge: f32, x: f32) -> f32 {
        edge * 2.0 + x
    }

    #[shader]
    pub fn both(x: f32, y: f32) -> [f32; 3] {
        [step(x, y), ferroshade::prelude::step(x, y), saturate(x)]
    }
}

#[differential]
mod prelude_names {
    pub fn are_hidden_as_in_rust(x: f32, y: f32) -> [f32; 3] {
        super::like_the_prelude::both(x, y)
    }
}
