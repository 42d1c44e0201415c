//! The one error type.

use std::fmt;

/// Everything that can go wrong at run time, on the GPU or on the CPU.
///
/// An operation that returns an error has left every buffer and texture on the GPU as it was.
/// `Debug` prints the same sentence as `Display`, so that an error returned from `main` is readable.
#[derive(Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// There is no GPU or software driver to run on.
    #[non_exhaustive]
    NoAdapter {
        /// What the search for one found.
        reason: String,
    },
    /// The device lacks an optional feature.
    #[non_exhaustive]
    MissingFeature {
        /// The feature, as `wgpu::Features` names it.
        feature: String,
        /// The shader or format that needs it.
        needed_by: String,
        /// The back end of the device, such as `Vulkan` or `OpenGL ES`.
        backend: &'static str,
    },
    /// The back end cannot do what other back ends can.
    #[non_exhaustive]
    Unsupported {
        /// Its name, such as `OpenGL ES`.
        backend: &'static str,
        /// What it cannot do, and the remedy.
        reason: String,
    },
    /// A size or count is more than the device allows.
    #[non_exhaustive]
    Limit {
        /// The limit, as `wgpu::Limits` names it.
        limit: &'static str,
        /// What was asked for.
        requested: u64,
        /// The most that is allowed.
        allowed: u64,
    },
    /// Data has more or fewer elements than its destination.
    #[non_exhaustive]
    Length {
        /// The destination.
        what: String,
        /// The length of the destination.
        expected: usize,
        /// The length of the data.
        found: usize,
    },
    /// A range does not lie within a buffer or texture.
    #[non_exhaustive]
    OutOfRange {
        /// What the range counts.
        what: String,
        /// The range that was asked for.
        range: std::ops::Range<usize>,
        /// How many there are.
        len: usize,
    },
    /// A buffer, texture, sampler, bind group or pipeline belongs to another device.
    #[non_exhaustive]
    WrongDevice {
        /// The object from the other device.
        what: String,
    },
    /// The device was lost or destroyed, and everything made from it is gone.
    DeviceLost,
    /// The device has no memory left.
    OutOfMemory,
    /// A window cannot be drawn to.
    #[non_exhaustive]
    Surface {
        /// Why not.
        reason: String,
    },
    /// A shader failed while it ran on the CPU.
    Cpu(crate::cpu::Failure),
    /// A shader panicked on a checked device. What it had written by then stays written.
    #[non_exhaustive]
    Panic {
        /// The name of the entry point.
        shader: &'static str,
        /// The first to panic: a `global_invocation_id`, or a pixel's column and row and a 0. A compute
        /// shader that takes only linear indices has its `global_invocation_index` and two zeros.
        invocation: [u32; 3],
        /// The file, line and column, with colons between.
        location: &'static str,
        /// What the panic says on the CPU.
        message: String,
        /// How many other invocations panicked.
        others: u32,
    },
    /// Any other misuse, whether Ferroshade or wgpu found it.
    #[non_exhaustive]
    Invalid {
        /// The cause and the remedy.
        message: String,
    },
}

impl Error {
    pub(crate) fn invalid(message: impl Into<String>) -> Self {
        let message = message.into();
        Self::Invalid { message }
    }

    /// Fails if `requested` is more than `allowed`.
    pub(crate) fn check_limit(
        limit: &'static str,
        requested: impl Into<u64>,
        allowed: impl Into<u64>,
    ) -> Result<(), Self> {
        let (requested, allowed) = (requested.into(), allowed.into());
        if requested <= allowed {
            return Ok(());
        }
        Err(Self::Limit {
            limit,
            requested,
            allowed,
        })
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NoAdapter { reason } if cfg!(target_family = "wasm") => write!(
                f,
                "no GPU adapter was found ({reason}); use a browser with WebGPU and serve the page \
                 by HTTPS or from localhost, or turn on wgpu's feature `webgl` and open the `Gpu` \
                 with a canvas or window"
            ),
            Self::NoAdapter { reason } => write!(
                f,
                "no GPU adapter was found ({reason}); install your GPU's Vulkan, Metal or DirectX \
                 12 driver, or a software driver (`apt install mesa-vulkan-drivers` on Debian and \
                 Ubuntu), or run the shader with its `cpu` function"
            ),
            Self::MissingFeature {
                feature,
                needed_by,
                backend,
            } => write!(
                f,
                "{needed_by} needs the feature {feature}, which this {backend} device lacks; request \
                 it when you create the device, or use an adapter that has it"
            ),
            Self::Unsupported { backend, reason } => write!(f, "the {backend} back end {reason}"),
            Self::Limit {
                limit,
                requested,
                allowed,
            } => write!(f, "{requested} is over the limit `{limit}` of {allowed}"),
            Self::Length {
                what,
                expected,
                found,
            } => write!(f, "{what} takes {expected} elements, but was given {found}"),
            Self::OutOfRange { what, range, len } => {
                write!(f, "{range:?} is out of range for the {len} {what}")
            }
            Self::WrongDevice { what } => write!(
                f,
                "{what} belongs to another device; create it from the `Gpu` that uses it"
            ),
            Self::DeviceLost => f.write_str(
                "the device was lost or destroyed; create a new `Gpu`, and its resources again",
            ),
            Self::OutOfMemory => f.write_str("the device is out of memory"),
            Self::Surface { reason } => write!(f, "the window cannot be drawn to: {reason}"),
            Self::Cpu(failure) => failure.fmt(f),
            Self::Panic {
                shader,
                invocation,
                location,
                message,
                others,
            } => {
                write!(
                    f,
                    "invocation {invocation:?} of `{shader}` panicked at {location}:\n{message}"
                )?;
                match others {
                    0 => Ok(()),
                    _ => write!(f, "\n({others} more panicked)"),
                }
            }
            Self::Invalid { message } => f.write_str(message),
        }
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Error {}
