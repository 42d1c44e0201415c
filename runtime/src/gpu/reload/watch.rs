//! The thread that waits for a file to be saved, and has it checked.

use std::collections::{HashMap, HashSet};
use std::fmt;
use std::io::{BufRead, BufReader, Read};
use std::path::{Path, PathBuf};
use std::process::Child;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::sync::{Arc, Mutex};
use std::thread::JoinHandle;
use std::time::Duration;

use notify::{EventKind, RecommendedWatcher, RecursiveMode, Watcher};

use super::cargo::{Build, Checked};
use super::{Edits, Shaders, decode};
use crate::gpu::device::lock;
use crate::{Error, Gpu};

/// How long the files have to be left alone. An editor saves in several steps.
const QUIET: Duration = Duration::from_millis(15);

/// Reloads shaders for as long as it lives. [`Gpu::watch_shaders`] makes one.
#[must_use = "shaders are reloaded only while it lives"]
pub struct ShaderWatcher {
    events: Sender<Event>,
    outcomes: Mutex<Receiver<Result<(), Error>>>,
    cargo: Arc<Mutex<Cargo>>,
    thread: Option<JoinHandle<()>>,
}

enum Event {
    Changed(PathBuf),
    Stop,
}

/// The check that is running.
#[derive(Default)]
struct Cargo {
    child: Option<Child>,
    is_stopped: bool,
}

struct Worker {
    build: Build,
    edits: Arc<Edits>,
    cargo: Arc<Mutex<Cargo>>,
    events: Receiver<Event>,
    watcher: RecommendedWatcher,
    /// A folder is watched, and not a file, since an editor may save by replacing that.
    folders: HashSet<PathBuf>,
    /// The latest contents of each file of shaders, and the shaders in it.
    read: HashMap<PathBuf, (&'static [u8], Shaders)>,
}

impl Gpu {
    /// Lets the pipelines of this device take up each edit of their shaders when it is saved, from the
    /// next submission on. It works in a program that Cargo has built on this machine.
    ///
    /// rustc has to accept the program. If it does not, or if what the host gives to a shader has
    /// changed, the old shader runs on and the error is printed.
    ///
    /// ```no_run
    /// # fn main() -> Result<(), ferroshade::Error> {
    /// let gpu = ferroshade::Gpu::new()?;
    /// let _watcher = gpu.watch_shaders()?;
    /// # Ok(())
    /// # }
    /// ```
    ///
    /// # Errors
    /// If the program is not in Cargo's target folder, or its files cannot be watched.
    pub fn watch_shaders(&self) -> Result<ShaderWatcher, Error> {
        let (build, (sender, events)) = (Build::find()?, mpsc::channel());
        let (own, cargo) = (sender.clone(), Arc::default());
        let watcher = notify::recommended_watcher(move |event: notify::Result<notify::Event>| {
            let changes = event
                .into_iter()
                .filter(|it| !matches!(it.kind, EventKind::Access(_)));
            for path in changes.flat_map(|event| event.paths) {
                let _ = sender.send(Event::Changed(path));
            }
        });
        let (reports, outcomes) = mpsc::channel();
        *lock(&self.shared.edits.outcomes) = Some(reports);
        let mut worker = Worker {
            build,
            edits: Arc::clone(&self.shared.edits),
            cargo: Arc::clone(&cargo),
            events,
            watcher: watcher.map_err(unwatchable)?,
            folders: HashSet::new(),
            read: HashMap::new(),
        };
        worker.watch()?;
        let thread = std::thread::Builder::new().spawn(|| worker.run());
        Ok(ShaderWatcher {
            events: own,
            outcomes: outcomes.into(),
            cargo,
            thread: Some(thread.map_err(unwatchable)?),
        })
    }
}

fn unwatchable(cause: impl fmt::Display) -> Error {
    Error::invalid(format!(
        "the files of the shaders cannot be watched: {cause}"
    ))
}

impl ShaderWatcher {
    /// The next outcome that has not been taken, if one comes within `timeout`. Each check has one, the
    /// first soon after the start: `Ok` if its shaders run from the next submission on, or else rustc's
    /// errors. A pipeline that cannot take up its new shader adds an error when it is next used.
    pub fn next_outcome(&self, timeout: Duration) -> Option<Result<(), Error>> {
        lock(&self.outcomes).recv_timeout(timeout).ok()
    }
}

impl Drop for ShaderWatcher {
    fn drop(&mut self) {
        let mut cargo = lock(&self.cargo);
        cargo.is_stopped = true;
        if let Some(child) = &mut cargo.child {
            // On Windows, Cargo's own end is that of its compilers.
            #[cfg(unix)]
            // SAFETY: it takes no pointer. The child has not been waited for, so the group is still its own.
            unsafe {
                libc::killpg(child.id().cast_signed(), libc::SIGKILL)
            };
            let _ = child.kill();
        }
        drop(cargo);
        let _ = self.events.send(Event::Stop);
        let _ = self.thread.take().map(JoinHandle::join);
    }
}

impl fmt::Debug for ShaderWatcher {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ShaderWatcher").finish_non_exhaustive()
    }
}

