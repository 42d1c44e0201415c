//! Mandelbrot escape time over overloaded complex arithmetic, in fixed point so that it is exact.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    use std::ops::{Add, Mul, Sub};
    const FRACTION_BITS: u32 = 10;
    const MAX_STEPS: u32 = 48;

    #[derive(Clone, Copy, Default, PartialEq, PartialOrd)]
    struct Fixed(i32);

    impl Add for Fixed {
        type Output = Self;

        fn add(self, other: Self) -> Self {
            Fixed(self.0 + other.0)
        }
    }

    impl Sub for Fixed {
        type Output = Self;

        fn sub(self, other: Self) -> Self {
            Fixed(self.0 - other.0)
        }
    }

    impl Mul for Fixed {
        type Output = Self;

        fn mul(self, other: Self) -> Self {
            Fixed((self.0 * other.0) >> FRACTION_BITS)
        }
    }

    #[derive(Clone, Copy, Default)]
    struct Complex {
        re: Fixed,
        im: Fixed,
    }

    impl Complex {
        fn norm_squared(self) -> Fixed {
            self.re * self.re + self.im * self.im
        }
    }

    impl Add for Complex {
        type Output = Self;

        fn add(self, other: Self) -> Self {
            Complex {
                re: self.re + other.re,
                im: self.im + other.im,
            }
        }
    }

    impl Mul for Complex {
        type Output = Self;

        fn mul(self, other: Self) -> Self {
            Complex {
                re: self.re * other.re - self.im * other.im,
                im: self.re * other.im + self.im * other.re,
            }
        }
    }

    pub fn case(a: u32, b: u32) -> u32 {
        let c = Complex {
            re: Fixed((a % 2600) as i32 - 2000),
            im: Fixed((b % 2300) as i32 - 1100),
        };
        let mut z = Complex::default();
        let mut steps = 0;
        while steps < MAX_STEPS && z.norm_squared() <= Fixed(4 << FRACTION_BITS) {
            z = z * z + c;
            steps += 1;
        }
        steps << 24 | z.norm_squared().0 as u32
    }
}
