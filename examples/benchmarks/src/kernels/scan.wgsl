@group(0) @binding(0) var<storage> input: array<u32>;
@group(0) @binding(1) var<storage, read_write> output: array<u32>;
var<workgroup> tile: array<u32, 128>;

@compute @workgroup_size(128)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(local_invocation_index) lane: u32) {
    let i = id.x;
    var sum = 0u;
    if i < arrayLength(&input) {
        sum = input[i];
    }
    for (var distance = 1u; distance < 128; distance <<= 1) {
        tile[lane] = sum;
        workgroupBarrier();
        if lane >= distance {
            sum += tile[lane - distance];
        }
        workgroupBarrier();
    }
    if i < arrayLength(&output) {
        output[i] = sum;
    }
}
