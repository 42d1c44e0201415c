@group(0) @binding(0) var<storage> seeds: array<u64>;
@group(0) @binding(1) var<storage, read_write> out: array<u32>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
    var state = seeds[id.x];
    var sum = 0u;
    for (var i = 0; i < 256; i++) {
        let mixed = u32(((state >> 18) ^ state) >> 27);
        let turn = u32(state >> 59);
        sum += (mixed >> turn) | (mixed << ((32 - turn) & 31));
        state = state * 6364136223846793005lu + 1442695040888963407lu;
    }
    out[id.x] = sum;
}
