//! Built-in values, interpolation and the other parts of a shader's interface.

use ferroshade::prelude::*;
use ferroshade::{Attachment, Blend, Draw, Error, wgpu};
use ferroshade_ui_tests::tint;

use crate::support::{
    assert_near, gpu, is_gl, is_gl_es, picture, picture_tolerance, pixels, render, screen,
    unless_refused,
};

#[shader]
mod shaders {
    use ferroshade::prelude::*;

    fn corner(index: u32) -> Vec4f {
        vec4(
            (index & 1) as f32 * 4.0 - 1.0,
            (index >> 1) as f32 * 4.0 - 1.0,
            0.5,
            1.0,
        )
    }

    #[derive(Clone, Copy, Debug, PartialEq)]
    pub struct Place {
        #[builtin(global_invocation_id)]
        pub global: Vec3u,
        #[builtin(local_invocation_id)]
        pub local: Vec3u,
        #[builtin(local_invocation_index)]
        pub local_index: usize,
        #[builtin(workgroup_id)]
        pub group: Vec3u,
        #[builtin(workgroup_index)]
        pub group_index: u32,
        #[builtin(num_workgroups)]
        pub groups: Vec3u,
    }

    #[compute(workgroup_size(2, 3, 2))]
    pub fn places(
        #[builtin(global_invocation_index)] i: usize,
        place: Place,
        #[storage] out: &mut [Place],
    ) {
        out[i] = place;
    }

    #[compute(workgroup_size(64))]
    pub fn lanes(
        #[builtin(local_invocation_index)] i: usize,
        #[builtin(subgroup_size)] size: u32,
        #[builtin(num_subgroups)] count: usize,
        #[builtin(subgroup_id)] id: u32,
        #[builtin(subgroup_invocation_id)] lane: u32,
        #[storage] out: &mut [Vec4u],
    ) {
        out[i] = vec4(size, count as u32, id, lane);
    }

    #[compute(workgroup_size(4))]
    pub fn share(
        #[builtin(global_invocation_index)] i: usize,
        #[workgroup] tile: &mut [u32; 4],
        #[workgroup] total: &Atomic<u32>,
        #[storage] values: &mut [u32],
    ) {
        tile[i % 4] += values[i];
        atomic_add(total, values[i]);
        workgroup_barrier();
        values[i] = tile[3 - i % 4] + 100 * atomic_load(total);
    }

    pub struct Indices {
        #[builtin(position)]
        #[invariant]
        pub clip: Vec4f,
        pub vertex: u32,
        pub instance: i32,
    }

    /// The lower left half of the target, anticlockwise, then the upper right half, clockwise.
    #[vertex]
    pub fn halves(
        #[builtin(vertex_index)] vertex: usize,
        #[builtin(instance_index)] instance: u32,
    ) -> Indices {
        let x = [-1.0, 1.0, -1.0, 1.0, -1.0, 1.0][vertex];
        let y = [-1.0, -1.0, 1.0, -1.0, 1.0, 1.0][vertex];
        Indices {
            clip: vec4(x * 2.0, y * 2.0, 0.5, 2.0),
            vertex: vertex as u32,
            instance: instance as i32,
        }
    }

    #[fragment]
    pub fn identify(
        v: Indices,
        #[builtin(front_facing)] front: bool,
        #[builtin(primitive_index)] primitive: u32,
    ) -> Vec4f {
        vec4(
            v.vertex as f32,
            v.instance as f32,
            front as u32 as f32,
            primitive as f32,
        )
    }

    #[fragment]
    pub fn locate(#[builtin(position)] at: Vec4f) -> Vec4f {
        at
    }

    /// Takes one varying of the vertex shader's, by its location.
    #[fragment]
    pub fn instance_only(#[location(1)] instance: i32) -> Vec4f {
        Vec4f::splat(instance as f32)
    }

    pub struct Ramps {
        #[builtin(position)]
        pub clip: Vec4f,
        pub perspective: f32,
        #[interpolate(linear)]
        pub linear: f32,
        #[interpolate(flat)]
        pub flat: f32,
        #[location(7)]
        #[interpolate(linear, centroid)]
        pub centroid: f32,
    }

