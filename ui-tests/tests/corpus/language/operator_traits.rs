//! Operator traits on values and references, with mixed operand and result types.

#[ferroshade_ui_tests::differential]
mod subject {
    use core::iter::Sum;
    use core::ops::{
        Add, AddAssign, BitOr, Index, IndexMut, Mul, MulAssign, Neg, Not, Range, Shl, Sub,
    };

    #[derive(Clone, Copy, PartialEq, Default)]
    struct Residue<const M: u32>(u32);

    impl<const M: u32> From<u32> for Residue<M> {
        fn from(n: u32) -> Self {
            Self(n % M)
        }
    }
    impl<const M: u32> Add for Residue<M> {
        type Output = Self;
        fn add(self, o: Self) -> Self {
            (self.0 + o.0).into()
        }
    }
    impl<const M: u32> Add<u32> for Residue<M> {
        type Output = Self;
        fn add(self, o: u32) -> Self {
            self + Self::from(o)
        }
    }
    impl<const M: u32> Neg for Residue<M> {
        type Output = Self;
        fn neg(self) -> Self {
            Self::from(M - self.0)
        }
    }
    impl<const M: u32> Mul for Residue<M> {
        type Output = Self;
        fn mul(self, o: Self) -> Self {
            Self(self.0 * o.0 % M)
        }
    }
    impl<const M: u32> Mul<Residue<M>> for u32 {
        type Output = Residue<M>;
        fn mul(self, o: Residue<M>) -> Residue<M> {
            o * self.into()
        }
    }
    impl<const M: u32> Not for Residue<M> {
        type Output = bool;
        fn not(self) -> bool {
            self.0 == 0
        }
    }
    impl<const M: u32> PartialEq<u32> for Residue<M> {
        fn eq(&self, o: &u32) -> bool {
            self.0 == o % M
        }
    }

    impl<const M: u32, R> AddAssign<R> for Residue<M>
    where
        Self: Add<R, Output = Self>,
    {
        fn add_assign(&mut self, other: R) {
            *self = *self + other;
        }
    }

    impl<const M: u32> Sum for Residue<M> {
        fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
            terms.fold(Self::default(), Add::add)
        }
    }

    struct Poly([Residue<97>; 4]);

    impl Sub for &Poly {
        type Output = Poly;
        fn sub(self, other: Self) -> Poly {
            Poly(core::array::from_fn(|i| self[i] + -other[i]))
        }
    }

    impl BitOr<&Poly> for &Poly {
        type Output = Residue<97>;
        fn bitor(self, other: &Poly) -> Self::Output {
            (0..4).map(|i| self[i] * other[i]).sum()
        }
    }

    impl Shl<usize> for Poly {
        type Output = Self;
        fn shl(mut self, by: usize) -> Self {
            self.0.rotate_right(by);
            self
        }
    }

    impl MulAssign<u32> for Poly {
        fn mul_assign(&mut self, k: u32) {
            for c in &mut self.0 {
                *c = k * *c;
            }
        }
    }

    impl Index<usize> for Poly {
        type Output = Residue<97>;
        fn index(&self, i: usize) -> &Residue<97> {
            &self.0[i]
        }
    }
    impl IndexMut<usize> for Poly {
        fn index_mut(&mut self, i: usize) -> &mut Residue<97> {
            &mut self.0[i]
        }
    }
    impl Index<Range<usize>> for Poly {
        type Output = [Residue<97>];
        fn index(&self, r: Range<usize>) -> &Self::Output {
            &self.0[r]
        }
    }

    fn square_of_sum<T>(x: &T, y: &T) -> T
    where
        for<'a> &'a T: Add<&'a T, Output = T>,
        T: Mul<Output = T>,
    {
        (x + y) * (y + x)
    }

    pub fn polynomials(a: u32, b: u32) -> [u32; 5] {
        let mut p = Poly([a, b, a >> 8, 5].map(Residue::from));
        let q = Poly([b >> 4, 1, a ^ b, 0].map(Into::into)) << (a % 4) as usize;
        p[(b % 4) as usize] += a;
        p[0] += q[1];
        p[2].0 /= 2;
        p *= 3;
        let difference = &p - &q;
        let part: Residue<97> = difference[1..3].iter().copied().sum();
        [
            (&difference | &p).0,
            part.0,
            !q[0] as u32,
            (p[1] == b) as u32,
            (p[3] != q[3]) as u32,
        ]
    }

    pub fn scalars_by_reference(a: u32, b: u32) -> [u32; 3] {
        let (x, y) = (&(a % 100), &(b % 100));
        let mut total = x * y + 2 * x - x / (y + 1);
        total ^= y;
        total <<= &2;
        [total, square_of_sum(x, y), (-&(a as i32 >> 1) + !&5) as u32]
    }
}
