//! Materials: from the file to the host, and from there to the GPU.

use std::collections::HashMap;

use anyhow::{Context, Result, ensure};
use ferroshade::format::{Rgba8Unorm, Rgba8UnormSrgb, SampledAs};
use ferroshade::prelude::Unfilterable;
use ferroshade::texture::{AddressMode, FilterMode, SamplerOptions};
use ferroshade::{BindGroup, Error, Gpu, Texture};
use glam::{Affine2, Vec3};
use gltf::json::deserialize::from_value;
use gltf::json::extensions::texture::TextureTransform;
use gltf::material::AlphaMode;
use gltf::texture::{Info, MagFilter, MinFilter, WrappingMode};
use image::RgbaImage;
use image::imageops::{FilterType, resize};

use crate::file::File;
use crate::model::{Map, Material, Model};
use crate::shaders::{Factors, Maps, MapsBindings};

/// Reads `material`. `images` has the number in `model` of each image of the file that is there already.
pub fn read<'a>(
    file: &File,
    material: &gltf::Material<'a>,
    model: &mut Model,
    images: &mut HashMap<usize, usize>,
) -> Result<Material> {
    let (pbr, mode) = (material.pbr_metallic_roughness(), material.alpha_mode());
    let (normals, occlusion) = (material.normal_texture(), material.occlusion_texture());
    let mut factors = Factors {
        base_colour: pbr.base_color_factor().into(),
        emission: Vec3::from(material.emissive_factor())
            * material.emissive_strength().unwrap_or(1.0),
        metallic: pbr.metallic_factor(),
        roughness: pbr.roughness_factor(),
        normal_scale: normals.as_ref().map_or(0.0, |map| map.scale()),
        occlusion: occlusion.as_ref().map_or(1.0, |map| map.strength()),
        cutoff: if mode == AlphaMode::Mask {
            material.alpha_cutoff().unwrap_or(0.5)
        } else {
            0.0
        },
        is_opaque: mode != AlphaMode::Blend,
        is_unlit: material.unlit(),
        ..Factors::default()
    };
    let pair = |info: Info<'a>| (info.texture(), info.tex_coord());
    let textures = [
        (
            "/pbrMetallicRoughness/baseColorTexture",
            pbr.base_color_texture().map(pair),
        ),
        ("/emissiveTexture", material.emissive_texture().map(pair)),
        (
            "/pbrMetallicRoughness/metallicRoughnessTexture",
            pbr.metallic_roughness_texture().map(pair),
        ),
        (
            "/normalTexture",
            normals.map(|map| (map.texture(), map.tex_coord())),
        ),
        (
            "/occlusionTexture",
            occlusion.map(|map| (map.texture(), map.tex_coord())),
        ),
    ];
    let mut maps = [None; 5];
    for (slot, (path, map)) in textures.into_iter().enumerate() {
        let Some(((texture, set), number)) = map.zip(material.index()) else {
            continue;
        };
        // The `gltf` crate reads this for only some of the maps.
        let change =
            file.materials[number].pointer(&format!("{path}/extensions/KHR_texture_transform"));
        let change: TextureTransform = change
            .cloned()
            .map(from_value)
            .transpose()?
            .unwrap_or_default();
        let transform = Affine2::from_scale_angle_translation(
            change.scale.0.into(),
            -change.rotation.0,
            change.offset.0.into(),
        );
        let set = change.tex_coord.unwrap_or(set);
        ensure!(
            set < 2,
            "it uses TEXCOORD_{set}, and the viewer has only two sets"
        );
        let source = texture
            .source()
            .with_context(|| format!("texture {} has no PNG or JPEG image", texture.index()))?
            .index();
        let image = *images.entry(source).or_insert(model.images.len());
        if image == model.images.len() {
            model.images.push(
                file.image(source)
                    .with_context(|| format!("image {source}"))?,
            );
        }
        factors.maps[slot] = (transform, set as usize);
        maps[slot] = Some(Map {
            image,
            sampler: sampler(&texture.sampler()),
        });
    }
    Ok(Material {
        factors,
        maps,
        is_blended: mode == AlphaMode::Blend,
        is_double_sided: material.double_sided(),
    })
}

