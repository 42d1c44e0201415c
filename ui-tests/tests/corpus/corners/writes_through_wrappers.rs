//! Writing through a `&mut` that a wrapper holds calls `deref_mut` or `index_mut`.

#[ferroshade_ui_tests::differential]
#[allow(clippy::toplevel_ref_arg)]
mod subject {
    struct Tracked<T> {
        value: T,
        writes: u32,
    }

    impl<T> core::ops::Deref for Tracked<T> {
        type Target = T;
        fn deref(&self) -> &T {
            &self.value
        }
    }

    impl<T> core::ops::DerefMut for Tracked<T> {
        fn deref_mut(&mut self) -> &mut T {
            self.writes += 1;
            &mut self.value
        }
    }

    pub fn element(a: u32, b: u32) -> u32 {
        let mut values = [a, b];
        let mut tracked = Tracked {
            value: &mut values,
            writes: 0,
        };
        tracked[0] = 5;
        tracked.writes ^ tracked[1]
    }

    impl<A, B> core::ops::Index<bool> for Tracked<(A, B)> {
        type Output = (A, B);
        fn index(&self, _: bool) -> &(A, B) {
            &self.value
        }
    }

    impl<A, B> core::ops::IndexMut<bool> for Tracked<(A, B)> {
        fn index_mut(&mut self, _: bool) -> &mut (A, B) {
            self.writes += 100;
            &mut self.value
        }
    }

    fn bump(n: &mut u32) {
        *n = n.wrapping_add(1);
    }

    pub fn every_form(a: u32, b: u32) -> [u32; 3] {
        let (mut x, mut y) = (a, [b, 1]);
        let mut tracked = Tracked {
            value: (&mut x, &mut y[..]),
            writes: 0,
        };
        *tracked.0 ^= 1;
        bump(tracked.0);
        tracked.1.swap(0, 1);
        *tracked[true].0 ^= tracked.1[0];
        let (&mut ref mut inner, _) = *tracked;
        *inner ^= 8;
        let read: &u32 = tracked.0;
        [*read, tracked.1[1], tracked.writes]
    }
}
