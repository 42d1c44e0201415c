//! Elements that are larger than the stack of the thread that moves them.

use ferroshade::prelude::*;
use ferroshade::{Error, StorageBuffer, reflect};

use crate::support::gpu;

#[shader]
mod types {
    use ferroshade::prelude::*;

    /// 1 MiB, with the same bytes on both sides.
    pub struct Plain {
        pub filled: u32,
        pub cells: [[u32; 512]; 512],
    }

    /// 1 MiB that has to be converted.
    pub struct Padded {
        pub pair: (bool, [Vec3f; 65536]),
    }

    #[allow(clippy::large_enum_variant, reason = "that is what is tested")]
    pub enum Either {
        Nothing,
        Words([u32; 262144]),
    }

    #[allow(dead_code, reason = "the host has only its twin")]
    pub struct Headed {
        pub head: [u32; 16384],
        pub tail: [Plain],
    }
}

use types::*;

/// Runs `test` on a stack that cannot hold one element.
fn on_a_small_stack(test: fn() -> Result<(), Error>) -> Result<(), Error> {
    gpu();
    let thread = std::thread::Builder::new()
        .stack_size(768 << 10)
        .spawn(test);
    thread.unwrap().join().unwrap()
}

/// Two elements whose word `k` is `word(k)`.
fn from_words<T: ferroshade::Data>(word: fn(u32) -> u32) -> Result<Vec<T>, Error> {
    let words: Vec<u32> = (0..reflect::size_of::<T>() as u32 / 2).map(word).collect();
    let buffer = gpu().storage(&words)?.into_raw();
    let read = StorageBuffer::<[T]>::from_raw(gpu(), buffer, 2)?.read()?;
    pollster::block_on(gpu().storage::<[T], _>(&read)?.read_range_async(..))
}

#[test]
fn arrays_structs_and_tuples() -> Result<(), Error> {
    on_a_small_stack(|| {
        let plain = from_words::<Plain>(|k| k)?;
        assert_eq!(
            (plain[1].filled, plain[1].cells[511][511]),
            (262_145, 524_289)
        );
        let padded = from_words::<Padded>(|k| (k as f32).to_bits())?;
        assert_eq!((padded[0].pair.0, padded[1].pair.0), (false, true));
        assert_eq!(
            padded[0].pair.1[65535],
            vec3(262_144.0, 262_145.0, 262_146.0)
        );
        Ok(())
    })
}

#[test]
fn enums() -> Result<(), Error> {
    on_a_small_stack(|| {
        let word = |k| if k == 262_145 { 1 } else { k };
        let either = from_words::<Either>(word)?;
        assert!(matches!(&either[..], [Either::Nothing, Either::Words(w)] if w[9] == 262_155));
        let options = from_words::<Option<[u32; 262144]>>(word)?;
        assert!(matches!(&options[..], [None, Some(w)] if w[9] == 262_155));
        Ok(())
    })
}

#[test]
fn a_large_value_with_a_slice_at_its_end() -> Result<(), Error> {
    on_a_small_stack(|| {
        let words = Vec::from_iter(0..16384 + 262_145u32);
        let buffer = gpu().storage(&words)?.into_raw();
        let read = StorageBuffer::<Headed>::from_raw(gpu(), buffer, 1)?.read()?;
        assert_eq!((read.head[16383], read.tail[0].cells[0][0]), (16383, 16385));
        Ok(())
    })
}
