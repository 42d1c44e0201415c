//! Vertices that have more parts than a shader has locations, or other formats than their fields.

use ferroshade::prelude::*;
use ferroshade::{Entry, EntryPoint, Error, VertexSource};

use crate::support::{gpu, pixel};

#[shader]
mod shaders {
    use ferroshade::prelude::*;

    pub struct Passed {
        #[builtin(position)]
        clip: Vec4f,
        value: Vec4f,
    }

    fn point(value: Vec4f) -> Passed {
        Passed {
            clip: vec4(0.0, 0.0, 0.5, 1.0),
            value,
        }
    }

    #[fragment]
    pub fn show(v: Passed) -> Vec4f {
        v.value
    }

    #[repr(C)]
    #[derive(Clone, Copy)]
    pub struct Loaded {
        pub position: [f32; 3],
        pub normal: [f32; 3],
        pub uv: [f32; 2],
        pub tangent: [f32; 4],
        pub joints: [u16; 4],
        pub weights: [f32; 4],
    }

    #[vertex]
    pub fn loaded(#[vertex_buffer] v: Loaded) -> Passed {
        let skin: f32 = v
            .joints
            .iter()
            .zip(v.weights)
            .map(|(&joint, weight)| joint as f32 * weight)
            .sum();
        point(vec4(
            v.position[2] + v.normal[0],
            v.uv[1],
            v.tangent[v.joints[0] as usize],
            skin,
        ))
    }

    #[vertex]
    pub fn short(#[vertex_buffer] v: [f32; 3]) -> Passed {
        point(Vec3f::from_array(v).extend(1.0))
    }

    pub struct Pinned {
        #[location(0)]
        pub position: [f32; 3],
        #[location(1)]
        pub uv: [f32; 2],
    }

    #[vertex]
    pub fn pinned(#[vertex_buffer] v: Pinned) -> Passed {
        point(vec4(v.position[0], v.position[2], v.uv[0], v.uv[1]))
    }

    #[derive(Clone, Copy)]
    pub struct Particle {
        pub trail: [Vec3f; 24],
        pub position: Vec3f,
        pub mass: f32,
        pub age: u32,
    }

    impl Particle {
        #[inline(never)]
        fn reach(&self) -> Vec3f {
            self.position + self.trail[20]
        }

        #[inline(never)]
        fn grow(&mut self) {
            self.position.x += self.mass;
        }
    }

    #[vertex]
    pub fn particle(#[builtin(vertex_index)] i: u32, #[instance_buffer] mut p: Particle) -> Passed {
        p.grow();
        let copy = p;
        point(copy.reach().extend(i as f32))
    }

    #[derive(Clone, Copy, Debug, PartialEq)]
    pub struct Packed {
        #[format(float32x3)]
        pub position: Vec4f,
        #[format(unorm8x4)]
        pub colour: [f32; 4],
        #[format(float16x2)]
        pub uv: Vec3f,
    }

    #[vertex]
    pub fn packed(#[vertex_buffer] v: Packed) -> Passed {
        point(vec4(
            v.position.z,
            v.position.w,
            v.colour[1] + v.colour[3],
            v.uv.y + v.uv.z,
        ))
    }
}

use shaders::*;

macro_rules! drawn {
    ($shader:ident { $name:ident: $buffer:expr }) => {{
        let builder = gpu().render_pipeline($shader::ENTRY, show::ENTRY);
        let pipeline = builder
            .topology(ferroshade::wgpu::PrimitiveTopology::PointList)
            .build()?;
        let $name: &dyn VertexSource<_> = $buffer;
        pixel(|pass| pass.draw(&pipeline, $shader::Bindings { $name }, show::Bindings, 1))?
    }};
}

/// The location, offset and format of each attribute.
fn layout<S: EntryPoint>(entry: Entry<S>) -> Vec<String> {
    let attributes = entry.vertex_layouts().unwrap().remove(0).attributes;
    attributes
        .iter()
        .map(|a| format!("{} {} {}", a.location, a.offset, a.format))
        .collect()
}