    /// A strip from 0 on the left, where `w` is 1, to 1 on the right, where it is 3.
    #[vertex]
    pub fn ramps(
        #[builtin(vertex_index)] i: u32,
        #[overridable(default = 1.0)] right: f32,
    ) -> Ramps {
        let t = (i & 1) as f32;
        let clip = vec4(
            t * (right + 1.0) - 1.0,
            (i >> 1) as f32 * 2.0 - 1.0,
            0.0,
            1.0,
        ) * (1.0 + 2.0 * t);
        Ramps {
            clip,
            perspective: t,
            linear: t,
            flat: i as f32 + 5.0,
            centroid: t,
        }
    }

    #[fragment]
    pub fn show_ramps(v: Ramps, #[overridable(default = 1.0)] gain: f32) -> Vec4f {
        vec4(v.perspective, v.linear, v.flat, v.centroid) * gain
    }

    pub struct PerSample {
        #[builtin(position)]
        pub clip: Vec4f,
        #[interpolate(perspective, sample)]
        pub x: f32,
    }

    #[vertex]
    pub fn per_sample(#[builtin(vertex_index)] i: u32) -> PerSample {
        PerSample {
            clip: corner(i),
            x: corner(i).x * 0.5 + 0.5,
        }
    }

    #[fragment]
    pub fn show_sample(v: PerSample, #[builtin(sample_index)] index: u32) -> Vec4f {
        vec4(v.x * v.x, (1 << index) as f32, 0.0, 0.0)
    }

    pub struct Masked {
        pub colour: Vec4f,
        #[builtin(sample_mask)]
        pub mask: u32,
    }

    #[fragment]
    pub fn show_coverage(#[builtin(sample_mask)] covered: u32) -> Vec4f {
        Vec4f::splat(covered as f32)
    }

    #[fragment]
    pub fn mask_samples() -> Masked {
        Masked {
            colour: Vec4f::ONE,
            mask: 0b0111,
        }
    }

    pub struct Deep {
        #[builtin(frag_depth)]
        pub depth: f32,
    }

    #[fragment]
    pub fn carve(#[builtin(position)] at: Vec4f) -> Deep {
        if at.x as u32 == 2 {
            discard();
        }
        Deep { depth: at.x / 8.0 }
    }

    #[fragment]
    pub fn holes(#[builtin(position)] at: Vec4f, #[storage] survivors: &Atomic<u32>) -> Vec4f {
        if at.x < 1.0 {
            discard();
        }
        atomic_add(survivors, 1);
        // The discarded neighbour goes on as a helper.
        Vec4f::splat(dpdx(at.x * 3.0))
    }

    pub struct Clipped {
        #[builtin(position)]
        pub clip: Vec4f,
        #[builtin(clip_distances)]
        pub planes: [f32; 2],
    }

    #[vertex]
    pub fn clipped(#[builtin(vertex_index)] i: u32) -> Clipped {
        let clip = corner(i);
        Clipped {
            clip,
            planes: [clip.x + 0.5, clip.y],
        }
    }

    pub struct TwoSources {
        #[location(0)]
        #[blend_src(0)]
        pub colour: Vec4f,
        #[location(0)]
        #[blend_src(1)]
        pub filter: Vec4f,
    }

    #[fragment]
    pub fn glass() -> TwoSources {
        TwoSources {
            colour: vec4(0.25, 0.0, 0.0, 0.0),
            filter: vec4(0.5, 0.25, 1.0, 0.0),
        }
    }

    pub struct Push {
        pub left: f32,
        pub colour: Vec4f,
    }

    #[vertex]
    pub fn pushed(#[builtin(vertex_index)] i: u32, #[immediate] push: &Push) -> Vec4f {
        corner(i) + vec4(push.left, 0.0, 0.0, 0.0)
    }

    #[fragment]
    pub fn show_pushed(#[immediate] push: &Push) -> Vec4f {
        push.colour
    }

    pub struct Small {
        #[builtin(position)]
        pub clip: Vec4f,
        pub value: Vec3h,
    }

    #[vertex]
    pub fn small(#[builtin(vertex_index)] i: u32, #[instance_buffer] value: Vec3h) -> Small {
        Small {
            clip: corner(i),
            value,
        }
    }

    #[fragment]
    pub fn show_small(v: Small) -> Vec4h {
        v.value.extend(f16::ONE)
    }
}

use shaders::*;

