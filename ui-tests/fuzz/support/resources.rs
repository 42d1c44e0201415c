// Atomics, barriers and textures for rustc, as a part of the prelude. Each invocation is a thread.

use std::marker::PhantomData;
use std::sync::Barrier;
use std::sync::atomic::{AtomicU32, Ordering::SeqCst};

#[derive(Clone, Copy)]
pub struct Vec2u {
    pub x: u32,
    pub y: u32,
}

impl Vec2u {
    pub fn new(x: u32, y: u32) -> Self {
        Vec2u { x, y }
    }
}

pub struct Vec4u {
    pub x: u32,
    rest: Vec3u,
}

impl Vec4u {
    pub fn splat(x: u32) -> Self {
        let rest = Vec3u::splat(x);
        Vec4u { x, rest }
    }
    pub fn wzy(self) -> Vec3u {
        vec3(self.rest.z, self.rest.y, self.rest.x)
    }
}

#[derive(Default)]
pub struct Atomic<T>(AtomicU32, PhantomData<T>);

macro_rules! updates {
    ($($name:ident $method:ident)*) => {$(
        pub fn $name(atomic: &Atomic<u32>, value: u32) -> u32 {
            atomic.0.$method(value, SeqCst)
        }
    )*};
}

updates! {
    atomic_add fetch_add  atomic_sub fetch_sub  atomic_max fetch_max  atomic_min fetch_min
    atomic_and fetch_and  atomic_or fetch_or  atomic_xor fetch_xor  atomic_exchange swap
}

pub fn atomic_load(atomic: &Atomic<u32>) -> u32 {
    atomic.0.load(SeqCst)
}

pub fn atomic_store(atomic: &Atomic<u32>, value: u32) {
    atomic.0.store(value, SeqCst);
}

pub struct Exchange {
    pub old_value: u32,
}

pub fn atomic_compare_exchange_weak(atomic: &Atomic<u32>, expected: u32, value: u32) -> Exchange {
    let (Ok(old_value) | Err(old_value)) =
        atomic.0.compare_exchange(expected, value, SeqCst, SeqCst);
    Exchange { old_value }
}

pub fn workgroup_barrier() {
    static BARRIER: Barrier = Barrier::new(4);
    BARRIER.wait();
}

pub use {workgroup_barrier as storage_barrier, workgroup_barrier as texture_barrier};

pub fn workgroup_uniform_load(atomic: &Atomic<u32>) -> u32 {
    workgroup_barrier();
    let value = atomic_load(atomic);
    workgroup_barrier();
    value
}

/// Rows of four texels.
pub struct Texture2d<T: 'static>(pub &'static [T]);

impl Texture2d<u32> {
    pub fn dimensions(&self) -> Vec2u {
        Vec2u::new(4, self.0.len() as u32 / 16)
    }
    pub fn load(&self, place: Vec2u, _level: i32) -> Vec4u {
        let texel = &self.0[(place.y * 16 + place.x * 4) as usize..];
        let rest = vec3(texel[1], texel[2], texel[3]);
        Vec4u { x: texel[0], rest }
    }
}

pub struct R32Uint;
pub struct ReadWrite;

/// Rows of two texels.
pub struct TextureStorage2d<F, A>(pub Vec<[Atomic<u32>; 2]>, pub F, pub A);

impl<F, A> TextureStorage2d<F, A> {
    pub fn load(&self, place: Vec2u) -> Vec4u {
        Vec4u::splat(atomic_load(&self.0[place.y as usize][place.x as usize]))
    }
    pub fn store(&self, place: Vec2u, texel: Vec4u) {
        atomic_store(&self.0[place.y as usize][place.x as usize], texel.x);
    }
}
