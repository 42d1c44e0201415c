//! One read through a sampler: the choice of mip level, of texels, and their blend.

use super::cube;
use super::image::{Address, Image, Texel};
use super::sampler::{FilterMode, SamplerState};
use crate::builtin::mix;
use crate::neighbours::builtins::{dpdx, dpdy};
use crate::num::{AsIndex, Float32, Scalar, ScalarOrVector};
use crate::texture::reflect::Dimension;
use crate::vector::{Vec3, Vec3f, Vec3i, Vec4, Vec4f, Vec4u};

/// The arguments of a sampling function, with those that it lacks at zero.
#[derive(Clone, Copy)]
pub struct Lookup<'a> {
    image: &'a Image,
    sampler: &'a SamplerState,
    coords: Vec3f,
    layer: i64,
    offset: Vec3i,
    depth_ref: f32,
}

/// The point of a lookup within one mip level.
struct Point {
    level: u32,
    /// The face, if the texture is a cube.
    face: usize,
    /// In texels from the corner.
    position: Vec3f,
}

impl<'a> Lookup<'a> {
    pub(in crate::texture) fn new(
        image: &'a Image,
        sampler: &'a SamplerState,
        coords: impl Float32,
    ) -> Self {
        Self {
            image,
            sampler,
            coords: padded(coords),
            layer: 0,
            offset: Vec3i::ZERO,
            depth_ref: 0.0,
        }
    }

    pub(in crate::texture) fn layer(self, layer: impl AsIndex) -> Self {
        Self {
            layer: layer
                .cpu_index()
                .clamp(0, i64::from(self.image.layer_count()) - 1),
            ..self
        }
    }

    pub(in crate::texture) fn offset(self, offset: impl ScalarOrVector<Scalar = i32>) -> Self {
        Self {
            offset: padded(offset),
            ..self
        }
    }

    pub(in crate::texture) fn depth_ref(self, depth_ref: f32) -> Self {
        Self { depth_ref, ..self }
    }

    /// Moves the point to at least half a texel from the edges of the first level.
    pub(in crate::texture) fn inside_edges(self) -> Self {
        let margin = 0.5 / self.image.size(0).as_vec3();
        Self {
            coords: self.coords.clamp(margin, 1.0 - margin),
            ..self
        }
    }

    /// Samples at the level that the neighbouring fragments' `coords` call for.
    #[track_caller]
    pub(in crate::texture) fn sample_implicit(self, coords: impl Float32, bias: f32) -> Vec4f {
        self.sample_level(self.level_for(dpdx(coords), dpdy(coords)) + bias.clamp(-16.0, 15.99))
    }

    /// The mip level in which the longer of two steps covers one texel.
    pub(in crate::texture) fn level_for<C: Float32>(self, ddx: C, ddy: C) -> f32 {
        let texels = |step: C| {
            let mut step = padded(step);
            if self.image.is_cube() {
                step = cube::project_change(self.coords, step).extend(0.0);
            }
            (step * self.image.size(0).as_vec3()).length()
        };
        texels(ddx).max(texels(ddy)).log2()
    }

    pub(in crate::texture) fn sample_level(self, level: f32) -> Vec4f {
        let options = &self.sampler.options;
        let level = level.max(options.lod_min_clamp).min(options.lod_max_clamp);
        let filter = if level > 0.0 {
            options.min_filter
        } else {
            options.mag_filter
        };
        let level = level.clamp(0.0, (self.image.level_count() - 1) as f32);
        let sample = |level: f32| self.filter(filter, &self.point(level as u32));
        match options.mipmap_filter {
            // Halfway goes to the finer level.
            FilterMode::Nearest => sample((level - 0.5).ceil()),
            FilterMode::Linear => blend(level.fract(), |step| sample(level.floor() + step as f32)),
        }
    }

    #[track_caller]
    pub(in crate::texture) fn gather<T: Scalar>(self, component: usize) -> Vec4<T> {
        assert!(
            component < 4,
            "the component to gather is {component}, but has to be from 0 to 3"
        );
        let point = self.point(0);
        let corner = (point.position - 0.5).floor();
        let texels = [[0, 1, 0], [1, 1, 0], [1, 0, 0], [0, 0, 0]];
        Vec4::from_array(texels.map(|step| self.fetch::<T>(&point, corner, step)[component]))
    }

