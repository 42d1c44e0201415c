const LANES = 128u;
const RUN = 8u;

@group(0) @binding(0) var<storage> input: array<u32>;
@group(0) @binding(1) var<storage, read_write> sums: array<u32>;
var<workgroup> tile: array<u32, LANES>;

@compute @workgroup_size(LANES)
fn main(
    @builtin(global_invocation_id) id: vec3u,
    @builtin(local_invocation_index) lane: u32,
    @builtin(workgroup_id) group: vec3u,
) {
    let start = id.x * RUN;
    var sum = 0u;
    for (var k = 0u; k < RUN; k++) {
        sum += input[start + k];
    }
    tile[lane] = sum;
    workgroupBarrier();
    for (var stride = LANES / 2; stride > 0; stride >>= 1) {
        if lane < stride {
            tile[lane] += tile[lane + stride];
        }
        workgroupBarrier();
    }
    if lane == 0 {
        sums[group.x] = tile[0];
    }
}
