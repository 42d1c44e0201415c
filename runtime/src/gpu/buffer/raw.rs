//! A buffer with its type forgotten: sizes, ranges and transfers.

use std::ops::{Range, RangeBounds};
use std::sync::Arc;
use std::sync::atomic::Ordering;

use wgpu::BufferUsages;

use super::staging::{Fill, Staging};
use super::usage::Plan;
use crate::data::{self, Output, Packing};
use crate::gpu::gl::KnownIndices;
use crate::gpu::readback::{Decode, Readback};
use crate::gpu::resource::{self, Handle, Resource};
use crate::gpu::wording::flag_names;
use crate::reflect::UNIFORM_GRAIN;
use crate::{Error, Gpu};

/// Writes the data of an upload.
pub(in crate::gpu) type Source<'a> = &'a dyn Fn(&mut Output<'_>);

/// The untyped part of a [`Buffer`](crate::Buffer).
pub struct RawBuffer {
    pub(in crate::gpu) resource: Resource,
    pub(in crate::gpu) buffer: wgpu::Buffer,
    /// The bytes of `buffer` before the contents, and the end of those that are this one's.
    pub(in crate::gpu) offset: u64,
    pub(super) end: u64,
    pub(in crate::gpu) len: usize,
    pub(in crate::gpu) packing: Packing,
    /// The Rust type of the contents.
    pub(in crate::gpu) label: &'static str,
    /// Only for an index buffer that we made on OpenGL.
    pub(in crate::gpu) known_indices: Option<Arc<KnownIndices>>,
}

/// Every buffer operation moves whole words.
pub(super) fn whole_words(bytes: u64) -> u64 {
    bytes.checked_next_multiple_of(4).unwrap_or(u64::MAX)
}

impl Gpu {
    pub(in crate::gpu) fn allocate(
        &self,
        label: &str,
        size: u64,
        usage: BufferUsages,
        mapped_at_creation: bool,
    ) -> Result<wgpu::Buffer, Error> {
        Error::check_limit("max_buffer_size", size, self.limits().max_buffer_size)?;
        let descriptor = wgpu::BufferDescriptor {
            label: Some(label),
            size,
            usage,
            mapped_at_creation,
        };
        self.catch(|| Ok(self.device().create_buffer(&descriptor)))
    }
}

impl Plan {
    /// The size of a buffer of `len` elements, if the device can bind one.
    pub(super) fn size(&self, gpu: &Gpu, label: &str, len: usize) -> Result<u64, Error> {
        if self.single && len != 1 {
            return Err(wrong_length(label, 1, len));
        }
        let size = whole_words(self.packing.offset(len).max(self.min_size.max(1) as u64));
        let limits = gpu.limits();
        if self.needs == BufferUsages::UNIFORM {
            let allowed = limits.max_uniform_buffer_binding_size;
            Error::check_limit("max_uniform_buffer_binding_size", size, allowed)?;
        } else if self.needs == BufferUsages::STORAGE {
            let allowed = limits.max_storage_buffer_binding_size;
            Error::check_limit("max_storage_buffer_binding_size", size, allowed)?;
        }
        Ok(size)
    }
}

fn wrong_length(label: &str, expected: usize, found: usize) -> Error {
    Error::Length {
        what: format!("the buffer of `{label}`"),
        expected,
        found,
    }
}

impl RawBuffer {
    /// A buffer of zeros.
    pub(super) fn new(
        gpu: &Gpu,
        plan: Plan,
        label: &'static str,
        len: usize,
    ) -> Result<Self, Error> {
        let size = plan.size(gpu, label, len)?;
        let mut usage = plan.needs | plan.also | BufferUsages::COPY_SRC | BufferUsages::COPY_DST;
        if !gpu
            .shared
            .abilities
            .downlevel
            .contains(wgpu::DownlevelFlags::INDIRECT_EXECUTION)
        {
            usage.remove(BufferUsages::INDIRECT);
        }
        // One value can then be a uniform. The length of a slice would show in a user's own binding.
        let padded = size.next_multiple_of(UNIFORM_GRAIN as u64);
        let is_padded = plan.single && padded <= gpu.limits().max_buffer_size;
        let buffer = gpu.allocate(label, if is_padded { padded } else { size }, usage, false)?;
        let is_watched = plan.needs == BufferUsages::INDEX && gpu.gl().is_some();
        Ok(Self {
            known_indices: is_watched
                .then(|| Arc::new(KnownIndices::new(len, plan.packing.stride))),
            ..Self::assemble(gpu, plan, label, len, buffer, size)
        })
    }

    pub(super) fn wrap(
        gpu: &Gpu,
        plan: Plan,
        label: &'static str,
        len: usize,
        buffer: wgpu::Buffer,
    ) -> Result<Self, Error> {
        let size = plan.size(gpu, label, len)?;
        if buffer.size() < size || !buffer.usage().contains(plan.needs) {
            return Err(Error::invalid(format!(
                "a buffer of `{label}` of length {len} needs {size} bytes and the usage {}, but \
                 this one has {} bytes and {}",
                flag_names(plan.needs.iter_names()),
                buffer.size(),
                flag_names(buffer.usage().iter_names())
            )));
        }
        gpu.check_made("the wrapped buffer", |encoder| {
            let (buffer, state) = (&buffer, wgpu::BufferUses::COPY_SRC);
            let transition = wgpu::BufferTransition { buffer, state };
            encoder.transition_resources([transition].into_iter(), std::iter::empty());
        })?;
        Ok(Self::assemble(gpu, plan, label, len, buffer, size))
    }

    pub(super) fn assemble(
        gpu: &Gpu,
        plan: Plan,
        label: &'static str,
        len: usize,
        buffer: wgpu::Buffer,
        size: u64,
    ) -> Self {
        let Packing { head, stride, .. } = plan.packing;
        let handle = Handle::Buffer {
            buffer: buffer.clone(),
            offset: 0,
            size: if plan.dynamic {
                plan.min_size as u64
            } else {
                size
            },
            len,
            stride,
        };
        let mut resource = Resource::new(gpu, handle, Default::default());
        let counted = (size - head as u64).checked_div(stride as u64);
        if !plan.single && !plan.dynamic {
            resource.surplus = counted.map_or(0, |counted| (counted - len as u64) as u32);
        }
        Self {
            resource,
            offset: 0,
            end: buffer.size(),
            buffer,
            len,
            packing: plan.packing,
            label,
            known_indices: None,
        }
    }

    /// Another handle to the same memory.
    pub(in crate::gpu) fn share(&self) -> Self {
        Self {
            resource: self.resource.share(),
            buffer: self.buffer.clone(),
            packing: self.packing.clone(),
            known_indices: self.known_indices.clone(),
            ..*self
        }
    }

    pub(super) fn grow(&mut self, plan: Plan, len: usize) -> Result<(), Error> {
        if self.resource.is_view {
            return Err(Error::invalid(
                "a slice or a cast cannot grow; grow the buffer that it was made from",
            ));
        }
        if len <= self.len {
            return Ok(());
        }
        self.resource.stamp.check_can_write()?;
        let (gpu, size) = (self.gpu(), self.all(self.len)?.end);
        self.check_usage(BufferUsages::COPY_SRC, "grow")?;
        let mut grown = Self::new(gpu, plan, self.label, len)?;
        let mut encoder = gpu.encoder("grow");
        encoder.copy_buffer_to_buffer(&self.buffer, 0, &grown.buffer, 0, size);
        gpu.send(Some(encoder))?;
        if let Some(known) = &mut grown.known_indices {
            *known = Arc::new(KnownIndices::grown(
                self.known_indices.as_deref(),
                len,
                self.packing.stride,
            ));
        }
        self.resource
            .stamp
            .is_outgrown
            .store(true, Ordering::Relaxed);
        *self = grown;
        Ok(())
    }

    /// Its bytes, to draw from.
    #[inline]
    pub(in crate::gpu) fn slice(&self) -> wgpu::BufferSlice<'_> {
        self.buffer.slice(self.offset..self.end)
    }

    /// Fails unless it has `usage`, which only a wrapped buffer may lack, and which it needs for `deed`.
    #[inline]
    pub(in crate::gpu) fn check_usage(&self, usage: BufferUsages, deed: &str) -> Result<(), Error> {
        if self.buffer.usage().contains(usage) {
            return Ok(());
        }
        Err(Error::invalid(format!(
            "the wrapped buffer of `{}` cannot {deed}; create it with the usage {}",
            self.label,
            flag_names(usage.iter_names())
        )))
    }

    pub(in crate::gpu) fn gpu(&self) -> &Gpu {
        &self.resource.gpu
    }

    /// Notes that `recording`, on `gpu`, uses the buffer.
    #[inline]
    pub(in crate::gpu) fn enlist(
        &self,
        gpu: &Gpu,
        recording: u64,
        writes: bool,
    ) -> Result<(), Error> {
        gpu.check_owns(self.gpu(), format_args!("the buffer of `{}`", self.label))?;
        self.resource.stamp.mark(recording, writes)
    }

    /// As [`Self::enlist`], for a copy to it if `writes` and from it otherwise.
    #[inline]
    pub(in crate::gpu) fn enlist_copy(
        &self,
        gpu: &Gpu,
        recording: u64,
        writes: bool,
    ) -> Result<(), Error> {
        match writes {
            true => self.check_usage(BufferUsages::COPY_DST, "be written")?,
            false => self.check_usage(BufferUsages::COPY_SRC, "be read")?,
        }
        self.enlist(gpu, recording, writes)
    }

    /// As [`Self::enlist`], for the arguments of a dispatch or draw.
    pub(in crate::gpu) fn enlist_indirect(&self, gpu: &Gpu, recording: u64) -> Result<(), Error> {
        if !gpu
            .shared
            .abilities
            .downlevel
            .contains(wgpu::DownlevelFlags::INDIRECT_EXECUTION)
        {
            return Err(gpu.unsupported(
                "lacks `INDIRECT_EXECUTION` with this driver; use direct dispatches and draws",
            ));
        }
        self.check_usage(BufferUsages::INDIRECT, "hold indirect arguments")?;
        self.enlist(gpu, recording, false)
    }

    pub(in crate::gpu) fn within(
        &self,
        range: impl RangeBounds<usize>,
    ) -> Result<Range<usize>, Error> {
        let what = format_args!("elements of the buffer of `{}`", self.label);
        resource::within(range, self.len, what)
    }

    /// The bytes of the whole buffer, which must have `len` elements.
    pub(in crate::gpu) fn all(&self, len: usize) -> Result<Range<u64>, Error> {
        if len != self.len {
            return Err(wrong_length(self.label, self.len, len));
        }
        Ok(0..whole_words(self.packing.offset(len)))
    }

    /// The bytes of `count` elements from `start`, which are to be overwritten.
    pub(in crate::gpu) fn part(&self, start: usize, count: usize) -> Result<Range<u64>, Error> {
        let range = self.within(start..start.saturating_add(count))?;
        let (start, end) = (
            self.packing.offset(range.start),
            self.packing.offset(range.end),
        );
        if range.is_empty() {
            return Ok(0..0);
        }
        if start % 4 != 0 || end % 4 != 0 && range.end < self.len {
            return Err(Error::invalid(format!(
                "the GPU writes four bytes at a time, but {range:?} of the buffer of `{}` is bytes \
                 {start}..{end}; start and end where a multiple of four bytes does",
                self.label
            )));
        }
        Ok(start..whole_words(end))
    }

    /// Fails unless a copy of this buffer's bytes is valid in `other`.
    pub(in crate::gpu) fn check_same_packing(&self, other: &Self) -> Result<(), Error> {
        if self.packing.matches(&other.packing) {
            return Ok(());
        }
        Err(Error::invalid(format!(
            "these two kinds of buffer lay `{}` out differently, so one cannot be copied to the \
             other; use the same kind for both",
            self.label
        )))
    }

    /// Encodes `source`, and passes `begin` a function that fills mapped memory with it. A value that
    /// does not fit is found before `begin` is called, so that nothing is half written.
    fn encode<R>(
        &self,
        size: u64,
        source: Source<'_>,
        begin: impl FnOnce(Fill<'_>) -> Result<R, Error>,
    ) -> Result<R, Error> {
        let checked = self
            .packing
            .narrows
            .then(|| data::encode_to_vec(&self.packing, size, source));
        let checked = checked.transpose()?;
        begin(&|mut memory| {
            let mut at = 0;
            let mut write = |bytes: &[u8]| {
                memory.slice(at..at + bytes.len()).copy_from_slice(bytes);
                at += bytes.len();
            };
            match &checked {
                Some(bytes) => write(bytes),
                None => data::encode(&self.packing, source, &mut write)?,
            }
            memory.slice(at..).fill(0);
            Ok(())
        })
    }

    /// Writes `source` to `bytes` ahead of the next submission.
    pub(super) fn write(&self, bytes: Range<u64>, source: Source<'_>) -> Result<(), Error> {
        let gpu = self.gpu();
        let Some(size) = wgpu::BufferSize::new(bytes.end - bytes.start) else {
            return gpu.check_alive();
        };
        self.resource.stamp.check_can_write()?;
        self.check_usage(BufferUsages::COPY_DST, "be written")?;
        gpu.stage(size.get())?;
        self.encode(size.get(), source, |fill| {
            gpu.catch(|| {
                let view =
                    gpu.queue()
                        .write_buffer_with(&self.buffer, self.offset + bytes.start, size);
                fill(view.ok_or(Error::OutOfMemory)?.slice(..))
            })
        })?;
        if let Some(known) = &self.known_indices {
            let new = data::encode_to_vec(&self.packing, size.get(), source)?;
            known.write(bytes.start as usize, new);
        }
        Ok(())
    }

    /// Notes that a command changes the contents. `brings_largest` says whether that may put the
    /// largest index into an index buffer.
    pub(in crate::gpu) fn forget_indices(&self, brings_largest: impl FnOnce() -> bool) {
        if let Some(known) = &self.known_indices {
            known.forget(brings_largest());
        }
    }

    /// Records a write of `source` to `bytes`.
    pub(in crate::gpu) fn record_write(
        &self,
        (encoder, staging): (&mut wgpu::CommandEncoder, &mut Staging),
        bytes: Range<u64>,
        source: Source<'_>,
    ) -> Result<(), Error> {
        let size = bytes.end - bytes.start;
        if size == 0 {
            return Ok(());
        }
        self.forget_indices(|| {
            let is_largest = |index: &[u8]| index.iter().all(|&byte| byte == u8::MAX);
            let new = data::encode_to_vec(&self.packing, size, source);
            new.is_ok_and(|new| new.chunks(self.packing.stride).any(is_largest))
        });
        let (from, at) = self.encode(size, source, |fill| staging.push(self.gpu(), size, fill))?;
        encoder.copy_buffer_to_buffer(from, at, &self.buffer, self.offset + bytes.start, size);
        Ok(())
    }

    /// Starts to read the elements in `range`, with the head if there is one.
    pub(super) fn read<R>(
        &self,
        range: Range<usize>,
        decode: fn(&Packing, &[u8], usize) -> Result<R, Error>,
    ) -> Result<Readback<impl Decode<R> + use<R>>, Error> {
        self.resource.stamp.check_can_read()?;
        self.check_usage(BufferUsages::COPY_SRC, "be read")?;
        let packing = self.packing.clone();
        let start = packing.offset(range.start) - packing.head as u64;
        let skipped = start % 4;
        let size = whole_words(packing.offset(range.end)) - (start - skipped);
        let copy = |encoder: &mut wgpu::CommandEncoder, staging: &wgpu::Buffer| {
            encoder.copy_buffer_to_buffer(
                &self.buffer,
                self.offset + start - skipped,
                staging,
                0,
                size,
            );
        };
        let decode = move |bytes: &[u8]| decode(&packing, &bytes[skipped as usize..], range.len());
        Readback::start(self.gpu(), size, copy, decode)
    }
}
