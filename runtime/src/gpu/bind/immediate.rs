//! Immediate values, and the hidden uniform that carries them where a device takes none.

use std::fmt::Write;
use std::ops::Deref;

use crate::gpu::device::lock;
use crate::gpu::program::Program;
use crate::gpu::resource::unique_id;
use crate::gpu::text;
use crate::{Data, Error, Gpu, data};

/// An encoded immediate value.
pub struct Immediate {
    bytes: [u8; Self::CAPACITY],
    len: usize,
}

impl Immediate {
    /// No device takes more.
    pub(in crate::gpu) const CAPACITY: usize = 256;

    /// Encodes `value`.
    ///
    /// # Errors
    /// If it is too large, or an integer in it does not fit.
    #[inline]
    pub fn new<T: Data>(value: &T) -> Result<Self, Error> {
        let len = T::LAYOUT.size.next_multiple_of(4);
        Error::check_limit("max_immediate_size", len as u64, Self::CAPACITY as u64)?;
        let mut bytes = [0; Self::CAPACITY];
        data::encode_into(value, &mut bytes[..len])?;
        Ok(Self { bytes, len })
    }
}

impl Deref for Immediate {
    type Target = [u8];

    #[inline]
    fn deref(&self) -> &[u8] {
        &self.bytes[..self.len]
    }
}

/// Where a pipeline keeps the immediates of its stages: in one block of bytes.
#[derive(Clone, Copy, Default)]
pub(in crate::gpu) struct Immediates {
    pub size: u32,
    /// Where that of the fragment stage starts. At 0, the stages share one value.
    pub fragment: u32,
    /// Whether the device takes the block as immediates, and so needs no uniform for it.
    pub is_native: bool,
}

impl Immediates {
    /// The largest block.
    pub const CAPACITY: usize = 2 * Immediate::CAPACITY;

    /// With `is_apart`, each stage has a value of its own.
    pub(super) fn new(gpu: &Gpu, programs: &[&Program], is_apart: bool) -> Result<Self, Error> {
        let (mut size, mut fragment) = (0u32, 0);
        for program in programs {
            let own = program.interface.immediate_bytes.next_multiple_of(4);
            Error::check_limit("max_immediate_size", own as u64, Immediate::CAPACITY as u64)?;
            if is_apart {
                fragment = size.next_multiple_of(16);
            }
            size = size.max(fragment + own as u32);
        }
        let has_room = gpu.features().contains(wgpu::Features::IMMEDIATES)
            && size <= gpu.limits().max_immediate_size;
        Ok(Self {
            size,
            fragment,
            is_native: size == 0 || has_room,
        })
    }

    pub(super) fn offset(self, stage: wgpu::ShaderStages) -> u32 {
        match stage {
            wgpu::ShaderStages::FRAGMENT => self.fragment,
            _ => 0,
        }
    }

    /// The bytes that the device takes as immediates.
    #[inline]
    pub fn native_size(self) -> u32 {
        if self.is_native { self.size } else { 0 }
    }
}

/// The buffer that hidden uniforms are taken from, each at a dynamic offset.
///
/// No place in it is used twice, since commands in the user's encoder may run at any later time. A
/// full buffer is let go, and lives as long as the commands that read it.
#[derive(Default)]
pub(in crate::gpu) struct Values {
    /// The buffer, and its id in the cache of bind groups.
    buffer: Option<(u64, wgpu::Buffer)>,
    /// The bytes that have been given to the queue.
    written: u64,
    /// The bytes that follow them. One write for a whole recording is far cheaper than one a value.
    pending: Vec<u8>,
}

impl Values {
    const SIZE: u64 = 256 << 10;

    /// The buffer and its id, with room for `count` more values.
    pub(super) fn reserve(
        &mut self,
        gpu: &Gpu,
        count: usize,
    ) -> Result<(u64, wgpu::Buffer), Error> {
        let alignment = gpu.limits().min_uniform_buffer_offset_alignment as usize;
        let room = count * Immediates::CAPACITY.next_multiple_of(alignment);
        let end = self.written + (self.pending.len() + room) as u64;
        if let Some(current) = self.buffer.as_ref().filter(|(_, b)| end <= b.size()) {
            return Ok(current.clone());
        }
        self.flush(gpu)?;
        let size = Self::SIZE.min(gpu.limits().max_buffer_size);
        let usage = wgpu::BufferUsages::UNIFORM | wgpu::BufferUsages::COPY_DST;
        let buffer = gpu.allocate("immediates", size.max(room as u64), usage, false)?;
        let new = (unique_id(), buffer);
        if let Some((id, _)) = self.buffer.replace(new.clone()) {
            lock(&gpu.shared.groups).forget(id);
        }
        self.written = 0;
        Ok(new)
    }

