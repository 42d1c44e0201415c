//! What a closure captures, and when: by reference, by value, and field by field.

#[ferroshade_ui_tests::differential]
mod subject {
    #[derive(Clone, Copy)]
    struct Pair {
        left: u32,
        right: u32,
    }

    struct Ticket(u32);

    fn spend(f: impl FnOnce() -> Ticket) -> u32 {
        f().0
    }

    fn repeat(times: u32, f: &mut impl FnMut(u32)) {
        for i in 0..times {
            f(i);
        }
    }

    pub fn move_takes_a_snapshot(a: u32, b: u32) -> [u32; 5] {
        let mut n = a % 100;
        let before = move || n;
        n += 1;
        let mut private = move || {
            n += b % 10;
            n
        };
        let once = private();
        let mut copy = private;
        [before(), once, private(), copy() + copy(), n]
    }

    pub fn disjoint_fields(a: u32, b: u32) -> [u32; 4] {
        let mut pair = Pair {
            left: a % 64,
            right: b % 64,
        };
        let mut bump = || pair.left += 5;
        pair.right *= 2;
        bump();
        pair.right += 1;
        bump();
        let mut own = move || {
            pair.left += 100;
            pair.left
        };
        pair.left = 0;
        let peek = || pair.right;
        [own(), own(), pair.left, peek()]
    }

    pub fn move_of_a_reference(a: u32, b: u32) -> [u32; 3] {
        let mut cells = [a % 9, b % 9, 1];
        let view = &mut cells;
        let mut step = move |i: u32| view[(i % 3) as usize] += view[((i + 1) % 3) as usize];
        repeat(a % 7, &mut step);
        repeat(2, &mut |i| {
            step(i);
            step(b % 3);
        });
        cells
    }

    pub fn nested_and_returning_early(a: u32, b: u32) -> u32 {
        let mut total = 0;
        let ticket = Ticket(b % 13);
        let mut outer = |limit: u32| -> Option<u32> {
            let mut inner = |x: u32| {
                if x & 1 == 1 {
                    return false;
                }
                total += x;
                true
            };
            for i in 0..limit {
                if inner(i + a % 2) && i > 4 {
                    return None;
                }
            }
            limit.checked_sub(2)?.checked_mul(3)
        };
        let results = outer(a % 9).unwrap_or(50) + outer(b % 9).unwrap_or(60);
        total * 10_000 + results * 20 + spend(|| ticket)
    }
}
