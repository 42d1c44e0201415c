//! naga's HLSL and Metal for a shader, with the options that wgpu gives it.

use naga::back::pipeline_constants::process_overrides;
use naga::back::{PipelineConstants, hlsl, msl};
use naga::proc::{BoundsCheckPolicies, BoundsCheckPolicy};
use naga::valid::{Capabilities, ModuleInfo, ValidationFlags, Validator};
use naga::{Module, ShaderStage};

/// The register of the constant buffer in which wgpu passes the number of workgroups.
pub const WORKGROUPS_REGISTER: u32 = 1000;
/// The value of an override that has no default.
const OVERRIDE: f64 = 8.0;

/// A valid module with one entry point, whose overrides have been set.
pub struct Shader {
    module: Module,
    info: ModuleInfo,
}

/// What Microsoft's compilers are given.
pub struct Hlsl {
    pub text: String,
    pub entry: String,
    pub profile: String,
}

impl Shader {
    pub fn new(wgsl: &str) -> Result<Self, String> {
        let module = naga::front::wgsl::parse_str(wgsl).map_err(|e| e.emit_to_string(wgsl))?;
        let info = Validator::new(ValidationFlags::all(), Capabilities::all())
            .validate(&module)
            .map_err(|error| error.emit_to_string(wgsl))?;
        let [entry] = module.entry_points.as_slice() else {
            return Err("the shader must have one entry point".into());
        };
        let unset = module.overrides.iter().filter(|(_, it)| it.init.is_none());
        let values: PipelineConstants = unset
            .filter_map(|(_, it)| Some((it.id?.to_string(), OVERRIDE)))
            .collect();
        let (module, info) =
            process_overrides(&module, &info, Some((entry.stage, &entry.name)), &values)
                .map_err(|error| format!("the overrides cannot be set: {error:?}"))?;
        let (module, info) = (module.into_owned(), info.into_owned());
        Ok(Self { module, info })
    }

    /// Whether it has `f16`, subgroups or native 64-bit integers, which FXC's shader model lacks.
    pub fn needs_dxc(&self) -> bool {
        let lacking = Capabilities::SHADER_FLOAT16
            | Capabilities::SHADER_INT64
            | Capabilities::SUBGROUP
            | Capabilities::SUBGROUP_BARRIER;
        let mut validator = Validator::new(ValidationFlags::all(), Capabilities::all() - lacking);
        validator.validate(&self.module).is_err()
    }

    /// Each resource is in the space of its group and the register of its binding.
    pub fn hlsl(&self, shader_model: hlsl::ShaderModel) -> Result<Hlsl, String> {
        let target = |space, register| hlsl::BindTarget {
            space,
            register,
            ..Default::default()
        };
        let sampler_indices = |group| (hlsl::SamplerIndexBufferKey { group }, target(12, group));
        let options = hlsl::Options {
            shader_model,
            special_constants_binding: Some(target(9, WORKGROUPS_REGISTER)),
            immediates_target: Some(target(9, WORKGROUPS_REGISTER + 1)),
            sampler_heap_target: hlsl::SamplerHeapBindTargets {
                standard_samplers: target(10, 0),
                comparison_samplers: target(11, 0),
            },
            sampler_buffer_binding_map: (0..8).map(sampler_indices).collect(),
            ..Default::default()
        };
        let (stage, name) = self.entry();
        let pipeline = hlsl::PipelineOptions {
            entry_point: Some((stage, name)),
            ..Default::default()
        };
        let mut text = String::new();
        let written = hlsl::Writer::new(&mut text, &options, &pipeline)
            .write(&self.module, &self.info, None)
            .map_err(|error| format!("naga's HLSL writer refuses this: {error}"))?;
        let entry = written
            .entry_point_names
            .into_iter()
            .collect::<Result<_, _>>();
        let entry = entry.map_err(|error| format!("naga's HLSL writer refuses this: {error}"))?;
        let stage = hlsl::shader_stage_to_hlsl_str(stage);
        let profile = format!("{stage}_{}", shader_model.to_str());
        Ok(Hlsl {
            text,
            entry,
            profile,
        })
    }

    /// Fails if naga cannot write it in Metal's language. No compiler for that runs on Linux.
    pub fn metal(&self) -> Result<(), String> {
        let options = msl::Options {
            lang_version: (3, 0),
            bounds_check_policies: BoundsCheckPolicies {
                index: BoundsCheckPolicy::Restrict,
                buffer: BoundsCheckPolicy::Restrict,
                image_load: BoundsCheckPolicy::Restrict,
                ..Default::default()
            },
            ..Default::default()
        };
        let pipeline = msl::PipelineOptions {
            entry_point: Some(self.entry()),
            ..Default::default()
        };
        let (_, written) = msl::write_string(&self.module, &self.info, &options, &pipeline)
            .map_err(|error| format!("naga's Metal writer refuses this: {error}"))?;
        let mut entries = written.entry_point_names.into_iter();
        entries
            .try_for_each(|entry| entry.map(drop))
            .map_err(|error| format!("naga's Metal writer refuses this: {error}"))
    }

    fn entry(&self) -> (ShaderStage, String) {
        let entry = &self.module.entry_points[0];
        (entry.stage, entry.name.clone())
    }
}
