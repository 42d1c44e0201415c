use ferroshade_std::prelude::*;
use ferroshade_std::texture::{AddressMode, CompareFunction, SamplerOptions, TextureError};

fn grey(values: &[f32]) -> Vec<Vec4f> {
    values.iter().copied().map(Vec4f::splat).collect()
}

#[test]
fn address_modes() -> Result<(), TextureError> {
    let ramp = Texture1d::<f32>::from_texels([4], &grey(&[0.0, 1.0, 2.0, 3.0]))?;
    let read = |mode| {
        let sampler = Sampler::new(SamplerOptions::LINEAR.with_address_mode(mode));
        [-0.375, 0.0, 1.375].map(|u| ramp.sample_level(&sampler, u, 0.0).x)
    };
    assert_eq!(read(AddressMode::ClampToEdge), [0.0, 0.0, 3.0]);
    assert_eq!(read(AddressMode::Repeat), [2.0, 1.5, 1.0]);
    assert_eq!(read(AddressMode::MirrorRepeat), [1.0, 0.0, 2.0]);
    Ok(())
}

#[test]
fn mipmaps_are_means_and_gradients_choose_among_them() -> Result<(), TextureError> {
    let texture = Texture2d::<f32>::from_fn([4, 2], |[x, y]| Vec4f::splat((x + 4 * y) as f32))?
        .with_mipmaps();
    assert_eq!(
        (texture.num_levels(), texture.dimensions_level(1)),
        (3, vec2(2, 1))
    );
    assert_eq!(
        (texture.load(vec2(1, 0), 1).x, texture.load(vec2(0, 0), 2).x),
        (4.5, 3.5)
    );

    let sampler = Sampler::new(SamplerOptions::LINEAR);
    let at_step = |step| {
        texture
            .sample_grad(&sampler, Vec2f::ZERO, vec2(step, 0.0), Vec2f::ZERO)
            .x
    };
    assert_eq!(
        [0.0, 0.25, 0.5, 1.0, 99.0].map(at_step),
        [0.0, 0.0, 2.5, 3.5, 3.5]
    );
    Ok(())
}

#[test]
fn cubes_blend_across_edges_and_corners() -> Result<(), TextureError> {
    let cube = TextureCube::<f32>::from_fn([2, 2, 6], |[_, _, face]| Vec4f::splat(face as f32))?;
    let sampler = Sampler::new(SamplerOptions::LINEAR);
    let read = |x, y, z| cube.sample_level(&sampler, vec3(x, y, z), 0.0).x;
    assert_eq!(
        [
            read(9.0, 0.0, 0.0),
            read(0.0, -1.0, 0.0),
            read(0.0, 0.0, -0.1)
        ],
        [0.0, 3.0, 5.0]
    );
    assert_eq!([read(1.0, 0.0, -1.0), read(1.0, 1.0, 1.0)], [2.5, 2.0]);
    Ok(())
}

#[test]
fn comparisons_are_filtered_after_they_are_made() -> Result<(), TextureError> {
    let depths = TextureDepth2d::from_texels([2, 1], &[0.25, 0.75])?;
    let lit = |compare, reference| {
        let sampler = SamplerComparison::new(compare, SamplerOptions::LINEAR);
        depths.sample_compare_level(&sampler, vec2(0.375, 0.5), reference)
    };
    use CompareFunction::*;
    let functions = [
        Never,
        Less,
        Equal,
        LessEqual,
        Greater,
        NotEqual,
        GreaterEqual,
        Always,
    ];
    assert_eq!(
        functions.map(|f| lit(f, 0.25)),
        [0.0, 0.25, 0.75, 1.0, 0.0, 0.25, 0.75, 1.0]
    );
    Ok(())
}

#[test]
fn storage_formats_round_and_clamp() -> Result<(), TextureError> {
    let image = TextureStorage2d::<Rg8Unorm, ReadWrite>::new([2, 1])?;
    image.store(vec2(1, 0), vec4(0.5, 7.0, 0.5, 0.5));
    assert_eq!(
        image.to_texels(),
        [Vec4f::W, vec4(128.0 / 255.0, 1.0, 0.0, 1.0)]
    );
    let bytes =
        TextureStorage1d::<Rgba8Sint, ReadOnly>::from_texels([1], &[vec4(-999, 999, -3, 0)])?;
    assert_eq!(bytes.load(0), vec4(-128, 127, -3, 0));
    let packed = TextureStorage1d::<Rg11b10Ufloat, ReadOnly>::from_texels(
        [1],
        &[vec4(-1.0, 1.02, 1e9, 0.0)],
    )?;
    assert_eq!(packed.load(0), vec4(0.0, 1.015625, 64512.0, 1.0));
    Ok(())
}

#[test]
fn nothing_out_of_bounds_panics() -> Result<(), TextureError> {
    let image = TextureStorage2dArray::<R32Uint, ReadWrite>::from_fn([2, 2, 2], |_| Vec4u::X)?;
    for (at, layer) in [
        (vec2(2, 0), 0),
        (vec2(-1, 1), 0),
        (vec2(0, 0), 2),
        (vec2(0, 0), -1),
    ] {
        image.store(at, layer, Vec4u::splat(9));
        assert_eq!(image.load(at, layer), Vec4u::ZERO);
    }
    assert_eq!(image.to_texels(), [vec4(1, 0, 0, 1); 8]);

    let sampler = Sampler::new(SamplerOptions::LINEAR.with_address_mode(AddressMode::MirrorRepeat));
    let volume = Texture3d::<f32>::from_fn([3; 3], |_| Vec4f::ONE)?.with_mipmaps();
    let cubes = TextureCubeArray::<f32>::from_fn([1, 1, 12], |_| Vec4f::ONE)?;
    assert_eq!(volume.load(Vec3i::ZERO, 99), Vec4f::ZERO);
    for wild in [0.0, f32::MAX, f32::MIN, f32::INFINITY, f32::NAN] {
        let at = Vec3f::splat(wild);
        for texel in [
            volume.sample_level(&sampler, at, wild),
            cubes.sample_grad(&sampler, at, 99, at, at),
        ] {
            assert!(texel.x == 1.0 || texel.x.is_nan(), "{texel} at {wild}");
        }
    }
    Ok(())
}

#[test]
fn bad_sizes_are_errors() {
    fn message<T: std::fmt::Debug>(result: Result<T, TextureError>) -> String {
        result.unwrap_err().to_string()
    }
    let one = || TextureDepth2d::from_texels([1, 1], &[0.0]).unwrap();
    assert_eq!(
        message(TextureDepth2d::from_texels([2, 2], &[0.0])),
        "mip level 0 needs 4 texels, but 1 were given"
    );
    assert_eq!(
        message(one().with_level(&[0.0])),
        "a texture of this size has at most 1 mip levels"
    );
    assert!(message(TextureDepth2d::from_fn([0, 2], |_| 0.0)).ends_with("at least one texel"));
    assert!(message(TextureDepth2d::from_fn([u32::MAX; 2], |_| 0.0)).ends_with("texels at most"));
    assert!(message(TextureDepthCube::from_fn([2, 1, 6], |_| 0.0)).ends_with("are square"));
    assert!(message(TextureDepthCubeArray::from_fn([2, 2, 7], |_| 0.0)).ends_with("six faces"));
}
