//! `#[bind_group]` structs and dynamic offsets.

use ferroshade::prelude::*;
use ferroshade::{Error, StorageBuffer, wgpu};

use crate::support::{assert_fails, gpu, picture, plain_gpu, screen};

#[shader]
pub mod shaders {
    use ferroshade::prelude::*;

    #[bind_group]
    pub struct Inputs<'a> {
        #[uniform]
        pub scale: &'a f32,
        #[binding(index = 0)]
        #[storage]
        pub values: &'a [f32],
    }

    impl Inputs<'_> {
        fn total(&self) -> f32 {
            self.values.iter().sum::<f32>() * self.scale
        }
    }

    #[bind_group]
    pub struct Outputs<'a> {
        #[storage]
        pub results: &'a mut [f32],
        #[storage]
        pub runs: &'a Atomic<u32>,
    }

    #[compute(workgroup_size(1))]
    pub fn sum(#[group(0)] inputs: &Inputs, #[group(3)] outputs: &mut Outputs<'_>) {
        outputs.results[atomic_add(outputs.runs, 1) as usize] = inputs.total();
    }

    #[compute(workgroup_size(1))]
    pub fn count(#[storage] out: &mut usize, #[group(1)] inputs: &Inputs) {
        *out = inputs.values.len();
    }

    #[fragment]
    pub fn show(#[group(2)] inputs: &Inputs) -> Vec4f {
        vec4(inputs.total(), inputs.values.len() as f32, 0.0, 1.0)
    }

    #[bind_group]
    pub struct Object<'a> {
        #[binding(index = 5)]
        #[uniform]
        #[dynamic_offset]
        pub model: &'a Vec3f,
        #[uniform]
        pub gain: &'a f32,
        #[storage]
        #[dynamic_offset]
        pub result: &'a mut f32,
    }

    #[compute(workgroup_size(1))]
    pub fn weigh(#[group(0)] object: &mut Object) {
        *object.result += object.model.z * object.gain;
    }

    #[bind_group]
    pub struct Five<'a> {
        #[storage]
        pub a: &'a f32,
        #[storage]
        pub b: &'a f32,
        #[storage]
        pub c: &'a f32,
        #[storage]
        pub d: &'a [f32],
        #[storage]
        #[dynamic_offset]
        pub e: &'a f32,
    }

    impl Five<'_> {
        fn total(&self) -> f32 {
            self.a + self.b + self.c + self.d.len() as f32 + self.e
        }
    }

    pub struct Passed {
        #[builtin(position)]
        pub clip: Vec4f,
        pub total: f32,
    }

    #[vertex]
    pub fn pass_five(#[builtin(vertex_index)] i: u32, #[group(0)] five: &Five) -> Passed {
        let clip = crate::support::screen::corner(i).extend(0.0).extend(1.0);
        Passed {
            clip,
            total: five.total(),
        }
    }

    #[fragment]
    pub fn show_ten(v: Passed, #[group(1)] five: &Five) -> Vec4u {
        vec4(v.total.round() as u32, five.total() as u32, 0, 0)
    }

    #[compute(workgroup_size(1))]
    pub fn ten(#[storage] out: &mut f32, #[group(1)] a: &Five, #[group(2)] b: &Five) {
        *out = a.total() + b.total();
    }
}

use shaders::*;

#[test]
fn one_group_serves_many_pipelines_at_any_number() -> Result<(), Error> {
    let scale = gpu().uniform(&10.0)?;
    // The group keeps `values` alive.
    let values = gpu().storage(&[1.0, 2.0, 3.0])?;
    let inputs = &gpu().bind_group(InputsBindings {
        scale: &scale,
        values: &values,
    })?;
    drop(values);
    let (mut results, runs) = (gpu().storage_zeroed(2)?, gpu().storage(&0)?);
    let outputs = &gpu().bind_group(OutputsBindings {
        results: &mut results,
        runs: &runs,
    })?;

    sum::pipeline(gpu())?.run(sum::Bindings { inputs, outputs }, 1)?;
    scale.write(&100.0)?;
    sum::pipeline(gpu())?.run(sum::Bindings { inputs, outputs }, 1)?;
    assert_eq!((results.read()?, runs.read()?), (vec![60.0, 600.0], 2));

    let out = &mut gpu().storage(&0)?;
    count::pipeline(gpu())?.run(count::Bindings { out, inputs }, 1)?;
    assert_eq!(out.read()?, 3);

    let pipeline = gpu()
        .render_pipeline(screen::cover::ENTRY, show::ENTRY)
        .build()?;
    let drawn = picture([1, 1], &[], |pass| {
        pass.draw(
            &pipeline,
            screen::cover::Bindings,
            show::Bindings { inputs },
            3,
        )
    })?;
    assert_eq!(drawn, [[600.0, 3.0, 0.0, 1.0]]);
    Ok(())
}

