//! Structs with no fields, which WGSL does not allow, as values, parameters and fields.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    struct Doubler;

    struct Marker {}

    struct Tagged {
        marker: Marker,
        value: u32,
    }

    impl Doubler {
        fn apply(&self, n: u32) -> u32 {
            n * 2
        }
    }

    fn unmark(_marker: Marker, value: u32) -> u32 {
        value + 1
    }

    pub fn case(a: u32, b: u32) -> u32 {
        let tagged = Tagged {
            marker: Marker {},
            value: a % 1000,
        };
        Doubler.apply(unmark(tagged.marker, tagged.value)) + b % 2
    }
}
