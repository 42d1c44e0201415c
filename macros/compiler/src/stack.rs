//! The thread on which the passes run.

/// Unoptimised passes, naga's among them, take much stack for deeply nested code.
const STACK_BYTES: usize = 256 << 20;

/// Runs `work` on a stack of its own. A panic, which would be our fault, becomes its message.
pub fn on_large_stack<T: Send>(work: impl FnOnce() -> T + Send) -> Result<T, String> {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new()
            .stack_size(STACK_BYTES)
            .spawn_scoped(scope, work);
        thread
            .map_err(|error| format!("Ferroshade could not start a thread: {error}"))?
            .join()
            .map_err(|panic| {
                let cause = panic
                    .downcast_ref::<String>()
                    .map(String::as_str)
                    .or(panic.downcast_ref::<&str>().copied());
                format!(
                    "Ferroshade failed on this shader ({}); this is a bug, please report it",
                    cause.unwrap_or("no reason given")
                )
            })
    })
}
