//! The traits that turn an iterator into one value.

pub trait Sum<A = Self>: Sized {
    fn sum<I: Iterator<Item = A>>(iter: I) -> Self;
}

pub trait Product<A = Self>: Sized {
    fn product<I: Iterator<Item = A>>(iter: I) -> Self;
}

pub trait FromIterator<A>: Sized {
    fn from_iter<T: IntoIterator<Item = A>>(iter: T) -> Self;
}

pub trait Extend<A> {
    fn extend<T: IntoIterator<Item = A>>(&mut self, iter: T);
}

macro_rules! numbers {
    ($($t:ident: $zero:expr, $one:expr;)*) => {$(
        numbers!(@items $t, $zero, $one, $t);
        numbers!(@items $t, $zero, $one, &'a $t);
    )*};
    (@items $t:ident, $zero:expr, $one:expr, $Item:ty) => {
        impl<'a> Sum<$Item> for $t {
            #[inline(always)]
            fn sum<I: Iterator<Item = $Item>>(iter: I) -> $t {
                iter.fold($zero, |sum: $t, item| checked!(sum + item))
            }
        }

        impl<'a> Product<$Item> for $t {
            #[inline(always)]
            fn product<I: Iterator<Item = $Item>>(iter: I) -> $t {
                iter.fold($one, |product: $t, item| checked!(product * item))
            }
        }
    };
}

numbers! {
    u8: 0, 1; u16: 0, 1; u32: 0, 1; u64: 0, 1; u128: 0, 1; usize: 0, 1;
    i8: 0, 1; i16: 0, 1; i32: 0, 1; i64: 0, 1; i128: 0, 1; isize: 0, 1;
    f32: -0.0, 1.0; f64: -0.0, 1.0;
}

/// Accumulates the values up to the first `None` or `Err`, which then becomes the result.
macro_rules! fallible {
    ($($Trait:ident $method:ident $Source:ident;)*) => {$(
        impl<T: $Trait<U>, U> $Trait<Option<U>> for Option<T> {
            #[inline(always)]
            fn $method<I: $Source<Item = Option<U>>>(iter: I) -> Option<T> {
                let results = iter.into_iter().map(|item| item.ok_or(()));
                <Result<T, ()> as $Trait<Result<U, ()>>>::$method(results).ok()
            }
        }

        impl<T: $Trait<U>, U, E> $Trait<Result<U, E>> for Result<T, E> {
            #[inline(always)]
            fn $method<I: $Source<Item = Result<U, E>>>(iter: I) -> Result<T, E> {
                let mut failure: Option<E> = None;
                let values = iter.into_iter().map_while(|item| match item {
                    Ok(value) => Some(value),
                    Err(error) => {
                        failure = Some(error);
                        None
                    }
                });
                let total = <T as $Trait<U>>::$method(values);
                match failure {
                    Some(error) => Err(error),
                    None => Ok(total),
                }
            }
        }
    )*};
}

fallible! {
    Sum sum Iterator;
    Product product Iterator;
    FromIterator from_iter IntoIterator;
}

impl FromIterator<()> for () {
    #[inline(always)]
    fn from_iter<T: IntoIterator<Item = ()>>(iter: T) {
        iter.into_iter().for_each(drop);
    }
}

impl Extend<()> for () {
    fn extend<T: IntoIterator<Item = ()>>(&mut self, iter: T) {
        iter.into_iter().for_each(drop);
    }
}

macro_rules! tuples {
    ($(($($Item:ident $Sink:ident $i:tt)+))*) => {$(
        impl<$($Item, $Sink: Extend<$Item>),+> Extend<($($Item,)+)> for ($($Sink,)+) {
            fn extend<T: IntoIterator<Item = ($($Item,)+)>>(&mut self, iter: T) {
                iter.into_iter().for_each(|item| {
                    $(self.$i.extend(Some(item.$i));)+
                });
            }
        }

        impl<$($Item, $Sink: Default + Extend<$Item>),+> FromIterator<($($Item,)+)> for ($($Sink,)+) {
            #[inline(always)]
            fn from_iter<T: IntoIterator<Item = ($($Item,)+)>>(iter: T) -> Self {
                let mut sinks = ($($Sink::default(),)+);
                <Self as Extend<($($Item,)+)>>::extend(&mut sinks, iter);
                sinks
            }
        }
    )*};
}

tuples! {
    (A FromA 0)
    (A FromA 0 B FromB 1)
    (A FromA 0 B FromB 1 C FromC 2)
    (A FromA 0 B FromB 1 C FromC 2 D FromD 3)
}
