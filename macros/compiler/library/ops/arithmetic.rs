//! The arithmetic and bitwise operators. On two scalars they are built in, so the impls here serve
//! generic code and operands that are references.
//!
//! Where one generic impl infers the same types as many of `core`'s, it stands for them, which is less
//! for the compiler to search.

use crate::primitive::f16;

/// The scalars, of which each operator takes references too.
trait Scalar: Copy {}

/// What the count of a shift can be: an integer, or a reference to one.
trait Count {
    fn count(self) -> u32;
}

macro_rules! scalars {
    ($($t:ident)*; $($integer:ident)*) => {
        $(impl Scalar for $t {})*
        $(
            impl Scalar for $integer {}

            impl Count for $integer {
                fn count(self) -> u32 { self as u32 }
            }
        )*
    };
}

scalars!(bool f16 f32 f64; u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);

impl<T: Scalar + Count> Count for &T {
    fn count(self) -> u32 {
        T::count(*self)
    }
}

macro_rules! traits {
    ($Op:ident $method:ident $Assign:ident $assign:ident) => {
        pub trait $Op<Rhs = Self> {
            type Output;

            fn $method(self, rhs: Rhs) -> Self::Output;
        }

        pub trait $Assign<Rhs = Self> {
            fn $assign(&mut self, rhs: Rhs);
        }
    };
}

macro_rules! binary {
    ($op:tt $Op:ident $method:ident $Assign:ident $assign:ident: $($t:ident)*) => {
        traits!($Op $method $Assign $assign);

        impl<T: Scalar + $Op<T, Output = T>> $Op<T> for &T {
            type Output = T;

            fn $method(self, rhs: T) -> T { checked!(*self $op rhs) }
        }

        impl<T: Scalar + $Op<T, Output = T>> $Op<&T> for &T {
            type Output = T;

            fn $method(self, rhs: &T) -> T { checked!(*self $op *rhs) }
        }

        $(
            impl $Op<$t> for $t {
                type Output = $t;

                fn $method(self, rhs: $t) -> $t { checked!(self $op rhs) }
            }

            impl $Op<&$t> for $t {
                type Output = $t;

                fn $method(self, rhs: &$t) -> $t { checked!(self $op *rhs) }
            }

            impl $Assign<$t> for $t {
                fn $assign(&mut self, rhs: $t) { *self = checked!(*self $op rhs); }
            }

            impl $Assign<&$t> for $t {
                fn $assign(&mut self, rhs: &$t) { *self = checked!(*self $op *rhs); }
            }
        )*
    };
}

macro_rules! arithmetic {
    ($($names:tt)*) => {
        binary!($($names)*: f16 f32 f64 u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);
    };
}

arithmetic!(+ Add add AddAssign add_assign);
arithmetic!(- Sub sub SubAssign sub_assign);
arithmetic!(* Mul mul MulAssign mul_assign);
arithmetic!(/ Div div DivAssign div_assign);
arithmetic!(% Rem rem RemAssign rem_assign);

macro_rules! bitwise {
    ($($names:tt)*) => {
        binary!($($names)*: bool u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);
    };
}

bitwise!(& BitAnd bitand BitAndAssign bitand_assign);
bitwise!(| BitOr bitor BitOrAssign bitor_assign);
bitwise!(^ BitXor bitxor BitXorAssign bitxor_assign);

macro_rules! shift {
    ($op:tt $Op:ident $method:ident $Assign:ident $assign:ident) => {
        shift!($op $Op $method $Assign $assign: u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);
    };
    ($op:tt $Op:ident $method:ident $Assign:ident $assign:ident: $($t:ident)*) => {
        traits!($Op $method $Assign $assign);

        impl<T: Scalar + $Op<u32, Output = T>, C: Count> $Op<C> for &T {
            type Output = T;

            fn $method(self, rhs: C) -> T { checked!(*self $op C::count(rhs)) }
        }

        $(
            impl<C: Count> $Op<C> for $t {
                type Output = $t;

                fn $method(self, rhs: C) -> $t { checked!(self $op C::count(rhs)) }
            }

            impl<C: Count> $Assign<C> for $t {
                fn $assign(&mut self, rhs: C) { *self = checked!(*self $op C::count(rhs)); }
            }
        )*
    };
}

shift!(<< Shl shl ShlAssign shl_assign);
shift!(>> Shr shr ShrAssign shr_assign);

macro_rules! unary {
    ($op:tt $Op:ident $method:ident: $($t:ident)*) => {
        pub trait $Op {
            type Output;

            fn $method(self) -> Self::Output;
        }

        impl<T: Scalar + $Op<Output = T>> $Op for &T {
            type Output = T;

            fn $method(self) -> T { checked!($op *self) }
        }

        $(
            impl $Op for $t {
                type Output = $t;

                fn $method(self) -> $t { checked!($op self) }
            }
        )*
    };
}

unary!(- Neg neg: f16 f32 f64 i8 i16 i32 i64 i128 isize);
unary!(! Not not: bool u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);
