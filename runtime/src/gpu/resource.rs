//! What buffers, textures and samplers have in common when they are bound.

use std::cell::RefCell;
use std::ops::{Bound, Range, RangeBounds};
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::{Arc, OnceLock};

use super::device::lock;
use super::gl::Window;
use crate::{Error, Gpu};

/// A number that nothing else in this process has had. It is never 0.
pub(super) fn unique_id() -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(1);
    NEXT.fetch_add(1, Ordering::Relaxed)
}

/// `range` within `0..len`; `what` is what it counts.
pub(super) fn within(
    range: impl RangeBounds<usize>,
    len: usize,
    what: std::fmt::Arguments<'_>,
) -> Result<Range<usize>, Error> {
    let start = match range.start_bound() {
        Bound::Included(&start) => start,
        Bound::Excluded(&start) => start.saturating_add(1),
        Bound::Unbounded => 0,
    };
    let end = match range.end_bound() {
        Bound::Included(&end) => end.saturating_add(1),
        Bound::Excluded(&end) => end,
        Bound::Unbounded => len,
    };
    let range = start..end;
    if start > end || end > len {
        let what = what.to_string();
        return Err(Error::OutOfRange { what, range, len });
    }
    Ok(range)
}

/// A buffer, texture view or sampler, with its type forgotten.
pub struct Resource {
    pub(super) gpu: Gpu,
    pub(super) id: u64,
    pub(super) handle: Handle,
    /// How many elements `arrayLength` counts beyond the real ones. wgpu binds no empty buffer, and
    /// none whose size is not a multiple of four.
    pub(super) surplus: u32,
    pub(super) stamp: Arc<Stamp>,
    /// Whether it is a slice or a cast of a buffer, whose bytes other resources may have too.
    pub(super) is_view: bool,
    /// The first bind group that holds nothing else, by the id of its layout. Such a group is often another
    /// for each draw, and is found here with no lock.
    pub(super) alone: OnceLock<(u64, wgpu::BindGroup)>,
    /// Whether its id belongs to something that outlives it.
    has_borrowed_id: bool,
}

#[derive(Clone)]
pub(super) enum Handle {
    Buffer {
        buffer: wgpu::Buffer,
        /// The bytes that one binding covers.
        offset: u64,
        size: u64,
        len: usize,
        stride: usize,
    },
    Texture {
        view: wgpu::TextureView,
        /// The first mip level of `view`; a storage binding takes only one.
        level: wgpu::TextureView,
        /// What `view` covers, if OpenGL needs to know and it is known.
        window: Option<Arc<Window>>,
    },
    Textures(Vec<wgpu::TextureView>),
    External(wgpu::ExternalTexture),
    Sampler(wgpu::Sampler),
}

impl Handle {
    /// The textures of an array.
    pub(super) fn elements(&self) -> Vec<&wgpu::TextureView> {
        match self {
            Self::Textures(views) => views.iter().collect(),
            _ => Vec::new(),
        }
    }

    /// What is bound: of a texture, only the first mip level if `one_level`. wgpu borrows the list
    /// of `elements`.
    pub(super) fn binding<'a>(
        &'a self,
        one_level: bool,
        elements: &'a [&'a wgpu::TextureView],
    ) -> wgpu::BindingResource<'a> {
        use wgpu::BindingResource as Bound;

        match self {
            Self::Buffer {
                buffer,
                offset,
                size,
                ..
            } => Bound::Buffer(wgpu::BufferBinding {
                buffer,
                offset: *offset,
                size: wgpu::BufferSize::new(*size),
            }),
            Self::Texture { level, .. } if one_level => Bound::TextureView(level),
            Self::Texture { view, .. } => Bound::TextureView(view),
            Self::Textures(_) => Bound::TextureViewArray(elements),
            Self::External(texture) => Bound::ExternalTexture(texture),
            Self::Sampler(sampler) => Bound::Sampler(sampler),
        }
    }
}

impl Resource {
    pub(super) fn new(gpu: &Gpu, handle: Handle, stamp: Arc<Stamp>) -> Self {
        Self {
            gpu: gpu.clone(),
            id: unique_id(),
            handle,
            surplus: 0,
            is_view: false,
            alone: OnceLock::new(),
            has_borrowed_id: false,
            stamp,
        }
    }

    /// Another resource for the same memory.
    pub(super) fn share(&self) -> Self {
        let mut shared = Self::new(&self.gpu, self.handle.clone(), Arc::clone(&self.stamp));
        (shared.surplus, shared.is_view) = (self.surplus, self.is_view);
        shared
    }

