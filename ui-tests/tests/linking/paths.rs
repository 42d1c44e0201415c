//! Every way to name an item of another file.

use ferroshade::shader;
use ferroshade_ui_tests::differential;

#[differential]
mod by_use {
    use crate::parts::{Cell, STEPS, State, WEIGHTS, cell, ordered};

    pub fn items_of_every_kind(a: u32, b: u32) -> [u32; STEPS] {
        let age = |c: Cell| match c.state {
            State::Dead => 0,
            State::Alive(age) => age,
        };
        let (low, high) = ordered(age(cell(a)), age(cell(b)));
        [
            low * WEIGHTS[b as usize % STEPS],
            high,
            u32::from(cell(a) == Cell::default()),
        ]
    }
}

#[differential]
mod by_path {
    pub fn absolute_and_relative(a: u32, b: u32) -> [u32; 3] {
        [
            crate::parts::cell(a).value,
            super::super::parts::geometry::solid::volume(b % 9),
            crate::parts::ordered::<i32>(a as i32, -1).0 as u32,
        ]
    }
}

#[differential]
mod by_rename {
    use crate::parts::geometry::{self as shapes, Halve as _};
    use crate::parts::{
        self as elsewhere, State::Alive as Living, cell as ordered, ordered as cell,
    };

    pub fn crossed_names(a: u32, b: u32) -> [u32; 3] {
        let living = matches!(ordered(a).state, Living(1..));
        [
            cell(a, b).1.halve(),
            shapes::Square(b % 9).area(),
            elsewhere::WEIGHTS[usize::from(living)],
        ]
    }
}

#[differential]
mod by_glob {
    use crate::parts::geometry::*;
    use crate::parts::*;

    /// Hides the one that a glob brings.
    fn ordered(x: u32, y: u32) -> u32 {
        x ^ y
    }

    pub fn two_globs(a: u32, b: u32) -> [u32; 3] {
        [
            cell(a).value.halve(),
            solid::volume(WEIGHTS[1]),
            ordered(a, b),
        ]
    }
}

#[differential]
mod by_reexport {
    use crate::parts::facade::{self, TABLE, make};

    pub fn through_a_plain_module(a: u32, b: u32) -> u32 {
        make(a).value + facade::volume(TABLE[(b % 3) as usize])
    }
}

#[differential]
mod by_super {
    use super::*;

    pub fn defined_later(a: u32, b: u32) -> u32 {
        later(a) ^ b
    }
}

#[shader]
fn later(x: u32) -> u32 {
    even_later(x) / 3
}

#[shader]
fn even_later(x: u32) -> u32 {
    x.rotate_left(5)
}
