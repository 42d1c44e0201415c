//! The rows about the runtime, beside hand-written wgpu. Both sides run the same WGSL.

mod checked;
mod dispatch;
mod draw;
mod transfer;
mod write;

pub use checked::checked;
pub use dispatch::dispatches;
pub use draw::draws;
pub use transfer::transfers;
pub use write::writes;

const COMMANDS: usize = 10_000;

/// The commands take turns among this many sets of resources.
const SETS: usize = 16;
