//! The arithmetic and bitwise operators. On two scalars they are built in, so the impls here serve
//! generic code and operands that are references.

use crate::primitive::f16;

macro_rules! binary {
    ($op:tt $Op:ident $method:ident $Assign:ident $assign:ident: $($t:ident $rhs:ident),*) => {
        pub trait $Op<Rhs = Self> {
            type Output;

            fn $method(self, rhs: Rhs) -> Self::Output;
        }

        pub trait $Assign<Rhs = Self> {
            fn $assign(&mut self, rhs: Rhs);
        }

        $(
            impl $Op<$rhs> for $t {
                type Output = $t;
                fn $method(self, rhs: $rhs) -> $t { self $op rhs }
            }

            impl $Op<&$rhs> for $t {
                type Output = $t;
                fn $method(self, rhs: &$rhs) -> $t { self $op *rhs }
            }

            impl $Op<$rhs> for &$t {
                type Output = $t;
                fn $method(self, rhs: $rhs) -> $t { *self $op rhs }
            }

            impl $Op<&$rhs> for &$t {
                type Output = $t;
                fn $method(self, rhs: &$rhs) -> $t { *self $op *rhs }
            }

            impl $Assign<$rhs> for $t {
                fn $assign(&mut self, rhs: $rhs) { *self = *self $op rhs; }
            }

            impl $Assign<&$rhs> for $t {
                fn $assign(&mut self, rhs: &$rhs) { *self = *self $op *rhs; }
            }
        )*
    };
}

macro_rules! arithmetic {
    ($($names:tt)*) => {
        binary!($($names)*: u32 u32, i32 i32, usize usize, isize isize, f32 f32, f16 f16);
    };
}

arithmetic!(+ Add add AddAssign add_assign);
arithmetic!(- Sub sub SubAssign sub_assign);
arithmetic!(* Mul mul MulAssign mul_assign);
arithmetic!(/ Div div DivAssign div_assign);
arithmetic!(% Rem rem RemAssign rem_assign);

macro_rules! bitwise {
    ($($names:tt)*) => {
        binary!($($names)*: u32 u32, i32 i32, usize usize, isize isize, bool bool);
    };
}

bitwise!(& BitAnd bitand BitAndAssign bitand_assign);
bitwise!(| BitOr bitor BitOrAssign bitor_assign);
bitwise!(^ BitXor bitxor BitXorAssign bitxor_assign);

macro_rules! shift {
    ($($names:tt)*) => {
        binary!($($names)*:
            u32 u32, u32 i32, u32 usize, u32 isize,
            i32 u32, i32 i32, i32 usize, i32 isize,
            usize u32, usize i32, usize usize, usize isize,
            isize u32, isize i32, isize usize, isize isize
        );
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

        $(
            impl $Op for $t {
                type Output = $t;
                fn $method(self) -> $t { $op self }
            }

            impl $Op for &$t {
                type Output = $t;
                fn $method(self) -> $t { $op *self }
            }
        )*
    };
}

unary!(- Neg neg: i32 isize f32 f16);
unary!(! Not not: u32 i32 usize isize bool);
