//! Checks that what a fragment shader returns fits the targets of a pass.

use wgpu::{
    BlendFactor, ColorTargetState, TextureFormatFeatureFlags as Flags, TextureSampleType as Sample,
};

use crate::gpu::program::Program;
use crate::{Error, Gpu, TargetFormats};

pub(super) fn check(
    gpu: &Gpu,
    fragment: &Program,
    formats: &TargetFormats,
    targets: &[Option<ColorTargetState>],
) -> Result<(), Error> {
    let name = fragment.name();
    let has_depth = formats
        .depth
        .is_some_and(|format| format.has_depth_aspect());
    if !has_depth && fragment.compiled.wgsl.contains("@builtin(frag_depth)") {
        return Err(Error::invalid(format!(
            "`{name}` returns a `frag_depth`, but the pass has no depth attachment"
        )));
    }
    for &(location, scalar, components) in fragment.compiled.targets {
        let Some(Some(ColorTargetState { format, blend, .. })) = targets.get(location as usize)
        else {
            continue;
        };
        let (wanted, suffix) = match format.sample_type(None, None) {
            Some(Sample::Uint) => ("u32", 'u'),
            Some(Sample::Sint) => ("i32", 'i'),
            _ => ("f32", 'f'),
        };
        let reads_alpha = blend.is_some_and(|blend| {
            use BlendFactor::*;

            let factors = [blend.color.src_factor, blend.color.dst_factor];
            let alphas = [
                SrcAlpha,
                OneMinusSrcAlpha,
                SrcAlphaSaturated,
                Src1Alpha,
                OneMinusSrc1Alpha,
            ];
            factors.iter().any(|factor| alphas.contains(factor))
        });
        let needed = if reads_alpha {
            4
        } else {
            u32::from(format.components())
        };
        if scalar[..1] != wanted[..1] || components < needed {
            let spelt = |count, scalar: &str, suffix| match count {
                1 => scalar.to_owned(),
                _ => format!("Vec{count}{suffix}"),
            };
            let own = if scalar == "f16" {
                'h'
            } else {
                scalar.chars().next().unwrap_or('f')
            };
            return Err(Error::invalid(format!(
                "`{name}` returns a `{}` at location {location}, but the target there is `{format:?}`{}, \
                 which takes a `{}`",
                spelt(components, scalar, own),
                if reads_alpha {
                    " and is blended by alpha"
                } else {
                    ""
                },
                spelt(needed, wanted, suffix),
            )));
        }
        if blend.is_some()
            && !gpu
                .format_features(*format)
                .flags
                .contains(Flags::BLENDABLE)
        {
            return Err(Error::invalid(format!(
                "the pipeline of `{name}` blends location {location}, but this {} device cannot blend \
                 `{format:?}`; use `Blend::Replace` there, or a format such as `Rgba16Float`",
                gpu.backend()
            )));
        }
    }
    Ok(())
}
