//! What can go wrong in a shader that runs on the CPU.

use std::fmt::{self, Display, Formatter};
use std::panic::Location;

/// Why a shader's run on the CPU ended early.
///
/// The buffers keep what the invocations had written by then.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Failure(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    kind: FailureKind,
    message: String,
    invocation: Option<Invocation>,
    race: Option<Race>,
}

/// The kinds of [`Failure`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FailureKind {
    /// An invocation panicked.
    Panic,
    /// An index was out of bounds, which a GPU would have hidden.
    OutOfBounds,
    /// Two invocations used the same memory with no barrier between them, and one of them wrote.
    Race,
    /// That may have happened, in a call whose single reads and writes cannot be seen.
    PossibleRace,
    /// Invocations that have to make a call together did not.
    Divergence,
    /// The CPU cannot run this shader, or not with these options. The message has the remedy.
    Unsupported,
}

/// One invocation of a shader.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Invocation {
    /// An invocation of a compute shader.
    #[non_exhaustive]
    Compute {
        /// Its `global_invocation_id`.
        global_id: [u32; 3],
        /// Its `workgroup_id`.
        workgroup_id: [u32; 3],
        /// Its `local_invocation_id`.
        local_id: [u32; 3],
    },
    /// An invocation of a fragment shader.
    #[non_exhaustive]
    Fragment {
        /// The column of its pixel.
        x: u32,
        /// The row of its pixel, from the top.
        y: u32,
    },
}

/// Two accesses to one place that nothing puts in order.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Race {
    /// The parameter that holds the place, or `parameter.field` for a bind group.
    pub parameter: String,
    /// The place's indices, outermost first, as far as the parameter is an array or a slice.
    pub element: Vec<usize>,
    /// The access that ran first on the CPU.
    pub first: Access,
    /// The access that ran second.
    pub second: Access,
}

/// One side of a [`Race`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Access {
    /// Who made the access.
    pub invocation: Invocation,
    /// Whether it is a write.
    pub writes: bool,
    /// Where it is in the source.
    pub location: &'static Location<'static>,
}

impl Failure {
    /// What kind of failure it is.
    #[must_use]
    pub fn kind(&self) -> FailureKind {
        self.0.kind
    }

    /// The invocation that was running, if one was.
    #[must_use]
    pub fn invocation(&self) -> Option<Invocation> {
        self.0.invocation
    }

    /// The details of a race or a possible race.
    #[must_use]
    pub fn race(&self) -> Option<&Race> {
        self.0.race.as_ref()
    }

    pub(super) fn new(kind: FailureKind, message: String) -> Self {
        Self(Box::new(Details {
            kind,
            message,
            invocation: None,
            race: None,
        }))
    }

    pub(super) fn by(mut self, invocation: Invocation) -> Self {
        self.0.invocation = Some(invocation);
        self
    }

    pub(super) fn with_race(mut self, race: Race) -> Self {
        self.0.invocation = Some(race.second.invocation);
        self.0.race = Some(race);
        self
    }
}

impl Display for Failure {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.message)
    }
}

impl std::error::Error for Failure {}

impl From<Failure> for crate::Error {
    fn from(failure: Failure) -> Self {
        Self::Cpu(failure)
    }
}

impl Display for Invocation {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Compute {
                global_id,
                workgroup_id,
                local_id,
            } => write!(
                f,
                "invocation {global_id:?} (local {local_id:?} of workgroup {workgroup_id:?})"
            ),
            Self::Fragment { x, y } => write!(f, "the invocation for pixel [{x}, {y}]"),
        }
    }
}
