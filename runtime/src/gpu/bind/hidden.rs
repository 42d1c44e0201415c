//! The bindings that the runtime adds to a pipeline: for what its device lacks, for large
//! constants, and for checks.

use std::borrow::Cow;

use wgpu::{BindingType, ShaderStages};

use super::immediate::{self, Immediates};
use super::plan::{Changes, Plan};
use crate::Gpu;
use crate::gpu::program::Program;
use crate::gpu::text::{self, Place};

/// Where the compiler declares the log and its settings.
const LOG_GROUP: u32 = 1000;

/// What a hidden binding holds.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::gpu) enum Content {
    /// The immediate value, in a uniform.
    Immediate,
    /// The number of layers of the texture at this place, in a uniform.
    Layers(Place),
    /// The same for its mip levels.
    Levels(Place),
    /// The texture at a place once more, for the sampler at another. A depth may be seen as a float.
    Alias {
        of: Place,
        sampler: Option<Place>,
        as_float: bool,
    },
    /// A sampler that does not filter.
    Nearest,
    /// The large constants of a stage, in a storage buffer.
    Tables(&'static [u8]),
    /// What checked shaders write to.
    Log,
    /// What the log has to know of one dispatch or draw of the checked shader with this number, in a uniform.
    Settings(u32),
}

impl Content {
    pub fn is_uniform(self) -> bool {
        matches!(
            self,
            Self::Immediate | Self::Layers(_) | Self::Levels(_) | Self::Settings(_)
        )
    }
}

#[derive(Clone)]
pub(in crate::gpu) struct HiddenBinding {
    pub index: u32,
    pub content: Content,
    stages: ShaderStages,
}

/// The hidden bindings of one pipeline. They take the numbers that one group leaves free.
#[derive(Clone, Default)]
pub(in crate::gpu) struct Hidden {
    pub group: u32,
    pub bindings: Vec<HiddenBinding>,
    pub immediates: Immediates,
    pub changes: Changes,
    /// The numbers that the shaders declare in `group`.
    declared: Vec<u32>,
    /// Each texture that is sampled, and the first sampler that it is sampled with.
    pairs: Vec<(Place, Place)>,
}

impl Hidden {
    /// Finds what `programs` need, with the tables of the stages in `hosted`. It gets a group of its
    /// own, or else shares the last one.
    pub(super) fn new(
        gpu: &Gpu,
        programs: &[&Program],
        plan: &Plan,
        immediates: Immediates,
        hosted: ShaderStages,
    ) -> Self {
        let groups = || plan.groups.iter();
        let mut free =
            (0..gpu.group_count()).filter(|&number| groups().all(|group| group.number != number));
        // A folded dispatch needs one to be left.
        let may_fold = programs
            .iter()
            .any(|program| program.compiled.fold.is_some());
        let own = free.next().filter(|_| !may_fold || free.next().is_some());
        let group = own
            .or(groups().map(|group| group.number).max())
            .unwrap_or(0);
        let shared = groups().filter(|other| other.number == group);
        let mut hidden = Self {
            group,
            immediates,
            changes: plan.changes.clone(),
            declared: shared
                .flat_map(|g| &g.members)
                .map(|m| m.binding.index)
                .collect(),
            ..Self::default()
        };
        for program in programs {
            if let Some(tables) = program
                .compiled
                .tables
                .filter(|_| hosted.contains(program.stage()))
            {
                hidden.claim(Content::Tables(tables.bytes), program.stage());
            }
            let text = text::edited(program.compiled.wgsl, 0, plan.changes.edits(program));
            hidden.adapt(gpu, program, text);
        }
        hidden
    }

