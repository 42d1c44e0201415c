//! What the runtime has to know about a valid module before it makes a pipeline of it.

use naga::AddressSpace;

use super::guarantees;
use super::layout::Layouts;
use super::survey::Program;

/// What a module asks of a device.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Facts {
    /// Workgroup memory as WebGPU counts it, with each variable rounded up to 16 bytes. An array
    /// whose length is overridable counts as one element.
    pub workgroup_bytes: u32,
    /// A sentence for each way in which it asks for more than WGSL guarantees.
    pub exceeded_limits: Vec<String>,
}

impl Facts {
    pub(super) fn of(program: &Program) -> Self {
        let layouts = Layouts::of(program.module);
        let globals = program.module.global_variables.iter();
        let workgroup_bytes = globals
            .filter(|(_, global)| global.space == AddressSpace::WorkGroup)
            .map(|(_, global)| layouts[global.ty].size.next_multiple_of(16))
            .sum();
        Self {
            workgroup_bytes: u32::try_from(workgroup_bytes).unwrap_or(u32::MAX),
            exceeded_limits: guarantees::exceeded(program, &layouts, workgroup_bytes),
        }
    }
}
