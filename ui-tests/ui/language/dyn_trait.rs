use ferroshade::prelude::*;

#[shader]
mod kernel {
    trait Shape {
        fn area(&self) -> f32;
    }

    impl Shape for f32 {
        fn area(&self) -> f32 {
            self * self
        }
    }

    fn double(shape: &dyn Shape) -> f32 {
        2.0 * shape.area()
    }

    #[compute(workgroup_size(64))]
    fn measure(#[storage] out: &mut [f32]) {
        out[0] = double(&out[1]);
    }
}

fn main() {}
