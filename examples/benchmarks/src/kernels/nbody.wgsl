struct Body {
    position: vec3f,
    mass: f32,
}

@group(0) @binding(0) var<storage> bodies: array<Body>;
@group(0) @binding(1) var<storage, read_write> pulls: array<vec3f>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let count = arrayLength(&bodies);
    if id.x >= count {
        return;
    }
    let position = bodies[id.x].position;
    var pull = vec3f();
    for (var j = 0u; j < count; j++) {
        if j != id.x {
            let other = bodies[j];
            let offset = other.position - position;
            let nearness = inverseSqrt(dot(offset, offset) + 0.01);
            pull += offset * (other.mass * (nearness * nearness * nearness));
        }
    }
    pulls[id.x] = pull;
}
