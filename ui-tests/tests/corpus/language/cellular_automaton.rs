//! Double buffering by swapping references, with a user's two-dimensional index.

#[ferroshade_ui_tests::differential]
mod subject {
    use core::ops::{Index, IndexMut};

    #[derive(Clone, Default)]
    struct Torus<T> {
        rows: [[T; 5]; 4],
    }

    impl<T> Index<(i32, i32)> for Torus<T> {
        type Output = T;
        fn index(&self, (x, y): (i32, i32)) -> &T {
            &self.rows[y.rem_euclid(4) as usize][x.rem_euclid(5) as usize]
        }
    }

    impl<T> IndexMut<(i32, i32)> for Torus<T> {
        fn index_mut(&mut self, (x, y): (i32, i32)) -> &mut T {
            &mut self.rows[y.rem_euclid(4) as usize][x.rem_euclid(5) as usize]
        }
    }

    fn square(
        xs: impl Iterator<Item = i32> + Clone,
        ys: impl Iterator<Item = i32>,
    ) -> impl Iterator<Item = (i32, i32)> {
        ys.flat_map(move |y| xs.clone().map(move |x| (x, y)))
    }

    fn step<T>(
        from: &Torus<T>,
        to: &mut Torus<T>,
        rule: impl Fn(&T, usize) -> T,
        alive: impl Fn(&T) -> bool,
    ) {
        for (x, y) in square(0..5, 0..4) {
            let around = square(-1..=1, -1..=1)
                .filter(|&d| d != (0, 0))
                .filter(|(dx, dy)| alive(&from[(x + dx, y + dy)]));
            to[(x, y)] = rule(&from[(x, y)], around.count());
        }
    }

    pub fn life(a: u32, b: u32) -> [u32; 2] {
        let (mut even, mut odd) = <(Torus<bool>, Torus<_>)>::default();
        for (i, cell) in even.rows.iter_mut().flatten().enumerate() {
            *cell = (a ^ b << 7) >> i & 1 == 1;
        }
        let (mut from, mut to) = (&mut even, &mut odd);
        for _ in 0..b % 4 {
            step(
                from,
                to,
                |&cell, n| matches!((cell, n), (true, 2) | (_, 3)),
                |&cell| cell,
            );
            (from, to) = (to, from);
        }
        from[(-1, -1)] ^= true;
        [even, odd].map(|grid| {
            grid.rows
                .iter()
                .flatten()
                .rfold(0, |bits, &cell| bits << 1 | cell as u32)
        })
    }
}