#[test]
fn short_arrays_become_vectors_where_they_have_to() -> Result<(), Error> {
    let vertices = [Loaded {
        position: [1.0, 2.0, 3.0],
        normal: [4.0, 5.0, 6.0],
        uv: [7.0, 8.0],
        tangent: [9.0, 10.0, 11.0, 12.0],
        joints: [2, 4, 8, 16],
        weights: [1.0, 0.5, 0.25, 2.0],
    }];
    let expected = [7.0, 8.0, 11.0, 38.0];
    assert_eq!(
        drawn!(loaded {
            v: &gpu().vertices(&vertices)?
        }),
        expected
    );
    assert_eq!(
        drawn!(loaded {
            v: &gpu().storage(&vertices)?
        }),
        expected
    );
    assert_eq!(
        layout(loaded::ENTRY),
        [
            "0 0 float32x3",
            "1 12 float32x3",
            "2 24 float32x2",
            "3 32 float32x4",
            "4 48 uint16x4",
            "5 56 float32x4"
        ]
    );

    let vertices = [Pinned {
        position: [1.0, 2.0, 3.0],
        uv: [4.0, 5.0],
    }];
    assert_eq!(
        drawn!(pinned {
            v: &gpu().vertices(&vertices)?
        }),
        [1.0, 3.0, 4.0, 5.0]
    );
    assert_eq!(layout(pinned::ENTRY), ["0 0 float32x3", "1 12 float32x2"]);
    Ok(())
}

#[test]
fn an_array_that_fits_keeps_a_location_for_each_element() -> Result<(), Error> {
    assert_eq!(
        layout(short::ENTRY),
        ["0 0 float32", "1 4 float32", "2 8 float32"]
    );
    assert_eq!(
        drawn!(short {
            v: &gpu().vertices(&[[1.0, 2.0, 3.0]])?
        }),
        [1.0, 2.0, 3.0, 1.0]
    );
    Ok(())
}

#[test]
fn fields_that_are_not_read_need_no_location() -> Result<(), Error> {
    let trail = std::array::from_fn(|index| Vec3f::splat(index as f32));
    let particles = [Particle {
        trail,
        position: vec3(1.0, 2.0, 3.0),
        mass: 100.0,
        age: 7,
    }];
    let expected = [121.0, 22.0, 23.0, 0.0];
    assert_eq!(
        drawn!(particle {
            p: &gpu().vertices(&particles)?
        }),
        expected
    );
    assert_eq!(
        drawn!(particle {
            p: &gpu().storage(&particles)?
        }),
        expected
    );
    assert_eq!(
        layout(particle::ENTRY),
        ["0 240 float32x3", "1 288 float32x3", "2 300 float32"]
    );
    Ok(())
}

#[test]
fn missing_components_are_zero_and_the_fourth_is_one() -> Result<(), Error> {
    let vertex = Packed {
        position: vec4(1.0, 2.0, 3.0, 9.0),
        colour: [0.0, 1.0, 0.0, 1.0],
        uv: vec3(0.25, 0.5, 9.0),
    };
    let buffer = gpu().vertices(&[vertex])?;
    assert_eq!(drawn!(packed { v: &buffer }), [3.0, 1.0, 2.0, 0.5]);
    assert_eq!(
        layout(packed::ENTRY),
        ["0 0 float32x3", "1 12 unorm8x4", "2 16 float16x2"]
    );
    let stored = Packed {
        position: vec4(1.0, 2.0, 3.0, 1.0),
        uv: vec3(0.25, 0.5, 0.0),
        ..vertex
    };
    assert_eq!(buffer.read()?, [stored]);
    assert_eq!(
        drawn!(packed {
            v: &gpu().storage(&[vertex])?
        }),
        [3.0, 9.0, 2.0, 9.5]
    );
    Ok(())
}
