//! A derive bounds the associated types of its fields too.

#[ferroshade_ui_tests::differential]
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
}
