//! Side effects in every position that has an order, and reads that they must not overtake.

#![allow(clippy::zero_repeat_side_effects)]

#[ferroshade_ui_tests::differential]
mod subject {
    use core::ops::AddAssign;

    struct Clock(u32);

    impl Clock {
        fn tick(&mut self) -> u32 {
            self.0 = (self.0 * 5 + 3) % 64;
            self.0
        }
        fn index(&mut self) -> usize {
            self.tick() as usize % 3
        }
        fn plus(&mut self, n: u32) -> &mut Self {
            self.0 = (self.0 + n) % 64;
            self
        }
    }

    #[derive(Clone, Copy)]
    struct Wrapped(u32);

    impl AddAssign for Wrapped {
        fn add_assign(&mut self, other: Self) {
            self.0 += other.0;
        }
    }

    pub fn reads_before_writes(a: u32, b: u32) -> [u32; 8] {
        let mut x = a % 100;
        let sum =
            x + {
                x += 1;
                x
            } * {
                x *= 2;
                x
            } + x;
        let tuple = (
            x,
            {
                x = b % 100;
                x
            },
            x,
        );
        let mut array = [1, 2, 3];
        let (copy, ()) = (array, array[1] = x);
        let picked = array[{
            array[2] = 9;
            2
        }];
        x += {
            x = 5;
            1
        };
        let least = x.min({
            x = 0;
            3
        });
        [sum, tuple.0, tuple.1, tuple.2, copy[1], picked, least, x]
    }

    pub fn places(a: u32, b: u32) -> [[u32; 3]; 4] {
        let mut clock = Clock(a % 64);
        let mut grid = [[b % 7; 3]; 3];
        grid[clock.index()][clock.index()] = clock.tick();
        grid[clock.index()][clock.index()] += clock.tick();
        (grid[0][clock.index()], grid[1][clock.index()]) = (clock.tick(), clock.tick());
        // An overloaded `+=` evaluates its left side first, and a primitive one its right side.
        let mut wrapped = [Wrapped(0); 3];
        wrapped[clock.index()] += Wrapped(clock.tick());
        let mut i = 0;
        let cell = &mut grid[2][i];
        i += 1;
        *cell += 100 * i as u32;
        [grid[0], grid[1], grid[2], wrapped.map(|w| w.0)]
    }

    pub fn conditions(a: u32, b: u32) -> [u32; 4] {
        let mut clock = Clock(a % 64);
        let mut turns = 0;
        while clock.tick() % 8 != b % 8 && (clock.tick() > 9 || clock.tick() > 30) && turns < 9 {
            turns += 1;
        }
        let arm = match clock.tick() % 4 {
            0 | 1 if clock.tick() % 2 == b % 2 => 1,
            n if clock.plus(n).tick() > 31 => 2,
            _ => 3,
        };
        let eager = (clock.tick() > 20) & (clock.tick() > 20) | (clock.tick() < 9);
        let repeated = [clock.tick(); 4];
        let _: [u32; 0] = [clock.tick(); 0];
        let _ = clock.tick();
        [turns, arm + 10 * eager as u32, repeated[3], clock.0]
    }

    pub fn a_guard_runs_for_each_alternative(a: u32, b: u32) -> [u32; 2] {
        let mut tries = 0;
        let found = match (a % 5, b % 5) {
            (n, _) | (_, n)
                if {
                    tries += 1;
                    n > 2
                } =>
            {
                n
            }
            _ => 0,
        };
        [found, tries]
    }
}
