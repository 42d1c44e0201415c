//! Conversions to and from the types of `glam` and `mint`, each behind the feature of that name.
//!
//! The shader compiler takes up each module for every crate of its name that a shader uses.

/// Implements `From` both ways for each pair, given how to make ours and how to make theirs.
macro_rules! conversions {
    ($generics:tt |$value:ident| $ours:expr, $theirs:expr; $($Ours:ty = $Theirs:ty,)*) => {$(
        conversions! { @one $generics $value: $Theirs => $Ours, $ours }
        conversions! { @one $generics $value: $Ours => $Theirs, $theirs }
    )*};
    (@one [$($generics:tt)*] $value:ident: $From:ty => $To:ty, $body:expr) => {
        impl<$($generics)*> From<$From> for $To {
            #[inline]
            fn from($value: $From) -> Self {
                $body
            }
        }
    };
}

#[cfg(any(feature = "glam", ferroshade_gpu))]
mod glam;
#[cfg(any(feature = "mint", ferroshade_gpu))]
mod mint;
