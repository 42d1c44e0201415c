use ferroshade::prelude::shader;

#[shader]
pub mod flock {
    use ferroshade::prelude::*;

    /// Half the size of the world. What leaves it on one side comes back on the other.
    pub const WORLD: Vec2f = vec2(1.6, 0.9);
    pub const SIGHT: f32 = 0.15;
    pub const ELBOW_ROOM: f32 = 0.055;
    /// The length of a step, in seconds.
    pub const STEP: f32 = 1.0 / 60.0;

    /// An element of a storage buffer, and also an instance of a draw.
    #[derive(Clone, Copy)]
    pub struct Boid {
        pub position: Vec2f,
        pub velocity: Vec2f,
    }

    fn wrap(point: Vec2f) -> Vec2f {
        point - 2.0 * WORLD * (point / (2.0 * WORLD) + 0.5).floor()
    }

    /// Decides each boid's next velocity. Nothing moves yet, since the others are still looking.
    #[compute(workgroup_size(64))]
    pub fn steer(
        #[builtin(global_invocation_index)] i: usize,
        #[storage] boids: &[Boid],
        #[storage] velocities: &mut [Vec2f],
    ) {
        let Some(me) = boids.get(i) else { return };
        let (mut towards, mut heading, mut away) = (Vec2f::ZERO, Vec2f::ZERO, Vec2f::ZERO);
        // A boid sees itself, so this ends above 0.
        let mut seen = 0.0;
        for other in boids {
            let offset = wrap(other.position - me.position);
            let distance = offset.length();
            let weight = (1.0 - distance / SIGHT).max(0.0);
            seen += weight;
            towards += weight * offset;
            heading += weight * other.velocity;
            away -= offset.normalize_or_zero() * (1.0 - distance / ELBOW_ROOM).max(0.0);
        }
        let force = 9.0 * towards / seen + 3.0 * (heading / seen - me.velocity) + 0.9 * away;
        velocities[i] = (me.velocity + STEP * force).clamp_length(0.25, 0.5);
    }

    #[compute(workgroup_size(64))]
    pub fn advance(
        #[builtin(global_invocation_index)] i: usize,
        #[storage] boids: &mut [Boid],
        #[storage] velocities: &[Vec2f],
    ) {
        if let Some(boid) = boids.get_mut(i) {
            boid.velocity = velocities[i];
            boid.position = wrap(boid.position + STEP * boid.velocity);
        }
    }

    pub struct Varyings {
        #[builtin(position)]
        clip: Vec4f,
        colour: Vec3f,
    }

    /// A dart that points where the boid flies, in a colour for that direction.
    #[vertex]
    pub fn vs(
        #[builtin(vertex_index)] corner: usize,
        #[uniform] scale: &Vec2f,
        #[instance_buffer] boid: Boid,
    ) -> Varyings {
        const DART: [Vec2f; 3] = [vec2(0.032, 0.0), vec2(-0.016, 0.01), vec2(-0.016, -0.01)];
        let heading = boid.velocity.normalize();
        let point = (boid.position + heading.rotate(DART[corner])) * scale;
        let hue = 0.58 + 0.42 * (heading.to_angle() + vec3(0.0, 1.9, 3.8)).cos();
        let brightness = if corner == 0 { 1.6 } else { 0.6 };
        Varyings {
            clip: vec4(point.x, point.y, 0.0, 1.0),
            colour: hue * hue * brightness,
        }
    }

    #[fragment]
    pub fn fs(varyings: Varyings) -> Vec4f {
        varyings.colour.extend(1.0)
    }
}