#[test]
fn an_empty_buffer_in_a_group_has_length_zero() -> Result<(), Error> {
    let scale = &gpu().uniform(&1.0)?;
    let group = |values: &StorageBuffer<[f32]>| gpu().bind_group(InputsBindings { scale, values });
    let (full, empty) = (
        group(&gpu().storage(&[5.0])?)?,
        group(&gpu().storage(&[])?)?,
    );
    let pipeline = gpu()
        .render_pipeline(screen::cover::ENTRY, show::ENTRY)
        .build()?;
    let drawn = picture([3, 1], &[], |pass| {
        for (x, inputs) in (0..).zip([&full, &empty, &full]) {
            pass.raw().set_scissor_rect(x, 0, 1, 1);
            pass.draw(
                &pipeline,
                screen::cover::Bindings,
                show::Bindings { inputs },
                3,
            )?;
        }
        Ok(())
    })?;
    assert_eq!(
        drawn,
        [
            [5.0, 1.0, 0.0, 1.0],
            [0.0, 0.0, 0.0, 1.0],
            [5.0, 1.0, 0.0, 1.0]
        ]
    );
    Ok(())
}

#[test]
fn dynamic_offsets() -> Result<(), Error> {
    let model = &gpu().dynamic(&[1.0, 2.0, 3.0].map(|z| vec3(0.0, 0.0, z)))?;
    let mut results = gpu().dynamic(&[0.5; 4])?;
    let gain = &gpu().uniform(&10.0)?;
    let objects = gpu().bind_group(ObjectBindings {
        model,
        gain,
        result: &mut results,
    })?;
    let pipeline = weigh::pipeline(gpu())?;
    gpu().submit(|commands| {
        for object in &[objects.clone(), objects.at(2)?, objects.at_each(&[1, 3])?] {
            commands.run(&pipeline, weigh::Bindings { object }, 1)?;
        }
        Ok(())
    })?;
    assert_eq!(results.read()?, [10.5, 0.5, 30.5, 20.5]);
    assert_fails(
        objects.at(3),
        "3..4 is out of range for the 3 elements of `model`",
    );
    assert_fails(objects.at_each(&[0]), "takes 2 elements, but was given 1");
    Ok(())
}

#[test]
fn a_group_counts_only_in_the_stages_that_take_it() -> Result<(), Error> {
    // Each stage may have eight storage buffers.
    let gpu = &plain_gpu(wgpu::Limits::default());
    let (one, d) = (&gpu.storage(&1.0)?, &gpu.storage(&[])?);
    let (a, b, c, e) = (one, one, one, &gpu.dynamic(&[10.0, 20.0, 30.0])?);
    let fives = gpu.bind_group(FiveBindings { a, b, c, d, e })?;
    let pipeline = gpu
        .render_pipeline(pass_five::ENTRY, show_ten::ENTRY)
        .build()?;
    let image = gpu.texture::<Rg32Uint>([1, 1])?;
    gpu.submit(|commands| {
        let vertex = pass_five::Bindings {
            five: &fives.at(1)?,
        };
        let fragment = show_ten::Bindings {
            five: &fives.at(2)?,
        };
        commands
            .render(&[image.loaded()])?
            .draw(&pipeline, vertex, fragment, 3)
    })?;
    assert_eq!(image.read()?, [[23, 33]]);
    assert_fails(
        ten::pipeline(gpu),
        "11 is over the limit `max_storage_buffers_per_shader_stage` of 8",
    );
    Ok(())
}

#[test]
fn a_buffer_that_a_group_reads_cannot_be_written_beside_it() -> Result<(), Error> {
    let (scale, mut shared) = (&gpu().uniform(&1.0)?, gpu().storage(&[1.0, 2.0])?);
    let inputs = &gpu().bind_group(InputsBindings {
        scale,
        values: &shared,
    })?;
    let runs = &gpu().storage(&0)?;
    let outputs = &gpu().bind_group(OutputsBindings {
        results: &mut shared,
        runs,
    })?;
    let result = sum::pipeline(gpu())?.run(sum::Bindings { inputs, outputs }, 1);
    assert_fails(result, "conflicting usages");
    assert_eq!((shared.read()?, runs.read()?), (vec![1.0, 2.0], 0));
    Ok(())
}
