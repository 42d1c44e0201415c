//! Items of every kind for the other files to use.

use ferroshade::shader;

#[shader]
pub const STEPS: usize = 3;

#[shader]
pub const WEIGHTS: [u32; STEPS] = [weight(1), weight(2), weight(3)];

#[shader]
const fn weight(n: u32) -> u32 {
    n * n + 1
}

#[shader]
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Cell {
    pub value: u32,
    pub state: State,
}

#[shader]
#[derive(Clone, Copy, Default, PartialEq)]
pub enum State {
    #[default]
    Dead,
    Alive(u32),
}

#[shader]
pub fn cell(word: u32) -> Cell {
    let state = if word & 1 == 0 {
        State::Dead
    } else {
        State::Alive(word % 7)
    };
    Cell {
        value: word % 100,
        state,
    }
}

#[shader]
pub fn ordered<T: PartialOrd>(x: T, y: T) -> (T, T) {
    if y < x { (y, x) } else { (x, y) }
}

#[shader]
pub mod geometry {
    pub struct Square(pub u32);

    impl Square {
        pub fn area(&self) -> u32 {
            self.0 * self.0
        }
    }

    pub trait Halve {
        fn halve(self) -> Self;
    }

    impl Halve for u32 {
        fn halve(self) -> u32 {
            self / 2
        }
    }

    pub mod solid {
        pub fn volume(side: u32) -> u32 {
            super::Square(side).area() * side
        }
    }
}

/// Plain Rust, which only re-exports.
pub mod facade {
    pub use super::geometry::solid::*;
    pub use super::{WEIGHTS as TABLE, cell as make};
}
