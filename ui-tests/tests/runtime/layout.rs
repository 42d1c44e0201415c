//! The byte layout: against naga's for hand-written WGSL, and by round trips through shaders.

use ferroshade::prelude::*;
use ferroshade::{Contents, Error, reflect};

use crate::support::{assert_fails, gpu, is_gl, unless_refused};

#[shader]
mod types {
    use ferroshade::prelude::*;

    #[derive(Clone, Copy, Debug, Default, PartialEq)]
    pub struct Particle {
        pub position: Vec3f,
        pub mass: f32,
        pub velocity: Vec3f,
    }

    #[derive(Clone, Copy, Debug, Default, PartialEq)]
    pub struct Matrices {
        pub first: f32,
        pub a: Mat3x3f,
        pub b: Mat2x2f,
        pub c: Mat3x2f,
        pub last: u32,
        pub d: Mat4x3f,
    }

    #[derive(Clone, Copy, Debug, Default, PartialEq)]
    pub struct Pair(pub f32, pub i32);

    #[derive(Clone, Copy, Debug, Default, PartialEq)]
    pub struct Nested {
        pub flag: bool,
        pub pair: Pair,
        pub nothing: (),
        pub weights: [f32; 3],
        pub normals: [Vec3f; 2],
        pub particles: [Particle; 2],
        pub index: usize,
        pub mask: Vec2b,
        pub tuple: (u32, Vec2f),
    }

    #[derive(Clone, Copy, Debug, Default, PartialEq)]
    pub struct Halves {
        pub a: f16,
        pub b: Vec3h,
        pub c: f16,
        pub d: Mat2x3h,
        pub e: [f16; 3],
        pub f: f32,
    }

    #[derive(Clone, Copy, Debug, PartialEq)]
    pub enum Level {
        Low = -3,
        Middle,
        High = 40,
    }

    #[derive(Clone, Copy, Debug, PartialEq)]
    pub enum Shape {
        Point,
        Circle(f32),
        Box { size: Vec3f, solid: bool },
        Tagged(Level, Option<Vec2f>),
    }

    #[derive(Clone, Copy, Debug, PartialEq)]
    pub struct Wrapper<T, const N: usize> {
        pub count: u32,
        pub items: [T; N],
    }

    #[derive(Debug, PartialEq)]
    pub struct Counters {
        pub total: Atomic<u32>,
        pub extent: Vec2f,
        pub lowest: Atomic<i32>,
    }

    pub struct Cloud {
        pub centre: Vec4f,
        pub count: u32,
        pub masses: [f32],
    }

    pub struct Prefixed<T: ?Sized> {
        pub count: u32,
        pub items: T,
    }

    #[compute(workgroup_size(1))]
    pub fn drift(#[builtin(global_invocation_index)] i: usize, #[storage] all: &mut [Particle]) {
        let particle = &mut all[i];
        particle.position += particle.velocity * particle.mass;
        particle.mass += 1.0;
    }

    /// Mixes the fields, so that one at a wrong offset cannot go unnoticed.
    pub fn stir(m: &mut Matrices, n: &mut Nested) {
        m.first += m.a.z_axis.y + m.b.y_axis.x + m.c.z_axis.y + m.d.w_axis.z;
        m.a.y_axis *= n.weights[2];
        m.d.z_axis += n.normals[1] + n.particles[1].velocity;
        m.last += n.index as u32 + n.tuple.0;
        n.flag = !n.flag && n.mask.y;
        n.pair = Pair(n.pair.0 + n.tuple.1.y, n.pair.1 - 1);
        n.weights[0] += n.particles[0].mass;
        n.mask = vec2(n.mask.y, n.mask.x);
    }

    #[compute(workgroup_size(1))]
    pub fn stir_storage(#[storage] m: &mut Matrices, #[storage] n: &mut Nested) {
        stir(m, n);
    }

