@group(0) @binding(0) var<storage> values: array<u32>;
@group(0) @binding(1) var<storage, read_write> distances: array<u32>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let key = id.x;
    let count = arrayLength(&values);
    var found = false;
    var least = 0u;
    for (var i = 0u; i < count; i++) {
        let value = values[i];
        if ((value ^ key) & 255) == 0 {
            let distance = max(value, key) - min(value, key);
            least = select(distance, min(least, distance), found);
            found = true;
        }
    }
    distances[key] = select(0, least + 1, found);
}