    /// `text`, which is that of `program`, as `gpu` can run it.
    pub fn adapt<'a>(&mut self, gpu: &Gpu, program: &Program, text: Cow<'a, str>) -> Cow<'a, str> {
        let mut text = text;
        let (immediates, stage) = (self.immediates, program.stage());
        let added = program
            .checked
            .iter()
            .flat_map(|&shader| [Content::Log, Content::Settings(shader)]);
        for (index, content) in (0..).zip(added) {
            if let Some(attributes) = text::declaration(&text, (LOG_GROUP, index)) {
                let place = text::bound_at(self.claim(content, stage));
                text.to_mut().replace_range(attributes, &place);
            }
        }
        let offset = immediates.offset(stage);
        if offset > 0 || !immediates.is_native {
            let keyword = || match immediates.is_native {
                true => "var<immediate>".to_owned(),
                false => text::bound_at(self.claim(Content::Immediate, stage)) + " var<uniform>",
            };
            text = immediate::through_words(&text, offset, keyword).map_or(text, Cow::Owned);
        }
        if !gpu.has_external_textures() && text.contains("texture_external") {
            text = text::without_external_textures(&text).into();
        }
        match gpu.gl() {
            Some(gl) => gl.adapt(program, &text, self).into(),
            None => text,
        }
    }

    /// The place of the binding that holds `content`, which `stage` reads.
    pub fn claim(&mut self, content: Content, stage: ShaderStages) -> Place {
        if let Some(known) = self.bindings.iter_mut().find(|b| b.content == content) {
            known.stages |= stage;
            return (self.group, known.index);
        }
        let mut index = self.bindings.last().map_or(0, |last| last.index + 1);
        while self.declared.contains(&index) {
            index += 1;
        }
        self.bindings.push(HiddenBinding {
            index,
            content,
            stages: stage,
        });
        (self.group, index)
    }

    /// The place of the tables of `stage`, if they are in a buffer.
    pub fn tables(&self, stage: ShaderStages) -> Option<Place> {
        let mut bindings = self.bindings.iter().filter(|b| b.stages.intersects(stage));
        let tables = bindings.find(|b| matches!(b.content, Content::Tables(_)))?;
        Some((self.group, tables.index))
    }

    /// Whether `sampler` is the first that `texture` is sampled with.
    pub fn pair(&mut self, texture: Place, sampler: Place) -> bool {
        if let Some(pair) = self.pairs.iter().find(|pair| pair.0 == texture) {
            return pair.1 == sampler;
        }
        self.pairs.push((texture, sampler));
        true
    }

    /// The bytes that the uniform with `content` covers.
    pub fn uniform_size(&self, content: Content) -> Option<wgpu::BufferSize> {
        let size = match content {
            Content::Immediate => self.immediates.size,
            Content::Settings(_) => 24,
            _ => 4,
        };
        wgpu::BufferSize::new(size.next_multiple_of(16).into())
    }

    /// The layout entry of `binding`. `declared` gives the type of a binding of the shaders.
    pub fn entry(
        &self,
        binding: &HiddenBinding,
        declared: impl Fn(Place) -> Option<BindingType>,
    ) -> Option<wgpu::BindGroupLayoutEntry> {
        let ty = match binding.content {
            Content::Immediate | Content::Layers(_) | Content::Levels(_) | Content::Settings(_) => {
                BindingType::Buffer {
                    ty: wgpu::BufferBindingType::Uniform,
                    has_dynamic_offset: true,
                    min_binding_size: self.uniform_size(binding.content),
                }
            }
            Content::Alias { of, as_float, .. } => {
                let mut ty = declared(of)?;
                if let (BindingType::Texture { sample_type, .. }, true) = (&mut ty, as_float) {
                    *sample_type = wgpu::TextureSampleType::Float { filterable: false };
                }
                ty
            }
            Content::Tables(bytes) => BindingType::Buffer {
                ty: wgpu::BufferBindingType::Storage { read_only: true },
                has_dynamic_offset: false,
                min_binding_size: wgpu::BufferSize::new(bytes.len() as u64),
            },
            Content::Log => BindingType::Buffer {
                ty: wgpu::BufferBindingType::Storage { read_only: false },
                has_dynamic_offset: false,
                min_binding_size: None,
            },
            Content::Nearest => BindingType::Sampler(wgpu::SamplerBindingType::NonFiltering),
        };
        Some(wgpu::BindGroupLayoutEntry {
            binding: binding.index,
            visibility: binding.stages,
            ty,
            count: None,
        })
    }
}
