//! A call takes its callee as the first of `Fn`, `FnMut` and `FnOnce` that it has.

#[ferroshade_ui_tests::differential]
mod subject {
    fn twice<F: FnOnce() -> u32 + Copy>(mut f: F, other: F, swap: bool) -> u32 {
        if swap {
            f = other;
        }
        f();
        f()
    }

    /// Calling an `FnOnce + Copy` closure uses up a copy, and leaves its state alone.
    pub fn copy(a: u32, b: u32) -> u32 {
        let mut n = a & 7;
        let next = move || {
            n += 1;
            n
        };
        twice(next, next, a < b)
    }

    fn only_once<F: FnOnce() -> u32>(callee: F) -> F {
        callee
    }

    pub fn kind_from_a_bound(a: u32, b: u32) -> u32 {
        let mut count = a & 0xff;
        let next = only_once(move || {
            count += 1;
            count
        });
        next() ^ (next() << 8) ^ b
    }

    /// Counts how it is reached.
    struct Counted<F> {
        callees: [F; 1],
        changes: u32,
    }

    impl<F> core::ops::Deref for Counted<F> {
        type Target = F;

        fn deref(&self) -> &F {
            &self.callees[0]
        }
    }

    impl<F> core::ops::DerefMut for Counted<F> {
        fn deref_mut(&mut self) -> &mut F {
            self.changes += 1;
            &mut self.callees[0]
        }
    }

    impl<F> core::ops::Index<u32> for Counted<F> {
        type Output = F;

        fn index(&self, _: u32) -> &F {
            &self.callees[0]
        }
    }

    impl<F> core::ops::IndexMut<u32> for Counted<F> {
        fn index_mut(&mut self, _: u32) -> &mut F {
            self.changes += 16;
            &mut self.callees[0]
        }
    }

    fn counted<F>(callee: F) -> Counted<F> {
        Counted {
            callees: [callee],
            changes: 0,
        }
    }

    fn by_bound(mut callee: Counted<impl FnMut() -> u32>) -> u32 {
        callee() ^ callee[0]() ^ callee.changes
    }

    pub fn behind_an_impl(a: u32, b: u32) -> [u32; 4] {
        let mut total = a;
        let held = &mut total;
        let (mut changes, reads) = (counted(|| *held ^= b), counted(|| b));
        changes();
        changes[0]();
        (*changes)();
        [
            changes.changes,
            reads() ^ reads[0]() ^ reads.changes,
            by_bound(counted(|| a)),
            total,
        ]
    }
}
