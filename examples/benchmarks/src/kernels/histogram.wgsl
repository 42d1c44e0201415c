const BINS = 4096u;

@group(0) @binding(0) var<storage> values: array<f32>;
@group(0) @binding(1) var<storage, read_write> bins: array<atomic<u32>, BINS>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
    if id.x < arrayLength(&values) {
        let bin = u32(values[id.x] * f32(BINS));
        atomicAdd(&bins[min(bin, BINS - 1)], 1u);
    }
}
