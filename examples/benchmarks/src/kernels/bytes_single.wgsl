@group(0) @binding(0) var<storage> words: array<u32>;
@group(0) @binding(1) var<storage, read_write> bins: array<atomic<u32>, 256>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
    if id.x / 4 < arrayLength(&words) {
        atomicAdd(&bins[(words[id.x / 4] >> (id.x % 4 * 8)) & 255], 1u);
    }
}