impl Worker {
    /// The first check has no edit to find, but makes the later ones quick.
    fn run(mut self) {
        loop {
            let (watched, outcome) = (self.folders.len(), self.check());
            if lock(&self.cargo).is_stopped {
                return;
            }
            let outcome = self.watch().and(outcome);
            // A file in a folder that was not watched yet may have been saved meanwhile.
            if self.folders.len() > watched {
                continue;
            }
            self.edits
                .report(outcome.map(|shaders| self.edits.save(shaders)));
            if !self.wait() {
                return;
            }
        }
    }

    fn watch(&mut self) -> Result<(), Error> {
        for folder in self.build.sources.iter().filter_map(|file| file.parent()) {
            if folder.is_dir() && self.folders.insert(folder.into()) {
                self.watcher
                    .watch(folder, RecursiveMode::NonRecursive)
                    .map_err(unwatchable)?;
            }
        }
        Ok(())
    }

    /// Waits until a source has been saved. Gives `false` if the watcher is dropped first.
    fn wait(&self) -> bool {
        let mut timeout = Duration::MAX;
        loop {
            match self.events.recv_timeout(timeout) {
                Ok(Event::Changed(path)) if self.is_source(&path) => timeout = QUIET,
                Ok(Event::Changed(_)) => {}
                Err(RecvTimeoutError::Timeout) => return true,
                Ok(Event::Stop) | Err(RecvTimeoutError::Disconnected) => return false,
            }
        }
    }

    /// A module's file may be new. Editors keep their own files beside it, under hidden names.
    fn is_source(&self, path: &Path) -> bool {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        self.build.sources.contains(path) || name.ends_with(".rs") && !name.starts_with(['.', '#'])
    }

    fn check(&mut self) -> Result<Shaders, Error> {
        let failed =
            |cause| Error::invalid(format!("Cargo cannot be run to check the shaders: {cause}"));
        let mut cargo = lock(&self.cargo);
        if cargo.is_stopped {
            return Ok(Shaders::new());
        }
        let child = cargo
            .child
            .insert(self.build.check().spawn().map_err(failed)?);
        let pipes = child.stdout.take().zip(child.stderr.take());
        drop(cargo);
        let (mut checked, mut said) = (Checked::default(), String::new());
        if let Some((messages, mut others)) = pipes {
            std::thread::scope(|scope| {
                scope.spawn(|| others.read_to_string(&mut said));
                for line in BufReader::new(messages).lines().map_while(Result::ok) {
                    checked.add(&line);
                }
            });
        }
        let child = lock(&self.cargo).child.take();
        let status = child
            .map(|mut child| child.wait())
            .transpose()
            .map_err(failed)?;
        self.build.sources.extend(checked.sources);
        if !status.is_some_and(|status| status.success()) {
            let errors = if checked.errors.is_empty() {
                said
            } else {
                checked.errors
            };
            return Err(Error::invalid(errors.trim_end()));
        }
        for (path, bytes) in checked.crates {
            self.read(path, bytes);
        }
        let shaders = Shaders::from_iter(self.read.values().flat_map(|file| file.1.clone()));
        if shaders.is_empty() {
            return Err(Error::invalid(
                "the program has no shader that can be reloaded; turn on the feature `hot-reload` of ferroshade in the package that has `main`",
            ));
        }
        Ok(shaders)
    }

    /// Decodes the `bytes` of a file of shaders, if they have changed.
    fn read(&mut self, path: PathBuf, bytes: Vec<u8>) {
        if self.read.get(&path).is_none_or(|known| known.0 != bytes) {
            let bytes = &*bytes.leak();
            let shaders = decode::shaders(bytes).unwrap_or_default().into_iter();
            self.read
                .insert(path, (bytes, shaders.map(|it| (it.key, it)).collect()));
        }
    }
}
