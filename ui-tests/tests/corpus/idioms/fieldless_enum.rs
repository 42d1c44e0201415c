//! A fieldless enum with explicit and implicit discriminants, methods, `==` and `as`.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    #[derive(Clone, Copy, PartialEq)]
    enum Heading {
        North = 1,
        East,
        South = 10,
        West,
    }

    impl Heading {
        fn turned(self) -> Self {
            match self {
                Self::North => Self::East,
                Self::East => Self::South,
                Self::South => Self::West,
                Self::West => Self::North,
            }
        }
    }

    pub fn case(a: u32, b: u32) -> u32 {
        let mut heading = Heading::North;
        for _ in 0..a % 7 {
            heading = heading.turned();
        }
        if heading == Heading::West {
            b % 100 + 50
        } else {
            heading as u32
        }
    }
}
