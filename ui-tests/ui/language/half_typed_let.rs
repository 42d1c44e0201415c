use ferroshade::prelude::*;

#[shader]
mod kernel {
    use ferroshade::prelude::*;

    pub fn double(x: f32) -> f32 {
        let y = ;
        x * 2.0
    }

    #[compute(workgroup_size(64))]
    pub fn fill(#[uniform] v: &Vec2f, #[storage] out: &mut [f32]) {
        out[0] = double(v.x);
    }
}

fn main() {
    println!("{} {}", kernel::double(1.0), kernel::fill::WGSL);
}
