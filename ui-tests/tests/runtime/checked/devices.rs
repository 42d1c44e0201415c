//! Many invocations, barriers, fragments and limits.

use ferroshade::format::Rgba8Unorm;
use ferroshade::prelude::*;
use ferroshade::{Error, Gpu, Texture, wgpu};

use super::{checked, texts};
use crate::support::{assert_fails, plain_gpu};

#[shader]
mod shaders {
    use ferroshade::prelude::*;

    #[compute(workgroup_size(64))]
    pub fn chatter(#[builtin(global_invocation_index)] i: usize, #[uniform] bad: &u32) {
        println!("first of {i}");
        assert!(i < *bad as usize, "{:?} is bad", [i; 3]);
        println!("second of {i}");
    }

    #[compute(workgroup_size(2, 2))]
    pub fn grid(#[builtin(global_invocation_id)] id: Vec3u, #[uniform] round: &u32) {
        println!("{round}: {} {}", id.x, id.y);
    }

    #[compute(workgroup_size(8))]
    pub fn tree(
        #[builtin(local_invocation_index)] lane: usize,
        #[uniform] width: &u32,
        #[storage] values: &mut [u32],
        #[workgroup] tile: &mut [u32; 8],
    ) {
        let mut levels = 0;
        while 1 << levels < *width {
            levels += 1;
        }
        tile[lane] = 100 / values[lane];
        for level in (0..levels).rev() {
            workgroup_barrier();
            if lane < 1 << level {
                tile[lane] += tile[lane + (1 << level)];
            }
        }
        if lane == 0 {
            values[0] = tile[0];
        }
    }

    #[compute(workgroup_size(4))]
    pub fn endless(#[builtin(local_invocation_index)] lane: usize, #[storage] values: &mut [u32]) {
        let mut at = lane;
        while values[at] != 0 {
            at += 1;
        }
        values[lane] = 9;
    }

    #[compute(workgroup_size(4))]
    pub fn endless_together(#[builtin(local_invocation_index)] lane: usize, #[uniform] step: &u32) {
        let mut round = 0;
        while round != 7 {
            workgroup_barrier();
            assert!(lane != 2 || round < 20, "round {round}");
            round += step;
        }
    }

    #[vertex]
    pub fn corner(#[builtin(vertex_index)] index: u32) -> Vec4f {
        let corner = vec2((index & 1) as f32, (index >> 1) as f32) * 4.0 - 1.0;
        vec4(corner.x, corner.y, 0.0, 1.0)
    }

    #[fragment]
    pub fn paint(#[builtin(position)] at: Vec4f, #[uniform] limit: &f32) -> Vec4f {
        let slope = dpdx(at.x);
        println!("{:?} {slope}", at.xy());
        assert!(at.x + at.y < *limit, "far");
        if at.y > 1.0 {
            discard();
        }
        Vec4f::ONE * dpdy(at.y)
    }

    #[compute(workgroup_size(1))]
    pub fn copy(#[storage] a: &[u32], #[storage] b: &mut [u32]) {
        b[0] = a[0];
    }

    #[compute(workgroup_size(1))]
    #[expect(clippy::too_many_arguments, reason = "they are all that a device has")]
    pub fn crowded(
        #[storage] a: &u32,
        #[storage] b: &u32,
        #[storage] c: &u32,
        #[storage] d: &u32,
        #[storage] e: &u32,
        #[storage] f: &u32,
        #[storage] g: &u32,
        #[storage] sum: &mut u32,
    ) {
        *sum = a / b + c + d + e + f + g;
    }
}

use shaders::*;

#[track_caller]
fn panic_of<T: std::fmt::Debug>(outcome: Result<T, Error>) -> ([u32; 3], String, u32) {
    match outcome {
        Err(Error::Panic {
            invocation,
            message,
            others,
            ..
        }) => (invocation, message, others),
        other => panic!("{other:?} is no panic"),
    }
}

#[test]
fn a_million_lines_are_bounded_and_hide_no_panic() -> Result<(), Error> {
    let (gpu, count) = (checked()?, 1u32 << 20);
    let bad = &gpu.uniform(&(count - 70))?;
    chatter::pipeline(&gpu)?.run(chatter::Bindings { bad }, count)?;
    let printed = gpu.take_printed().wait()?;
    assert_eq!(printed.lines.len() as u32 + printed.dropped, 2 * count - 70);
    assert!((1000..10_000).contains(&printed.lines.len()));
    assert!(
        printed
            .lines
            .is_sorted_by_key(|line| (line.invocation, line.text.starts_with('s')))
    );
    assert!(
        printed
            .lines
            .iter()
            .all(|line| line.text.ends_with(&format!(" {}\n", line.invocation[0])))
    );
    let first = count - 70;
    assert_eq!(
        panic_of(gpu.wait()),
        ([first, 0, 0], format!("{:?} is bad", [first; 3]), 69)
    );
    gpu.wait()
}

#[test]
fn one_invocation_can_be_chosen() -> Result<(), Error> {
    let gpu = checked()?;
    let bad = &gpu.uniform(&u32::MAX)?;
    gpu.print_only(Some([70_000, 0, 0]));
    chatter::pipeline(&gpu)?.run(chatter::Bindings { bad }, 100_000)?;
    assert_eq!(texts(&gpu)?, ["first of 70000\n", "second of 70000\n"]);
    Ok(())
}

