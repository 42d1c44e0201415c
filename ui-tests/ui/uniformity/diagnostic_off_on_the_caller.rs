use ferroshade::prelude::*;

#[shader]
mod edges {
    use ferroshade::prelude::*;

    fn slope(x: f32) -> f32 {
        dpdx(x)
    }

    #[fragment]
    #[diagnostic_off(derivative_uniformity)]
    fn shade(x: f32) -> Vec4f {
        Vec4f::splat(if x > 0.0 { slope(x) } else { 0.0 })
    }
}

fn main() {}
