//! All the `unsafe` of the CPU runtime, and the argument that it is sound.
//!
//! # The problem
//!
//! Every invocation receives `&mut` to the same memory, and runs on a [`Fiber`] that is suspended
//! wherever it waits: at a barrier, a subgroup operation or a derivative. rustc has checked each
//! invocation as if it were alone. But while one waits, the others may leave *any valid value* in
//! any part of that memory, with or without a race. Two things that rustc relies on are then false:
//!
//! - *Exclusion:* nobody else has used what a live reference leads to.
//! - *Shape:* a value of the reference's type is still at its address.
//!
//! Nothing else can be lost. Shared memory is plain data, with no reference, length or destructor
//! in it, and it neither moves nor shrinks. So a slice keeps its length and an iterator its bounds.
//! A bind group does hold references, which is why each invocation has [its own](own_group).
//!
//! One fiber runs at a time, so it is enough to restore both things whenever one is resumed. The
//! macro's *twin* of each function that may have a reference to shared memory sees to that.
//!
//! # Exclusion
//!
//! **Only the running invocation has references to shared memory.** Those of a suspended one are
//! dead, `&` as well as `&mut`, and each is replaced before it is next used. There are three places
//! where one can be:
//!
//! 1. *A parameter* counts as live for the whole call, used or not. So a twin returns before any
//!    user code runs, with its arguments moved into a [`Lent`], which hides them from that rule.
//!    The body runs afterwards and has them in variables.
//! 2. *A variable* that may hold such a reference is given to [`renewable`], as is the iterator of a
//!    `for`. A switch between fibers is a block of assembly, which may do whatever Rust code could do
//!    with the pointers that it can reach. We define it to store, into each such variable of the
//!    fiber that it resumes, a fresh pointer to the same address, derived from the one in [`Shared`].
//!    Since no bit changes, that takes no instruction; but the compiler has to assume it, and so can
//!    assume nothing about what the old reference pointed to. References inside an `Option`, an
//!    iterator, a closure or a struct, or behind another reference, are renewed in the same way, and
//!    so are those of every twin up the stack.
//! 3. *Anything else* can be neither hidden nor renewed: a temporary, a `match` that has read a tag
//!    and is trying a guard, or a frame of a function that has no twin, such as a closure, an
//!    operator or the `index` behind `a[i]`. The twin *holds* for the time in which one exists. An
//!    invocation that tries to wait then ends the dispatch with an error, before any other runs.
//!
//! # Shape
//!
//! The fields of a struct and the elements of an array are where they are whatever the value is.
//! The fields of an enum exist only while it has their variant. After a change, their bytes may be
//! padding, another variant's field or, with a niche, the tag itself. So a fresh pointer to the same
//! address is good exactly if every enum that its target is *in a field of* has the variant that it
//! had. If one has not, the reference is *stale*. **A stale reference is never used.** It may exist,
//! since it is dead, and it is good again if the variant comes back.
//!
//! 1. By the rules above, a suspended invocation has references only in variables and iterators.
//!    Each of those has a [claim](super::claims), which covers all that it may refer to. For a plain
//!    reference, or an `Option` of one, that is its address and type. For any other value it is the
//!    claims of what the value was made from or has been given since, widened to *any part* of that
//!    memory if the code between may have gone into an enum.
//! 2. When an invocation leaves off, the scheduler [notes the variants](super::variants) around each
//!    claim. It looks again before the invocation goes on, and after a helper's writes are taken back.
//! 3. Each statement *needs* the claims of the variables that it names, from its start until it is
//!    done with them. If one is stale then, or is found so on resuming, the dispatch ends with an
//!    error. A twin that is given a plain reference has a claim of its own on it; for any other
//!    argument the caller's statement goes on needing the claim.
//! 4. A twin that is not seen to wait, or whose statements cannot all be edited, needs any part of
//!    all shared memory throughout.
//!
//! Taking back a helper's writes is a write like any other, so [`Saved::restore`] asks the same.
//!
//! # Unwinding
//!
//! A dispatch that fails unwinds each suspended fiber, which then runs nothing but destructors. Ours
//! and std's do not follow references. A shader cannot implement `Drop`, but the code around it can,
//! so an invocation that makes a value with a destructor and such a reference never waits again.
//! The one that ran last may be under a hold, and is unwound first.
//!
//! # Generated code
//!
//! [`Shared::lend`] and [`own_group`] are sound only in the hands of generated code, which may not
//! contain the word `unsafe`. They are reachable through `__private` alone.

