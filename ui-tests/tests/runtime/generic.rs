//! Generic entry points, and the instances that `instantiate!` makes of them.

use std::ops::{Add, Mul};

use ferroshade::cpu::{FailureKind, Options};
use ferroshade::texture::Format;
use ferroshade::{Element, Entry, Error, Texture, format, instantiate, prelude::*};
use ferroshade_test_collectives::{mirror, mirror_floats, swapper};

use crate::support::{gpu, picture, screen};

#[shader]
#[compute(workgroup_size(WIDTH))]
fn double<T: Copy + Add<Output = T>, const WIDTH: usize>(
    #[builtin(global_invocation_index)] i: usize,
    #[storage] values: &mut [T],
) {
    if let Some(value) = values.get_mut(i) {
        *value = *value + *value;
    }
}

instantiate!(double_words = double::<u32, 64>);
instantiate!(pub double_points = double::<Vec3f, 8>);

#[test]
fn one_entry_point_at_two_types_and_sizes() -> Result<(), Error> {
    let values = &mut gpu().storage(&[1, 2, 3])?;
    double_words::pipeline(gpu())?.run(double_words::Bindings { values }, 3)?;
    assert_eq!(values.read()?, [2, 4, 6]);
    let values = &mut [Vec3f::X];
    double_points::cpu(double_points::CpuBindings { values }, 1)?;
    assert_eq!(values[0], vec3(2.0, 0.0, 0.0));
    assert_eq!(double_words::ENTRY.workgroup_size(), Some([64, 1, 1]));
    assert_eq!(double_points::ENTRY.workgroup_size(), Some([8, 1, 1]));
    assert_eq!(double_points::ENTRY.name(), "double_points");
    Ok(())
}

/// Host code for any instance, as a library has it.
fn doubled<I, T, const WIDTH: usize>(
    entry: &Entry<double::Shader<I, T, WIDTH>>,
    values: &[T],
) -> Result<Vec<T>, Error>
where
    I: double::Instance<T, WIDTH>,
    T: Element + Copy + Add<Output = T>,
{
    let (len, values) = (values.len(), &mut gpu().storage::<[T], _>(values)?);
    (gpu().compute_pipeline(entry)?).run(double::Bindings { values }, len)?;
    values.read()
}

#[test]
fn host_code_is_generic_over_instances() -> Result<(), Error> {
    assert_eq!(doubled(&double_words::ENTRY, &[4, 5])?, [8, 10]);
    assert_eq!(
        doubled(&double_points::ENTRY, &[Vec3f::Y])?,
        [Vec3f::Y * 2.0]
    );
    Ok(())
}

const LANES: usize = 32;

#[test]
fn an_instance_sees_the_items_of_its_function() -> Result<(), Error> {
    const LANES: usize = 2;
    #[shader]
    #[derive(Clone, Copy, Debug, PartialEq)]
    struct Odd(u32);
    impl Add for Odd {
        type Output = Odd;
        fn add(self, other: Odd) -> Odd {
            Odd(self.0 + other.0 + 1)
        }
    }
    instantiate! {
        local = double::<Odd, LANES>;
        outer = double::<i64, { self::LANES / 2 }>;
    }
    assert_eq!(local::ENTRY.workgroup_size(), Some([2, 1, 1]));
    assert_eq!(outer::ENTRY.workgroup_size(), Some([16, 1, 1]));
    assert_eq!(doubled(&local::ENTRY, &[Odd(3)])?, [Odd(7)]);
    assert_eq!(doubled(&outer::ENTRY, &[-1 << 40])?, [-1 << 41]);
    Ok(())
}

macro_rules! in_a_module {
    ($module:ident, $T:ty) => {
        mod $module {
            const LANES: usize = 4;
            ferroshade::instantiate!(pub it = super::double::<$T, LANES>);
        }
    };
}

in_a_module!(of_floats, f32);
swapper!(swap_pairs, (u32, f32));

#[test]
fn a_macro_writes_the_call() -> Result<(), Error> {
    assert_eq!(of_floats::it::ENTRY.workgroup_size(), Some([4, 1, 1]));
    assert_eq!(doubled(&of_floats::it::ENTRY, &[1.5])?, [3.0]);
    let values = &mut gpu().storage(&[(1, 2.0), (3, 4.0)])?;
    swap_pairs::pipeline(gpu())?.run(swap_pairs::Bindings { values }, 2)?;
    assert_eq!(values.read()?, [(3, 4.0), (1, 2.0)]);
    type Unmarked = i32;
    swapper!(swap_words, Unmarked);
    let values = &mut gpu().storage(&[1, 2])?;
    swap_words::pipeline(gpu())?.run(swap_words::Bindings { values }, 2)?;
    assert_eq!(values.read()?, [2, 1]);
    Ok(())
}

