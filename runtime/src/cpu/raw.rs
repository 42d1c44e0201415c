//! All the `unsafe` of the CPU runtime, and the argument that it is sound.
//!
//! # The problem
//!
//! Every invocation receives `&mut` to the same memory, and runs on a [`Fiber`] that is suspended
//! at barriers. If a suspended invocation kept its reference, two `&mut` to one place would be
//! live, and an optimiser would be entitled to carry a value across the barrier.
//!
//! # The rule
//!
//! **Only the running invocation has references to shared memory.** Those of a suspended one are
//! dead: each is replaced before it is next used. One fiber runs at a time, and within an
//! invocation the borrow checker has done its usual work, so the rule is all that is needed.
//! A reference can be in three places, and the macro's twin of a function sees to each:
//!
//! 1. *A parameter* counts as live for the whole call, used or not. So a twin returns before any
//!    user code runs, with its arguments moved into a [`Lent`], which hides them from that rule.
//!    The body runs afterwards and has them in variables.
//! 2. *A variable* that may hold such a reference is given to [`renewable`]. A switch between
//!    fibers is a block of assembly, which may do whatever Rust code could do with the pointers that
//!    it can reach. We define it to store, into each such variable of the fiber that it resumes, a
//!    fresh pointer to the same address, derived from the one in [`Shared`]. Since no bit changes,
//!    that takes no instruction; but the compiler has to assume it, and so can assume nothing about
//!    what the old reference pointed to. References inside an iterator or a struct, or behind
//!    another reference, are renewed in the same way.
//! 3. *A temporary*, or a frame of a function that has no twin, can be neither hidden nor renewed.
//!    The twin counts the time for which one exists, and an invocation that tries to suspend then
//!    ends the dispatch with an error, before any other runs again.
//!
//! [`Shared::lend`] is the one function that is sound only in the hands of generated code, which
//! may not contain the word `unsafe`. It is reachable through `__private` alone.

use std::marker::PhantomData;
use std::mem::MaybeUninit;
use std::ops::Range;
use std::ptr::NonNull;

pub(super) use fiber::{Fiber, Stack, suspend};

/// Memory that invocations take turns with.
pub struct Shared<'a, T: ?Sized> {
    pointer: NonNull<T>,
    borrow: PhantomData<&'a mut T>,
}

impl<'a, T: ?Sized> Shared<'a, T> {
    pub(super) fn new(memory: &'a mut T) -> Self {
        Self {
            pointer: NonNull::from(memory),
            borrow: PhantomData,
        }
    }

    /// The reference that an invocation starts with. It must go straight to a twin.
    #[inline]
    #[allow(clippy::mut_from_ref)]
    pub fn lend(&self) -> &mut T {
        // SAFETY: `new` borrowed the memory exclusively for 'a, and by the module's rule no other
        // invocation has a live reference to it while this one runs.
        unsafe { &mut *self.pointer.as_ptr() }
    }
}

/// Arguments on their way into the body of a twin.
pub struct Lent<T>(MaybeUninit<T>);

impl<T> Lent<T> {
    /// Hides the references in `arguments`: those in a union are never asserted to be live.
    #[inline]
    pub fn new(arguments: T) -> Self {
        Self(MaybeUninit::new(arguments))
    }

    /// The arguments again.
    #[inline]
    pub fn take(self) -> T {
        // SAFETY: `new` initialised it, and `self` is consumed.
        unsafe { self.0.assume_init() }
    }
}

/// Lets every later switch between fibers replace the references in a variable.
#[inline]
pub fn renewable<T>(variable: *mut T) {
    fiber::expose(variable.cast());
}

/// What some shared memory held before a helper invocation wrote to it.
pub(super) struct Saved {
    address: usize,
    bytes: Vec<MaybeUninit<u8>>,
}

impl Saved {
    /// Copies `place`, which must be plain data in shared memory.
    pub(super) fn new<T: ?Sized>(place: &T) -> Self {
        let start = std::ptr::from_ref(place).cast::<MaybeUninit<u8>>();
        // SAFETY: the reference covers these bytes, and `MaybeUninit` admits padding.
        let bytes = unsafe { std::slice::from_raw_parts(start, size_of_val(place)) };
        Self {
            address: start.addr(),
            bytes: bytes.to_vec(),
        }
    }

    /// Puts the bytes back. No invocation may be running.
    pub(super) fn restore(&self, memory: &Extent) {
        let range = memory.addresses();
        if range.start <= self.address && self.address + self.bytes.len() <= range.end {
            let target = memory.start.with_addr(self.address).cast();
            // SAFETY: the bytes lie in memory that is borrowed exclusively for the dispatch, they
            // are a value that was there, and only a running invocation has references to it.
            unsafe { std::ptr::copy_nonoverlapping(self.bytes.as_ptr(), target, self.bytes.len()) }
        }
    }
}

