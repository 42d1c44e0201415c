//! Carries one value from a callback or a thread to a future, on any executor.

use std::pin::Pin;
use std::sync::{Arc, Mutex};
use std::task::{Context, Poll, Waker};

use super::device::lock;

struct State<T> {
    value: Option<T>,
    is_over: bool,
    waker: Option<Waker>,
}

pub(super) struct Sender<T>(Arc<Mutex<State<T>>>);

/// Gives the value, or `None` if the sender was dropped without one, so it outwaits no sender.
pub(super) struct Signal<T>(Arc<Mutex<State<T>>>);

pub(super) fn signal<T>() -> (Sender<T>, Signal<T>) {
    let state = Arc::new(Mutex::new(State {
        value: None,
        is_over: false,
        waker: None,
    }));
    (Sender(Arc::clone(&state)), Signal(state))
}

impl<T> Sender<T> {
    pub fn send(self, value: T) {
        lock(&self.0).value = Some(value);
    }
}

impl<T> Drop for Sender<T> {
    fn drop(&mut self) {
        let mut state = lock(&self.0);
        state.is_over = true;
        let waker = state.waker.take();
        drop(state);
        waker.into_iter().for_each(Waker::wake);
    }
}

impl<T> Signal<T> {
    /// [`Self::is_ready`], for after the signal has been given away.
    #[cfg(not(target_family = "wasm"))]
    pub fn watcher(&self) -> impl Fn() -> bool + use<T> {
        let other = Self(Arc::clone(&self.0));
        move || other.is_ready()
    }

    pub fn is_ready(&self) -> bool {
        lock(&self.0).is_over
    }
}

impl<T> Future for Signal<T> {
    type Output = Option<T>;

    fn poll(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Option<T>> {
        let mut state = lock(&self.0);
        if state.is_over {
            return Poll::Ready(state.value.take());
        }
        state.waker = Some(context.waker().clone());
        Poll::Pending
    }
}

#[cfg(test)]
mod tests {
    use super::signal;

    #[test]
    fn a_signal_ends_whether_or_not_its_sender_sends() {
        for value in [Some(7), None] {
            let (sender, signal) = signal();
            std::thread::spawn(move || value.map(|value| sender.send(value)));
            assert_eq!(pollster::block_on(signal), value);
        }
    }
}