/// No scope is known within an `async` function, so rustc has to confirm each name.
async fn swapped_later() -> Result<(Vec<glam::UVec2>, Option<[u32; 3]>), Error> {
    swapper!(swap, glam::UVec2);
    instantiate!(wide = double::<u32, LANES>);
    let values = &mut gpu().storage(&[glam::UVec2::X, glam::UVec2::Y])?;
    swap::pipeline(gpu())?.run(swap::Bindings { values }, 2)?;
    Ok((values.read_async().await?, wide::ENTRY.workgroup_size()))
}

#[test]
fn an_async_function_has_instances() -> Result<(), Error> {
    let (values, size) = pollster::block_on(swapped_later())?;
    assert_eq!(values, [glam::UVec2::Y, glam::UVec2::X]);
    assert_eq!(size, Some([32, 1, 1]));
    Ok(())
}

#[test]
fn workgroup_memory_of_another_crates_entry_point() -> Result<(), Error> {
    instantiate!(options = mirror::<Option<u8>, 3>);
    let (given, mirrored) = ([Some(1), None, Some(3)], [Some(3), None, Some(1)]);
    let values = &mut gpu().storage(&given)?;
    options::pipeline(gpu())?.run(options::Bindings { values }, 3)?;
    assert_eq!(values.read()?, mirrored);
    let values = &mut { given };
    options::cpu_checked(options::CpuBindings { values }, 3)?;
    assert_eq!(*values, mirrored);
    let values = &mut gpu().storage(&[1.0, 2.0, 3.0, 4.0])?;
    mirror_floats::pipeline(gpu())?.run(mirror_floats::Bindings { values }, 4)?;
    assert_eq!(values.read()?, [4.0, 3.0, 2.0, 1.0]);
    Ok(())
}

#[shader]
#[derive(Clone, Copy)]
struct Private {
    offset: u32,
}

#[shader]
mod steps {
    pub trait Step {
        type Value: Copy;
        const WIDTH: u32;
        fn target(i: usize) -> usize;
        fn value(offset: u32) -> Self::Value;
    }

    #[compute(workgroup_size(S::WIDTH))]
    pub(crate) fn step<S: Step>(
        #[builtin(global_invocation_index)] i: usize,
        #[uniform] private: &super::Private,
        #[storage] out: &mut [S::Value],
    ) {
        out[S::target(i)] = S::value(private.offset);
    }

    pub struct Racy;

    impl Step for Racy {
        type Value = f32;
        const WIDTH: u32 = 2;
        fn target(_: usize) -> usize {
            0
        }
        fn value(offset: u32) -> f32 {
            offset as f32
        }
    }

    ferroshade::instantiate!(pub racy = step::<Racy>);
}

#[test]
fn races_and_waits_depend_on_the_instance() -> Result<(), Error> {
    let (private, out) = (&Private { offset: 10 }, &mut [0.0; 2]);
    let raced = steps::racy::cpu_checked(steps::racy::CpuBindings { private, out }, 2);
    assert!(matches!(raced, Err(Error::Cpu(it)) if it.kind() == FailureKind::Race));
    instantiate! {
        struct Waiting;

        impl steps::Step for Waiting {
            type Value = u32;
            const WIDTH: u32 = 4;
            fn target(i: usize) -> usize {
                i
            }
            fn value(offset: u32) -> u32 {
                subgroup_exclusive_add(offset)
            }
        }

        waiting = steps::step::<Waiting>;
    }
    let out = &mut [0; 4];
    waiting::cpu(waiting::CpuBindings { private, out }, 4)?;
    assert_eq!(*out, [0, 10, 20, 30]);
    Ok(())
}

#[shader]
#[bind_group]
struct Data<'a, T> {
    #[storage]
    values: &'a mut [T],
}

#[shader]
#[compute(workgroup_size(width))]
fn scale<T, const DEFAULT: u32>(
    #[builtin(global_invocation_index)] i: usize,
    #[overridable(default = DEFAULT)] width: u32,
    #[overridable(default = T::TWO)] factor: T,
    #[immediate] offset: &T,
    #[group(1)] data: &mut Data<T>,
) where
    T: Two + Add<Output = T> + Mul<Output = T>,
{
    data.values[i] = data.values[i] * factor + *offset;
}