    /// Adds a value that room was reserved for, and gives its offset.
    pub(super) fn push(&mut self, gpu: &Gpu, value: &[u8]) -> u32 {
        let alignment = gpu.limits().min_uniform_buffer_offset_alignment as usize;
        let start = self.pending.len();
        self.pending.extend_from_slice(value);
        let end = self.pending.len().next_multiple_of(alignment);
        self.pending.resize(end, 0);
        self.written as u32 + start as u32
    }

    /// Gives the pending values to the queue, and says how many bytes they were.
    fn flush(&mut self, gpu: &Gpu) -> Result<u64, Error> {
        let len = self.pending.len() as u64;
        if let Some((_, buffer)) = self.buffer.as_ref().filter(|_| len > 0) {
            gpu.catch(|| {
                gpu.queue()
                    .write_buffer(buffer, self.written, &self.pending);
                Ok(())
            })?;
            self.written += len;
            self.pending.clear();
        }
        Ok(len)
    }
}

impl Gpu {
    /// Writes the hidden uniforms of all that has been recorded, ahead of the next submission.
    pub(in crate::gpu) fn flush_values(&self) -> Result<(), Error> {
        let len = lock(&self.shared.values).flush(self)?;
        if len == 0 {
            return Ok(());
        }
        self.stage(len)
    }
}

/// `text` with its immediate, if it reads one, taken from `offset` bytes into the block that
/// `keyword` declares.
///
/// A uniform cannot hold every type that an immediate can: it aligns a nested struct to 16 bytes. So
/// it is declared as a struct of scalars, and a function puts the value together. A private variable
/// would not do, because WGSL takes one to differ between invocations.
pub(super) fn through_words(
    text: &str,
    offset: u32,
    keyword: impl FnOnce() -> String,
) -> Option<String> {
    let (before, rest) = text.split_once("var<immediate> ")?;
    let (declaration, after) = rest.split_once(';')?;
    let (name, ty) = declaration.split_once(": ")?;
    let mut words = Words {
        text,
        name: text::fresh(text, "immediate_words"),
        scalars: Vec::new(),
    };
    let value = words.value(ty, &mut (offset as usize / 4));
    let Words { name: new, .. } = &words;
    let mut out = text::replace_global(&[before, after].concat(), name, &format!("{name}()"));
    _ = writeln!(out, "\nstruct {new}_type {{");
    for (index, scalar) in words.scalars.iter().enumerate() {
        _ = writeln!(out, "    w{index}: {scalar},");
    }
    _ = writeln!(out, "}}\n{} {new}: {new}_type;", keyword());
    _ = writeln!(out, "fn {name}() -> {ty} {{ return {value}; }}");
    Some(out)
}

/// The scalars of an immediate, which has no arrays and only scalars of 32 bits.
struct Words<'a> {
    text: &'a str,
    name: String,
    scalars: Vec<&'a str>,
}

impl<'a> Words<'a> {
    /// An expression for the `ty` that follows word number `next`, which is moved past it.
    fn value(&mut self, ty: &'a str, next: &mut usize) -> String {
        let (parts, alignment) = (self.parts(ty), self.alignment(ty));
        *next = next.next_multiple_of(alignment);
        if parts.is_empty() {
            self.scalars.resize(*next, "u32");
            self.scalars.push(ty);
            *next += 1;
            return format!("{}.w{}", self.name, *next - 1);
        }
        let values: Vec<String> = parts.iter().map(|part| self.value(part, next)).collect();
        if !matches!(parts[..], [_, _, _] if is_vector(ty)) {
            *next = next.next_multiple_of(alignment);
        }
        text::call(ty, &values)
    }

    /// In words.
    fn alignment(&self, ty: &'a str) -> usize {
        let parts = self.parts(ty);
        if is_vector(ty) {
            return parts.len().next_power_of_two();
        }
        let each = parts.iter().map(|part| self.alignment(part));
        each.max().unwrap_or(1)
    }

    /// The types of the components, columns or fields.
    fn parts(&self, ty: &'a str) -> Vec<&'a str> {
        let digit = |digit: u8| usize::from(digit - b'0');
        match *ty.as_bytes() {
            [_, _, _, count, scalar] if is_vector(ty) => {
                let scalar = match scalar {
                    b'f' => "f32",
                    b'i' => "i32",
                    _ => "u32",
                };
                vec![scalar; digit(count)]
            }
            [
                b'm',
                b'a',
                b't',
                columns @ b'2'..=b'4',
                b'x',
                rows @ b'2'..=b'4',
                b'f',
            ] => {
                vec![["vec2f", "vec3f", "vec4f"][digit(rows) - 2]; digit(columns)]
            }
            _ => {
                let header = format!("struct {ty} {{");
                let lines = self.text.lines().skip_while(|line| *line != header);
                let fields = lines.skip(1).map_while(|line| line.strip_suffix(','));
                fields
                    .filter_map(|field| field.rsplit(": ").next())
                    .collect()
            }
        }
    }
}

fn is_vector(ty: &str) -> bool {
    matches!(
        ty.as_bytes(),
        [b'v', b'e', b'c', b'2'..=b'4', b'f' | b'i' | b'u']
    )
}
