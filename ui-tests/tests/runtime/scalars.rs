//! The scalars that WGSL lacks, in every kind of memory and between stages.

use ferroshade::cpu::FailureKind;
use ferroshade::prelude::*;
use ferroshade::{Error, Gpu, reflect, wgpu};

use crate::support::{assert_fails, gpu, picture, plain_gpu};

#[shader]
mod shaders {
    use ferroshade::prelude::*;

    #[compute(workgroup_size(64))]
    pub fn shout(#[builtin(global_invocation_index)] i: usize, #[storage] text: &mut [u8]) {
        if let Some(byte) = text.get_mut(i) {
            *byte = byte.to_ascii_uppercase().wrapping_add(i as u8 & 1);
        }
    }

    #[compute(workgroup_size(2))]
    pub fn collide(#[builtin(global_invocation_index)] i: usize, #[storage] text: &mut [u8]) {
        text[3 + i / 2] = 1;
    }

    /// Five bytes before its slice, whose elements straddle words.
    pub struct Picture {
        pub width: u32,
        pub depth: u8,
        pub pixels: [[u8; 3]],
    }

    #[compute(workgroup_size(64))]
    pub fn rotate(
        #[builtin(global_invocation_index)] i: usize,
        #[storage] picture: &mut Picture,
        #[storage] gains: &[i16],
        #[storage] lengths: &mut [usize; 2],
    ) {
        if i == 0 {
            *lengths = [picture.pixels.len(), gains.len()];
            picture.depth += 1;
        }
        if let Some(pixel) = picture.pixels.get_mut(i) {
            *pixel = [
                pixel[1],
                pixel[2],
                pixel[0] ^ (gains[i % gains.len()] >> 9) as u8,
            ];
        }
    }

    #[derive(Clone, Copy, Debug, PartialEq)]
    pub enum Sample {
        Missing,
        Byte(i8),
        Pair(u8, u16),
    }

    #[derive(Clone, Copy, Debug, PartialEq)]
    pub struct Small {
        pub a: u8,
        pub inner: (i8, u8, u8, i8, u8),
        pub b: i16,
        pub wide: i64,
        pub real: f64,
        pub last: u8,
    }

    #[derive(Clone, Copy, Debug, PartialEq)]
    pub struct Mixed {
        pub tag: u8,
        pub name: [u8; 6],
        pub level: i16,
        pub flag: bool,
        pub small: Small,
        pub place: Vec3f,
        pub letter: char,
        pub huge: u128,
        pub samples: [Sample; 2],
        pub long: [u8; 70],
        pub pairs: [(u16, i8); 3],
        pub wides: [u64; 3],
    }

    pub fn changed(mut mixed: Mixed, small: &Small, i: usize) -> Mixed {
        mixed.name[i % 6] ^= small.inner.4;
        mixed.level = mixed.level.wrapping_mul(small.b) ^ i16::from(small.inner.3);
        mixed.small.real *= small.real;
        mixed.small.wide ^= small.wide;
        mixed.huge = mixed.huge.rotate_left(small.last.into());
        mixed.samples.swap(0, i % 2);
        mixed.long[i % 70] = small.a;
        mixed
    }

    #[compute(workgroup_size(4))]
    pub fn mix(
        #[builtin(global_invocation_index)] i: usize,
        #[uniform] one: &Mixed,
        #[immediate] small: &Small,
        #[storage] many: &[Mixed],
        #[storage] out: &mut [Mixed],
        #[workgroup] tile: &mut [Mixed; 4],
    ) {
        tile[i % 4] = changed(if i.is_multiple_of(3) { *one } else { many[i] }, small, i);
        workgroup_barrier();
        out[i] = tile[(i + 1) % 4];
        out[i].pairs[i % 3].1 = one.pairs[(i + 1) % 3].1;
        out[i].wides[1] += one.wides[i % 3] >> 3;
    }

    /// Counters beside bytes that their neighbours write.
    pub struct Tally {
        pub least: Atomic<i32>,
        pub seen: [u8; 7],
        pub any: u8,
    }

    /// Each read follows a change of the word, or of the index, that an earlier one had.
    #[compute(workgroup_size(64))]
    pub fn stir(
        #[builtin(global_invocation_index)] i: usize,
        #[storage] keys: &[u8],
        #[storage] text: &mut [u8],
    ) {
        let mut at = i * 12;
        for k in 1..8 {
            if keys[i * 8 + k].is_multiple_of(5) {
                continue;
            }
            text[at + k] = text[at + k].wrapping_add(text[at + k - 1]) ^ keys[i * 8 + k - 1];
            if text[at + k] > 240 && keys[at + 9] > 9 {
                break;
            }
        }
        let mut sum = keys[at + 9];
        while sum > 9 {
            sum = (sum ^ keys[at + 1]) % 64 / 2;
            at = i * 12 + (at + 1) % 4;
            sum = if at.is_multiple_of(4) { 0 } else { sum };
        }
        for key in keys.as_chunks::<4>().0[i] {
            text[at + 8] = text[at + 8].rotate_left(1) ^ key ^ keys[at + 1] ^ sum;
        }
    }

