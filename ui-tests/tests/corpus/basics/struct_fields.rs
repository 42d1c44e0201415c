//! A struct built with field shorthand and out of declaration order, then changed and passed on.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    struct Rect {
        width: u32,
        height: u32,
        border: u32,
    }

    fn outer_area(rect: Rect) -> u32 {
        (rect.width + 2 * rect.border) * (rect.height + rect.border)
    }

    pub fn case(a: u32, b: u32) -> u32 {
        let width = a % 500;
        let height = b % 300;
        let mut rect = Rect {
            border: 2,
            height,
            width,
        };
        rect.width += 1;
        outer_area(rect)
    }
}
