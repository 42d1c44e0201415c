//! Struct update syntax from a constant and from a local.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    #[derive(Clone, Copy)]
    struct Settings {
        samples: u32,
        depth: u32,
        seed: u32,
    }

    const BASE: Settings = Settings {
        samples: 4,
        depth: 8,
        seed: 99,
    };

    pub fn case(a: u32, b: u32) -> u32 {
        let first = Settings {
            seed: a % 1000,
            ..BASE
        };
        let second = Settings {
            depth: b % 10,
            ..first
        };
        first.depth + second.samples * 10 + second.depth * 100 + second.seed * 1000
    }
}