/// What `fragment` draws on the triangles of `halves`, as instance 6.
macro_rules! on_halves {
    ($fragment:ident) => {{
        let pipeline = gpu()
            .render_pipeline(halves::ENTRY, $fragment::ENTRY)
            .build()?;
        picture([4, 2], &[], |pass| {
            pass.draw(
                &pipeline,
                halves::Bindings,
                $fragment::Bindings,
                Draw::vertices(0..6).instances(6..7),
            )
        })?
    }};
}

#[test]
fn compute_built_ins() -> Result<(), Error> {
    let (size, groups) = (vec3(2, 3, 2), vec3(3, 2, 2));
    let all = size * groups;
    let out = &mut gpu().storage_zeroed(all.element_product() as usize)?;
    places::pipeline(gpu())?.run(places::Bindings { out }, all)?;
    let linear = |at: Vec3u, within: Vec3u| (at.z * within.y + at.y) * within.x + at.x;
    let expected = (0..all.element_product()).map(|i| {
        let global = vec3(i % all.x, i / all.x % all.y, i / all.x / all.y);
        let (local, group) = (global % size, global / size);
        let (local_index, group_index) = (linear(local, size) as usize, linear(group, groups));
        Place {
            global,
            local,
            local_index,
            group,
            group_index,
            groups,
        }
    });
    assert_eq!(out.read()?, expected.collect::<Vec<_>>());
    Ok(())
}

#[test]
fn subgroup_built_ins() -> Result<(), Error> {
    unless_refused(is_gl(), "SUBGROUP", || {
        let out = &mut gpu().storage_zeroed(64)?;
        lanes::pipeline(gpu())?.run(lanes::Bindings { out }, 64)?;
        let mut lanes = out.read()?;
        let (size, info) = (lanes[0].x, gpu().info());
        assert!((info.subgroup_min_size..=info.subgroup_max_size).contains(&size));
        // Which invocation is in which subgroup is up to the driver.
        lanes.sort_by_key(|lane| (lane.z, lane.w));
        let expected = (0..64).map(|k| vec4(size, 64u32.div_ceil(size), k / size, k % size));
        assert_eq!(lanes, expected.collect::<Vec<_>>());
        Ok(())
    })
}

#[test]
fn workgroup_memory_starts_at_zero() -> Result<(), Error> {
    let values = &mut gpu().storage(&[1, 2, 3, 4, 5, 6, 7, 8])?;
    share::pipeline(gpu())?.run(share::Bindings { values }, 8)?;
    assert_eq!(
        values.read()?,
        [1004, 1003, 1002, 1001, 2608, 2607, 2606, 2605]
    );
    Ok(())
}

#[test]
fn vertex_and_fragment_built_ins() -> Result<(), Error> {
    let is_first = |x: u32, y: u32| (x as f32 + 0.5) / 4.0 < (y as f32 + 0.5) / 2.0;
    let expected = pixels([4, 2], |x, y| match is_first(x, y) {
        true => [0.0, 6.0, 1.0, 0.0],
        false => [3.0, 6.0, 0.0, 1.0],
    });
    assert_eq!(on_halves!(identify), expected);
    let centres = pixels([4, 2], |x, y| [x as f32 + 0.5, y as f32 + 0.5, 0.25, 0.5]);
    assert_eq!(on_halves!(locate), centres);
    assert_eq!(on_halves!(instance_only), [[6.0; 4]; 8]);
    Ok(())
}

#[test]
fn interpolation() -> Result<(), Error> {
    unless_refused(is_gl_es(), "interpolate(linear)", || {
        let strip = wgpu::PrimitiveTopology::TriangleStrip;
        let pipeline = gpu()
            .render_pipeline(ramps::ENTRY, show_ramps::ENTRY)
            .topology(strip)
            .build()?;
        let drawn = picture([4, 1], &[], |pass| {
            pass.draw(&pipeline, ramps::Bindings, show_ramps::Bindings, 4)
        })?;
        let expected = pixels([4, 1], |x, _| {
            let t = (x as f32 + 0.5) / 4.0;
            [
                t / 3.0 / (1.0 - t + t / 3.0),
                t,
                if x < 2 { 5.0 } else { 6.0 },
                t,
            ]
        });
        assert_near(&drawn, &expected, 10.0 * picture_tolerance());
        Ok(())
    })
}

