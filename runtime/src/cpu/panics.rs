//! Turns a panic in a shader into a [`Failure`].

use std::cell::{Cell, RefCell};
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

use ferroshade_std::__private::neighbours::is_helper;

use super::{Failure, FailureKind, Invocation};

thread_local! {
    static IN_SHADER: Cell<bool> = const { Cell::new(false) };
    static LOCATION: RefCell<Option<String>> = const { RefCell::new(None) };
}

/// A panic that was caught.
pub(super) struct Panic {
    message: String,
    location: Option<String>,
}

/// Puts a hook in front of the program's, since only a hook is told where a panic happened.
pub(super) fn install_hook() {
    static HOOK: Once = Once::new();
    if std::thread::panicking() {
        return;
    }
    HOOK.call_once(|| {
        let previous = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            if IN_SHADER.get() {
                LOCATION.set(info.location().map(ToString::to_string));
                // A helper's panic is often of no consequence, and is reported if it has one.
                if is_helper() && cfg!(panic = "unwind") {
                    return;
                }
            }
            previous(info);
        }));
    });
}

/// Runs shader code.
#[inline]
pub(super) fn catch<T>(shader: impl FnOnce() -> T) -> Result<T, Panic> {
    let outer = IN_SHADER.replace(true);
    let result = panic::catch_unwind(AssertUnwindSafe(shader));
    IN_SHADER.set(outer);
    result.map_err(|payload| Panic {
        message: match payload.downcast::<String>() {
            Ok(text) => *text,
            Err(other) => other.downcast_ref::<&str>().map_or("", |text| text).into(),
        },
        location: LOCATION.take(),
    })
}

impl Panic {
    pub(super) fn by(self, invocation: Invocation) -> Failure {
        let Self { message, location } = self;
        let place = location.map_or(String::new(), |location| format!(" at {location}"));
        let is_index = message.starts_with("index out of bounds")
            || message.contains("out of range for slice");
        let kind = match is_index {
            true => FailureKind::OutOfBounds,
            false => FailureKind::Panic,
        };
        Failure::new(kind, format!("{invocation} panicked{place}: {message}")).by(invocation)
    }
}
