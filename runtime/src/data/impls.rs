//! [`Data`] for the types of Rust and of the prelude.

use std::cmp::Ordering;
use std::marker::PhantomData;

use half::slice::HalfFloatSliceExt;

use super::cursor::plain_bytes;
use super::layout::Scalar;
use super::{Data, Layout, Reader, Sink, Writer};
use crate::prelude::*;
use crate::rotation::Quat;

/// Which buffer a shader's `T` is bound to.
///
/// Atomics are plain integers on the host, so that one buffer can serve a shader that counts
/// atomically and one that reads the counts. An array is a slice, so that a literal can fill both.
pub trait Form<T> {
    /// `T` as an element of a buffer.
    type Element: Data;
    /// `T` as a whole buffer.
    type Stored: ?Sized;
}

/// The form of a type that is bound to a buffer of itself.
pub struct Whole;
/// The form of arrays.
pub struct Elements;
/// The form of atomics.
pub struct Integer;

pub(super) type Element<T> = <<T as Data>::Form as Form<T>>::Element;

impl<T: Data> Form<T> for Whole {
    type Element = T;
    type Stored = T;
}

impl<T: Data, const N: usize> Form<[T; N]> for Elements {
    type Element = [Element<T>; N];
    type Stored = [Element<T>];
}

impl<T: Data> Form<Atomic<T>> for Integer {
    type Element = T;
    type Stored = T;
}

/// Implements `Data` from a layout and the bodies of its two functions. The second gives the value,
/// or writes all of it to a place.
macro_rules! data {
    (
        [$($generics:tt)*] $T:ty as $Form:ty = $layout:expr,
        |$value:pat_param, $writer:pat_param| $encode:expr,
        |$reader:pat_param| $decode:expr
    ) => {
        data! {
            [$($generics)*] $T as $Form = $layout,
            |$value, $writer| $encode,
            |$reader, place| place.write($decode)
        }
    };
    (
        [$($generics:tt)*] $T:ty as $Form:ty = $layout:expr,
        |$value:pat_param, $writer:pat_param| $encode:expr,
        |$reader:pat_param, $place:ident| $decode:expr
    ) => {
        impl<$($generics)*> Data for $T {
            type Form = $Form;
            const LAYOUT: Layout = $layout;

            #[inline(always)]
            fn encode(&self, $writer: Writer<'_, impl Sink>) {
                let $value = self;
                $encode;
            }

            #[inline(always)]
            unsafe fn decode($reader: Reader<'_>, $place: *mut Self) {
                // SAFETY: the caller vouches for the place, and so for each field and element of it.
                unsafe { $decode }
            }
        }
    };
}

/// To a shader, a number of several words is a vector of them.
macro_rules! numbers {
    ($($scalar:ident: $($T:ty)*;)*) => {$($(
        data! {
            [] $T as Whole =
                Layout::scalar(Scalar::$scalar).vector(size_of::<$T>() / Scalar::$scalar.size()),
            |value, writer| writer.bytes(bytemuck::bytes_of(value)),
            |reader| bytemuck::pod_read_unaligned(reader.bytes())
        }
    )*)*};
}

numbers! {
    F32: f32;
    I8: i8;
    I16: i16;
    I32: i32;
    U8: u8;
    U16: u16;
    U32: u32 u64 u128 i64 i128 f64;
}

data! {
    [] char as Whole = u32::LAYOUT,
    |value, writer| u32::from(*value).encode(writer),
    |mut reader| Self::from_u32(reader.take()).unwrap_or_else(|| reader.reject())
}

data! {
    [] f16 as Whole = Layout::scalar(Scalar::F16),
    |value, writer| writer.bytes(bytemuck::cast_slice(std::slice::from_ref(value).reinterpret_cast())),
    |mut reader| Self::from_bits(reader.take())
}

data! {
    [] bool as Whole = u32::LAYOUT,
    |value, writer| u32::from(*value).encode(writer),
    |mut reader| reader.take::<u32>() != 0
}

macro_rules! sizes {
    ($($T:ty as $Stored:ty),*) => {$(
        data! {
            [] $T as Whole = Layout { narrows: true, ..<$Stored>::LAYOUT },
            |value, writer| match <$Stored>::try_from(*value) {
                Ok(narrow) => narrow.encode(writer),
                Err(_) => writer.reject(),
            },
            |mut reader| reader.take::<$Stored>() as Self
        }
    )*};
}

sizes!(usize as u32, isize as i32);

macro_rules! atomics {
    ($($T:ty),*) => {$(
        data! {
            [] Atomic<$T> as Integer = Layout { atomic: true, ..<$T>::LAYOUT },
            |value, writer| value.clone().into_inner().encode(writer),
            |mut reader| Self::new(reader.take())
        }
    )*};
}

atomics!(i32, u32);

/// The types that a vector can be made of.
pub trait Component: Data {}

impl Component for f32 {}
impl Component for f16 {}
impl Component for i32 {}
impl Component for u32 {}
impl Component for bool {}

macro_rules! composites {
    ($($T:ident { $($field:ident)* } = $layout:expr;)*) => {$(
        data! {
            [T: Component] $T<T> as Whole = $layout,
            |value, mut writer| writer$(.put(&value.$field))*,
            |mut reader| Self { $($field: reader.take()),* }
        }
    )*};
}

