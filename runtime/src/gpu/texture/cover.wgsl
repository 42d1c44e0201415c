// One triangle over the whole target. The runtime adds `source` and a fragment shader.

@group(0) @binding(1) var nearest: sampler;

struct Corner {
    @builtin(position) position: vec4f,
    @location(0) @interpolate(flat, either) instance: u32,
}

@vertex
fn cover(@builtin(vertex_index) index: u32, @builtin(instance_index) instance: u32) -> Corner {
    let xy = vec2f(f32(index & 1u), f32(index >> 1u)) * 4.0 - 1.0;
    return Corner(vec4f(xy, 0.0, 1.0), instance);
}
