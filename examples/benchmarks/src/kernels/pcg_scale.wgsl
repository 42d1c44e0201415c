@group(0) @binding(0) var<storage> seeds: array<vec2u>;
@group(0) @binding(1) var<storage, read_write> out: array<u32>;

fn multiply_high(a: u32, b: u32) -> u32 {
    let first = (a >> 16) * (b & 0xffff) + (((a & 0xffff) * (b & 0xffff)) >> 16);
    let second = (a & 0xffff) * (b >> 16) + (first & 0xffff);
    return (a >> 16) * (b >> 16) + (first >> 16) + (second >> 16);
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let seed = seeds[id.x];
    var word = seed.x;
    for (var i = 0; i < 256; i++) {
        word = (word << 7) ^ multiply_high(word, ~seed.y);
    }
    out[id.x] = word;
}