    /// The same resource once more. Dropping either only costs the other its cached bind groups.
    pub(super) fn duplicate(&self) -> Self {
        let mut duplicate = self.share();
        duplicate.id = self.id;
        duplicate
    }

    /// Has it share the cached bind groups of `id`, which binds the same bytes, and leave them behind.
    pub(super) fn borrow_id(&mut self, id: u64) {
        (self.id, self.has_borrowed_id) = (id, true);
    }

    pub(super) fn shares_memory(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.stamp, &other.stamp)
    }

    /// The bytes that it covers, if it is a buffer.
    pub(super) fn bytes(&self) -> Option<Range<u64>> {
        match self.handle {
            Handle::Buffer { offset, size, .. } => Some(offset..offset + size),
            _ => None,
        }
    }

    pub(super) fn window(&self) -> Option<&Window> {
        match &self.handle {
            Handle::Texture { window, .. } => window.as_deref(),
            _ => None,
        }
    }

    /// The depth or the number of layers of the texture behind it.
    pub(super) fn layers(&self) -> u32 {
        match &self.handle {
            Handle::Texture { view, .. } => view.texture().depth_or_array_layers(),
            _ => 1,
        }
    }
}

impl Drop for Resource {
    /// A cached bind group would otherwise keep the memory alive.
    fn drop(&mut self) {
        if !self.has_borrowed_id {
            lock(&self.gpu.shared.groups).forget(self.id);
        }
    }
}

thread_local! {
    /// The recordings that this thread has begun and not ended.
    static OPEN: RefCell<Vec<u64>> = const { RefCell::new(Vec::new()) };
}

/// Commands that are being recorded, and so have not run.
pub(super) struct Recording(pub u64);

impl Recording {
    pub fn begin() -> Self {
        let id = unique_id();
        OPEN.with_borrow_mut(|open| open.push(id));
        Self(id)
    }
}

impl Drop for Recording {
    fn drop(&mut self) {
        OPEN.with_borrow_mut(Vec::pop);
    }
}

/// The latest recordings to use and to write some memory.
///
/// A direct write or read overtakes commands that are still being recorded. That would give them,
/// or the reader, a wrong value with no error, so it is refused.
#[derive(Default)]
pub(super) struct Stamp {
    used: AtomicU64,
    written: AtomicU64,
    /// Whether OpenGL has been told to show only some mip levels of this texture.
    pub is_narrowed: AtomicBool,
    /// Whether a buffer has grown, and left this memory behind.
    pub is_outgrown: AtomicBool,
    /// Those of the textures of an array.
    members: Vec<Arc<Stamp>>,
}

impl Stamp {
    pub fn of_all(members: Vec<Arc<Stamp>>) -> Self {
        Self {
            members,
            ..Self::default()
        }
    }

    /// A bundle and a pass of the user's have the `recording` 0, which leaves the marks as they are.
    #[inline]
    pub fn mark(&self, recording: u64, writes: bool) -> Result<(), Error> {
        if recording == 0 {
            return self.check_current();
        }
        self.used.store(recording, Ordering::Relaxed);
        if writes {
            self.written.store(recording, Ordering::Relaxed);
        }
        for member in &self.members {
            member.used.store(recording, Ordering::Relaxed);
        }
        self.check_current()
    }

    #[inline]
    pub fn check_current(&self) -> Result<(), Error> {
        if !self.is_outgrown.load(Ordering::Relaxed) {
            return Ok(());
        }
        Err(Error::invalid(
            "a buffer has grown since this bind group, bundle, slice or cast was made from it; make \
             that again",
        ))
    }

    pub fn check_can_write(&self) -> Result<(), Error> {
        self.check(
            &self.used,
            "this write would take effect before the commands that were recorded ahead of it; \
             write before `Gpu::submit`, or in order with `Commands::write`",
        )
    }

    pub fn check_can_read(&self) -> Result<(), Error> {
        self.check(
            &self.written,
            "this read would miss the commands that are still being recorded; read after \
             `Gpu::submit` has returned",
        )
    }

    fn check(&self, latest: &AtomicU64, message: &str) -> Result<(), Error> {
        self.check_current()?;
        let latest = latest.load(Ordering::Relaxed);
        if OPEN.with_borrow(|open| open.contains(&latest)) {
            return Err(Error::invalid(message));
        }
        Ok(())
    }
}