trait Two: Copy {
    const TWO: Self;
}

impl Two for i32 {
    const TWO: i32 = 2;
}

#[test]
fn overrides_immediates_and_groups() -> Result<(), Error> {
    instantiate!(ints = scale::<i32, 2>);
    let values = &mut gpu().storage(&[1, -2])?;
    let (data, offset) = (&gpu().bind_group(DataBindings::<i32> { values })?, &1);
    ints::pipeline(gpu())?.run(ints::Bindings { offset, data }, 2)?;
    let overrides = ints::Overrides {
        factor: -3,
        ..Default::default()
    };
    ints::pipeline_with(gpu(), overrides)?.run(ints::Bindings { offset, data }, 2)?;
    assert_eq!(values.read()?, [-8, 10]);
    let values = &mut [1, -2];
    let data = &mut Data { values };
    ints::cpu_checked(ints::CpuBindings { offset, data }, 2)?;
    ints::cpu_with(
        ints::CpuBindings { offset, data },
        2,
        overrides,
        Options::new(),
    )?;
    assert_eq!(*values, [-8, 10]);
    Ok(())
}

#[shader]
#[compute(workgroup_size(1))]
fn paint<F: Format>(image: &TextureStorage2d<F, WriteOnly>, #[uniform] texel: &Vec4<F::Channel>) {
    image.store(Vec2u::ZERO, *texel);
}

#[test]
fn texture_formats() -> Result<(), Error> {
    instantiate! {
        bytes = paint::<Rgba8Unorm>;
        words = paint::<R32Uint>;
    }
    let image: &Texture<format::Rgba8Unorm> = &gpu().texture([1, 1])?;
    let texel = &gpu().uniform(&vec4(1.0, 0.0, 0.2, 1.0))?;
    bytes::pipeline(gpu())?.run(bytes::Bindings { image, texel }, 1)?;
    assert_eq!(image.read()?, [[255, 0, 51, 255]]);
    let image: &Texture<format::R32Uint> = &gpu().texture([1, 1])?;
    let texel = &gpu().uniform(&Vec4u::splat(77))?;
    words::pipeline(gpu())?.run(words::Bindings { image, texel }, 1)?;
    assert_eq!(image.read()?, [77]);
    Ok(())
}

#[shader]
mod drawing {
    use ferroshade::prelude::*;

    pub trait Corner {
        fn position(&self) -> Vec2f;
    }

    impl Corner for Vec2f {
        fn position(&self) -> Vec2f {
            *self
        }
    }

    pub struct Passed<T> {
        #[builtin(position)]
        pub clip: Vec4f,
        pub value: T,
    }

    #[vertex]
    pub fn vs<V: Corner, T: Copy>(#[vertex_buffer] corner: V, #[uniform] value: &T) -> Passed<T> {
        let clip = corner.position().extend(0.0).extend(1.0);
        let value = *value;
        Passed { clip, value }
    }

    #[fragment]
    pub fn fs<T: Into<f32>, const RED: bool>(passed: Passed<T>) -> Vec4f {
        vec4(f32::from(RED), passed.value.into(), 0.0, 1.0)
    }

    #[fragment]
    pub fn grey<const QUARTERS: u32>() -> Vec4f {
        Vec4f::splat(QUARTERS as f32 / 4.0)
    }
}

#[test]
fn vertex_and_fragment_stages() -> Result<(), Error> {
    instantiate! {
        vs = drawing::vs::<Vec2f, u16>;
        fs = drawing::fs::<u16, true>;
        grey = drawing::grey::<1>;
    }
    let corner = &gpu().vertices(&[0, 1, 2].map(screen::corner))?;
    let value = &gpu().uniform(&3)?;
    let pipeline = gpu().render_pipeline(vs::ENTRY, fs::ENTRY).build()?;
    let bindings = vs::Bindings { corner, value };
    let drawn = picture([1, 1], &[], |it| {
        it.draw(&pipeline, bindings, fs::Bindings, ..)
    })?;
    assert_eq!(drawn, [[1.0, 3.0, 0.0, 1.0]]);
    let clip = Vec4f::ZERO;
    let image = fs::cpu(fs::CpuBindings, [1, 1], |_| drawing::Passed {
        clip,
        value: 3,
    })?;
    assert_eq!(image[[0, 0]], Some(vec4(1.0, 3.0, 0.0, 1.0)));
    let image = grey::cpu_checked(grey::CpuBindings, [1, 1])?;
    assert_eq!(image[[0, 0]], Some(Vec4f::splat(0.25)));
    Ok(())
}
