//! One of everything that Ferroshade generates code for, in a crate with strict lints.
//!
//! It is built in two editions, and the workspace's run of clippy fails on any warning.

#![forbid(unsafe_code, unused_mut, unused_variables)]
#![warn(
    clippy::pedantic,
    missing_docs,
    missing_debug_implementations,
    rust_2018_idioms
)]
#![warn(
    trivial_casts,
    trivial_numeric_casts,
    unreachable_pub,
    unused_qualifications
)]

use ferroshade::prelude::*;

/// A generic entry point.
#[shader]
#[compute(workgroup_size(WIDTH))]
pub fn spread<T: Copy, const WIDTH: usize>(
    #[builtin(local_invocation_index)] i: usize,
    #[overridable(default = 0)] source: usize,
    #[workgroup] tile: &mut [T; WIDTH],
    #[storage] values: &mut [T],
) {
    tile[i] = values[i];
    workgroup_barrier();
    values[i] = tile[source];
}

ferroshade::instantiate! {
    /// A public instance.
    pub spread_words = spread::<u32, 8>;
    spread_points = spread::<Vec3f, 4>;
}

/// A linked constant.
#[shader]
pub const SIZE: u32 = 64;

/// A linked struct.
#[shader]
#[derive(Clone, Copy, Debug)]
pub struct Particle {
    /// Where it is.
    pub position: Vec3f,
    /// What it does.
    pub state: State,
}

/// A linked enum.
#[shader]
#[derive(Clone, Copy, Debug)]
pub enum State {
    /// At rest.
    Still,
    /// With this speed.
    Moving(f32),
}

/// A struct that ends in a slice.
#[shader]
#[derive(Debug)]
pub struct Swarm {
    /// How many have moved.
    pub moved: Atomic<u32>,
    /// All of them.
    pub particles: [Particle],
}

#[shader]
fn speed(state: State) -> f32 {
    let still = 0.0;
    match state {
        State::Still => still,
        State::Moving(speed) => speed,
    }
}

/// A linked entry point with a barrier.
#[shader]
#[compute(workgroup_size(SIZE))]
pub fn advance(
    #[builtin(local_invocation_index)] i: usize,
    #[uniform] time: &f32,
    #[immediate] gravity: &f32,
    #[overridable(default = 1.0)] scale: f32,
    #[workgroup] speeds: &mut [f32; 64],
    #[storage] swarm: &mut Swarm,
    #[storage] log: &mut [f32],
    #[storage] weights: &[f32],
) {
    speeds[i] = speed(swarm.particles[i].state) * weights[i];
    workgroup_barrier();
    swarm.particles[i].position.y += (speeds[63 - i] - gravity) * time * scale;
    log[i] = speeds[i];
    atomic_add(&swarm.moved, 1);
}

#[shader]
#[compute(workgroup_size(1))]
fn private_and_unused(#[storage] out: &mut u32) {
    *out = 1;
}

/// A shader module.
#[shader]
pub mod cube {
    use ferroshade::prelude::*;

    /// A bind group.
    #[bind_group]
    #[derive(Debug)]
    pub struct Scene<'a> {
        /// The camera.
        #[uniform]
        pub view_proj: &'a Mat4x4f,
        /// The colours.
        pub albedo: &'a Texture2d<f32>,
        /// How they are read.
        pub sampler: &'a Sampler,
    }

    /// A vertex.
    #[derive(Debug)]
    pub struct Vertex {
        /// Its place.
        pub position: Vec3f,
        /// Its place in the texture.
        pub uv: Vec2f,
    }

    /// What passes between the stages.
    #[derive(Debug)]
    pub struct Varyings {
        /// The place on the screen.
        #[builtin(position)]
        pub clip: Vec4f,
        /// The place in the texture.
        pub uv: Vec2f,
    }

    /// A library function.
    #[must_use]
    pub fn brighten(colour: Vec4f) -> Vec4f {
        colour * 2.0
    }

    /// A vertex shader.
    #[vertex]
    #[must_use]
    pub fn vs(#[group(0)] scene: &Scene<'_>, #[vertex_buffer] v: Vertex) -> Varyings {
        Varyings {
            clip: *scene.view_proj * v.position.extend(1.0),
            uv: v.uv,
        }
    }

    /// A fragment shader.
    #[fragment]
    #[must_use]
    pub fn fs(#[group(0)] scene: &Scene<'_>, v: Varyings) -> Vec4f {
        brighten(scene.albedo.sample(scene.sampler, v.uv))
    }
}
