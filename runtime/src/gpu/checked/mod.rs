//! Shaders that print and panic. They write to a log, which every wait and read empties.

mod log;
mod message;
mod number;

use std::sync::Arc;

pub(super) use log::Log;

use super::device::lock;
use super::program::Program;
use super::queue::Submission;
use super::signal::{Signal, signal};
use crate::entry::declared::Checks;
use crate::{Error, Gpu, Pending};

/// What shaders have printed. [`Gpu::take_printed`] gives it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Printed {
    /// In the order of dispatches and draws, and within each in that of invocations.
    pub lines: Vec<PrintedLine>,
    /// How many more there was no room for.
    pub dropped: u32,
}

/// What one `println!`, or one of its kin, has printed.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PrintedLine {
    /// The name of the entry point.
    pub shader: &'static str,
    /// Who printed it, numbered as in [`Error::Panic`].
    pub invocation: [u32; 3],
    /// The text, with its line break if it has one.
    pub text: String,
    /// Whether it is from `eprint!`, `eprintln!` or `dbg!`.
    pub is_stderr: bool,
}

/// The log on its way to the host.
struct Reading {
    submission: Submission,
    /// What was printed, unless that has been shown.
    done: Signal<Printed>,
}

impl Gpu {
    /// A `Gpu` on the same device, whose pipelines print and panic as their Rust does on the CPU.
    ///
    /// What they print is shown, and a panic is returned, by the next wait or read on the device.
    /// Buffers and textures work with both. Vertex shaders are not checked, since they cannot write.
    ///
    /// ```
    /// use ferroshade::{Error, Gpu, prelude::*};
    ///
    /// #[shader]
    /// #[compute(workgroup_size(4))]
    /// fn count(#[builtin(global_invocation_index)] i: usize, #[storage] seen: &mut [u32]) {
    ///     seen[i] += 1;
    /// }
    ///
    /// # fn main() -> Result<(), Error> {
    /// let gpu = Gpu::new()?.checked()?;
    /// let seen = &mut gpu.storage(&[0; 3])?;
    /// count::pipeline(&gpu)?.run(count::Bindings { seen }, 3)?;
    /// assert!(matches!(seen.read(), Err(Error::Panic { invocation: [3, 0, 0], .. })));
    /// # Ok(())
    /// # }
    /// ```
    ///
    /// # Errors
    /// If the device has no storage buffers, as on WebGL, or is lost.
    pub fn checked(&self) -> Result<Self, Error> {
        if self.limits().max_storage_buffers_per_shader_stage == 0 {
            return Err(self.unsupported("has no storage buffers, which a checked shader writes to; use WebGPU, or run the shader on the CPU"));
        }
        if self.shared.log.get().is_none() {
            let _ = self.shared.log.set(Arc::new(Log::new(self)?));
        }
        Ok(Self {
            is_checked: true,
            ..self.clone()
        })
    }

    /// Lets only this invocation print in the dispatches and draws from here on, or with `None` all. It
    /// is numbered as in [`Error::Panic`]. Panics are heard from all. It does nothing unless the device
    /// is [checked](Gpu::checked).
    pub fn print_only(&self, invocation: Option<[u32; 3]>) {
        if let Some(log) = self.shared.log.get() {
            lock(&log.state).only = invocation;
        }
    }

    /// What has been printed since the latest wait or read, by all that was submitted, in place of
    /// showing it. A panic is left for the next wait or read.
    pub fn take_printed(&self) -> Pending<Printed> {
        let (gpu, reading) = (self.clone(), self.read_log(false));
        Pending::new(async move { gpu.printed(reading?).await })
    }

    /// `program` with its checked text, if this device is checked.
    pub(super) fn with_checks(&self, program: Program) -> Result<Program, Error> {
        let Some(log) = self.shared.log.get().filter(|_| self.is_checked) else {
            return Ok(program);
        };
        let name = program.name();
        match program.source.checks {
            Checks::Needless => Ok(program),
            Checks::Unheard => {
                if lock(&log.state).unheard.insert(name) {
                    show(
                        &format!(
                            "the prints and assertions of `{name}` do nothing, since a vertex shader cannot write; call it on the CPU to see them\n"
                        ),
                        true,
                    );
                }
                Ok(program)
            }
            Checks::Failed(cause) => Err(Error::invalid(format!(
                "`{name}` cannot be checked, since with its prints and panics it is refused ({cause}); make its pipeline from a `Gpu` that is not checked"
            ))),
            Checks::Text(compiled, tokens) => Ok(Program {
                compiled: self.best_text(compiled),
                checked: Some(log.number(name, tokens)),
                ..program
            }),
        }
    }

    /// Shows what was printed, and gives the panic if there was one.
    #[cfg(not(target_family = "wasm"))]
    pub(super) fn hear(&self) -> Result<(), Error> {
        if let Some(Reading { submission, done }) = self.read_log(true)? {
            self.block_until(submission)?;
            pollster::block_on(done);
        }
        self.take_panic()
    }

    /// As [`Self::hear`].
    pub(super) fn hear_async(&self) -> impl Future<Output = Result<(), Error>> + use<> {
        let (gpu, reading) = (self.clone(), self.read_log(true));
        async move { gpu.printed(reading?).await.and_then(|_| gpu.take_panic()) }
    }

    /// Has the log shown when it arrives, and gives any panic that has arrived by now.
    pub(super) fn hear_later(&self) -> Result<(), Error> {
        self.read_log(true)?;
        self.take_panic()
    }

    async fn printed(&self, reading: Option<Reading>) -> Result<Printed, Error> {
        let Some(Reading { submission, done }) = reading else {
            return Ok(Printed::default());
        };
        let printed = self.callback(submission, done).await?;
        self.check_alive().map(|()| printed.unwrap_or_default())
    }

    fn take_panic(&self) -> Result<(), Error> {
        let log = self.shared.log.get();
        log.and_then(|log| lock(&log.state).panic.take())
            .map_or(Ok(()), Err)
    }

    /// Empties the log, if there is one. The callback reads it, so nothing is lost if nobody waits.
    fn read_log(&self, shows: bool) -> Result<Option<Reading>, Error> {
        let Some(log) = self.shared.log.get().cloned() else {
            return Ok(None);
        };
        let (staging, encoder) = log.empty(self)?;
        let (submission, (sender, done)) = (self.send(Some(encoder))?, signal());
        self.catch(|| {
            staging
                .clone()
                .map_async(wgpu::MapMode::Read, .., move |_| {
                    let mut printed = log.read(staging);
                    if shows {
                        show_all(std::mem::take(&mut printed));
                    }
                    sender.send(printed);
                });
            Ok(())
        })?;
        Ok(Some(Reading { submission, done }))
    }
}

fn show_all(Printed { lines, dropped }: Printed) {
    for run in lines.chunk_by(|a, b| a.is_stderr == b.is_stderr) {
        show(
            &String::from_iter(run.iter().map(|line| &*line.text)),
            run[0].is_stderr,
        );
    }
    if dropped > 0 {
        show(
            &format!(
                "({dropped} more lines were dropped; `Gpu::print_only` lets one invocation print)\n"
            ),
            true,
        );
    }
}

fn show(text: &str, is_stderr: bool) {
    #[cfg(target_family = "wasm")]
    match (&text.trim_end_matches('\n').into(), is_stderr) {
        (text, true) => web_sys::console::warn_1(text),
        (text, false) => web_sys::console::log_1(text),
    }
    #[cfg(not(target_family = "wasm"))]
    match is_stderr {
        true => eprint!("{text}"),
        false => print!("{text}"),
    }
}
