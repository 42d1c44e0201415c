//! The scalars, built-ins, handles and intrinsics that shaders are made of, each kind in one table.
//!
//! Every pass names them by these enums, so that a `match` shows what was forgotten. The libraries
//! name them in text, which is looked up as they are parsed: a misspelling fails our own build.

#![allow(
    missing_docs,
    reason = "each variant stands beside its name in WGSL or Rust"
)]

/// Defines an enum from rows of the form `facts => [Variant "name", ..]`.
macro_rules! table {
    ($(#[$doc:meta])* pub enum $Enum:ident: $Facts:ty {
        $($facts:expr => [$($Variant:ident $name:literal),* $(,)?],)*
    }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum $Enum { $($($Variant,)*)* }

        impl $Enum {
            /// Every variant, in order.
            pub const ALL: &[$Enum] = &[$($($Enum::$Variant,)*)*];
            /// The name of each.
            pub const NAMES: &[$crate::name::Name] = &[$($($name,)*)*];

            /// How it is written.
            pub const fn name(self) -> $crate::name::Name {
                Self::NAMES[self as usize]
            }

            /// The one that is written `name`.
            pub fn named(name: &str) -> Option<$Enum> {
                match name {
                    $($($name => Some($Enum::$Variant),)*)*
                    _ => None,
                }
            }

            /// What its row says of it.
            pub const fn facts(self) -> $Facts {
                match self {
                    $($($Enum::$Variant)|* => const { $facts },)*
                }
            }
        }

        impl $crate::codec::Codec for $Enum {
            fn encode(&self, out: &mut String) {
                $crate::codec::put_number(*self as u64, out);
            }

            fn decode(input: &mut $crate::codec::Reader<'_>) -> Self {
                Self::ALL[input.number() as usize]
            }
        }
    };
}

mod builtin;
mod handle;
mod intrinsic;
mod scalar;
mod stage;

pub use builtin::{Behaviour, Builtin};
pub use handle::{Access, Handle, HandleKind};
pub use intrinsic::{Intrinsic, Primitive, TypeIntrinsic};
pub use scalar::{Bits, Class, Scalar};
pub use stage::{BuiltinValue, Stage, ValueFacts, ValueType};
