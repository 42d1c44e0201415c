//! Macros that more than one module uses.

/// Calls a macro with each vector's name, its length, and every field followed by its position.
macro_rules! for_each_vector {
    ($define:ident) => {
        $define! { Vec2 2 x 0 y 1 }
        $define! { Vec3 3 x 0 y 1 z 2 }
        $define! { Vec4 4 x 0 y 1 z 2 w 3 }
    };
}

/// Implements a binary operator for a right operand by value and by reference.
///
/// A leading `@name` makes it that intrinsic. References matter because every uniform is one.
macro_rules! operator {
    (
        $(@$intrinsic:ident)? [$($generics:tt)*] $Op:ident $op:ident
        ($a:ident: $A:ty, $b:ident: $B:ty) -> $Output:ty $body:block
    ) => {
        impl<$($generics)*> core::ops::$Op<$B> for $A {
            type Output = $Output;

            $(#[cfg_attr(ferroshade_gpu, intrinsic($intrinsic))])?
            #[inline]
            fn $op(self, $b: $B) -> $Output {
                let $a = self;
                $body
            }
        }

        impl<$($generics)*> core::ops::$Op<&$B> for $A {
            type Output = $Output;

            #[inline]
            fn $op(self, rhs: &$B) -> $Output {
                <$A as core::ops::$Op<$B>>::$op(self, *rhs)
            }
        }
    };
}

/// Like `operator!` for a scalar on the left, which may be a reference too.
macro_rules! scalar_operator {
    (
        $(@$intrinsic:ident)? [$($generics:tt)*] $Op:ident $op:ident
        ($a:ident: $A:ty, $b:ident: $B:ty) -> $Output:ty $body:block
    ) => {
        operator! { $(@$intrinsic)? [$($generics)*] $Op $op ($a: $A, $b: $B) -> $Output $body }
        operator! {
            [$($generics)*] $Op $op (a: &$A, b: $B) -> $Output {
                <$A as core::ops::$Op<$B>>::$op(*a, b)
            }
        }
    };
}

/// Gives `&Type` every right operand that `Type` has, and derives the assigning operator.
macro_rules! derived_operators {
    ($Type:ident: $($Op:ident $op:ident $Assign:ident $assign:ident)*) => {$(
        impl<T: Copy, R> core::ops::$Op<R> for &$Type<T>
        where
            $Type<T>: core::ops::$Op<R>,
        {
            type Output = <$Type<T> as core::ops::$Op<R>>::Output;

            #[inline]
            fn $op(self, rhs: R) -> Self::Output {
                <$Type<T> as core::ops::$Op<R>>::$op(*self, rhs)
            }
        }

        impl<T: Copy, R> core::ops::$Assign<R> for $Type<T>
        where
            $Type<T>: core::ops::$Op<R, Output = $Type<T>>,
        {
            #[inline]
            fn $assign(&mut self, rhs: R) {
                *self = <$Type<T> as core::ops::$Op<R>>::$op(*self, rhs);
            }
        }
    )*};
}

/// Implements `Index` and `IndexMut` over the fields of a vector or matrix.
macro_rules! indexing {
    ($Type:ident -> $Output:ty: $($field:ident $index:tt)*) => {
        impl<T> core::ops::Index<usize> for $Type<T> {
            type Output = $Output;

            #[cfg_attr(ferroshade_gpu, intrinsic(component))]
            #[inline]
            #[track_caller]
            fn index(&self, index: usize) -> &$Output {
                match index {
                    $($index => &self.$field,)*
                    _ => crate::num::cpu::out_of_bounds([$($index),*].len(), index),
                }
            }
        }

        impl<T> core::ops::IndexMut<usize> for $Type<T> {
            #[cfg_attr(ferroshade_gpu, intrinsic(component))]
            #[inline]
            #[track_caller]
            fn index_mut(&mut self, index: usize) -> &mut $Output {
                match index {
                    $($index => &mut self.$field,)*
                    _ => crate::num::cpu::out_of_bounds([$($index),*].len(), index),
                }
            }
        }
    };
}
