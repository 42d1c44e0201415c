// Draws one mip level from the one above it. Each texel is the mean of the area that it covers, so
// odd sizes lose no row or column. The runtime adds `source`, `size`, `load` and an entry point,
// and draws each slice of a volume as that instance.

fn mean(corner: Corner) -> vec4f {
    let large = size();
    let small = max(large / 2u, vec3u(1u));
    // In units of 1 / (large * small) of the texture, every edge of a texel is a whole number.
    let start = vec3u(vec2u(corner.position.xy), corner.instance) * large;
    let end = start + large;
    let first = start / small;
    let last = (end - 1u) / small;
    var sum = vec4f();
    for (var z = first.z; z <= last.z; z++) {
        for (var y = first.y; y <= last.y; y++) {
            for (var x = first.x; x <= last.x; x++) {
                let at = vec3u(x, y, z);
                let share = vec3f(min(end, (at + 1u) * small) - max(start, at * small)) / vec3f(large);
                sum += load(at) * (share.x * share.y * share.z);
            }
        }
    }
    return sum;
}