    fn point(self, level: u32) -> Point {
        let (face, coords) = if self.image.is_cube() {
            let (face, coords) = cube::project(self.coords);
            (face, coords.extend(0.0))
        } else {
            (0, self.coords)
        };
        Point {
            level,
            face,
            position: coords * self.image.size(level).as_vec3(),
        }
    }

    fn filter(self, filter: FilterMode, point: &Point) -> Vec4f {
        if filter == FilterMode::Nearest {
            let mut texel = point.position.floor();
            if self.image.is_cube() {
                texel = texel.min(self.image.size(point.level).as_vec3() - 1.0);
            }
            return self.fetch(point, texel, [0; 3]);
        }
        let between = point.position - 0.5;
        let (corner, weight) = (between.floor(), between.fract_gl());
        let row = |y, z| blend(weight.x, |x| self.fetch(point, corner, [x, y, z]));
        let slice = |z| blend(weight.y, |y| row(y, z));
        match self.image.dimension {
            Dimension::D1 => row(0, 0),
            Dimension::D3 => blend(weight.z, slice),
            _ => slice(0),
        }
    }

    /// The texel `step` away from `corner`, either of which may be outside the texture.
    fn fetch<T: Scalar>(self, point: &Point, corner: Vec3f, step: [i64; 3]) -> Vec4<T> {
        let size = self.image.size(point.level);
        let index = |axis: usize| {
            (corner[axis] as i64).saturating_add(step[axis] + i64::from(self.offset[axis]))
        };
        if self.image.is_cube() {
            return self.fetch_on_cube(point, [index(0), index(1)], size.x);
        }
        let options = &self.sampler.options;
        let position = [0, 1, 2].map(|axis| match (axis, self.image.dimension) {
            (1, Dimension::D1) => Some(0),
            (2, dimension) if dimension != Dimension::D3 => Some(self.layer),
            _ => options.address_modes[axis].wrap(index(axis), size[axis]),
        });
        Texel::from_bits(match position {
            [Some(x), Some(y), Some(z)] => self.read(point.level, [x, y, z]),
            _ => self.compared(Vec4u::from_array(
                options.border.channels().map(f32::to_bits),
            )),
        })
    }

    /// Beyond an edge is the next face. Beyond a corner, where three faces meet, is their mean.
    fn fetch_on_cube<T: Scalar>(self, point: &Point, texel: [i64; 2], size: u32) -> Vec4<T> {
        let read = |(face, [x, y]): (usize, [i64; 2])| -> Vec4<T> {
            Texel::from_bits(self.read(point.level, [x, y, 6 * self.layer + face as i64]))
        };
        let inside = texel.map(|index| index.clamp(0, i64::from(size) - 1));
        let across = |texel| read(cube::across_edge(point.face, texel, size));
        match [0, 1].map(|axis| texel[axis] == inside[axis]) {
            [true, true] => read((point.face, texel)),
            [false, false] if T::IS_FLOAT => {
                let beside = across([texel[0], inside[1]]).as_vec4()
                    + across([inside[0], texel[1]]).as_vec4();
                ((read((point.face, inside)).as_vec4() + beside) / 3.0).cast()
            }
            [false, false] => read((point.face, inside)),
            _ => across(texel),
        }
    }

    /// A texel, or through a comparison sampler the outcome for it.
    fn read(self, level: u32, position: [i64; 3]) -> Vec4u {
        self.compared(self.image.load(Address {
            position,
            level: level.into(),
        }))
    }

    fn compared(self, bits: Vec4u) -> Vec4u {
        match self.sampler.compare {
            Some(compare) => Texel::to_bits(f32::from(
                compare.passes(self.depth_ref, f32::from_bits(bits.x)),
            )),
            None => bits,
        }
    }
}

/// Blends `value(0)` and `value(1)`. What has no weight is not read, as it may not exist.
fn blend(weight: f32, value: impl Fn(i64) -> Vec4f) -> Vec4f {
    if weight == 0.0 {
        value(0)
    } else {
        mix(value(0), value(1), weight)
    }
}

fn padded<V: ScalarOrVector>(v: V) -> Vec3<V::Scalar> {
    Vec3::cpu_from_fn(|axis| {
        if axis < V::COMPONENTS {
            v.cpu_component(axis)
        } else {
            V::Scalar::ZERO
        }
    })
}
