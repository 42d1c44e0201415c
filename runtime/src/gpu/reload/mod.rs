//! Swaps in shaders as their files are saved.
//!
//! A thread runs `cargo check` on the running program, and the macro leaves what it compiled beside
//! cargo's output. So only what rustc accepts arrives here. Each pipeline takes up an edit when it is
//! next used, and keeps its shader if the new one does not fit.

mod cargo;
mod decode;
mod watch;

use std::collections::HashMap;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::mpsc::Sender;
use std::sync::{Arc, Mutex};

pub use watch::ShaderWatcher;

use super::device::lock;
use super::program::Program;
use crate::entry::declared::Compiled;
use crate::{Error, Gpu};

/// The shaders of the latest check, by key.
type Shaders = HashMap<&'static str, &'static Compiled>;

/// The edits that one device knows of.
#[derive(Default)]
pub(in crate::gpu) struct Edits {
    /// What waits for the next submission, so that no frame mixes two versions.
    saved: Mutex<Option<Shaders>>,
    is_saved: AtomicBool,
    current: Mutex<Shaders>,
    /// How often `current` has changed.
    generation: AtomicU64,
    /// Where the watcher takes outcomes.
    outcomes: Mutex<Option<Sender<Result<(), Error>>>>,
}

impl Edits {
    #[inline]
    pub fn take_up(&self) {
        if self.is_saved.load(Ordering::Acquire) {
            self.is_saved.store(false, Ordering::Relaxed);
            lock(&self.current).extend(lock(&self.saved).take().unwrap_or_default());
            self.generation.fetch_add(1, Ordering::Release);
        }
    }

    fn save(&self, shaders: Shaders) {
        *lock(&self.saved) = Some(shaders);
        self.is_saved.store(true, Ordering::Release);
    }

    fn report(&self, outcome: Result<(), Error>) {
        if let Err(error) = &outcome {
            eprintln!("{error}");
        }
        if let Some(outcomes) = &*lock(&self.outcomes) {
            let _ = outcomes.send(outcome);
        }
    }

    /// `program` with its latest text.
    fn of(&self, gpu: &Gpu, program: &Program) -> Result<Program, Error> {
        let (name, own) = (program.name(), program.source);
        let latest = lock(&self.current).get(own.key).copied().unwrap_or(own);
        if latest.fingerprint != own.fingerprint {
            return Err(Error::invalid(format!(
                "the bindings, types or workgroup size of `{name}` have changed, and the host's code has not; restart the program to run the new `{name}`"
            )));
        }
        Program::new(gpu, program.interface, latest, program.constants.clone())
    }
}

/// What has replaced a pipeline.
pub(in crate::gpu) struct Successor<T>(Mutex<Latest<T>>);

struct Latest<T> {
    /// That of the edits which it has been compared with.
    generation: u64,
    /// The shaders that were tried last, and whether they fitted or not.
    tried: Vec<&'static Compiled>,
    pipeline: Option<Arc<T>>,
}

impl<T> Default for Successor<T> {
    fn default() -> Self {
        Self(Mutex::new(Latest {
            generation: 0,
            tried: Vec::new(),
            pipeline: None,
        }))
    }
}

impl<T> Successor<T> {
    /// What runs in place of the pipeline of these stages, if anything does. `make` makes that.
    #[inline]
    pub fn get(
        &self,
        gpu: &Gpu,
        first: &Program,
        second: Option<&Program>,
        make: impl FnOnce(Program, Option<Program>) -> Result<T, Error>,
    ) -> Option<Arc<T>> {
        let edits = &gpu.shared.edits;
        let generation = edits.generation.load(Ordering::Acquire);
        if generation == 0 {
            return None;
        }
        let mut latest = lock(&self.0);
        if std::mem::replace(&mut latest.generation, generation) == generation {
            return latest.pipeline.clone();
        }
        let own = Vec::from_iter([first].into_iter().chain(second).map(|it| it.source));
        let edited =
            |own: &&'static Compiled| lock(&edits.current).get(own.key).copied().unwrap_or(own);
        let new = Vec::from_iter(own.iter().map(edited));
        let is_same = |old: &[&Compiled]| {
            old.len() == new.len() && old.iter().zip(&new).all(|(a, b)| runs_alike(a, b))
        };
        if is_same(&own) {
            latest.pipeline = None;
        } else if !is_same(&latest.tried) {
            let stages = edits.of(gpu, first).and_then(|first| {
                let second = second.map(|second| edits.of(gpu, second)).transpose()?;
                second
                    .iter()
                    .try_for_each(|second| check_varyings(&first, second))?;
                make(first, second)
            });
            match stages {
                Ok(pipeline) => latest.pipeline = Some(Arc::new(pipeline)),
                Err(error) => edits.report(Err(error)),
            }
        }
        latest.tried = new;
        latest.pipeline.clone()
    }
}

fn runs_alike(a: &Compiled, b: &Compiled) -> bool {
    use crate::entry::declared::Checks::Text;
    let checks_alike = match (a.checks, b.checks) {
        (Text(a, these), Text(b, those)) => runs_alike(a, b) && these == those,
        (a, b) => std::mem::discriminant(&a) == std::mem::discriminant(&b),
    };
    (a.wgsl, a.fingerprint) == (b.wgsl, b.fingerprint) && checks_alike
}

/// rustc compares these only when it generates code.
fn check_varyings(vertex: &Program, fragment: &Program) -> Result<(), Error> {
    let is_passed = |input: &&(&str, u32, &str)| {
        let mut outputs = vertex.compiled.varyings.iter();
        outputs.any(|output| (output.1, output.2) == (input.1, input.2))
    };
    match fragment
        .compiled
        .varyings
        .iter()
        .find(|input| !is_passed(input))
    {
        None => Ok(()),
        Some((name, _, ty)) => Err(Error::invalid(format!(
            "`{}` takes `{name}: {ty}`, which `{}` does not pass at that location; use one struct for the result of the one and the parameter of the other",
            fragment.name(),
            vertex.name()
        ))),
    }
}
