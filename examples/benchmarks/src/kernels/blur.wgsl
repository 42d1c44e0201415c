const WEIGHTS = array(0.0625f, 0.25f, 0.375f, 0.25f, 0.0625f);

@group(0) @binding(0) var<uniform> image_size: vec2i;
@group(0) @binding(1) var<storage> pixels: array<vec4f>;
@group(0) @binding(2) var<storage, read_write> blurred: array<vec4f>;

@compute @workgroup_size(8, 8)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let size = image_size;
    let centre = vec2i(id.xy);
    if any(centre >= size) {
        return;
    }
    var sum = vec4f();
    for (var dy = -2; dy <= 2; dy++) {
        for (var dx = -2; dx <= 2; dx++) {
            let at = clamp(centre + vec2(dx, dy), vec2i(), size - 1);
            sum += pixels[at.y * size.x + at.x] * (WEIGHTS[dy + 2] * WEIGHTS[dx + 2]);
        }
    }
    blurred[centre.y * size.x + centre.x] = sum;
}
