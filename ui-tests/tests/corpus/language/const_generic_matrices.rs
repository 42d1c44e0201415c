//! Const generics that are inferred, passed on, and used as values.

#[ferroshade_ui_tests::differential]
mod subject {
    use core::array::from_fn;
    use core::ops::{Add, Mul};

    #[derive(Clone, Copy)]
    struct Matrix<T, const R: usize, const C: usize = R>([[T; C]; R]);

    impl<T: Copy, const R: usize, const C: usize> Matrix<T, R, C> {
        const CELLS: usize = R * C;

        fn build(mut cell: impl FnMut(usize, usize) -> T) -> Self {
            Self(from_fn(|r| from_fn(|c| cell(r, c))))
        }
        fn transposed(&self) -> Matrix<T, C, R> {
            Matrix::build(|r, c| self.0[c][r])
        }
        fn map<U: Copy>(&self, f: impl Fn(T) -> U) -> Matrix<U, R, C> {
            Matrix(self.0.map(|row| row.map(&f)))
        }
        fn cells(&self) -> impl Iterator<Item = &T> {
            self.0.iter().flatten()
        }
    }

    impl<const N: usize> Matrix<i32, N> {
        fn trace(&self) -> i32 {
            (0..N).map(|i| self.0[i][i]).sum()
        }
    }

    impl<T, const R: usize, const K: usize, const C: usize> Mul<Matrix<T, K, C>> for Matrix<T, R, K>
    where
        T: Copy + Default + Add<Output = T> + Mul<Output = T>,
    {
        type Output = Matrix<T, R, C>;

        fn mul(self, other: Matrix<T, K, C>) -> Self::Output {
            Matrix::build(|r, c| {
                (0..K).fold(T::default(), |sum, k| sum + self.0[r][k] * other.0[k][c])
            })
        }
    }

    fn shifted<const BY: i32, const NEGATE: bool>(x: i32) -> i32 {
        if NEGATE { BY - x } else { x + BY }
    }

    pub fn products(a: i32, b: i32) -> [i32; 5] {
        let wide = Matrix([[a % 9, 2, -1], [b % 9, 0, a % 4]]);
        let tall: Matrix<_, 3, { 2 + 2 }> = Matrix::build(|r, c| (r * 4 + c) as i32 - b % 5);
        let product = wide * tall;
        let signs = product.map(|x| x < 0);
        [
            (product * product.transposed()).trace(),
            (wide.transposed() * wide).map(shifted::<-3, true>).trace(),
            signs.cells().filter(|&&negative| negative).count() as i32,
            *product.cells().max().unwrap(),
            shifted::<{ Matrix::<bool, 2, 5>::CELLS as i32 }, false>(a % 3),
        ]
    }
}
