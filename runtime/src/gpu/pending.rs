//! A result that is on its way, for a loop that must not wait for it.

use std::fmt;
use std::pin::Pin;
use std::task::{Context, Poll, Waker};

use wgpu::WasmNotSend;

use crate::{Error, Gpu};

trait Work<T>: Future<Output = Result<T, Error>> + WasmNotSend {}

impl<T, F: Future<Output = Result<T, Error>> + WasmNotSend> Work<T> for F {}

/// The result of work that has begun. Ask for it once a frame with [`try_take`](Self::try_take), block
/// for it, or `await` it on any executor. The work goes on if this is dropped. A driver may crash if
/// the process ends while it compiles, so wait for a pipeline before that.
pub struct Pending<T> {
    state: State<T>,
    /// Whether asking for the result is worth while.
    gate: Option<Box<dyn Fn() -> bool + Send>>,
}

enum State<T> {
    Running(Pin<Box<dyn Work<T>>>),
    Done(Result<T, Error>),
    Taken,
}

impl<T> Pending<T> {
    pub(super) fn new(
        work: impl Future<Output = Result<T, Error>> + WasmNotSend + 'static,
    ) -> Self {
        Self {
            state: State::Running(Box::pin(work)),
            gate: None,
        }
    }

    pub(super) fn done(result: Result<T, Error>) -> Self {
        Self {
            state: State::Done(result),
            gate: None,
        }
    }

    #[cfg(not(target_family = "wasm"))]
    pub(super) fn gated(self, gate: impl Fn() -> bool + Send + 'static) -> Self {
        Self {
            gate: Some(Box::new(gate)),
            ..self
        }
    }

    /// The result, if it has arrived and has not been taken yet.
    pub fn try_take(&mut self) -> Option<Result<T, Error>> {
        if matches!(self.state, State::Taken) || self.gate.as_ref().is_some_and(|gate| !gate()) {
            return None;
        }
        match Pin::new(self).poll(&mut Context::from_waker(Waker::noop())) {
            Poll::Ready(result) => Some(result),
            Poll::Pending => None,
        }
    }

    /// Blocks until the result has arrived.
    ///
    /// # Errors
    /// That of the work, or if the result has been taken.
    #[cfg(not(target_family = "wasm"))]
    pub fn wait(self) -> Result<T, Error> {
        pollster::block_on(self)
    }
}

/// The result is never pinned.
impl<T> Unpin for Pending<T> {}

impl<T> Future for Pending<T> {
    type Output = Result<T, Error>;

    fn poll(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Self::Output> {
        match std::mem::replace(&mut self.state, State::Taken) {
            State::Running(mut work) => {
                let polled = work.as_mut().poll(context);
                if polled.is_pending() {
                    self.state = State::Running(work);
                }
                polled
            }
            State::Done(result) => Poll::Ready(result),
            State::Taken => Poll::Ready(Err(Error::invalid("`try_take` has taken this result"))),
        }
    }
}

impl<T> fmt::Debug for Pending<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Pending").finish_non_exhaustive()
    }
}

impl Gpu {
    /// Compiles on another thread. A browser does so by itself, and OpenGL cannot: it has one context,
    /// and wgpu panics in a thread that is kept from that for long.
    pub(super) fn in_background<T: WasmNotSend + 'static>(
        &self,
        work: impl FnOnce() -> Result<T, Error> + WasmNotSend + 'static,
    ) -> Pending<T> {
        #[cfg(not(target_family = "wasm"))]
        if self.gl().is_none() {
            let (sender, outcome) = super::signal::signal();
            let _ = std::thread::Builder::new().spawn(move || sender.send(work()));
            let failure = || Error::invalid("the thread that compiles a pipeline did not finish");
            return Pending::new(async move { outcome.await.ok_or_else(failure)? });
        }
        Pending::done(work())
    }
}
