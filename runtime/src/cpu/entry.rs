//! What the generated `cpu` functions need to put an invocation's arguments together.

use std::marker::PhantomData;

use ferroshade_std::prelude::{Vec3u, Vec4f};

use super::{Failure, FailureKind, Image, Pixel};
use crate::{Data, Error, reflect};

/// Stands in for an entry point's dispatch where there is none, as when its build fails. An inherent
/// function hides it.
pub trait NotLinked {
    /// Fails.
    fn run_on_cpu<A, T>(_arguments: A) -> Result<T, Error> {
        unsupported("the CPU cannot run this entry point; write `&` or `&mut` in the type of each resource, and not in an alias, and give an instance only types that a buffer could hold".into())
    }
}

impl<T> NotLinked for T {}

/// A fragment shader with these arguments, inputs and output. As parameters of a trait, the types
/// may be private although the functions that take and return them are not.
pub trait Draws<Arguments, Inputs, Output> {
    /// Runs it.
    fn draw(arguments: Arguments, inputs: &dyn Fn(Pixel) -> Inputs)
    -> Result<Image<Output>, Error>;
}

/// The answer of an entry point that needs a twin and has none.
pub fn without_twin<T>() -> Result<T, Error> {
    unsupported(
        "the CPU cannot share `&mut` memory among the invocations of an entry point that a macro inside the `#[shader]` module writes\n\
        help: let the macro write the `#[shader]` attribute too"
            .into(),
    )
}

fn unsupported<T>(message: String) -> Result<T, Error> {
    Err(Failure::new(FailureKind::Unsupported, message).into())
}

/// Carries the `N`th bind group of an entry point's signature into its module.
pub trait GroupAlias<const N: usize> {
    /// The group, with `'g` for all its lifetimes.
    type Type<'g>;
}

/// The result of a function pointer.
pub trait Returns {
    /// That.
    type Type;
}

impl<A, T> Returns for fn(A) -> T {
    type Type = T;
}

/// The type of a parameter that takes a built-in value which the runtime has as a `T`.
pub trait Builtin<T> {
    /// Converts it.
    fn convert(value: T) -> Self;
}

macro_rules! builtins {
    ($($Type:ty)*) => {$(
        impl Builtin<$Type> for $Type {
            #[inline(always)]
            fn convert(value: Self) -> Self {
                value
            }
        }
    )*};
}

builtins! { bool usize Vec3u Vec4f }

impl Builtin<usize> for u32 {
    #[inline(always)]
    fn convert(index: usize) -> Self {
        index as u32
    }
}

/// Makes workgroup memory. `(&Zero::<T>::NEW).zeroed(..)` compiles whether or not `T` is [`Data`].
pub struct Zero<T>(PhantomData<T>);

impl<T> Zero<T> {
    /// The only value.
    pub const NEW: Self = Self(PhantomData);
}

/// The method for a type that has a byte layout.
pub trait WithZero<T> {
    /// The value whose bytes are all zero, for the parameter `name`.
    fn zeroed(&self, name: &str) -> Result<T, Error>;
}

impl<T: Data> WithZero<T> for Zero<T> {
    fn zeroed(&self, name: &str) -> Result<T, Error> {
        reflect::from_bytes::<T>(&vec![0; reflect::size_of::<T>()]).or_else(|_| {
            unsupported(format!(
                "workgroup memory starts as zero, which an enum in `{name}` has no variant for; give it one"
            ))
        })
    }
}

/// The method for any other type, which comes second since it takes one more `&`.
pub trait WithoutZero<T> {
    /// Fails.
    fn zeroed(&self, name: &str) -> Result<T, Error>;
}

impl<T> WithoutZero<T> for &Zero<T> {
    fn zeroed(&self, name: &str) -> Result<T, Error> {
        unsupported(format!(
            "the CPU cannot zero `{name}`; keep in workgroup memory only what a buffer could hold"
        ))
    }
}
