//! `Result`.

use crate::convert::Infallible;
use crate::intrinsics::undefined;
use crate::ops::{ControlFlow, Deref, DerefMut, FromResidual, Try};

#[derive(Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Result<T, E> {
    Ok(T),
    Err(E),
}

impl<T: Clone, E: Clone> Clone for Result<T, E> {
    fn clone(&self) -> Self {
        match self {
            Ok(value) => Ok(T::clone(value)),
            Err(error) => Err(E::clone(error)),
        }
    }

    fn clone_from(&mut self, source: &Self) {
        match (self, source) {
            (Ok(to), Ok(from)) => T::clone_from(to, from),
            (Err(to), Err(from)) => E::clone_from(to, from),
            (to, from) => *to = Self::clone(from),
        }
    }
}

impl<T, E> Result<T, E> {
    pub fn is_ok(&self) -> bool {
        matches!(*self, Ok(_))
    }

    pub fn is_err(&self) -> bool {
        matches!(*self, Err(_))
    }

    pub fn is_ok_and<F: FnOnce(T) -> bool>(self, f: F) -> bool {
        self.map_or(false, f)
    }

    pub fn is_err_and<F: FnOnce(E) -> bool>(self, f: F) -> bool {
        self.err().map_or(false, f)
    }

    #[inline(always)]
    pub fn ok(self) -> Option<T> {
        match self {
            Ok(value) => Some(value),
            Err(_) => None,
        }
    }

    #[inline(always)]
    pub fn err(self) -> Option<E> {
        match self {
            Ok(_) => None,
            Err(error) => Some(error),
        }
    }

    pub fn as_ref(&self) -> Result<&T, &E> {
        match self {
            Ok(value) => Ok(value),
            Err(error) => Err(error),
        }
    }

    pub fn as_mut(&mut self) -> Result<&mut T, &mut E> {
        match self {
            Ok(value) => Ok(value),
            Err(error) => Err(error),
        }
    }

    pub fn as_deref(&self) -> Result<&T::Target, &E>
    where
        T: Deref,
    {
        self.as_ref().map(T::deref)
    }

    pub fn as_deref_mut(&mut self) -> Result<&mut T::Target, &mut E>
    where
        T: DerefMut,
    {
        self.as_mut().map(T::deref_mut)
    }

    pub fn map<U, F: FnOnce(T) -> U>(self, op: F) -> Result<U, E> {
        match self {
            Ok(value) => Ok(op(value)),
            Err(error) => Err(error),
        }
    }

    pub fn map_or<U, F: FnOnce(T) -> U>(self, default: U, f: F) -> U {
        match self {
            Ok(value) => f(value),
            Err(_) => default,
        }
    }

    pub fn map_or_else<U, D: FnOnce(E) -> U, F: FnOnce(T) -> U>(self, default: D, f: F) -> U {
        match self {
            Ok(value) => f(value),
            Err(error) => default(error),
        }
    }

    pub fn map_err<F, O: FnOnce(E) -> F>(self, op: O) -> Result<T, F> {
        match self {
            Ok(value) => Ok(value),
            Err(error) => Err(op(error)),
        }
    }

    pub fn inspect<F: FnOnce(&T)>(self, f: F) -> Self {
        if let Ok(value) = &self {
            f(value);
        }
        self
    }

    pub fn inspect_err<F: FnOnce(&E)>(self, f: F) -> Self {
        if let Err(error) = &self {
            f(error);
        }
        self
    }

    pub fn iter(&self) -> Iter<'_, T> {
        Iter {
            item: self.as_ref().ok(),
        }
    }

    pub fn iter_mut(&mut self) -> IterMut<'_, T> {
        IterMut {
            item: self.as_mut().ok(),
        }
    }

    #[inline(always)]
    pub fn expect(self, msg: &str) -> T {
        match self {
            Ok(value) => value,
            Err(error) => panic!("{msg}: {error:?}"),
        }
    }

    #[inline(always)]
    pub fn expect_err(self, msg: &str) -> E {
        match self {
            Ok(value) => panic!("{msg}: {value:?}"),
            Err(error) => error,
        }
    }

    #[inline(always)]
    pub fn unwrap(self) -> T {
        match self {
            Ok(value) => value,
            Err(error) => panic!("called `Result::unwrap()` on an `Err` value: {error:?}"),
        }
    }

    #[inline(always)]
    pub fn unwrap_err(self) -> E {
        match self {
            Ok(value) => panic!("called `Result::unwrap_err()` on an `Ok` value: {value:?}"),
            Err(error) => error,
        }
    }

    #[inline(always)]
    pub fn unwrap_unchecked(self) -> T {
        self.unwrap()
    }

    #[inline(always)]
    pub fn unwrap_err_unchecked(self) -> E {
        self.unwrap_err()
    }

    #[inline(always)]
    pub fn unwrap_or(self, default: T) -> T {
        match self {
            Ok(value) => value,
            Err(_) => default,
        }
    }

    pub fn unwrap_or_else<F: FnOnce(E) -> T>(self, op: F) -> T {
        match self {
            Ok(value) => value,
            Err(error) => op(error),
        }
    }

    #[inline(always)]
    pub fn unwrap_or_default(self) -> T
    where
        T: Default,
    {
        self.unwrap_or_else(|_| T::default())
    }

    pub fn and<U>(self, res: Result<U, E>) -> Result<U, E> {
        self.and_then(|_| res)
    }

    pub fn and_then<U, F: FnOnce(T) -> Result<U, E>>(self, op: F) -> Result<U, E> {
        match self {
            Ok(value) => op(value),
            Err(error) => Err(error),
        }
    }

    pub fn or<F>(self, res: Result<T, F>) -> Result<T, F> {
        self.or_else(|_| res)
    }

    pub fn or_else<F, O: FnOnce(E) -> Result<T, F>>(self, op: O) -> Result<T, F> {
        match self {
            Ok(value) => Ok(value),
            Err(error) => op(error),
        }
    }
}

macro_rules! owned_from_reference {
    ($($Reference:ty),*) => {$(
        impl<T, E> Result<$Reference, E> {
            pub fn copied(self) -> Result<T, E> {
                self.map(|value| *value)
            }

            pub fn cloned(self) -> Result<T, E>
            where
                T: Clone,
            {
                self.map(|value| T::clone(&*value))
            }
        }
    )*};
}

owned_from_reference!(&T, &mut T);

impl<T, E> Result<Option<T>, E> {
    pub fn transpose(self) -> Option<Result<T, E>> {
        match self {
            Ok(option) => option.map(Ok),
            Err(error) => Some(Err(error)),
        }
    }
}

impl<T, E> Result<Result<T, E>, E> {
    pub fn flatten(self) -> Result<T, E> {
        self.and_then(|inner| inner)
    }
}

impl<T, E> Try for Result<T, E> {
    type Output = T;
    type Residual = Result<Infallible, E>;

    #[inline(always)]
    fn from_output(output: T) -> Self {
        Ok(output)
    }

    #[inline(always)]
    fn branch(self) -> ControlFlow<Result<Infallible, E>, T> {
        match self {
            Ok(value) => ControlFlow::Continue(value),
            Err(error) => ControlFlow::Break(Err(error)),
        }
    }
}

impl<T, E, F: From<E>> FromResidual<Result<Infallible, E>> for Result<T, F> {
    #[inline(always)]
    fn from_residual(residual: Result<Infallible, E>) -> Self {
        match residual {
            Err(error) => Err(<F as From<E>>::from(error)),
            Ok(_) => undefined(),
        }
    }
}

single_item_iterators!([T, E] Result<T, E>, |result| result.ok());
