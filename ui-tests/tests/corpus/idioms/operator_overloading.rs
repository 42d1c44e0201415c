//! Add, Neg, AddAssign, and Mul with a scalar on either side.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    use std::ops::{Add, AddAssign, Mul, Neg};

    #[derive(Clone, Copy)]
    struct Force {
        x: f32,
        y: f32,
    }

    impl Add for Force {
        type Output = Force;

        fn add(self, other: Force) -> Force {
            Force {
                x: self.x + other.x,
                y: self.y + other.y,
            }
        }
    }

    impl AddAssign for Force {
        fn add_assign(&mut self, other: Force) {
            *self = *self + other;
        }
    }

    impl Mul<f32> for Force {
        type Output = Force;

        fn mul(self, k: f32) -> Force {
            Force {
                x: self.x * k,
                y: self.y * k,
            }
        }
    }

    impl Mul<Force> for f32 {
        type Output = Force;

        fn mul(self, force: Force) -> Force {
            force * self
        }
    }

    impl Neg for Force {
        type Output = Force;

        fn neg(self) -> Force {
            self * -1.0
        }
    }

    pub fn case(x: f32, y: f32) -> f32 {
        let mut net = Force { x, y } * 0.5;
        net += -Force { x: y, y: 1.0 } + 2.0 * net;
        net.x + net.y * 4.0
    }
}