    #[compute(workgroup_size(256))]
    pub fn reverse(
        #[builtin(local_invocation_index)] i: usize,
        #[storage] bytes: &mut [i8; 251],
        #[storage] tally: &mut Tally,
        #[workgroup] tile: &mut [i8; 1_000],
        #[workgroup] first: &mut (u8, i8),
        #[overridable(default = -3)] offset: i8,
    ) {
        if i < 251 {
            tile[700 + i] = bytes[i];
            atomic_min(&tally.least, bytes[i].into());
        }
        if i == 0 {
            first.1 = bytes[0];
        }
        let first = workgroup_uniform_load(first);
        if i < 251 {
            bytes[i] = tile[950 - i].wrapping_add(offset) ^ first.1;
        }
        if i < 7 {
            tally.seen[i] = i as u8 + 1;
        }
        // A race, but one in which all write the same value.
        tally.any = 5;
    }

    #[compute(workgroup_size(1))]
    pub fn stray(#[storage] at: &usize, #[storage] record: &mut (u8, [u8; 5], u16)) {
        record.1[*at] = 9;
    }

    #[derive(Clone, Copy)]
    pub struct Point {
        pub column: u8,
        pub step: i8,
        pub height: i16,
        pub id: u64,
        pub weights: [u16; 2],
        #[format(uint8)]
        pub bone: u16,
        pub real: f64,
    }

    pub struct Passed {
        #[builtin(position)]
        pub clip: Vec4f,
        pub sum: i16,
        pub id: u64,
        pub real: f64,
    }

    #[vertex]
    pub fn plot(#[vertex_buffer] point: Point) -> Passed {
        let extra = point.weights[0] + point.weights[1] + point.bone;
        Passed {
            clip: vec4(f32::from(point.column) - 0.5, 0.0, 0.0, 1.0),
            sum: point.height + i16::from(point.step) + extra as i16,
            id: point.id,
            real: point.real,
        }
    }

    #[fragment]
    pub fn show(passed: Passed) -> Vec4f {
        let fraction = passed.real.fract() as f32;
        vec4(
            passed.sum.into(),
            (passed.id >> 56) as f32,
            passed.id as u8 as f32,
            fraction,
        )
    }
}

#[shader]
mod halves {
    use ferroshade::prelude::*;

    #[compute(workgroup_size(2))]
    pub fn double(
        #[builtin(local_invocation_index)] i: usize,
        #[storage] all: &mut [(u8, f16, u8)],
    ) {
        all[i].1 = all[i].1 + all[i].1;
        all[i].2 = all[i].0;
    }
}

use shaders::*;

/// With the device's own 64-bit integers and immediates, and without.
fn both() -> [Gpu; 2] {
    [gpu().clone(), plain_gpu(wgpu::Limits::default())]
}

fn bytes(len: usize) -> Vec<u8> {
    (0..len).map(|i| (i * 7) as u8).collect()
}

#[test]
fn each_has_its_natural_size() -> Result<(), Error> {
    assert_eq!(reflect::to_bytes(&bytes(7)[..])?[..7], bytes(7));
    let all = (1u8, -2i16, 3u64, -1i8, 0.5f64, 'a', 1u128 << 100);
    let mut wanted = [0; 64];
    wanted[0] = 1;
    wanted[2..4].copy_from_slice(&(-2i16).to_le_bytes());
    (wanted[8], wanted[16], wanted[32], wanted[60]) = (3, 255, b'a', 16);
    wanted[24..32].copy_from_slice(&0.5f64.to_le_bytes());
    assert_eq!(reflect::to_bytes(&all)?, wanted);
    assert_fails(
        reflect::from_bytes::<char>(&[0, 0xd8, 0, 0]),
        "no character",
    );
    assert!(reverse::ENTRY.workgroup_bytes() <= 16_016);
    Ok(())
}

