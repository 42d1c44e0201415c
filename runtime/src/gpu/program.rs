//! One stage of a pipeline, and the variants of its text.

use std::borrow::Cow;
use std::ops::Range;

use wgpu::{Features, ShaderStages};

use super::bind::{Slot, Surplus};
use crate::entry::declared::{Compiled, Interface};
use crate::reflect::{Group, Stage};
use crate::{Entry, EntryPoint, Error, Gpu};

impl<S: EntryPoint> Entry<S> {
    /// The optional features that a device needs to run it.
    pub fn required_features(&self) -> Features {
        required_features(S::INTERFACE, S::COMPILED)
    }

    pub(super) fn program(&self) -> Result<Program, Error> {
        Ok(Program {
            interface: S::INTERFACE,
            compiled: S::COMPILED,
            constants: (0..)
                .map(|id: u32| id.to_string())
                .zip(self.constants()?)
                .collect(),
        })
    }
}

fn required_features(interface: &Interface, compiled: &Compiled) -> Features {
    let extensions = compiled
        .extensions
        .iter()
        .map(|&extension| match extension {
            "f16" => Features::SHADER_F16,
            "subgroups" => Features::SUBGROUP,
            "clip_distances" => Features::CLIP_DISTANCES,
            "dual_source_blending" => Features::DUAL_SOURCE_BLENDING,
            "primitive_index" => Features::PRIMITIVE_INDEX,
            _ => Features::empty(),
        });
    let bindings = interface.groups.iter().flat_map(Group::bindings);
    let bindings = bindings.map(|binding| binding.required_features());
    let immediates = (interface.immediate_bytes > 0).then_some(Features::IMMEDIATES);
    let all = extensions.chain(bindings).chain(immediates);
    all.fold(Features::empty(), Features::union)
}

/// An entry point and the values of its overridable constants.
#[derive(Clone)]
pub(super) struct Program {
    pub interface: &'static Interface,
    pub compiled: &'static Compiled,
    pub constants: Vec<(String, f64)>,
}

impl Program {
    pub fn name(&self) -> &'static str {
        self.interface.name
    }

    fn stage(&self) -> ShaderStages {
        match self.interface.stage {
            Stage::Compute => ShaderStages::COMPUTE,
            Stage::Vertex => ShaderStages::VERTEX,
            Stage::Fragment => ShaderStages::FRAGMENT,
        }
    }

    /// Its position among the groups of this stage, if the stage has group `number`.
    pub fn position(&self, number: u32) -> Option<usize> {
        let mut groups = self.interface.groups.iter();
        groups.position(|group| group.number == number)
    }

    /// The overridable constants, each under its id.
    pub fn named_constants(&self) -> Vec<(&str, f64)> {
        self.constants
            .iter()
            .map(|(id, value)| (&**id, *value))
            .collect()
    }

    /// The shader module, with `surplus` taken off the lengths of buffers. With `fold_group`, the
    /// workgroups past a count in a uniform buffer of that group end at once.
    pub fn module(
        &self,
        gpu: &Gpu,
        surplus: &Surplus,
        fold_group: Option<u32>,
    ) -> wgpu::ShaderModule {
        let Compiled { wgsl, wgsl_web, .. } = *self.compiled;
        let mut edits: Vec<(Range<usize>, String)> = Vec::new();
        for &(start, end, group, index) in self.compiled.array_lengths {
            if let Some((.., count)) = surplus.iter().find(|s| (s.0, s.1) == (group, index)) {
                edits.push((start..end, format!("({} - {count}u)", &wgsl[start..end])));
            }
        }
        if let Some((group, (start, index))) = fold_group.zip(self.compiled.fold) {
            let mut count = String::from("workgroup_count");
            while wgsl.contains(&count) {
                count.push('0');
            }
            edits.push((
                start..start,
                format!("if ({index}) >= {count} {{ return; }}"),
            ));
            let declaration = format!("\n@group({group}) @binding(0) var<uniform> {count}: u32;\n");
            edits.push((wgsl.len()..wgsl.len(), declaration));
        }
        let mut text = Cow::Borrowed(if gpu.shared.is_browser {
            wgsl_web
        } else {
            wgsl
        });
        let prefix = text.len() - wgsl.len();
        edits.sort_by_key(|(range, _)| (range.start, range.end));
        for (range, new) in edits.into_iter().rev() {
            text.to_mut()
                .replace_range(prefix + range.start..prefix + range.end, &new);
        }
        gpu.device()
            .create_shader_module(wgpu::ShaderModuleDescriptor {
                label: Some(self.name()),
                source: wgpu::ShaderSource::Wgsl(text),
            })
    }
}