    #[compute(workgroup_size(1))]
    pub fn stir_uniform(
        #[uniform] m: &Matrices,
        #[uniform] n: &Nested,
        #[storage] out: &mut (Matrices, Nested),
    ) {
        let (mut m, mut n) = (*m, *n);
        stir(&mut m, &mut n);
        *out = (m, n);
    }

    #[compute(workgroup_size(5))]
    pub fn reverse_uniform(
        #[builtin(local_invocation_index)] i: usize,
        #[uniform] weights: &[f32; 5],
        #[storage] out: &mut [f32; 5],
    ) {
        out[i] = weights[4 - i];
    }

    #[compute(workgroup_size(1))]
    pub fn stir_halves(#[uniform] u: &Halves, #[storage] h: &mut Halves) {
        h.a += u.e[2];
        h.b += u.d.y_axis;
        h.c += u.b.z;
        h.e[1] += u.c;
        h.f += u.f;
    }

    pub fn next(shape: Shape) -> Shape {
        match shape {
            Shape::Point => Shape::Tagged(Level::Middle, None),
            Shape::Circle(radius) => Shape::Box {
                size: Vec3f::splat(radius),
                solid: true,
            },
            Shape::Box { size, solid } => Shape::Circle(if solid { size.z } else { size.x }),
            Shape::Tagged(Level::Low, Some(v)) => Shape::Tagged(Level::High, Some(v * 2.0)),
            Shape::Tagged(level, _) => Shape::Circle(level as i32 as f32),
        }
    }

    #[compute(workgroup_size(1))]
    pub fn advance(#[builtin(global_invocation_index)] i: usize, #[storage] shapes: &mut [Shape]) {
        shapes[i] = next(shapes[i]);
    }

    #[compute(workgroup_size(1))]
    pub fn settle(#[uniform] shape: &Shape, #[storage] out: &mut Wrapper<Result<Shape, Level>, 2>) {
        out.items = [Ok(next(*shape)), Err(Level::Low)];
        out.count += 2;
    }

    #[compute(workgroup_size(8))]
    pub fn count(#[builtin(global_invocation_index)] i: u32, #[storage] counters: &Counters) {
        atomic_add(&counters.total, i);
        atomic_min(&counters.lowest, counters.extent.y as i32 - i as i32);
    }

    #[compute(workgroup_size(1))]
    pub fn weigh(#[storage] cloud: &mut Cloud) {
        cloud.count = cloud.masses.len() as u32;
        for i in 0..cloud.masses.len() {
            cloud.masses[i] *= cloud.centre.w;
        }
    }

    #[compute(workgroup_size(1))]
    pub fn measure(#[storage] list: &mut Prefixed<[Vec2u]>) {
        list.count = list.items.len() as u32 + list.items[1].y;
    }
}

use types::*;

const WGSL: &str = "
enable f16;
struct Particle { position: vec3f, mass: f32, velocity: vec3f }
struct Matrices { first: f32, a: mat3x3f, b: mat2x2f, c: mat3x2f, last: u32, d: mat4x3f }
struct Pair { a: f32, b: i32 }
struct Tuple { a: u32, b: vec2f }
struct Nested {
    flag: u32, pair: Pair, weights: array<f32, 3>, normals: array<vec3f, 2>,
    particles: array<Particle, 2>, index: u32, mask: vec2u, tuple: Tuple,
}
struct Halves { a: f16, b: vec3h, c: f16, d: mat2x3h, e: array<f16, 3>, f: f32 }
struct Maybe { tag: u32, value: vec2f }
struct Shape { tag: u32, radius: f32, size: vec3f, solid: u32, level: i32, maybe: Maybe }
struct Wrapper { count: u32, items: array<vec3f, 3> }
struct Counters { total: atomic<u32>, extent: vec2f, lowest: atomic<i32> }
struct Cloud { centre: vec4f, count: u32, masses: array<f32> }
struct Prefixed { count: u32, items: array<vec2u> }
";

