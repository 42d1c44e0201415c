//! What the runtime has to know about a valid module before it makes a pipeline of it.

use naga::valid::Capabilities;
use naga::{
    AddressSpace, Binding, BuiltIn, ImageClass, ImageDimension, Interpolation, Sampling, Scalar,
    TypeInner,
};

use super::survey::{Collective, Program};

/// What a module asks of a device.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Facts {
    /// Workgroup memory as WebGPU counts it, with each variable rounded up to 16 bytes. An array
    /// whose length is overridable counts as one element.
    pub workgroup_bytes: u32,
    /// The optional abilities that the module uses.
    pub capabilities: Capabilities,
}

impl Default for Facts {
    fn default() -> Self {
        Self {
            workgroup_bytes: 0,
            capabilities: Capabilities::empty(),
        }
    }
}

impl Facts {
    pub(super) fn of(program: &Program) -> Self {
        let module = program.module;
        let mut facts = Self::default();
        for (_, global) in module.global_variables.iter() {
            match global.space {
                AddressSpace::WorkGroup => {
                    let size = module.types[global.ty].inner.size(module.to_ctx());
                    let size = size.next_multiple_of(16);
                    facts.workgroup_bytes = facts.workgroup_bytes.saturating_add(size);
                }
                AddressSpace::Immediate => facts.capabilities |= Capabilities::IMMEDIATES,
                _ => {}
            }
        }
        for (_, ty) in module.types.iter() {
            facts.capabilities |= of_type(&ty.inner);
        }
        for survey in &program.functions {
            if survey
                .collectives
                .iter()
                .any(|c| c.0 == Collective::Subgroup)
            {
                facts.capabilities |= Capabilities::SUBGROUP;
            }
            let function = survey.function;
            let inputs = function.arguments.iter().map(|input| &input.binding);
            let output = function.result.iter().map(|output| &output.binding);
            for binding in inputs.chain(output).flatten() {
                facts.capabilities |= of_binding(binding);
            }
        }
        // A lone literal needs the directive, yet leaves no type behind.
        if program.wgsl.lines().take(8).any(|l| l == "enable f16;") {
            facts.capabilities |= Capabilities::SHADER_FLOAT16;
        }
        facts
    }
}

fn of_type(ty: &TypeInner) -> Capabilities {
    match ty {
        TypeInner::Struct { members, .. } => members
            .iter()
            .filter_map(|member| member.binding.as_ref().map(of_binding))
            .collect(),
        TypeInner::Image {
            class: ImageClass::External,
            ..
        } => Capabilities::TEXTURE_EXTERNAL,
        TypeInner::Image {
            dim: ImageDimension::Cube,
            arrayed: true,
            ..
        } => Capabilities::CUBE_ARRAY_TEXTURES,
        TypeInner::Image {
            class: ImageClass::Storage { format, .. },
            ..
        } => {
            use naga::StorageFormat as F;
            match format {
                F::R16Unorm
                | F::R16Snorm
                | F::Rg16Unorm
                | F::Rg16Snorm
                | F::Rgba16Unorm
                | F::Rgba16Snorm => Capabilities::STORAGE_TEXTURE_16BIT_NORM_FORMATS,
                _ => Capabilities::empty(),
            }
        }
        _ if ty.scalar() == Some(Scalar::F16) => Capabilities::SHADER_FLOAT16,
        _ => Capabilities::empty(),
    }
}

fn of_binding(binding: &Binding) -> Capabilities {
    match *binding {
        Binding::BuiltIn(builtin) => match builtin {
            BuiltIn::ClipDistances => Capabilities::CLIP_DISTANCES,
            BuiltIn::PrimitiveIndex => Capabilities::PRIMITIVE_INDEX,
            BuiltIn::SampleIndex => Capabilities::MULTISAMPLED_SHADING,
            BuiltIn::NumSubgroups
            | BuiltIn::SubgroupId
            | BuiltIn::SubgroupSize
            | BuiltIn::SubgroupInvocationId => Capabilities::SUBGROUP,
            _ => Capabilities::empty(),
        },
        Binding::Location {
            interpolation,
            sampling,
            blend_src,
            ..
        } => {
            let mut needed = Capabilities::empty();
            let linear = interpolation == Some(Interpolation::Linear);
            needed.set(Capabilities::LINEAR_INTERPOLATION, linear);
            let per_sample = sampling == Some(Sampling::Sample);
            needed.set(Capabilities::MULTISAMPLED_SHADING, per_sample);
            needed.set(Capabilities::DUAL_SOURCE_BLENDING, blend_src.is_some());
            needed
        }
    }
}
