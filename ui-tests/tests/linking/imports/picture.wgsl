struct Corner {
    @builtin(vertex_index) number: u32,
    @location(3) at: vec2f,
}

struct Varyings {
    @builtin(position) clip: vec4f,
    @location(2) uv: vec2f,
    @location(0) @interpolate(flat) number: u32,
}

@group(1) @binding(4) var image: texture_2d<f32>;
@group(1) @binding(5) var nearest: sampler;

@vertex
fn place(corner: Corner) -> Varyings {
    return Varyings(vec4(corner.at, 0, 1), corner.at * 0.5 + 0.5, corner.number + 7);
}

fn colour(t: texture_2d<f32>, uv: vec2f) -> vec4f {
    return textureSample(t, nearest, uv);
}

@fragment
fn paint(in: Varyings) -> @location(0) vec4f {
    let texel = colour(image, in.uv);
    if texel.a < 0.5 {
        discard;
    }
    return vec4(texel.rg, f32(in.number) / 255, 1);
}
