//! A 5 × 5 binomial blur of a colour image, with clamped edges.

use ferroshade::prelude::*;

use super::{Kernel, Output, floats, storage, uniform};

const SIDE: u32 = 96;

#[shader]
mod shader {
    use ferroshade::prelude::*;

    const WEIGHTS: [f32; 5] = [0.0625, 0.25, 0.375, 0.25, 0.0625];

    struct Image<'a> {
        size: Vec2i,
        pixels: &'a [Vec4f],
    }

    impl Image<'_> {
        fn clamped(&self, at: Vec2i) -> Vec4f {
            let at = at.clamp(Vec2i::ZERO, self.size - 1);
            self.pixels[(at.y * self.size.x + at.x) as usize]
        }
    }

    #[compute(workgroup_size(8, 8))]
    pub fn blur(
        #[builtin(global_invocation_id)] id: Vec3u,
        #[uniform] &size: &Vec2i,
        #[storage] pixels: &[Vec4f],
        #[storage] blurred: &mut [Vec4f],
    ) {
        let centre = vec2(id.x as i32, id.y as i32);
        if centre.x >= size.x || centre.y >= size.y {
            return;
        }
        let image = Image { size, pixels };
        let mut sum = Vec4f::ZERO;
        for dy in -2..=2 {
            for dx in -2..=2 {
                let weight = WEIGHTS[(dy + 2) as usize] * WEIGHTS[(dx + 2) as usize];
                sum += image.clamped(centre + vec2(dx, dy)) * weight;
            }
        }
        blurred[(centre.y * size.x + centre.x) as usize] = sum;
    }
}

pub(super) fn kernel() -> Kernel {
    Kernel {
        name: "blur",
        ours: shader::blur::WGSL,
        by_hand: include_str!("blur.wgsl"),
        inputs: vec![uniform(&[SIDE; 4]), storage(&floats(SIDE * SIDE * 4))],
        output: Output::Floats(vec![0.0; (SIDE * SIDE * 4) as usize]),
        workgroups: [SIDE / 8; 2],
    }
}
