//! The hidden storage buffer that holds a shader's large constants.
//!
//! A driver takes long to compile a constant array that is indexed at run time. The WGSL works as it is,
//! so a stage that has no room for the buffer keeps its constants.

use std::collections::HashMap;

use wgpu::{BindGroupLayoutEntry, BufferUsages, DownlevelFlags, ShaderStages};

use super::counts;
use crate::gpu::device::lock;
use crate::gpu::program::Program;
use crate::gpu::resource::unique_id;
use crate::reflect::BindingKind;
use crate::{Error, Gpu};

/// By the address and length of the bytes, each with its id in the cache of bind groups.
pub(in crate::gpu) type TableBuffers = HashMap<(usize, usize), (u64, wgpu::Buffer)>;

impl Gpu {
    /// Whether `program` has tables, and its stage can read a storage buffer of their size.
    pub(super) fn can_host_tables(&self, program: &Program) -> bool {
        let needed = match program.stage() {
            ShaderStages::VERTEX => DownlevelFlags::VERTEX_STORAGE,
            ShaderStages::FRAGMENT => DownlevelFlags::FRAGMENT_STORAGE,
            _ => DownlevelFlags::empty(),
        };
        let limits = self.limits();
        let most = limits
            .max_storage_buffer_binding_size
            .min(limits.max_buffer_size);
        program
            .compiled
            .tables
            .is_some_and(|tables| tables.bytes.len() as u64 <= most)
            && self.shared.abilities.downlevel.contains(needed)
    }

    /// Whether the storage buffers of `entries` are within the limits that wgpu leaves to the driver.
    pub(super) fn has_room_for_storage(&self, entries: &[BindGroupLayoutEntry]) -> bool {
        let total: u32 = entries
            .iter()
            .map(|e| counts::slots(e, BindingKind::Storage))
            .sum();
        // OpenGL has a further limit for all stages together, which wgpu does not report.
        self.overfull_stages(entries).next().is_none()
            && (self.gl().is_none() || total <= self.limits().max_storage_buffers_per_shader_stage)
    }

    /// The buffer that holds `bytes`, and its id. It is written once.
    pub(super) fn table_buffer(&self, bytes: &'static [u8]) -> Result<(u64, wgpu::Buffer), Error> {
        let (mut buffers, key) = (
            lock(&self.shared.tables),
            (bytes.as_ptr().addr(), bytes.len()),
        );
        if let Some(known) = buffers.get(&key) {
            return Ok(known.clone());
        }
        let buffer = self.allocate("constants", bytes.len() as u64, BufferUsages::STORAGE, true)?;
        let view = buffer.get_mapped_range_mut(..);
        view.map_err(|_| Error::DeviceLost)?
            .slice(..)
            .copy_from_slice(bytes);
        buffer.unmap();
        Ok(buffers.entry(key).or_insert((unique_id(), buffer)).clone())
    }
}
