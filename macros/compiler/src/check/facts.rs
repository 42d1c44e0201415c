//! What the runtime has to know about a valid module before it makes a pipeline of it.

use naga::{AddressSpace, Module};

/// What a module asks of a device.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Facts {
    /// Workgroup memory as WebGPU counts it, with each variable rounded up to 16 bytes. An array
    /// whose length is overridable counts as one element.
    pub workgroup_bytes: u32,
}

impl Facts {
    pub(super) fn of(module: &Module) -> Self {
        let globals = module.global_variables.iter().map(|(_, global)| global);
        let workgroup_bytes = globals
            .filter(|global| global.space == AddressSpace::WorkGroup)
            .map(|global| module.types[global.ty].inner.size(module.to_ctx()))
            .fold(0u32, |sum, size| {
                sum.saturating_add(size.next_multiple_of(16))
            });
        Self { workgroup_bytes }
    }
}
