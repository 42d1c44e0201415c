//! Shortest paths with a generic binary heap of fixed capacity.

#[ferroshade_ui_tests::differential]
mod subject {
    use core::cmp::Reverse;

    struct Heap<T, const N: usize> {
        items: [Option<T>; N],
        len: usize,
    }

    impl<T: Ord, const N: usize> Heap<T, N> {
        fn new() -> Self {
            Self {
                items: [const { None }; N],
                len: 0,
            }
        }

        fn push(&mut self, item: T) -> Result<(), T> {
            let Some(slot) = self.items.get_mut(self.len) else {
                return Err(item);
            };
            *slot = Some(item);
            let mut at = self.len;
            self.len += 1;
            while let Some(parent) = at.checked_sub(1).map(|i| i / 2)
                && self.items[parent] < self.items[at]
            {
                self.items.swap(parent, at);
                at = parent;
            }
            Ok(())
        }

        fn pop(&mut self) -> Option<T> {
            self.len = self.len.checked_sub(1)?;
            self.items.swap(0, self.len);
            let top = self.items[self.len].take();
            let live = &mut self.items[..self.len];
            let mut at = 0;
            loop {
                let children = (2 * at + 1..=2 * at + 2).filter(|&i| i < live.len());
                match children.max_by_key(|&i| &live[i]) {
                    Some(child) if live[child] > live[at] => {
                        live.swap(at, child);
                        at = child;
                    }
                    _ => break top,
                }
            }
        }
    }

    const SIDE: usize = 3;

    fn neighbours(cell: usize) -> impl Iterator<Item = usize> {
        let (x, y) = (cell % SIDE, cell / SIDE);
        [(1, 0), (0, 1), (-1, 0), (0, -1)]
            .into_iter()
            .filter_map(move |(dx, dy)| {
                let (x, y) = (x.checked_add_signed(dx)?, y.checked_add_signed(dy)?);
                (x < SIDE && y < SIDE).then(|| y * SIDE + x)
            })
    }

    pub fn distances(a: u32, b: u32) -> [u32; 9] {
        let mut best = [u32::MAX; SIDE * SIDE];
        let mut open = Heap::<_, 6>::new();
        let _ = open.push((Reverse(0), b as usize % 9));
        while let Some((Reverse(cost), cell)) = open.pop() {
            if best[cell] <= cost {
                continue;
            }
            best[cell] = cost;
            for next in neighbours(cell).filter(|&next| best[next] == u32::MAX) {
                if open
                    .push((Reverse(cost + (a >> (3 * next) & 7)), next))
                    .is_err()
                {
                    break;
                }
            }
        }
        best
    }
}
