use ferroshade::prelude::shader;

#[shader]
pub mod effects {
    use ferroshade::prelude::*;
    use ferroshade_examples::srgb;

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

    /// A pixel in linear light, multiplied by its alpha, which is the form that can be averaged.
    /// Beyond an edge the image goes on with its last pixel.
    fn fetch(image: &Texture2d<u32>, at: Vec2i) -> Vec4f {
        let last = image.dimensions().as_ivec2() - 1;
        let pixel = image.load(at.clamp(Vec2i::ZERO, last), 0).as_vec4() / FULL;
        srgb::decode(pixel.rgb()).extend(1.0) * pixel.w
    }

    fn square(from: i32, to: i32) -> impl Iterator<Item = Vec2i> {
        (from..=to).flat_map(move |y| (from..=to).map(move |x| vec2(x, y)))
    }

    /// A Gaussian that is cut off at twice its standard deviation.
    fn blur(image: &Texture2d<u32>, at: Vec2i, radius: i32) -> Vec4f {
        let (mut sum, mut weights) = (Vec4f::ZERO, 0.0);
        for step in square(-radius, radius) {
            let weight = (-2.0 * step.length_squared() as f32 / (radius * radius) as f32).exp();
            sum += weight * fetch(image, at + step);
            weights += weight;
        }
        sum / weights
    }

    /// The mean of whichever square with a corner at this pixel varies least.
    fn paint(image: &Texture2d<u32>, at: Vec2i, radius: i32) -> Vec4f {
        let count = (radius + 1).pow(2) as f32;
        let (mut calmest, mut least) = (Vec4f::ZERO, f32::MAX);
        for towards in [vec2(1, 1), vec2(-1, 1), vec2(1, -1), vec2(-1, -1)] {
            let (mut mean, mut power) = (Vec4f::ZERO, 0.0);
            for pixel in square(0, radius).map(|step| fetch(image, at + step * towards)) {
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
        image: &Texture2d<u32>,
        result: &TextureStorage2d<Rgba16Uint, WriteOnly>,
    ) {
        if id.xy().cmpge(image.dimensions()).any() {
            return;
        }
        let at = id.xy().as_ivec2();
        let pixel = match *effect {
            Effect::Blur { radius } => blur(image, at, radius),
            Effect::Sharpen { radius, amount } => {
                fetch(image, at).lerp(blur(image, at, radius), -amount)
            }
            Effect::Paint { radius } => paint(image, at, radius),
        };
        let colour = srgb::encode(pixel.rgb() / pixel.w.max(1e-9));
        result.store(
            at,
            (colour.extend(pixel.w.clamp(0.0, 1.0)) * FULL + 0.5).as_uvec4(),
        );
    }
}