pub(super) fn options<'a>(constants: &'a [(&'a str, f64)]) -> wgpu::PipelineCompilationOptions<'a> {
    wgpu::PipelineCompilationOptions {
        constants,
        ..Default::default()
    }
}

/// The groups and immediates that the stages of one pipeline take between them.
pub(super) struct Signature {
    pub slots: Vec<Slot>,
    immediate_size: u32,
    label: &'static str,
}

impl Signature {
    /// Checks that `gpu` can run `programs`, whose groups are known to agree.
    pub fn new(gpu: &Gpu, programs: &[&Program]) -> Result<Self, Error> {
        gpu.check_alive()?;
        let limits = gpu.limits();
        let mut signature = Self {
            slots: Vec::new(),
            immediate_size: 0,
            label: programs.last().map_or("", |program| program.name()),
        };
        for program in programs {
            let Program {
                interface,
                compiled,
                ..
            } = program;
            let needed_by = format_args!("the shader `{}`", program.name());
            gpu.require(required_features(interface, compiled), needed_by)?;
            gpu.check_binding_counts(interface.groups.iter().flat_map(Group::bindings))?;
            let immediate_size = interface.immediate_bytes.next_multiple_of(4) as u32;
            Error::check_limit(
                "max_immediate_size",
                immediate_size,
                limits.max_immediate_size,
            )?;
            signature.immediate_size = signature.immediate_size.max(immediate_size);
            for group in interface.groups {
                if signature
                    .slots
                    .iter()
                    .all(|slot| slot.number != group.number)
                {
                    signature
                        .slots
                        .push(slot(gpu, programs, group, program.name())?);
                }
            }
        }
        Ok(signature)
    }

    /// The pipeline layout, with `extra` at its number.
    pub fn layout(
        &self,
        gpu: &Gpu,
        extra: Option<(u32, &wgpu::BindGroupLayout)>,
    ) -> wgpu::PipelineLayout {
        let mut layouts = Vec::new();
        let declared = self
            .slots
            .iter()
            .map(|slot| (slot.number, &slot.layout.raw));
        for (number, layout) in declared.chain(extra) {
            layouts.resize(layouts.len().max(number as usize + 1), None);
            layouts[number as usize] = Some(layout);
        }
        gpu.device()
            .create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
                label: Some(self.label),
                bind_group_layouts: &layouts,
                immediate_size: self.immediate_size,
            })
    }
}

/// Fails unless a pipeline can have a group of this number.
pub(super) fn check_group_number(gpu: &Gpu, number: u32) -> Result<(), Error> {
    // wgpu itself takes no more than eight, whatever a browser offers.
    let allowed = gpu.limits().max_bind_groups.min(8);
    Error::check_limit("max_bind_groups", u64::from(number) + 1, allowed)
}

fn slot(
    gpu: &Gpu,
    programs: &[&Program],
    group: &Group,
    owner: &'static str,
) -> Result<Slot, Error> {
    let number = group.number;
    check_group_number(gpu, number)?;
    let users = programs
        .iter()
        .filter(|program| program.position(number).is_some());
    let stages = users
        .clone()
        .fold(ShaderStages::empty(), |all, user| all | user.stage());
    let lengths = users.flat_map(|program| program.compiled.array_lengths);
    let measured = lengths
        .filter(|length| length.2 == number)
        .map(|length| length.3);
    Ok(Slot {
        number,
        layout: gpu.group_layout(group, stages, owner)?,
        measured: measured.collect(),
    })
}
