//! Runs the hand-written WGSL through plain wgpu.

use anyhow::Result;
use ferroshade::{Gpu, StorageBuffer, wgpu};

use crate::raw;

pub const STREAMS: &str = include_str!("streams.wgsl");
pub const SORT: &str = include_str!("sort.wgsl");
pub const MATMUL: &str = include_str!("matmul.wgsl");

/// Some entry points of one text, each with its workgroups.
pub struct Program {
    pub text: &'static str,
    pub tiles: usize,
    pub steps: Vec<(&'static str, usize)>,
    /// How often the steps are taken, each time for the next byte and with inputs and outputs swapped.
    pub passes: u32,
}

/// A program that is ready to run.
pub struct ByHand {
    steps: Vec<(wgpu::ComputePipeline, u32)>,
    groups: Vec<wgpu::BindGroup>,
}

/// `text` with each line that asks for it repeated.
fn unrolled(text: &str) -> String {
    let lines = text.lines().flat_map(|line| {
        let repeated = line.split_once(" // for K in 0..");
        let repeated = repeated.and_then(|(code, count)| Some((code, count.parse::<u32>().ok()?)));
        match repeated {
            Some((code, count)) => (0..count)
                .map(|k| code.replace('K', &format!("{k}u")))
                .collect(),
            None => vec![line.to_owned()],
        }
    });
    Vec::from_iter(lines).join("\n")
}

impl ByHand {
    /// The program on two inputs and two outputs: without subgroups, and with them if it has a use for them.
    pub fn variants(
        gpu: &Gpu,
        program: &Program,
        buffers: [&StorageBuffer<[u32]>; 4],
    ) -> Result<Vec<Self>> {
        let mut sums = vec![include_str!("by_memory.wgsl")];
        let (info, has_sums) = (
            gpu.info(),
            program.steps.iter().any(|it| it.0.contains("sum")),
        );
        let is_fixed = info.subgroup_min_size == info.subgroup_max_size;
        if has_sums && is_fixed && gpu.features().contains(wgpu::Features::SUBGROUP) {
            sums.push(include_str!("by_subgroups.wgsl"));
        }
        let (len, tiles, width) = (buffers[0].len(), program.tiles, info.subgroup_min_size);
        let variant = |sums| {
            let constants =
                format!("const LEN = {len}u; const TILES = {tiles}u; const WIDTH = {width}u;");
            let text = [&constants, include_str!("common.wgsl"), sums, program.text].join("\n");
            Self::new(gpu, program, &raw::module(gpu, &unrolled(&text)), buffers)
        };
        sums.into_iter().map(variant).collect()
    }

    fn new(
        gpu: &Gpu,
        program: &Program,
        module: &wgpu::ShaderModule,
        mut buffers: [&StorageBuffer<[u32]>; 4],
    ) -> Result<Self> {
        let entry = |binding| wgpu::BindGroupLayoutEntry {
            binding,
            visibility: wgpu::ShaderStages::COMPUTE,
            ty: wgpu::BindingType::Buffer {
                ty: match binding {
                    7 => wgpu::BufferBindingType::Uniform,
                    _ => wgpu::BufferBindingType::Storage {
                        read_only: binding < 2,
                    },
                },
                has_dynamic_offset: false,
                min_binding_size: None,
            },
            count: None,
        };
        let device = gpu.device();
        let entries = &Vec::from_iter((0..8).map(entry));
        let of_group = device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor {
            label: None,
            entries,
        });
        let layout = device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
            bind_group_layouts: &[Some(&of_group)],
            ..Default::default()
        });
        let step = |&(name, workgroups): &(&str, usize)| {
            let pipeline = device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
                label: Some(name),
                layout: Some(&layout),
                module,
                entry_point: Some(name),
                compilation_options: Default::default(),
                cache: None,
            });
            (pipeline, workgroups as u32)
        };
        let steps = program.steps.iter().map(step).collect();
        let temporary = || gpu.storage_zeroed::<u32>(buffers[0].len() / 4);
        let (temporaries, mut groups) = ([temporary()?, temporary()?, temporary()?], Vec::new());
        for pass in 0..program.passes {
            let shift = gpu.uniform(&(8 * pass))?;
            let storage = buffers.into_iter().chain(&temporaries).map(|it| it.raw());
            groups.push(raw::bind_group(
                gpu,
                &of_group,
                storage.chain([shift.raw()]),
            ));
            buffers.rotate_left(2);
        }
        Ok(Self { steps, groups })
    }

    /// Runs it and waits.
    pub fn run(&self, gpu: &Gpu) -> Result<()> {
        raw::submit(gpu, |encoder| {
            let mut pass = encoder.begin_compute_pass(&Default::default());
            for group in &self.groups {
                pass.set_bind_group(0, group, &[]);
                for (pipeline, workgroups) in &self.steps {
                    pass.set_pipeline(pipeline);
                    pass.dispatch_workgroups(*workgroups, 1, 1);
                }
            }
        });
        raw::wait(gpu)
    }
}