/// The offsets, alignment and size that naga gives the struct `name`.
fn naga_layout(name: &str) -> (Vec<usize>, usize, usize) {
    let module = naga::front::wgsl::parse_str(WGSL).unwrap();
    let mut layouter = naga::proc::Layouter::default();
    layouter.update(module.to_ctx()).unwrap();
    let mut types = module.types.iter();
    let (handle, ty) = types
        .find(|(_, ty)| ty.name.as_deref() == Some(name))
        .unwrap();
    let naga::TypeInner::Struct { members, span } = &ty.inner else {
        panic!("{name} is a struct");
    };
    let offsets = members
        .iter()
        .map(|member| member.offset as usize)
        .collect();
    (
        offsets,
        (layouter[handle].alignment * 1) as usize,
        *span as usize,
    )
}

fn our_layout<T: Contents + ?Sized>() -> (Vec<usize>, usize, usize) {
    let mut offsets = reflect::field_offsets::<T>();
    // A field of size zero shares the offset of the next.
    offsets.dedup();
    (offsets, reflect::align_of::<T>(), reflect::size_of::<T>())
}

#[test]
fn offsets_are_nagas() {
    assert_eq!(our_layout::<Particle>(), naga_layout("Particle"));
    assert_eq!(our_layout::<Matrices>(), naga_layout("Matrices"));
    assert_eq!(our_layout::<Nested>(), naga_layout("Nested"));
    assert_eq!(our_layout::<Halves>(), naga_layout("Halves"));
    assert_eq!(our_layout::<Shape>(), naga_layout("Shape"));
    assert_eq!(our_layout::<Option<Vec2f>>(), naga_layout("Maybe"));
    assert_eq!(our_layout::<Wrapper<Vec3f, 3>>(), naga_layout("Wrapper"));
    assert_eq!(our_layout::<Counters>(), naga_layout("Counters"));
    assert_eq!(our_layout::<Cloud>().0, naga_layout("Cloud").0);
    assert_eq!(
        our_layout::<Prefixed<[Vec2u]>>().0,
        naga_layout("Prefixed").0
    );
}

fn words<T: Contents + ?Sized>(data: &impl ferroshade::Upload<T>) -> Vec<u32> {
    let bytes = reflect::to_bytes(data).unwrap();
    bytes
        .as_chunks()
        .0
        .iter()
        .copied()
        .map(u32::from_le_bytes)
        .collect()
}

#[test]
fn bytes_are_a_stored_format() {
    let one = 1f32.to_bits();
    assert_eq!(
        words(&[Level::Low, Level::Middle, Level::High]),
        [!2, !1, 40]
    );
    assert_eq!(words(&(true, -2isize, 7usize)), [1, !1, 7]);
    assert_eq!(
        words(&[vec3(1u32, 2, 3), vec3(4, 5, 6)]),
        [1, 2, 3, 0, 4, 5, 6, 0]
    );
    assert_eq!(words(&[None, Some(9u32)]), [0, 0, 1, 9]);
    assert_eq!(words(&[Ok(5u32), Err(6u32)]), [0, 5, 0, 1, 0, 6]);
    let shape = Shape::Box {
        size: Vec3f::ONE,
        solid: true,
    };
    assert_eq!(
        words(&shape),
        [2, 0, 0, 0, one, one, one, 1, 0, 0, 0, 0, 0, 0, 0, 0]
    );
    let list = Prefixed {
        count: 1,
        items: vec![vec2(2u32, 3)],
    };
    assert_eq!(words(&list), [1, 0, 2, 3]);
}

#[test]
fn a_struct_whose_fields_rustc_reorders_is_not_copied_as_it_is() {
    #[shader]
    #[derive(Debug, PartialEq)]
    struct Reordered {
        a: f16,
        b: f16,
        c: u32,
    }
    let [a, b] = [1, 2].map(f16::from_bits);
    let values = [Reordered { a, b, c: 3 }];
    assert_ne!(std::mem::offset_of!(Reordered, c), 4);
    assert_eq!(words(&values), [0x0002_0001, 3]);
    let bytes = reflect::to_bytes(&values).unwrap();
    assert_eq!(reflect::from_bytes::<[Reordered]>(&bytes).unwrap(), values);
}

