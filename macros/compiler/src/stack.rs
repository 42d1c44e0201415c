//! The thread on which the passes run.

/// Unoptimised passes, naga's among them, take much stack for deeply nested code.
const STACK_BYTES: usize = 256 << 20;

/// What [`give_up`] unwinds with.
struct Reason(String);

/// Runs `work` on a stack of its own. A panic, which would be our fault, becomes its message.
///
/// rustc's tokens cannot be used there, so those that `work` makes are proc-macro2's own.
pub fn on_large_stack<T: Send>(work: impl FnOnce() -> T + Send) -> Result<T, String> {
    proc_macro2::fallback::force();
    let outcome = std::thread::scope(|scope| {
        let builder = std::thread::Builder::new().stack_size(STACK_BYTES);
        builder
            .spawn_scoped(scope, work)
            .map(|thread| thread.join())
    });
    proc_macro2::fallback::unforce();
    let outcome =
        outcome.map_err(|error| format!("Ferroshade could not start a thread: {error}"))?;
    outcome.map_err(|panic| {
        if let Some(Reason(message)) = panic.downcast_ref() {
            return message.clone();
        }
        let cause = panic.downcast_ref::<String>().map(String::as_str);
        let cause = cause.or(panic.downcast_ref::<&str>().copied());
        format!(
            "Ferroshade failed on this shader ({}); this is a bug, please report it",
            cause.unwrap_or("no reason given")
        )
    })
}

/// Ends the work on the large stack with `message` as its error.
pub fn give_up(message: String) -> ! {
    std::panic::resume_unwind(Box::new(Reason(message)))
}
