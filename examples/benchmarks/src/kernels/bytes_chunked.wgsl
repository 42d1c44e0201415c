@group(0) @binding(0) var<storage> words: array<vec4u>;
@group(0) @binding(1) var<storage, read_write> bins: array<atomic<u32>, 256>;

fn count(word: u32) {
    atomicAdd(&bins[word & 255], 1u);
    atomicAdd(&bins[(word >> 8) & 255], 1u);
    atomicAdd(&bins[(word >> 16) & 255], 1u);
    atomicAdd(&bins[word >> 24], 1u);
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
    if id.x < arrayLength(&words) {
        let chunk = words[id.x];
        count(chunk.x);
        count(chunk.y);
        count(chunk.z);
        count(chunk.w);
    }
}
