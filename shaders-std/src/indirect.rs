//! The arguments of indirect dispatches and draws, which one shader writes for the next to use.

/// The size of an indirect dispatch, in workgroups.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
#[cfg_attr(feature = "prelude", derive(Debug, Hash))]
#[repr(C)]
pub struct DispatchArgs {
    /// The workgroups along x.
    pub x: u32,
    /// The workgroups along y.
    pub y: u32,
    /// The workgroups along z.
    pub z: u32,
}

/// What an indirect draw covers.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
#[cfg_attr(feature = "prelude", derive(Debug, Hash))]
#[repr(C)]
pub struct DrawArgs {
    /// How many vertices are drawn.
    pub vertex_count: u32,
    /// How many instances are drawn.
    pub instance_count: u32,
    /// The first vertex.
    pub first_vertex: u32,
    /// The first instance. It must be 0 on a device without `INDIRECT_FIRST_INSTANCE`.
    pub first_instance: u32,
}

/// What an indexed indirect draw covers.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
#[cfg_attr(feature = "prelude", derive(Debug, Hash))]
#[repr(C)]
pub struct DrawIndexedArgs {
    /// How many indices are drawn.
    pub index_count: u32,
    /// How many instances are drawn.
    pub instance_count: u32,
    /// The position of the first index.
    pub first_index: u32,
    /// What is added to every index.
    pub base_vertex: i32,
    /// The first instance. It must be 0 on a device without `INDIRECT_FIRST_INSTANCE`.
    pub first_instance: u32,
}
