//! A derive writes the bounds and the body that rustc writes.

#[ferroshade_ui_tests::differential]
#[allow(clippy::clone_on_copy, clippy::non_canonical_clone_impl)]
mod subject {
    trait Space {
        type Index;
    }

    #[derive(Clone)]
    struct Line;

    impl Space for Line {
        type Index = u32;
    }

    #[derive(Clone)]
    struct Point<S: Space>(S::Index);

    /// A derive adds a bound for a field whose type is an associated type.
    pub fn clone(a: u32, b: u32) -> u32 {
        Point::<Line>(a).clone().0 ^ b
    }

    #[derive(Default, PartialEq, PartialOrd)]
    struct Span<S: Space>([S::Index; 2], Option<(S::Index, u32)>);

    #[derive(Default, PartialEq, PartialOrd)]
    struct Grid;

    impl Space for Grid {
        type Index = u32;
    }

    pub fn compare(a: u32, b: u32) -> [bool; 2] {
        let span = Span::<Grid>([a, b], None);
        [span == Span::default(), span < Span([b, a], Some((1, 2)))]
    }

    #[derive(Copy)]
    struct Flipping(u32);

    impl Clone for Flipping {
        fn clone(&self) -> Self {
            Flipping(!self.0)
        }
    }

    #[derive(Clone, Copy)]
    struct Together(Flipping);

    #[rustfmt::skip]
    #[derive(Clone)]
    #[derive(Copy)]
    struct Apart(Flipping);

    /// A derived `clone` copies only if `Copy` has been derived by then.
    pub fn copy_or_clone(a: u32, b: u32) -> [u32; 2] {
        [
            Together(Flipping(a)).clone().0.0,
            Apart(Flipping(b)).clone().0.0,
        ]
    }
}