use std::any::TypeId;
use std::marker::PhantomData;
use std::mem::{ManuallyDrop, MaybeUninit};
use std::ops::Range;
use std::ptr::NonNull;

use super::variants::{Target, Walker, Walks};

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

    /// The reference that an invocation starts with. It must go straight to a twin, or to a
    /// [`Walker`] while none runs.
    #[inline]
    #[allow(clippy::mut_from_ref)]
    pub fn lend(&self) -> &mut T {
        // SAFETY: `new` borrowed the memory exclusively for 'a, and by the module's rule no other
        // invocation has a live reference to it while this one runs.
        unsafe { &mut *self.pointer.as_ptr() }
    }
}

/// One invocation's copy of a bind group, so that none can point the fields of another's elsewhere.
/// It must go straight to the entry point, and `group` must not be used until that returns or waits.
#[inline]
pub fn own_group<G>(group: &mut G) -> ManuallyDrop<G> {
    // SAFETY: the copy is never dropped, and stands in for a reborrow of each field. An entry point
    // has nowhere to keep one past its return.
    ManuallyDrop::new(unsafe { std::ptr::read(group) })
}

/// The addresses of the bytes of `place`.
pub(super) fn addresses<T: ?Sized>(place: &T) -> Range<usize> {
    let start = std::ptr::from_ref(place).addr();
    start..start + size_of_val(place)
}

/// The id of `T` with all its lifetimes made `'static`.
pub(super) fn type_id<T: ?Sized>() -> TypeId {
    trait Identify {
        fn id(&self) -> TypeId
        where
            Self: 'static;
    }
    impl<T: ?Sized> Identify for PhantomData<T> {
        fn id(&self) -> TypeId
        where
            Self: 'static,
        {
            TypeId::of::<T>()
        }
    }
    // SAFETY: only a lifetime changes, and the value has no data that could outlive anything.
    unsafe { std::mem::transmute::<&dyn Identify, &(dyn Identify + 'static)>(&PhantomData::<T>) }
        .id()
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
    target: Target,
    bytes: Vec<MaybeUninit<u8>>,
}

impl Saved {
    /// Copies `place`, which must be plain data in shared memory.
    pub(super) fn new<T: ?Sized>(place: &T) -> Self {
        let start = std::ptr::from_ref(place).cast::<MaybeUninit<u8>>();
        // SAFETY: the reference covers these bytes, and `MaybeUninit` admits padding.
        let bytes = unsafe { std::slice::from_raw_parts(start, size_of_val(place)) };
        Self {
            target: Target::of(place),
            bytes: bytes.to_vec(),
        }
    }

    /// Puts the bytes back if they lie in `memory`. That fails if their place has gone with the variant
    /// of an enum, which `walks` has to be given for if there is any. No invocation may be running.
    pub(super) fn restore(&self, memory: &Extent, walks: Walks<'_>) -> bool {
        let (range, own) = (memory.addresses(), &self.target.addresses);
        if own.start < range.start || range.end < own.end {
            return true;
        }
        if walks.is_some_and(|walks| !Walker::run(walks, &self.target).is_in_place()) {
            return false;
        }
        let target = memory.start.with_addr(own.start).cast();
        // SAFETY: the bytes lie in memory that is borrowed exclusively for the dispatch, they are a
        // value of the type that is there, and only a running invocation has references to it.
        unsafe { std::ptr::copy_nonoverlapping(self.bytes.as_ptr(), target, self.bytes.len()) };
        true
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
