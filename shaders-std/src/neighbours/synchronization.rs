//! Where the invocations of a workgroup wait for each other.

#[cfg(feature = "prelude")]
use super::cpu::{Purpose, Space, meet};
use crate::num::UniformLoad;

/// Waits for the whole workgroup, whose writes to workgroup memory are then visible.
///
/// For compute shaders. Every invocation of the workgroup has to reach the same call.
#[doc(alias = "workgroupBarrier")]
#[cfg_attr(ferroshade_gpu, intrinsic(workgroupBarrier))]
#[track_caller]
pub fn workgroup_barrier() {
    meet("workgroup_barrier", Purpose::Barrier(Space::Workgroup));
}

/// Waits for the whole workgroup, whose writes to storage buffers are then visible.
///
/// For compute shaders. Every invocation of the workgroup has to reach the same call.
#[doc(alias = "storageBarrier")]
#[cfg_attr(ferroshade_gpu, intrinsic(storageBarrier))]
#[track_caller]
pub fn storage_barrier() {
    meet("storage_barrier", Purpose::Barrier(Space::Storage));
}

/// Waits for the whole workgroup, whose writes to storage textures are then visible.
///
/// For compute shaders. Every invocation of the workgroup has to reach the same call.
#[doc(alias = "textureBarrier")]
#[cfg_attr(ferroshade_gpu, intrinsic(textureBarrier))]
#[track_caller]
pub fn texture_barrier() {
    meet("texture_barrier", Purpose::Barrier(Space::Texture));
}

/// Reads workgroup memory between two barriers, so that every invocation gets the same value.
///
/// Unlike a plain read, the result may decide whether a barrier is reached. An atomic gives the
/// integer that it holds.
///
/// For compute shaders. Every invocation of the workgroup has to reach the same call.
#[doc(alias = "workgroupUniformLoad")]
#[cfg_attr(ferroshade_gpu, intrinsic(workgroupUniformLoad))]
#[track_caller]
#[must_use]
pub fn workgroup_uniform_load<T: UniformLoad>(place: &T) -> T::Value {
    meet("workgroup_uniform_load", Purpose::Barrier(Space::Workgroup));
    let value = place.cpu_load();
    meet("workgroup_uniform_load", Purpose::Barrier(Space::Workgroup));
    value
}
