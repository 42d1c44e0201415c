use ferroshade::prelude::shader;

#[shader]
pub mod effects {
    use ferroshade::prelude::*;

    /// The host writes this enum to a uniform buffer as it is.
    pub enum Effect {
        Blur {
            radius: i32,
        },
        Sharpen {
            radius: i32,
            amount: f32,
        },
        /// Kuwahara's filter, which flattens areas and keeps edges, as a brush does.
        Paint {
            radius: i32,
        },
    }

    const FULL: f32 = 65_535.0;

    /// Pixels, and the linear light that each of their levels stands for.
    struct Image<'a> {
        pixels: &'a Texture2d<u32>,
        levels: &'a [Vec3f],
    }

    impl Image<'_> {
        /// A pixel in linear light, multiplied by its alpha, which is the form that can be averaged.
        /// Beyond an edge the image goes on with its last pixel.
        fn fetch(&self, at: Vec2i) -> Vec4f {
            let last = self.pixels.dimensions().as_ivec2() - 1;
            let pixel = self.pixels.load(at.clamp(Vec2i::ZERO, last), 0);
            let light = |channel: usize| self.levels[pixel[channel] as usize][channel];
            vec4(light(0), light(1), light(2), 1.0) * (pixel.w as f32 / FULL)
        }

        /// The level of a channel that comes nearest to this light.
        fn level(&self, light: f32, channel: usize) -> u32 {
            let is_reached = |level: u32| {
                let (below, at) = (self.levels[level as usize - 1], self.levels[level as usize]);
                light > (below[channel] + at[channel]) / 2.0
            };
            let bits = (0..16).rev().map(|bit| 1 << bit);
            bits.fold(0, |level, bit| {
                if is_reached(level | bit) {
                    level | bit
                } else {
                    level
                }
            })
        }
    }

    fn square(from: i32, to: i32) -> impl Iterator<Item = Vec2i> {
        (from..=to).flat_map(move |y| (from..=to).map(move |x| vec2(x, y)))
    }

    /// A Gaussian that is cut off at twice its standard deviation.
    fn blur(image: &Image, at: Vec2i, radius: i32) -> Vec4f {
        let (mut sum, mut weights) = (Vec4f::ZERO, 0.0);
        for step in square(-radius, radius) {
            let weight = (-2.0 * step.length_squared() as f32 / (radius * radius) as f32).exp();
            sum += weight * image.fetch(at + step);
            weights += weight;
        }
        sum / weights
    }

    /// The mean of whichever square with a corner at this pixel varies least.
    fn paint(image: &Image, at: Vec2i, radius: i32) -> Vec4f {
        let count = (radius + 1).pow(2) as f32;
        let (mut calmest, mut least) = (Vec4f::ZERO, f32::MAX);
        for towards in [vec2(1, 1), vec2(-1, 1), vec2(1, -1), vec2(-1, -1)] {
            let (mut mean, mut power) = (Vec4f::ZERO, 0.0);
            for pixel in square(0, radius).map(|step| image.fetch(at + step * towards)) {
                mean += pixel / count;
                power += pixel.length_squared() / count;
            }
            let variance = power - mean.length_squared();
            if variance < least {
                (calmest, least) = (mean, variance);
            }
        }
        calmest
    }

    #[compute(workgroup_size(8, 8))]
    pub fn apply(
        #[builtin(global_invocation_id)] id: Vec3u,
        #[uniform] effect: &Effect,
        #[storage] levels: &[Vec3f],
        pixels: &Texture2d<u32>,
        result: &TextureStorage2d<Rgba16Uint, WriteOnly>,
    ) {
        if id.xy().cmpge(pixels.dimensions()).any() {
            return;
        }
        let (image, at) = (&Image { pixels, levels }, id.xy().as_ivec2());
        let pixel = match *effect {
            Effect::Blur { radius } => blur(image, at, radius),
            Effect::Sharpen { radius, amount } => {
                image.fetch(at).lerp(blur(image, at, radius), -amount)
            }
            Effect::Paint { radius } => paint(image, at, radius),
        };
        let level = |channel: usize| image.level(pixel[channel] / pixel.w.max(1e-9), channel);
        let alpha = (pixel.w.clamp(0.0, 1.0) * FULL + 0.5) as u32;
        result.store(at, vec4(level(0), level(1), level(2), alpha));
    }
}