#[test]
fn neighbours_write_neighbouring_bytes_of_any_number() -> Result<(), Error> {
    let pipeline = shout::pipeline(gpu())?;
    for len in [0, 1, 2, 3, 4, 5, 100_003] {
        let (mut wanted, text) = (bytes(len), &mut gpu().storage(&bytes(len))?);
        pipeline.run(shout::Bindings { text }, len + 8)?;
        shout::cpu(shout::CpuBindings { text: &mut wanted }, len + 8)?;
        assert_eq!(text.read()?, wanted);
        assert_eq!(text.read_range(len / 2..)?, wanted[len / 2..]);
    }
    Ok(())
}

#[test]
fn a_word_is_loaded_once_until_it_changes() -> Result<(), Error> {
    let mut rng = fastrand::Rng::with_seed(1);
    let [keys, mut wanted] =
        [(); 2].map(|()| (0..12 * 640).map(|_| rng.u8(..)).collect::<Vec<_>>());
    let (on_gpu, text) = (&gpu().storage(&keys)?, &mut gpu().storage(&wanted)?);
    stir::pipeline(gpu())?.run(stir::Bindings { keys: on_gpu, text }, 640)?;
    stir::cpu(
        stir::CpuBindings {
            keys: &keys,
            text: &mut wanted,
        },
        640,
    )?;
    assert_eq!(text.read()?, wanted);
    assert!(!stir::WGSL.contains("for ("), "{}", stir::WGSL);
    Ok(())
}

#[test]
fn only_writes_of_one_byte_race() {
    shout::cpu_checked(
        shout::CpuBindings {
            text: &mut bytes(130),
        },
        130,
    )
    .unwrap();
    let outcome = collide::cpu_checked(
        collide::CpuBindings {
            text: &mut bytes(8),
        },
        2,
    );
    let Err(Error::Cpu(report)) = outcome else {
        panic!("the race was not found");
    };
    assert_eq!(report.kind(), FailureKind::Race);
    assert!(report.to_string().contains("`text[3]`"), "{report}");
}

#[test]
fn a_slice_of_odd_elements_ends_a_struct() -> Result<(), Error> {
    let pipeline = rotate::pipeline(gpu())?;
    for len in [0, 1, 2, 3, 4, 201] {
        let pixels: Vec<[u8; 3]> = bytes(3 * len).as_chunks().0.to_vec();
        let all_gains = &[-20_000, 700, 31_000][..1 + len % 3];
        let rotated = |(i, p): (usize, &[u8; 3])| {
            [
                p[1],
                p[2],
                p[0] ^ (all_gains[i % all_gains.len()] >> 9) as u8,
            ]
        };
        let wanted: Vec<_> = pixels.iter().enumerate().map(rotated).collect();
        let picture = &mut gpu().storage(&PictureOwned {
            width: 9,
            depth: 23,
            pixels,
        })?;
        let (gains, lengths) = (&gpu().storage(all_gains)?, &mut gpu().storage_zeroed(2)?);
        pipeline.run(
            rotate::Bindings {
                picture,
                gains,
                lengths,
            },
            len + 3,
        )?;
        let found = picture.read()?;
        assert_eq!((found.width, found.depth, found.pixels), (9, 24, wanted));
        assert_eq!(lengths.read()?, [len, all_gains.len()]);
    }
    Ok(())
}

fn small(rng: &mut fastrand::Rng) -> Small {
    Small {
        a: rng.u8(..),
        inner: (rng.i8(..), rng.u8(..), rng.u8(..), rng.i8(..), rng.u8(..)),
        b: rng.i16(..),
        wide: rng.i64(..),
        real: rng.f64(),
        last: rng.u8(..),
    }
}

fn mixed(rng: &mut fastrand::Rng) -> Mixed {
    let samples = [
        Sample::Missing,
        Sample::Byte(rng.i8(..)),
        Sample::Pair(rng.u8(..), rng.u16(..)),
    ];
    Mixed {
        tag: rng.u8(..),
        name: std::array::from_fn(|_| rng.u8(..)),
        level: rng.i16(..),
        flag: rng.bool(),
        small: small(rng),
        place: vec3(rng.f32(), rng.f32(), rng.f32()),
        letter: rng.char(..),
        huge: rng.u128(..),
        samples: std::array::from_fn(|_| samples[rng.usize(..3)]),
        long: std::array::from_fn(|_| rng.u8(..)),
        pairs: std::array::from_fn(|_| (rng.u16(..), rng.i8(..))),
        wides: std::array::from_fn(|_| rng.u64(..) >> 1),
    }
}

