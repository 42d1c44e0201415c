//! One stage of a pipeline, and the variants of its text.

use wgpu::{Features, ShaderStages};

use super::bind::{Signature, Surplus};
use super::text;
use crate::entry::declared::{Compiled, Interface};
use crate::reflect::{Group, Stage};
use crate::{Entry, EntryPoint, Error, Gpu};

impl<S: EntryPoint> Entry<S> {
    /// The optional features that a device needs to run its WGSL. A [`Gpu`] does without immediates
    /// and external textures where it has to.
    pub fn required_features(&self) -> Features {
        required_features(S::INTERFACE, S::COMPILED)
    }

    pub(super) fn program(&self, gpu: &Gpu) -> Result<Program, Error> {
        let ids = (0..).map(|id: u32| id.to_string());
        Program::new(
            gpu,
            S::INTERFACE,
            S::COMPILED,
            ids.zip(self.constants()?).collect(),
        )
    }
}

impl Gpu {
    pub(super) fn best_text(&self, compiled: &'static Compiled) -> &'static Compiled {
        let has_int64 = self.features().contains(Features::SHADER_INT64);
        compiled.native.filter(|_| has_int64).unwrap_or(compiled)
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
    /// The text that runs.
    pub compiled: &'static Compiled,
    /// What that was picked from.
    pub source: &'static Compiled,
    pub constants: Vec<(String, f64)>,
    /// The number by which the log knows it, if the text is a checked one.
    pub checked: Option<u32>,
}

impl Program {
    pub fn new(
        gpu: &Gpu,
        interface: &'static Interface,
        source: &'static Compiled,
        constants: Vec<(String, f64)>,
    ) -> Result<Self, Error> {
        let compiled = gpu.best_text(source);
        let program = Self {
            interface,
            compiled,
            source,
            constants,
            checked: None,
        };
        #[cfg(feature = "checked")]
        let program = gpu.with_checks(program)?;
        Ok(program)
    }

    /// The same with no checks, for a pipeline whose groups the user sets.
    pub fn unchecked(&self, gpu: &Gpu) -> Self {
        Self {
            compiled: gpu.best_text(self.source),
            checked: None,
            ..self.clone()
        }
    }

    pub fn name(&self) -> &'static str {
        self.interface.name
    }

    pub fn required_features(&self) -> Features {
        required_features(self.interface, self.compiled)
    }

    pub fn stage(&self) -> ShaderStages {
        match self.interface.stage {
            Stage::Compute => ShaderStages::COMPUTE,
            Stage::Vertex => ShaderStages::VERTEX,
            Stage::Fragment => ShaderStages::FRAGMENT,
        }
    }

    /// The overridable constants, each under its id.
    pub fn named_constants(&self) -> Vec<(&str, f64)> {
        self.constants
            .iter()
            .map(|(id, value)| (&**id, *value))
            .collect()
    }

    /// The shader module for `signature`, with `surplus` taken off the lengths of buffers. With `fold_group`, the
    /// workgroups past a count in a uniform buffer of that group end at once.
    pub fn module(
        &self,
        gpu: &Gpu,
        signature: &Signature,
        surplus: &Surplus,
        fold_group: Option<u32>,
    ) -> wgpu::ShaderModule {
        let Compiled { wgsl, wgsl_web, .. } = *self.compiled;
        let changes = &signature.hidden.changes;
        let mut edits = changes.edits(self);
        for &(start, end, group, index) in self.compiled.array_lengths {
            let place = changes.moved(self.stage(), (group, index));
            if let Some((.., count)) = surplus.iter().find(|s| (s.0, s.1) == place) {
                edits.push((start..end, format!("({} - {count}u)", &wgsl[start..end])));
            }
        }
        if let Some((group, (start, index))) = fold_group.zip(self.compiled.fold) {
            let count = text::fresh(wgsl, "workgroup_count");
            edits.push((
                start..start,
                format!("if ({index}) >= {count} {{ return; }}"),
            ));
            let declaration = format!("\n@group({group}) @binding(0) var<uniform> {count}: u32;\n");
            edits.push((wgsl.len()..wgsl.len(), declaration));
        }
        if let Some((tables, place)) = self
            .compiled
            .tables
            .zip(signature.hidden.tables(self.stage()))
        {
            edits.extend(
                tables
                    .cuts
                    .iter()
                    .map(|&(start, end)| (start..end, String::new())),
            );
            edits.extend(
                tables
                    .uses
                    .iter()
                    .map(|&at| (at..at, format!("{}.", tables.name))),
            );
            let declaration = format!("\n{} {}", text::bound_at(place), tables.declaration);
            edits.push((wgsl.len()..wgsl.len(), declaration));
        }
        let text = if gpu.shared.is_browser {
            wgsl_web
        } else {
            wgsl
        };
        let text = text::edited(text, text.len() - wgsl.len(), edits);
        let text = signature.hidden.clone().adapt(gpu, self, text);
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
