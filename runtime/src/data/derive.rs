//! The impl of `Data` for a shader's struct or enum.

/// Implements `Data` from a list of fields.
///
/// `#[shader]` emits only the list. A procedural macro is built without optimisation and pays for
/// each token that it makes, whereas rustc expands this one quickly.
#[doc(hidden)]
#[macro_export]
macro_rules! __ferroshade_data {
    ($header:tt struct { $($member:tt $($format:literal)?: $Field:ty,)* }) => {
        $crate::__ferroshade_data! {
            $header record [$(<$Field as $crate::Data>::LAYOUT $(.packed($format))?),*]
            |self, __writer| { __writer $(.put(&self.$member))*; }
            |__reader, __place| {
                // SAFETY: each field lies within the place that the caller vouches for.
                $(unsafe { __reader.take_to(&raw mut (*__place).$member) };)*
            }
        }
    };
    // `$first` counts the tag and the fields of earlier variants. `$test` is a method of `Reader`.
    ($header:tt enum {
        $($test:ident($tag:expr, $first:literal) $Variant:ident {
            $($member:tt $value:ident: $Field:ty,)*
        })*
    }) => {
        $crate::__ferroshade_data! {
            $header tagged [<u32 as $crate::Data>::LAYOUT $($(, <$Field as $crate::Data>::LAYOUT)*)*]
            |self, __writer| {
                match self {
                    $(Self::$Variant { $($member: $value),* } => {
                        __writer.variant::<Self, $first>($tag) $(.put($value))*;
                    })*
                }
            }
            |__reader, __place| {
                let __value = $(if __reader.$test::<Self, $first>($tag) {
                    Self::$Variant { $($member: __reader.take()),* }
                } else)* {
                    ::core::unreachable!()
                };
                // SAFETY: the caller vouches for the place.
                unsafe { __place.write(__value) }
            }
        }
    };
    // `Contents::download` for a struct that ends in a slice.
    (download [$($member:tt)*] $tail:tt) => {
        #[inline]
        unsafe fn download(__input: &$crate::__private::Input<'_>, __place: *mut Self::Owned) {
            let mut __reader = __input.head();
            // SAFETY: each field lies within the place that the caller vouches for.
            unsafe {
                $(__reader.take_to(&raw mut (*__place).$member);)*
                (&raw mut (*__place).$tail).write(__input.elements());
            }
        }
    };
    (
        ([$($generics:tt)*] $Type:ty, $($conditions:tt)*) $kind:ident $layouts:tt
        |$self:ident, $writer:ident| $encode:block
        |$reader:ident, $place:ident| $decode:block
    ) => {
        impl $($generics)* $crate::Data for $Type $($conditions)* {
            type Form = $crate::__private::Whole;
            const LAYOUT: $crate::__private::Layout = $crate::__private::Layout::$kind(&$layouts);

            // LLVM would judge these by their size before the offsets fold.
            #[inline(always)]
            fn encode(&$self, mut $writer: $crate::__private::Writer<'_, impl $crate::__private::Sink>)
                $encode

            #[inline(always)]
            unsafe fn decode(mut $reader: $crate::__private::Reader<'_>, $place: *mut Self) $decode
        }
    };
}