#[test]
fn records_go_through_every_kind_of_memory() -> Result<(), Error> {
    let rng = &mut fastrand::Rng::with_seed(3);
    let (one, small) = (mixed(rng), &small(rng));
    let many: Vec<Mixed> = (0..24).map(|_| mixed(rng)).collect();
    let mut wanted = many.clone();
    mix::cpu_checked(
        mix::CpuBindings {
            one: &one,
            small,
            many: &many,
            out: &mut wanted,
        },
        24,
    )?;
    for gpu in both() {
        let (one, many, out) = (
            &gpu.uniform(&one)?,
            &gpu.storage(&many)?,
            &mut gpu.storage(&many)?,
        );
        mix::pipeline(&gpu)?.run(
            mix::Bindings {
                one,
                small,
                many,
                out,
            },
            24,
        )?;
        assert_eq!(out.read()?, wanted);
    }
    Ok(())
}

#[test]
fn bytes_in_workgroup_memory_and_beside_atomics() -> Result<(), Error> {
    let start: Vec<i8> = bytes(252)[1..]
        .iter()
        .map(|byte| byte.cast_signed())
        .collect();
    let wanted: Vec<i8> = start
        .iter()
        .rev()
        .map(|byte| byte.wrapping_sub(3) ^ start[0])
        .collect();
    let empty = Tally {
        least: Atomic::new(0),
        seen: [0; 7],
        any: 2,
    };
    let (bytes, tally) = (&mut gpu().storage(&start)?, &mut gpu().storage(&empty)?);
    reverse::pipeline(gpu())?.run(reverse::Bindings { bytes, tally }, 256)?;
    assert_eq!(bytes.read()?, wanted);
    let Tally { least, seen, any } = tally.read()?;
    assert_eq!(
        (least.into_inner(), seen, any),
        (-128, [1, 2, 3, 4, 5, 6, 7], 5)
    );
    assert!(reverse::WGSL.contains("array<atomic<u32>, 250>"));
    ferroshade_ui_tests::tint::assert_accepts(reverse::WGSL_WEB);
    Ok(())
}

#[test]
fn a_bad_index_reaches_no_other_field() -> Result<(), Error> {
    for at in [5, 6, 1 << 30, u32::MAX as usize] {
        let (at, record) = (&gpu().storage(&at)?, &mut gpu().storage(&(1, [0; 5], 2))?);
        stray::pipeline(gpu())?.run(stray::Bindings { at, record }, 1)?;
        assert_eq!(record.read()?, (1, [0, 0, 0, 0, 9], 2));
    }
    Ok(())
}

#[test]
fn a_half_shares_its_word_with_bytes() -> Result<(), Error> {
    ferroshade_ui_tests::tint::assert_accepts(halves::double::WGSL_WEB);
    let half = f16::from_f32;
    let all = &mut gpu().storage(&[(1, half(1.5), 0), (2, half(-0.25), 0)])?;
    if !gpu().features().contains(wgpu::Features::SHADER_F16) {
        assert_fails(halves::double::pipeline(gpu()), "SHADER_F16");
        return Ok(());
    }
    halves::double::pipeline(gpu())?.run(halves::double::Bindings { all }, 2)?;
    assert_eq!(all.read()?, [(1, half(3.0), 1), (2, half(-0.5), 2)]);
    Ok(())
}

#[test]
fn fields_are_attributes_and_varyings() -> Result<(), Error> {
    let point = |column, step| Point {
        column,
        step,
        height: -300,
        id: 0x1200_0000_0000_0034 + u64::from(column),
        weights: [1, 20],
        bone: 100,
        real: 1e12 + 0.25,
    };
    let layout = &plot::ENTRY.vertex_layouts()?[0];
    let formats: Vec<_> = layout.attributes.iter().map(|it| &*it.format).collect();
    assert_eq!(
        formats,
        [
            "uint8", "sint8", "sint16", "uint32x2", "uint16", "uint16", "uint8", "uint32x2"
        ]
    );
    let points = &gpu().vertices(&[point(0, -5), point(1, 7)])?;
    let pipeline = gpu().render_pipeline(plot::ENTRY, show::ENTRY);
    let pipeline = pipeline
        .topology(wgpu::PrimitiveTopology::PointList)
        .build()?;
    let drawn = picture([2, 1], &[], |pass| {
        pass.draw(
            &pipeline,
            plot::Bindings { point: points },
            show::Bindings,
            ..,
        )
    })?;
    assert_eq!(
        drawn,
        [[-184.0, 18.0, 52.0, 0.25], [-172.0, 18.0, 53.0, 0.25]]
    );
    for wgsl in [
        plot::WGSL_WEB,
        show::WGSL_WEB,
        mix::WGSL_WEB,
        rotate::WGSL_WEB,
    ] {
        ferroshade_ui_tests::tint::assert_accepts(wgsl);
    }
    Ok(())
}
