//! Items that use each other, and impls that stand apart from their types.

use ferroshade::shader;
use ferroshade_ui_tests::differential;

#[shader]
mod polar {
    use super::grid::{Point, SCALE};

    pub struct Ring(pub u32);

    pub fn corner(ring: Ring) -> Point {
        Point {
            x: ring.0 * SCALE,
            y: ring.0,
        }
    }
}

#[shader]
mod grid {
    use super::polar::Ring;

    pub const SCALE: u32 = 3;

    pub struct Point {
        pub x: u32,
        pub y: u32,
    }

    pub fn ring(point: Point) -> Ring {
        Ring(point.x.max(point.y))
    }
}

#[differential]
mod two_modules {
    use super::grid::{Point, ring};
    use super::polar::corner;

    pub fn there_and_back(a: u32, b: u32) -> u32 {
        ring(corner(ring(Point {
            x: a % 50,
            y: b % 50,
        })))
        .0
    }
}

#[shader]
struct Counter {
    count: u32,
}

#[shader]
mod counter_methods {
    use super::{Counter, doubled};

    pub trait Step {
        fn step(&mut self);
    }

    impl Step for Counter {
        fn step(&mut self) {
            self.count = doubled(self) + 1;
        }
    }
}

#[shader]
fn doubled(counter: &Counter) -> u32 {
    counter.count * 2
}

#[differential]
mod impl_elsewhere {
    use super::Counter;
    use super::counter_methods::Step;

    pub fn comes_with_its_trait(a: u32, b: u32) -> u32 {
        let mut counter = Counter { count: a % 100 };
        for _ in 0..b % 4 {
            counter.step();
        }
        counter.count
    }
}

/// The text shows a circle of calls, but one name is a closure's and one a method's.
mod only_in_name {
    use ferroshade::prelude::*;

    #[shader]
    fn abs(x: i32) -> i32 {
        let twice = |x: i32| x * 2;
        twice(x).max(-x)
    }

    #[shader]
    fn max(x: i32) -> i32 {
        abs(x) + 1
    }

    #[shader]
    fn twice(x: i32) -> i32 {
        abs(x) + max(x)
    }

    #[shader]
    #[compute(workgroup_size(1))]
    fn apply(#[storage] number: &mut [i32]) {
        number[0] = twice(number[0]);
    }

    #[test]
    fn functions_that_only_seem_to_call_each_other_link() -> Result<(), ferroshade::Error> {
        let gpu = ferroshade::Gpu::new()?;
        let mut number = gpu.storage(&[5])?;
        apply::pipeline(&gpu)?.run(
            apply::Bindings {
                number: &mut number,
            },
            1,
        )?;
        assert_eq!(number.read()?, [21]);
        Ok(())
    }
}