#[test]
fn bad_bytes_are_refused() {
    assert_fails(reflect::from_bytes::<Level>(&[0; 4]), "names no variant");
    assert_fails(
        reflect::from_bytes::<Option<u32>>(&[2; 8]),
        "names no variant",
    );
    assert_fails(reflect::from_bytes::<Particle>(&[0; 31]), "takes 32");
}

fn particle(seed: usize) -> Particle {
    let x = seed as f32;
    Particle {
        position: vec3(x, x + 0.25, x + 0.5),
        mass: 2.0,
        velocity: vec3(1.0, -x, 3.0),
    }
}

#[test]
fn a_scalar_packs_behind_a_vec3() -> Result<(), Error> {
    // More than one block of the encoder, and not a whole number of them.
    let mut expected: Vec<Particle> = (0..1000).map(particle).collect();
    let mut all = gpu().storage(&expected)?;
    drift::pipeline(gpu())?.run(drift::Bindings { all: &mut all }, 1000)?;
    (0..1000).for_each(|i| drift(i, &mut expected));
    assert_eq!(all.read()?, expected);
    Ok(())
}

fn samples() -> (Matrices, Nested) {
    fn counting<const N: usize>(from: f32) -> [f32; N] {
        std::array::from_fn(|k| from + k as f32)
    }
    let matrices = Matrices {
        first: 0.5,
        a: Mat3x3f::from_cols_array(&counting(10.0)),
        b: Mat2x2f::from_cols_array(&counting(200.0)),
        c: Mat3x2f::from_cols_array(&counting(3000.0)),
        last: 7,
        d: Mat4x3f::from_cols_array(&counting(40000.0)),
    };
    let nested = Nested {
        flag: false,
        pair: Pair(1.5, -4),
        nothing: (),
        weights: counting(2.0),
        normals: [vec3(5.0, 6.0, 7.0), vec3(8.0, 9.0, 10.0)],
        particles: [particle(11), particle(12)],
        index: 100,
        mask: vec2(false, true),
        tuple: (1000, vec2(13.0, 14.0)),
    };
    (matrices, nested)
}

fn stirred() -> (Matrices, Nested) {
    let (mut matrices, mut nested) = samples();
    stir(&mut matrices, &mut nested);
    (matrices, nested)
}

#[test]
fn matrices_and_nested_structs_in_storage() -> Result<(), Error> {
    let (mut m, mut n) = (gpu().storage(&samples().0)?, gpu().storage(&samples().1)?);
    stir_storage::pipeline(gpu())?.run(
        stir_storage::Bindings {
            m: &mut m,
            n: &mut n,
        },
        1,
    )?;
    assert_eq!((m.read()?, n.read()?), stirred());
    Ok(())
}

#[test]
fn matrices_and_nested_structs_in_uniforms() -> Result<(), Error> {
    let (m, n) = (&gpu().uniform(&samples().0)?, &gpu().uniform(&samples().1)?);
    let mut out = gpu().storage(&(Matrices::default(), Nested::default()))?;
    stir_uniform::pipeline(gpu())?.run(
        stir_uniform::Bindings {
            m,
            n,
            out: &mut out,
        },
        1,
    )?;
    assert_eq!(out.read()?, stirred());
    Ok(())
}

#[test]
fn an_array_of_scalars_in_a_uniform() -> Result<(), Error> {
    let weights = &gpu().uniform(&[1.0, 2.0, 3.0, 4.0, 5.0])?;
    let mut out = gpu().storage_zeroed(5)?;
    let bindings = reverse_uniform::Bindings {
        weights,
        out: &mut out,
    };
    reverse_uniform::pipeline(gpu())?.run(bindings, 5)?;
    assert_eq!(out.read()?, [5.0, 4.0, 3.0, 2.0, 1.0]);
    Ok(())
}