/// The one pixel that `draw` gives with four samples.
fn resolved(
    draw: impl FnOnce(&mut ferroshade::RenderPass<'_>) -> Result<(), Error>,
) -> Result<[f32; 4], Error> {
    let image = gpu().texture::<Rgba16Float>([1, 1])?;
    render(&[image.cleared(Vec4f::ZERO).antialiased(4)], draw)?;
    Ok(image.read()?[0].map(f16::to_f32))
}

#[test]
fn centroid_sampling_and_overrides_in_both_stages() -> Result<(), Error> {
    unless_refused(is_gl_es(), "interpolate(linear)", || {
        // The strip covers the left quarter of the pixel: one sample, and not the centre.
        let vertex = ramps::ENTRY.with(ramps::Overrides { right: -0.5 });
        let fragment = show_ramps::ENTRY.with(show_ramps::Overrides { gain: 4.0 });
        let pipeline = gpu().render_pipeline(vertex, fragment);
        let pipeline = pipeline
            .topology(wgpu::PrimitiveTopology::TriangleStrip)
            .build()?;
        let [_, centre, _, centroid] =
            resolved(|pass| pass.draw(&pipeline, ramps::Bindings, show_ramps::Bindings, 4))?;
        assert!((centre - 2.0).abs() < 0.01, "{centre}");
        assert!(0.0 < centroid && centroid < 1.0, "{centroid}");
        Ok(())
    })
}

#[test]
fn sample_index_and_sample_mask() -> Result<(), Error> {
    unless_refused(is_gl_es(), "sample_index", || {
        let pipeline = gpu()
            .render_pipeline(per_sample::ENTRY, show_sample::ENTRY)
            .build()?;
        let found =
            resolved(|pass| pass.draw(&pipeline, per_sample::Bindings, show_sample::Bindings, 3))?;
        let mean_square = (1.0 + 9.0 + 25.0 + 49.0) / 64.0 / 4.0;
        assert_near(&[found], &[[mean_square, 15.0 / 4.0, 0.0, 0.0]], 1e-3);
        Ok(())
    })?;
    unless_refused(is_gl(), "sample_mask", || {
        let pipeline = gpu()
            .render_pipeline(screen::cover::ENTRY, mask_samples::ENTRY)
            .build()?;
        let found = resolved(|pass| {
            pass.draw(
                &pipeline,
                screen::cover::Bindings,
                mask_samples::Bindings,
                3,
            )
        })?;
        assert_eq!(found, [0.75; 4]);
        Ok(())
    })?;
    unless_refused(is_gl(), "sample_mask", || {
        let pipeline = gpu()
            .render_pipeline(screen::cover::ENTRY, show_coverage::ENTRY)
            .build()?;
        // With one sample, because lavapipe does not give all four bits of a covered pixel.
        let found = picture([1, 1], &[], |pass| {
            pass.draw(
                &pipeline,
                screen::cover::Bindings,
                show_coverage::Bindings,
                3,
            )
        })?;
        assert_eq!(found, [[1.0; 4]]);
        Ok(())
    })
}

#[test]
fn frag_depth_and_discard() -> Result<(), Error> {
    let depth = gpu().texture::<ferroshade::format::Depth32Float>([4, 1])?;
    let pipeline = gpu()
        .render_pipeline(screen::cover::ENTRY, carve::ENTRY)
        .build()?;
    render(&[depth.cleared(1.0)], |pass| {
        pass.draw(&pipeline, screen::cover::Bindings, carve::Bindings, 3)
    })?;
    assert_eq!(depth.read()?, [0.0625, 0.1875, 1.0, 0.4375]);

    let pipeline = gpu()
        .render_pipeline(screen::cover::ENTRY, holes::ENTRY)
        .build()?;
    let survivors = &gpu().storage(&0)?;
    let drawn = picture([2, 2], &[Attachment::depth(1.0)], |pass| {
        pass.draw(
            &pipeline,
            screen::cover::Bindings,
            holes::Bindings { survivors },
            3,
        )
    })?;
    assert_eq!(
        (drawn, survivors.read()?),
        (pixels([2, 2], |x, _| [x as f32 * 3.0; 4]), 2)
    );
    Ok(())
}

#[test]
fn clip_distances() -> Result<(), Error> {
    let pipeline = gpu()
        .render_pipeline(clipped::ENTRY, screen::white::ENTRY)
        .build()?;
    let drawn = picture([4, 2], &[], |pass| {
        pass.draw(&pipeline, clipped::Bindings, screen::white::Bindings, 3)
    })?;
    assert_eq!(
        drawn,
        pixels([4, 2], |x, y| [f32::from(x >= 1 && y == 0); 4])
    );
    Ok(())
}

#[test]
fn dual_source_blending() -> Result<(), Error> {
    let color = wgpu::BlendComponent {
        src_factor: wgpu::BlendFactor::One,
        dst_factor: wgpu::BlendFactor::Src1,
        operation: wgpu::BlendOperation::Add,
    };
    let blend = Blend::Custom(wgpu::BlendState {
        color,
        alpha: color,
    });
    let pipeline = gpu()
        .render_pipeline(screen::cover::ENTRY, glass::ENTRY)
        .blend(blend)
        .build()?;
    let image = gpu().texture::<Rgba16Float>([1, 1])?;
    render(&[image.cleared(Vec4f::splat(2.0))], |pass| {
        pass.draw(&pipeline, screen::cover::Bindings, glass::Bindings, 3)
    })?;
    assert_eq!(image.read()?[0].map(f16::to_f32), [1.25, 0.5, 2.0, 0.0]);
    Ok(())
}

#[test]
fn immediates_in_both_stages() -> Result<(), Error> {
    let pipeline = gpu()
        .render_pipeline(pushed::ENTRY, show_pushed::ENTRY)
        .build()?;
    let pushes = [0.0, 1.0].map(|left| Push {
        left,
        colour: Vec4f::splat(left + 1.0),
    });
    let with = |pairs: [(usize, usize); 2]| {
        picture([2, 1], &[], |pass| {
            pairs.into_iter().try_for_each(|(a, b)| {
                let (vertex, fragment) = (&pushes[a], &pushes[b]);
                pass.draw(
                    &pipeline,
                    pushed::Bindings { push: vertex },
                    show_pushed::Bindings { push: fragment },
                    3,
                )
            })
        })
    };
    assert_eq!(with([(0, 0), (1, 1)])?, [[1.0; 4], [2.0; 4]]);
    assert_eq!(with([(0, 1), (1, 0)])?, [[2.0; 4], [1.0; 4]]);
    Ok(())
}

#[test]
#[cfg_attr(feature = "wgpu-30", should_panic = "Float16x4")]
fn halves_as_attributes_varyings_and_colours() {
    unless_refused(is_gl(), "SHADER_F16", || {
        let pipeline = gpu()
            .render_pipeline(small::ENTRY, show_small::ENTRY)
            .build()?;
        let value = &gpu().vertices(&[Vec3h::ZERO, vec3(0.5, 1.5, -2.0).map(f16::from_f32)])?;
        let drawn = picture([1, 1], &[], |pass| {
            pass.draw(
                &pipeline,
                small::Bindings { value },
                show_small::Bindings,
                3,
            )
        })?;
        assert_eq!(drawn, [[0.5, 1.5, -2.0, 1.0]]);
        Ok(())
    })
    .unwrap();
}

#[test]
fn features_follow_from_what_a_shader_uses_and_browsers_accept_it() {
    macro_rules! check {
        ($($entry:ident: $($feature:ident)*,)*) => {$(
            let expected = wgpu::Features::empty() $(| wgpu::Features::$feature)*;
            assert_eq!($entry::ENTRY.required_features(), expected, stringify!($entry));
            tint::assert_accepts($entry::WGSL_WEB);
        )*};
    }
    check! {
        places:, share:, halves:, locate:, instance_only:, ramps:, show_ramps:, per_sample:,
        show_sample:, mask_samples:, show_coverage:, carve:, holes:,
        lanes: SUBGROUP,
        identify: PRIMITIVE_INDEX,
        clipped: CLIP_DISTANCES,
        glass: DUAL_SOURCE_BLENDING,
        pushed: IMMEDIATES,
        small: SHADER_F16,
        show_small: SHADER_F16,
    }
    assert_eq!(
        lanes::WGSL_WEB.strip_suffix(lanes::WGSL).map(str::trim),
        Some("enable subgroups;")
    );
    assert_eq!(places::WGSL_WEB, places::WGSL);
}

#[test]
fn an_invariant_position_is_declared_so() {
    let module = naga::front::wgsl::parse_str(halves::WGSL).unwrap();
    let result = module.entry_points[0].function.result.as_ref().unwrap();
    let naga::TypeInner::Struct { members, .. } = &module.types[result.ty].inner else {
        panic!("the result is a struct");
    };
    let position = naga::Binding::BuiltIn(naga::BuiltIn::Position { invariant: true });
    assert_eq!(members[0].binding, Some(position));
}
