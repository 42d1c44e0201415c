//! Wide arithmetic from carries, splits and zipped mutable iterators.

#[ferroshade_ui_tests::differential]
mod subject {
    #[derive(Clone, Copy, PartialEq, Eq)]
    struct Wide<const N: usize>([u32; N]);

    impl<const N: usize> Wide<N> {
        const ZERO: Self = Wide([0; N]);

        fn bit(&self, i: usize) -> bool {
            self.0[i / 32] >> (i % 32) & 1 != 0
        }

        fn add(&mut self, other: &Self, mut carry: bool) -> bool {
            for (limb, &term) in self.0.iter_mut().zip(&other.0) {
                let (first, second);
                (*limb, first) = limb.overflowing_add(term);
                (*limb, second) = limb.overflowing_add(carry.into());
                carry = first | second;
            }
            carry
        }

        fn double(&mut self, low: bool) -> bool {
            self.add(&{ *self }, low)
        }

        fn divide(&self, divisor: &Self) -> Option<(Self, Self)> {
            if *divisor == Self::ZERO {
                return None;
            }
            let (mut quotient, mut rest) = (Self::ZERO, Self::ZERO);
            for i in (0..N * 32).rev() {
                let fits =
                    rest.double(self.bit(i)) || rest.0.iter().rev().ge(divisor.0.iter().rev());
                if fits {
                    rest.add(&Wide(divisor.0.map(|limb| !limb)), true);
                }
                quotient.double(fits);
            }
            Some((quotient, rest))
        }
    }

    pub fn long_division(a: u32, b: u32) -> [[u32; 3]; 2] {
        let dividend = Wide([a, !b, a.rotate_left(9)]);
        dividend
            .divide(&Wide([b, a % 5, 0]))
            .map_or([[1; 3]; 2], |(q, r)| [q.0, r.0])
    }
}
