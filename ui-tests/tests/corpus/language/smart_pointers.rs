//! Fields, indices and methods through `Deref`, and operators on references.

#[ferroshade_ui_tests::differential]
mod subject {
    use std::ops::{AddAssign, Deref, DerefMut, Index, IndexMut, Neg};
    struct Wrap<T>(T);
    impl<T> Deref for Wrap<T> {
        type Target = T;
        fn deref(&self) -> &T {
            &self.0
        }
    }
    impl<T> DerefMut for Wrap<T> {
        fn deref_mut(&mut self) -> &mut T {
            &mut self.0
        }
    }
    struct Grid<const W: usize, const H: usize>([[u32; W]; H]);
    impl<const W: usize, const H: usize> Index<(usize, usize)> for Grid<W, H> {
        type Output = u32;
        fn index(&self, (x, y): (usize, usize)) -> &u32 {
            &self.0[y][x]
        }
    }
    impl<const W: usize, const H: usize> IndexMut<(usize, usize)> for Grid<W, H> {
        fn index_mut(&mut self, (x, y): (usize, usize)) -> &mut u32 {
            &mut self.0[y][x]
        }
    }
    #[derive(Clone, Copy, Default, PartialEq, Debug)]
    struct M(i32);
    impl Neg for &M {
        type Output = M;
        fn neg(self) -> M {
            M(self.0.wrapping_neg())
        }
    }
    impl AddAssign<&M> for M {
        fn add_assign(&mut self, o: &M) {
            self.0 = self.0.wrapping_add(o.0)
        }
    }
    impl std::iter::Sum for M {
        fn sum<I: Iterator<Item = Self>>(it: I) -> Self {
            it.fold(M(0), |mut a, b| {
                a += &b;
                a
            })
        }
    }
    fn s(x: &[u32]) -> u32 {
        x.len() as u32 ^ x[0]
    }
    pub fn case(a: u32, b: u32) -> u32 {
        let mut g = Wrap(Wrap(Grid([[1; 3]; 2])));
        g[((a % 3) as usize, (b % 2) as usize)] += 5;
        let mut w = Wrap([a, b, 3]);
        w[1] ^= 9;
        w.reverse();
        let m: M = [M(a as i32), -&M(b as i32)].into_iter().sum();
        g[(1, 1)] ^ s(&*w) ^ m.0 as u32 ^ w.iter().rev().copied().fold(0, u32::wrapping_add)
    }
}
