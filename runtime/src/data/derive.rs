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
            $header [$(<$Field as $crate::Data>::LAYOUT $(.packed($format))?),*]
            |self, __writer| { __writer $(.put(&self.$member))*; }
            |__reader| { Self { $($member: __reader.take()),* } }
        }
    };
    // `$first` counts the tag and the fields of earlier variants. `$test` is a method of `Reader`.
    ($header:tt enum {
        $($test:ident($tag:expr, $first:literal) $Variant:ident {
            $($member:tt $value:ident: $Field:ty,)*
        })*
    }) => {
        $crate::__ferroshade_data! {
            $header [<u32 as $crate::Data>::LAYOUT $($(, <$Field as $crate::Data>::LAYOUT)*)*]
            |self, __writer| {
                match self {
                    $(Self::$Variant { $($member: $value),* } => {
                        __writer.variant::<Self, $first>($tag) $(.put($value))*;
                    })*
                }
            }
            |__reader| {
                $(if __reader.$test::<Self, $first>($tag) {
                    return Self::$Variant { $($member: __reader.take()),* };
                })*
                ::core::unreachable!()
            }
        }
    };
    (
        ([$($generics:tt)*] $Type:ty, $($conditions:tt)*) $layouts:tt
        |$self:ident, $writer:ident| $encode:block
        |$reader:ident| $decode:block
    ) => {
        impl $($generics)* $crate::Data for $Type $($conditions)* {
            type Form = $crate::__private::Whole;
            const LAYOUT: $crate::__private::Layout = $crate::__private::Layout::record(&$layouts);

            // LLVM would judge these by their size before the offsets fold.
            #[inline(always)]
            fn encode(&$self, mut $writer: $crate::__private::Writer<'_, impl $crate::__private::Sink>)
                $encode

            #[inline(always)]
            fn decode(mut $reader: $crate::__private::Reader<'_>) -> Self $decode
        }
    };
}