#[test]
fn lines_come_by_dispatch_and_then_by_invocation() -> Result<(), Error> {
    let gpu = checked()?;
    let (pipeline, rounds) = (grid::pipeline(&gpu)?, [gpu.uniform(&0)?, gpu.uniform(&1)?]);
    gpu.submit(|commands| {
        let mut rounds = rounds.iter();
        rounds.try_for_each(|round| commands.run(&pipeline, grid::Bindings { round }, [4, 2]))
    })?;
    let expected = (0..16).map(|n| format!("{}: {} {}\n", n / 8, n % 4, n / 4 % 2));
    assert_eq!(texts(&gpu)?, Vec::from_iter(expected));
    Ok(())
}

#[test]
fn a_panic_before_a_barrier_leaves_the_device_usable() -> Result<(), Error> {
    let gpu = checked()?;
    let (pipeline, width) = (tree::pipeline(&gpu)?, &gpu.uniform(&8)?);
    let values = &mut gpu.storage(&[1, 2, 4, 5, 10, 0, 50, 100])?;
    pipeline.run(tree::Bindings { width, values }, 8)?;
    assert_eq!(
        panic_of(values.read()),
        ([5, 0, 0], "attempt to divide by zero".into(), 0)
    );
    values.write(&[1, 2, 4, 5, 10, 20, 50, 100])?;
    pipeline.run(tree::Bindings { width, values }, 8)?;
    assert_eq!(values.read()?[0], 213);
    Ok(())
}

#[test]
fn a_panic_ends_loops_and_writes() -> Result<(), Error> {
    let gpu = checked()?;
    let values = &mut gpu.storage(&[1, 2, 3, 4])?;
    endless::pipeline(&gpu)?.run(endless::Bindings { values }, 4)?;
    let message = "index out of bounds: the len is 4 but the index is 4";
    assert_eq!(
        panic_of(pollster::block_on(values.read_async())),
        ([0; 3], message.into(), 3)
    );
    assert_eq!(values.read()?, [1, 2, 3, 4]);
    let step = &gpu.uniform(&2)?;
    endless_together::pipeline(&gpu)?.run(endless_together::Bindings { step }, 4)?;
    assert_eq!(panic_of(gpu.wait()), ([2, 0, 0], "round 20".into(), 0));
    Ok(())
}

#[test]
fn fragments_print_and_panic() -> Result<(), Error> {
    let gpu = checked()?;
    let pipeline = gpu.render_pipeline(corner::ENTRY, paint::ENTRY).build()?;
    let image = Texture::<Rgba8Unorm>::new(&gpu, [3, 2])?;
    let draw = |limit: f32| {
        let limit = &gpu.uniform(&limit)?;
        gpu.submit(|commands| {
            let mut pass = commands.render(&[image.cleared(Vec4f::ZERO)])?;
            pass.draw(&pipeline, corner::Bindings, paint::Bindings { limit }, 3)
        })
    };
    draw(9.0)?;
    let expected = (0..6).map(|n| format!("Vec2({}.5, {}.5) 1\n", n % 3, n / 3));
    assert_eq!(texts(&gpu)?, Vec::from_iter(expected));
    assert_eq!(image.read()?, [[[255; 4]; 3], [[0; 4]; 3]].concat());
    gpu.print_only(Some([1, 0, 0]));
    draw(3.5)?;
    assert_eq!(texts(&gpu)?, ["Vec2(1.5, 0.5) 1\n"]);
    assert_eq!(panic_of(gpu.wait()), ([2, 1, 0], "far".into(), 0));
    Ok(())
}

#[test]
fn only_the_checked_handle_checks_and_both_hear() -> Result<(), Error> {
    let shared = crate::support::gpu();
    let plain = Gpu::from_device(shared.device().clone(), shared.queue().clone());
    let gpu = plain.checked()?;
    let (a, b) = (&plain.storage(&[0u32; 0][..])?, &mut plain.storage(&[1])?);
    copy::pipeline(&plain)?.run(copy::Bindings { a, b }, 1)?;
    plain.wait()?;
    copy::pipeline(&gpu)?.run(copy::Bindings { a, b }, 1)?;
    assert!(
        panic_of(b.read())
            .1
            .ends_with("the len is 0 but the index is 0")
    );
    Ok(())
}

#[test]
fn no_room_for_the_log_is_an_error() -> Result<(), Error> {
    let gpu = plain_gpu(wgpu::Limits::default());
    crowded::pipeline(&gpu)?;
    assert_fails(
        crowded::pipeline(&gpu.checked()?),
        "`crowded` has no room left",
    );
    Ok(())
}

#[test]
fn browsers_accept_the_checked_texts() {
    use ferroshade::__private::Checks;
    use ferroshade::EntryPoint;
    for compiled in [
        tree::Shader::COMPILED,
        endless_together::Shader::COMPILED,
        paint::Shader::COMPILED,
        chatter::Shader::COMPILED,
    ] {
        let Checks::Text(checked, _) = compiled.checks else {
            panic!("`{}` has no checked text", compiled.name);
        };
        ferroshade_ui_tests::tint::assert_accepts(
            &checked.wgsl_web.replace("@group(1000)", "@group(1)"),
        );
    }
}
