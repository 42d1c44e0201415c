//! The buffer that checked shaders write to. The compiler's `library/log.rs` has its layout.

use std::collections::{BTreeMap, HashSet};
use std::sync::Mutex;

use wgpu::BufferUsages as Usage;

use super::message::{Message, Record};
use super::{Printed, PrintedLine};
use crate::entry::declared::Tokens;
use crate::gpu::device::lock;
use crate::{Error, Gpu};

const COUNTERS: usize = 8;
const LINE_RECORDS: usize = 1 << 17;
const PANIC_RECORDS: usize = 1 << 14;
const TOKEN_BITS: u32 = 19;
const BYTES: u64 = 4 * (COUNTERS + 2 * (LINE_RECORDS + PANIC_RECORDS)) as u64;

/// The log of one device.
pub(in crate::gpu) struct Log {
    pub buffer: wgpu::Buffer,
    pub(super) state: Mutex<State>,
}

#[derive(Default)]
pub(super) struct State {
    pub only: Option<[u32; 3]>,
    /// The first that has not been returned yet.
    pub panic: Option<Error>,
    /// The vertex shaders whose user has been told that they are not checked.
    pub unheard: HashSet<&'static str>,
    /// The name and the tokens of each checked shader, by its number.
    shaders: Vec<(&'static str, Tokens)>,
    /// The number of the latest dispatch or draw.
    serial: u32,
    /// A buffer that the log has been read from, for the next time.
    spare: Option<wgpu::Buffer>,
}

/// A line or a panic.
struct Entry {
    shader: &'static str,
    invocation: [u32; 3],
    message: Message,
}

impl Log {
    pub(super) fn new(gpu: &Gpu) -> Result<Self, Error> {
        let usage = Usage::STORAGE | Usage::COPY_SRC | Usage::COPY_DST;
        Ok(Self {
            buffer: gpu.allocate("log", BYTES, usage, false)?,
            state: Mutex::default(),
        })
    }

    /// The number of the shader that has `tokens`.
    pub(super) fn number(&self, name: &'static str, tokens: Tokens) -> u32 {
        let shaders = &mut lock(&self.state).shaders;
        let known = shaders
            .iter()
            .position(|it| it.0 == name && std::ptr::eq(it.1, tokens));
        known.unwrap_or_else(|| {
            shaders.push((name, tokens));
            shaders.len() - 1
        }) as u32
    }

    /// The uniform for the next dispatch or draw of `shader`.
    pub fn settings(&self, shader: u32) -> [u32; 6] {
        let mut state = lock(&self.state);
        state.serial = state.serial.wrapping_add(1);
        let [x, y, z] = state.only.unwrap_or_default();
        [state.serial, shader, state.only.is_some().into(), x, y, z]
    }

    /// Commands that move the log into a buffer that the host can read.
    pub(super) fn empty(&self, gpu: &Gpu) -> Result<(wgpu::Buffer, wgpu::CommandEncoder), Error> {
        let spare = lock(&self.state).spare.take();
        let make = || gpu.allocate("log", BYTES, Usage::MAP_READ | Usage::COPY_DST, false);
        let (staging, mut encoder) = (spare.map_or_else(make, Ok)?, gpu.encoder("log"));
        encoder.copy_buffer_to_buffer(&self.buffer, 0, &staging, 0, BYTES);
        encoder.clear_buffer(&self.buffer, 0, Some(4 * COUNTERS as u64));
        Ok((staging, encoder))
    }

    /// Gives the lines in `staging`, and keeps its panic.
    pub(super) fn read(&self, staging: wgpu::Buffer) -> Printed {
        // Only a device that is lost fails to map it, and the waiter is told of that.
        let Ok(bytes) = staging.get_mapped_range(..) else {
            return Printed::default();
        };
        let (words, mut state) = (bytes.as_chunks().0, lock(&self.state));
        let [begun, line_count, _, panic_count, panicked] =
            std::array::from_fn(|at| u32::from_le_bytes(words[at]));
        let (lines, panics) = words[COUNTERS..].as_chunks().0.split_at(LINE_RECORDS);
        if let Some(Entry {
            shader,
            invocation,
            message,
        }) = state.entries(panics, panic_count).next()
        {
            let (location, others) = (message.location, panicked - 1);
            let message = message.text + if message.is_whole { "" } else { "…" };
            state.panic.get_or_insert(Error::Panic {
                shader,
                invocation,
                location,
                message,
                others,
            });
        }
        let lines = state
            .entries(lines, line_count)
            .filter(|line| line.message.is_whole);
        let lines = Vec::from_iter(lines.map(
            |Entry {
                 shader,
                 invocation,
                 message,
             }| PrintedLine {
                shader,
                invocation,
                is_stderr: message.kind != "stdout",
                text: message.text,
            },
        ));
        drop(bytes);
        staging.unmap();
        state.spare = Some(staging);
        Printed {
            dropped: begun.saturating_sub(lines.len() as u32),
            lines,
        }
    }
}

impl State {
    /// What the first `count` of `records` hold, in order.
    fn entries(&self, records: &[[[u8; 4]; 2]], count: u32) -> impl Iterator<Item = Entry> + use<> {
        let mut slots: BTreeMap<u32, Vec<Record>> = BTreeMap::new();
        for record in records.iter().take(count as usize) {
            let [head, value] = record.map(u32::from_le_bytes);
            let token = head & ((1 << TOKEN_BITS) - 1);
            slots
                .entry(head >> TOKEN_BITS)
                .or_default()
                .push(Record { token, value });
        }
        slots.remove(&0);
        let entries = slots.values().filter_map(|records| {
            let (header, rest) = records.split_first_chunk()?;
            let [serial, shader, x, y, z, token] = header.map(|record: Record| record.value);
            let &(shader, tokens) = self.shaders.get(shader as usize)?;
            let (invocation, message) = ([x, y, z], Message::read(tokens, token, rest)?);
            let age = self.serial.wrapping_sub(serial);
            Some((
                (!age, z, y, x),
                Entry {
                    shader,
                    invocation,
                    message,
                },
            ))
        });
        let mut entries = Vec::from_iter(entries);
        entries.sort_by_key(|entry| entry.0);
        entries.into_iter().map(|entry| entry.1)
    }
}
