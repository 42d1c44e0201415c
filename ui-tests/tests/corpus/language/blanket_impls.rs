//! Blanket impls, supertraits, and impls over references, tuples, arrays and options.

#[ferroshade_ui_tests::differential]
mod subject {
    trait Digest {
        const SALT: u32 = 17;

        fn feed(&self, state: &mut u32);

        fn digest(&self) -> u32 {
            let mut state = Self::SALT;
            self.feed(&mut state);
            state
        }
    }

    impl Digest for u32 {
        fn feed(&self, state: &mut u32) {
            *state = (*state ^ self).wrapping_mul(0x0100_0193);
        }
    }

    impl Digest for i32 {
        const SALT: u32 = 19;

        fn feed(&self, state: &mut u32) {
            self.unsigned_abs().feed(state);
            (*self < 0).feed(state);
        }
    }

    impl Digest for bool {
        fn feed(&self, state: &mut u32) {
            *state = state.rotate_left(1 + u32::from(*self));
        }
    }

    impl Digest for () {
        fn feed(&self, state: &mut u32) {
            *state = !*state;
        }
    }

    impl<T: Digest + ?Sized> Digest for &T {
        const SALT: u32 = T::SALT + 1;

        fn feed(&self, state: &mut u32) {
            T::feed(self, state)
        }
    }

    impl<A: Digest, B: Digest> Digest for (A, B) {
        const SALT: u32 = A::SALT * B::SALT;

        fn feed(&self, state: &mut u32) {
            self.0.feed(state);
            self.1.feed(state);
        }
    }

    impl<T: Digest> Digest for [T] {
        fn feed(&self, state: &mut u32) {
            for item in self {
                item.feed(state)
            }
        }
    }

    impl<T: Digest, const N: usize> Digest for [T; N] {
        const SALT: u32 = N as u32;

        fn feed(&self, state: &mut u32) {
            self[..].feed(state)
        }
    }

    impl<T: Digest> Digest for Option<T> {
        fn feed(&self, state: &mut u32) {
            match self {
                Some(value) => (true, value).feed(state),
                None => ().feed(state),
            }
        }
    }

    trait Bucket: Digest {
        fn bucket<const COUNT: u32>(&self) -> u32 {
            self.digest() % COUNT + <Self as Digest>::SALT
        }
    }

    impl<T: Digest + ?Sized> Bucket for T {}

    pub fn structural(a: u32, b: u32) -> [u32; 7] {
        let words = [a, b, a ^ b];
        let nested = ([(a.checked_sub(b), b as i32); 2], ((), Some([a < b])));
        [
            a.digest(),
            (&&a).digest(),
            words.digest(),
            words[(a % 3) as usize..].digest(),
            nested.digest(),
            (&words[1..], &nested.1).bucket::<97>(),
            Digest::digest(&(-3, b)),
        ]
    }
}
