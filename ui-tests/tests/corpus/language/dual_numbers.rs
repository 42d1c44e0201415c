//! Automatic differentiation: one generic function, run on floats and on nested duals.

#[ferroshade_ui_tests::differential]
mod subject {
    use core::ops::{Add, Div, Mul};

    trait Real:
        Copy + Add<Output = Self> + Mul<Output = Self> + Div<Output = Self> + From<f32>
    {
        fn sin_cos(self) -> (Self, Self);
        fn sqrt(self) -> Self;
        fn square(self) -> Self {
            self * self
        }
    }

    impl Real for f32 {
        fn sin_cos(self) -> (f32, f32) {
            self.sin_cos()
        }
        fn sqrt(self) -> f32 {
            f32::sqrt(self)
        }
    }

    #[derive(Clone, Copy)]
    struct Dual<T> {
        value: T,
        slope: T,
    }

    impl<T: Real> From<f32> for Dual<T> {
        fn from(x: f32) -> Self {
            Dual {
                value: x.into(),
                slope: 0.0.into(),
            }
        }
    }

    impl<T: Real> Add for Dual<T> {
        type Output = Self;
        fn add(self, o: Self) -> Self {
            Dual {
                value: self.value + o.value,
                slope: self.slope + o.slope,
            }
        }
    }

    impl<T: Real> Mul for Dual<T> {
        type Output = Self;
        fn mul(self, o: Self) -> Self {
            Dual {
                value: self.value * o.value,
                slope: self.slope * o.value + self.value * o.slope,
            }
        }
    }

    impl<T: Real> Div for Dual<T> {
        type Output = Self;
        fn div(self, o: Self) -> Self {
            let value = self.value / o.value;
            Dual {
                value,
                slope: (self.slope + value * o.slope * T::from(-1.0)) / o.value,
            }
        }
    }

    impl<T: Real> Real for Dual<T> {
        fn sin_cos(self) -> (Self, Self) {
            let (sin, cos) = self.value.sin_cos();
            (
                Dual {
                    value: sin,
                    slope: cos * self.slope,
                },
                Dual {
                    value: cos,
                    slope: sin * self.slope * (-1.0).into(),
                },
            )
        }

        fn sqrt(self) -> Self {
            let value = self.value.sqrt();
            Self {
                value,
                slope: self.slope / (value + value),
            }
        }
    }

    fn ripple<T: Real>(x: T, y: f32) -> T {
        let radius = (x.square() + T::from(y * y + 1.0)).sqrt();
        radius.sin_cos().0 / radius
    }

    fn derivative<T: Real>(f: impl FnOnce(Dual<T>) -> Dual<T>, at: T) -> T {
        f(Dual {
            value: at,
            slope: 1.0.into(),
        })
        .slope
    }

    pub fn two_derivatives(x: f32, y: f32) -> [f32; 3] {
        let (x, y) = (x.clamp(-2.0, 2.0), y.clamp(-2.0, 2.0));
        [
            ripple(x, y),
            derivative(|x| ripple(x, y), x),
            derivative(|x| derivative(|x| ripple(x, y), x), x),
        ]
    }
}
