//! The built-in functions whose result depends on other invocations.

mod derivative;
mod subgroup;
mod synchronization;

/// What the prelude exports.
pub(crate) mod builtins {
    pub use super::derivative::*;
    pub use super::subgroup::*;
    pub use super::synchronization::*;
}

/// Whether the running invocation is a helper, whose writes must have no effect.
#[cfg(feature = "prelude")]
#[inline]
pub(crate) fn is_helper() -> bool {
    false
}

#[cfg(feature = "prelude")]
#[track_caller]
fn outside_dispatch(name: &str) -> ! {
    panic!(
        "`{name}` needs the neighbouring invocations: run the shader with its entry point's `cpu`"
    )
}
