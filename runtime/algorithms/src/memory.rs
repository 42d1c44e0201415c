//! The temporary buffers of the algorithms, which the device keeps from one call to the next.

use ferroshade::__private::{release_temporaries, temporary};
use ferroshade::{Commands, Data, Error, Gpu, StorageBuffer, UniformBuffer, reflect};

use crate::lanes::RUN;

/// What a temporary buffer is for. Two that are in use together need different slots.
#[derive(Clone, Copy)]
pub enum Slot {
    Closure,
    Settings,
    /// For a parameter that an instance never reads, and one that it never writes.
    Unread,
    Unwritten,
    /// One element for each lane, and one for each workgroup.
    Lanes,
    Tiles,
    Digits,
    Keys,
    HighKeys,
    SortedKeys,
    Indices,
    SortedValues,
}

impl Slot {
    /// A buffer of `len` elements that may hold anything.
    pub fn storage<T: Data>(self, gpu: &Gpu, len: usize) -> Result<StorageBuffer<[T]>, Error> {
        temporary(gpu, self as u8, len)
    }

    /// A buffer that holds `value` for the commands after this one.
    pub fn uniform<T: Data>(
        self,
        commands: &mut Commands<'_>,
        value: &T,
    ) -> Result<UniformBuffer<T>, Error> {
        let buffer: UniformBuffer<T> = temporary(commands.gpu(), self as u8, 1)?;
        // A write would end the compute pass.
        if reflect::size_of::<T>() > 0 {
            commands.write(&buffer, value)?;
        }
        Ok(buffer)
    }
}

/// The runs of `items`, for a kernel that has the items too.
pub fn runs<T: Data>(
    gpu: &Gpu,
    items: &StorageBuffer<[T]>,
) -> Result<StorageBuffer<[[T; RUN]]>, Error> {
    match items.len() < RUN {
        true => Slot::Unread.storage(gpu, 1),
        false => items.__arrays(),
    }
}

/// The bytes from one element of a buffer to the next.
pub fn stride<T: Data>() -> usize {
    reflect::size_of::<[T; 1]>()
}

/// Frees the temporary memory that the algorithms keep on `gpu`, once the commands that use it have run.
///
/// It is as large as the largest call so far has needed, and is otherwise kept until the device is dropped.
pub fn release_memory(gpu: &Gpu) {
    release_temporaries(gpu);
}