fn sampler(sampler: &gltf::texture::Sampler<'_>) -> SamplerOptions {
    use FilterMode::{Linear, Nearest};

    let [u, v] = [sampler.wrap_s(), sampler.wrap_t()].map(|mode| match mode {
        WrappingMode::ClampToEdge => AddressMode::ClampToEdge,
        WrappingMode::MirroredRepeat => AddressMode::MirrorRepeat,
        WrappingMode::Repeat => AddressMode::Repeat,
    });
    let near = if sampler.mag_filter() == Some(MagFilter::Nearest) {
        Nearest
    } else {
        Linear
    };
    let (far, between) = match sampler
        .min_filter()
        .unwrap_or(MinFilter::LinearMipmapLinear)
    {
        MinFilter::Nearest => (Nearest, None),
        MinFilter::Linear => (Linear, None),
        MinFilter::NearestMipmapNearest => (Nearest, Some(Nearest)),
        MinFilter::LinearMipmapNearest => (Linear, Some(Nearest)),
        MinFilter::NearestMipmapLinear => (Nearest, Some(Linear)),
        MinFilter::LinearMipmapLinear => (Linear, Some(Linear)),
    };
    SamplerOptions::LINEAR
        .with_address_modes([u, v, u])
        .with_filters(near, far, between.unwrap_or(Nearest))
        .with_lod_clamp(0.0, if between.is_some() { 32.0 } else { 0.25 })
}

/// A bind group for each material of `model`.
pub fn upload(gpu: &Gpu, model: &Model) -> Result<Vec<BindGroup<Maps<'static>>>, Error> {
    let colours = textures::<Rgba8UnormSrgb>(gpu, model, 0..2)?;
    let data = textures::<Rgba8Unorm>(gpu, model, 2..5)?;
    // A device may have room for only some thousands of samplers.
    let mut samplers = Vec::new();
    let options = |map: Option<Map>| map.map_or(SamplerOptions::NEAREST, |map| map.sampler);
    for options in model
        .materials
        .iter()
        .flat_map(|material| material.maps.map(options))
    {
        if samplers.iter().all(|(known, _)| *known != options) {
            samplers.push((options, gpu.sampler(options)?));
        }
    }
    let group = |material: &Material| {
        let images = material.maps.map(|map| map.map(|map| map.image));
        let sampler = |slot: usize| {
            let found = samplers
                .iter()
                .position(|(known, _)| *known == options(material.maps[slot]));
            &samplers[found.unwrap_or(0)].1
        };
        gpu.bind_group(MapsBindings {
            factors: &gpu.uniform(&material.factors)?,
            colour: &colours[&images[0]],
            colour_sampler: sampler(0),
            emission: &colours[&images[1]],
            emission_sampler: sampler(1),
            finish: &data[&images[2]],
            finish_sampler: sampler(2),
            normals: &data[&images[3]],
            normals_sampler: sampler(3),
            occlusion: &data[&images[4]],
            occlusion_sampler: sampler(4),
        })
    };
    model.materials.iter().map(group).collect()
}

/// A texture for each image that a material has in one of `slots`, and a white one for no image.
fn textures<F: SampledAs<Unfilterable, Texel = [u8; 4]>>(
    gpu: &Gpu,
    model: &Model,
    slots: std::ops::Range<usize>,
) -> Result<HashMap<Option<usize>, Texture<F>>, Error> {
    let upload =
        |image: &RgbaImage| gpu.texture_with_mips(image.dimensions().into(), image.as_chunks().0);
    let mut textures = HashMap::from([(None, gpu.texture_from([1, 1], &[[255; 4]])?)]);
    let most = gpu.limits().max_texture_dimension_2d;
    for map in model
        .materials
        .iter()
        .flat_map(|material| &material.maps[slots.clone()])
        .flatten()
    {
        let (image, key) = (&model.images[map.image], Some(map.image));
        let texture = match image.dimensions() {
            _ if textures.contains_key(&key) => continue,
            (width, height) if width.max(height) <= most => upload(image)?,
            (width, height) => upload(&resize(
                image,
                width.min(most),
                height.min(most),
                FilterType::Triangle,
            ))?,
        };
        textures.insert(key, texture);
    }
    Ok(textures)
}