/// Where a piece of shared memory is. It is dropped before the dispatch returns.
pub(super) struct Extent {
    start: *mut u8,
    len: usize,
}

impl Extent {
    pub(super) fn of<T: ?Sized>(memory: &Shared<'_, T>) -> Self {
        Self {
            len: size_of_val(memory.lend()),
            start: memory.pointer.as_ptr().cast(),
        }
    }

    pub(super) fn addresses(&self) -> Range<usize> {
        self.start.addr()..self.start.addr() + self.len
    }
}

// The same condition selects the dependency in Cargo.toml.
#[cfg(any(
    all(unix, any(target_arch = "x86_64", target_arch = "aarch64")),
    all(target_os = "linux", target_arch = "riscv64"),
    all(windows, target_arch = "x86_64"),
))]
mod fiber {
    use std::cell::Cell;
    use std::marker::PhantomData;
    use std::{io, ptr};

    use corosensei::stack::DefaultStack;
    use corosensei::{Coroutine, Yielder};

    thread_local! {
        /// The way out of the fiber that is running, or null.
        static YIELDER: Cell<*const Yielder<(), ()>> = const { Cell::new(ptr::null()) };
    }

    /// The memory for a fiber's calls, with a guard page.
    pub struct Stack(DefaultStack);

    impl Stack {
        pub fn new(bytes: usize) -> io::Result<Self> {
            DefaultStack::new(bytes).map(Self)
        }
    }

    /// A call that can be suspended. Dropping it unwinds the call.
    pub struct Fiber<'a> {
        coroutine: Coroutine<(), (), (), DefaultStack>,
        borrow: PhantomData<&'a ()>,
    }

    impl<'a> Fiber<'a> {
        pub fn new(stack: Stack, body: impl FnOnce() + 'a) -> Self {
            let start = move |yielder: &Yielder<(), ()>, ()| {
                YIELDER.set(yielder);
                body();
            };
            Self {
                // SAFETY: `Fiber<'a>` cannot be resumed or dropped after 'a. One that is forgotten
                // keeps its stack and never runs again.
                coroutine: unsafe { Coroutine::with_stack_unchecked(stack.0, start) },
                borrow: PhantomData,
            }
        }

        /// Runs until [`suspend`] is called or the body ends, and says whether it ended.
        pub fn resume(&mut self) -> bool {
            struct Restore(*const Yielder<(), ()>);
            impl Drop for Restore {
                fn drop(&mut self) {
                    YIELDER.set(self.0);
                }
            }
            let _outer = Restore(YIELDER.get());
            self.coroutine.resume(()).as_return().is_some()
        }

        /// Ends the call, and gives its stack back if that can be done.
        pub fn into_stack(mut self) -> Option<Stack> {
            if cfg!(panic = "abort") && !self.coroutine.done() {
                std::mem::forget(self);
                return None;
            }
            let outer = YIELDER.replace(ptr::null());
            self.coroutine.force_unwind();
            YIELDER.set(outer);
            Some(Stack(self.coroutine.into_stack()))
        }
    }

    /// Returns from the `resume` that is running this code, if there is one.
    pub fn suspend() {
        let yielder = YIELDER.get();
        // SAFETY: the pointer is set only while its fiber runs, and points into that fiber's stack.
        if let Some(yielder) = unsafe { yielder.as_ref() } {
            yielder.suspend(());
            YIELDER.set(yielder);
        }
    }

    /// Makes `pointer` known to the assembly that switches fibers.
    #[inline]
    pub fn expose(pointer: *mut u8) {
        // SAFETY: the block is empty.
        unsafe { std::arch::asm!("/* {0} */", in(reg) pointer, options(nostack, preserves_flags)) }
    }
}

/// Where stacks cannot be switched there is no [`Stack`], and so no [`Fiber`].
#[cfg(not(any(
    all(unix, any(target_arch = "x86_64", target_arch = "aarch64")),
    all(target_os = "linux", target_arch = "riscv64"),
    all(windows, target_arch = "x86_64"),
)))]
mod fiber {
    use std::io;
    use std::marker::PhantomData;

    pub enum Stack {}

    impl Stack {
        pub fn new(_: usize) -> io::Result<Self> {
            Err(io::ErrorKind::Unsupported.into())
        }
    }

    pub struct Fiber<'a>(Stack, PhantomData<&'a ()>);

    impl<'a> Fiber<'a> {
        pub fn new(stack: Stack, _: impl FnOnce() + 'a) -> Self {
            match stack {}
        }

        pub fn resume(&mut self) -> bool {
            match self.0 {}
        }

        pub fn into_stack(self) -> Option<Stack> {
            Some(self.0)
        }
    }

    pub fn suspend() {}

    pub fn expose(_: *mut u8) {}
}
