//! The buffer that checked shaders write to. The compiler's `library/log.rs` has its layout.

use std::collections::HashSet;
use std::sync::Mutex;

use wgpu::BufferUsages as Usage;

use super::message::{Message, Record};
use super::{Printed, PrintedLine};
use crate::entry::declared::Tokens;
use crate::gpu::device::lock;
use crate::{Error, Gpu};

const COUNTERS: usize = 8;
const LINES: usize = 4096;
const PANICS: usize = 256;
const HEAD: usize = 12;
const LINE_RECORDS: usize = 3 << 14;
const PANIC_RECORDS: usize = 1 << 14;
const TOKEN_BITS: u32 = 19;
const BYTES: u64 =
    4 * (COUNTERS + HEAD * (LINES + PANICS) + 2 * (LINE_RECORDS + PANIC_RECORDS)) as u64;

type Word = [u8; 4];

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
        let [begun, line_count, panics_begun, panic_count, panicked] =
            std::array::from_fn(|at| u32::from_le_bytes(words[at]));
        let (heads, records) = words[COUNTERS..].split_at(HEAD * (LINES + PANICS));
        let (line_heads, panic_heads) = heads.as_chunks().0.split_at(LINES);
        let (lines, panics) = records.as_chunks().0.split_at(LINE_RECORDS);
        if let Some(Entry {
            shader,
            invocation,
            message,
        }) = state
            .entries(
                LINES + 1,
                used(panic_heads, panics_begun),
                used(panics, panic_count),
            )
            .next()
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
            .entries(1, used(line_heads, begun), used(lines, line_count))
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

/// The part of `room` that is used after `count` attempts.
fn used<T>(room: &[T], count: u32) -> &[T] {
    room.get(..count as usize).unwrap_or(room)
}

impl State {
    /// What `heads` and their `records` hold, in order. The first of those has the slot `first`.
    fn entries(
        &self,
        first: usize,
        heads: &[[Word; HEAD]],
        records: &[[Word; 2]],
    ) -> impl Iterator<Item = Entry> + use<> {
        let mut slots = vec![Vec::new(); heads.len()];
        for record in records {
            let [head, value] = record.map(u32::from_le_bytes);
            let (slot, token) = (head as usize >> TOKEN_BITS, head & ((1 << TOKEN_BITS) - 1));
            if let Some(records) = slots.get_mut(slot.wrapping_sub(first)) {
                records.push(Record { token, value });
            }
        }
        let entries = heads.iter().zip(&slots).filter_map(|(head, records)| {
            let [serial, shader, x, y, z, token, a, b, c, ..] = head.map(u32::from_le_bytes);
            let &(shader, tokens) = self.shaders.get(shader as usize)?;
            let (invocation, message) =
                ([x, y, z], Message::read(tokens, token, [a, b, c], records)?);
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
