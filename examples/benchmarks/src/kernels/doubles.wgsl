// `doubles.rs` puts `Float` and `next` before this.

@group(0) @binding(0) var<storage> input: array<f32>;
@group(0) @binding(1) var<storage, read_write> out: array<f32>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let c = Float(input[id.x]);
    var x = c;
    for (var i = 0; i < 1024; i++) {
        x = next(x, c);
    }
    out[id.x] = f32(x);
}