#[test]
fn halves() -> Result<(), Error> {
    unless_refused(is_gl(), "SHADER_F16", || {
        let half = |x: u8| f16::from(x);
        let mut expected = Halves {
            a: half(1),
            b: Vec3h::from_array([2, 3, 4].map(half)),
            c: half(5),
            d: Mat2x3h::from_cols_array(&[6, 7, 8, 9, 10, 11].map(half)),
            e: [12, 13, 14].map(half),
            f: 15.0,
        };
        let (u, mut h) = (gpu().uniform(&expected)?, gpu().storage(&expected)?);
        stir_halves::pipeline(gpu())?.run(stir_halves::Bindings { u: &u, h: &mut h }, 1)?;
        stir_halves(&u.read()?, &mut expected);
        assert_eq!(h.read()?, expected);
        Ok(())
    })
}

#[test]
fn enums() -> Result<(), Error> {
    let given = [
        Shape::Point,
        Shape::Circle(2.5),
        Shape::Box {
            size: vec3(1.0, 2.0, 3.0),
            solid: true,
        },
        Shape::Box {
            size: vec3(1.0, 2.0, 3.0),
            solid: false,
        },
        Shape::Tagged(Level::Low, Some(vec2(3.0, 4.0))),
        Shape::Tagged(Level::Low, None),
        Shape::Tagged(Level::High, Some(vec2(3.0, 4.0))),
    ];
    let mut shapes = gpu().storage(&given)?;
    advance::pipeline(gpu())?.run(
        advance::Bindings {
            shapes: &mut shapes,
        },
        given.len(),
    )?;
    assert_eq!(shapes.read()?, given.map(next));

    let shape = &gpu().uniform(&given[4])?;
    let mut out = gpu().storage(&Wrapper {
        count: 1,
        items: [Ok(Shape::Point); 2],
    })?;
    settle::pipeline(gpu())?.run(
        settle::Bindings {
            shape,
            out: &mut out,
        },
        1,
    )?;
    let items = [Ok(next(given[4])), Err(Level::Low)];
    assert_eq!(out.read()?, Wrapper { count: 3, items });
    Ok(())
}

#[test]
fn atomics_in_a_struct() -> Result<(), Error> {
    let with = |total, lowest| Counters {
        total: Atomic::new(total),
        extent: vec2(1.0, 5.0),
        lowest: Atomic::new(lowest),
    };
    let counters = &gpu().storage(&with(100, 0))?;
    count::pipeline(gpu())?.run(count::Bindings { counters }, 16)?;
    assert_eq!(counters.read()?, with(100 + 120, 5 - 15));
    Ok(())
}

#[test]
fn a_trailing_array_has_its_true_length() -> Result<(), Error> {
    // The smallest buffer that wgpu binds here has room for three.
    for len in 0..6u8 {
        let masses: Vec<f32> = (1..=len).map(f32::from).collect();
        let centre = vec4(0.0, 0.0, 0.0, 2.0);
        let mut cloud = gpu().storage(&CloudOwned {
            centre,
            count: 99,
            masses,
        })?;
        assert_eq!(cloud.len(), usize::from(len));
        weigh::pipeline(gpu())?.run(weigh::Bindings { cloud: &mut cloud }, 1)?;
        let read = cloud.read()?;
        assert_eq!((read.centre, read.count), (centre, len.into()));
        assert_eq!(
            read.masses,
            (1..=len).map(|k| f32::from(2 * k)).collect::<Vec<_>>()
        );
    }
    Ok(())
}

#[test]
fn a_trailing_array_through_an_unsized_parameter() -> Result<(), Error> {
    let items = vec![vec2(1, 2), vec2(3, 40), vec2(5, 6)];
    let mut list = gpu().storage(&Prefixed {
        count: 0,
        items: items.clone(),
    })?;
    measure::pipeline(gpu())?.run(measure::Bindings { list: &mut list }, 1)?;
    let read = list.read()?;
    assert_eq!((read.count, read.items), (43, items));
    Ok(())
}