composites! {
    Vec2 { x y } = T::LAYOUT.vector(2);
    Vec3 { x y z } = T::LAYOUT.vector(3);
    Vec4 { x y z w } = T::LAYOUT.vector(4);
    Quat { x y z w } = T::LAYOUT.vector(4);
    Mat2x2 { x_axis y_axis } = Layout::matrix(&Vec2::<T>::LAYOUT, 2);
    Mat2x3 { x_axis y_axis } = Layout::matrix(&Vec3::<T>::LAYOUT, 2);
    Mat2x4 { x_axis y_axis } = Layout::matrix(&Vec4::<T>::LAYOUT, 2);
    Mat3x2 { x_axis y_axis z_axis } = Layout::matrix(&Vec2::<T>::LAYOUT, 3);
    Mat3x3 { x_axis y_axis z_axis } = Layout::matrix(&Vec3::<T>::LAYOUT, 3);
    Mat3x4 { x_axis y_axis z_axis } = Layout::matrix(&Vec4::<T>::LAYOUT, 3);
    Mat4x2 { x_axis y_axis z_axis w_axis } = Layout::matrix(&Vec2::<T>::LAYOUT, 4);
    Mat4x3 { x_axis y_axis z_axis w_axis } = Layout::matrix(&Vec3::<T>::LAYOUT, 4);
    Mat4x4 { x_axis y_axis z_axis w_axis } = Layout::matrix(&Vec4::<T>::LAYOUT, 4);
}

data! {
    [T: Data, const N: usize] [T; N] as Elements = Layout::array(&T::LAYOUT, N),
    |values, mut writer| match plain_bytes(values, const { T::LAYOUT.stride() }, |offset| offset) {
        _ if writer.hands_over(values) => {}
        Some(bytes) => writer.bytes(bytes),
        None => {
            for value in values {
                writer.put(value);
            }
        }
    },
    |mut reader, place| for index in 0..N {
        reader.take_to(place.cast::<T>().add(index));
    }
}

macro_rules! records {
    ($([$($generics:tt)*] $T:ty { $($field:ident: $Field:ty),* })*) => {$(
        data! {
            [$($generics)*] $T as Whole = Layout::record(&[$(<$Field>::LAYOUT),*]),
            |value, mut writer| writer$(.put(&value.$field))*,
            |mut reader, place| { $(reader.take_to(&raw mut (*place).$field);)* }
        }
    )*};
}

records! {
    [T: Data] std::ops::Range<T> { start: T, end: T }
    [] DispatchArgs { x: u32, y: u32, z: u32 }
    [] DrawArgs { vertex_count: u32, instance_count: u32, first_vertex: u32, first_instance: u32 }
    [] DrawIndexedArgs {
        index_count: u32, instance_count: u32, first_index: u32, base_vertex: i32, first_instance: u32
    }
}

macro_rules! tuples {
    ([$($done:tt)*]) => {};
    ([$($T:ident $field:tt)*] $Next:ident $next:tt $($rest:tt)*) => {
        data! {
            [$($T: Data,)* $Next: Data] ($($T,)* $Next,) as Whole =
                Layout::record(&[$($T::LAYOUT,)* $Next::LAYOUT]),
            |value, mut writer| writer$(.put(&value.$field))*.put(&value.$next),
            |mut reader, place| {
                $(reader.take_to(&raw mut (*place).$field);)*
                reader.take_to(&raw mut (*place).$next);
            }
        }
        tuples!([$($T $field)* $Next $next] $($rest)*);
    };
}

tuples!([] A 0 B 1 C 2 D 3 E 4 F 5 G 6 H 7 I 8 J 9 K 10 L 11);

data! { [] () as Whole = Layout::record(&[]), |_, _| {}, |_| () }
data! { [T: ?Sized] PhantomData<T> as Whole = <()>::LAYOUT, |_, _| {}, |_| Self }

data! {
    [T: Data] Option<T> as Whole = Layout::tagged(&[u32::LAYOUT, T::LAYOUT]),
    |value, mut writer| match value {
        None => writer.put(&0),
        Some(inner) => writer.variant::<Self, 1>(1).put(inner),
    },
    |mut reader| if reader.variant::<Self, 1>(1) {
        Some(reader.take())
    } else {
        reader.last_variant::<Self, 0>(0);
        None
    }
}

data! {
    [T: Data, E: Data] Result<T, E> as Whole = Layout::tagged(&[u32::LAYOUT, T::LAYOUT, E::LAYOUT]),
    |value, mut writer| match value {
        Ok(inner) => writer.variant::<Self, 1>(0).put(inner),
        Err(error) => writer.variant::<Self, 2>(1).put(error),
    },
    |mut reader| if reader.variant::<Self, 1>(0) {
        Ok(reader.take())
    } else {
        reader.last_variant::<Self, 2>(1);
        Err(reader.take())
    }
}

data! {
    [] Ordering as Whole = i32::LAYOUT,
    |value, writer| (*value as i32).encode(writer),
    |mut reader| reader.take::<i32>().cmp(&0)
}
