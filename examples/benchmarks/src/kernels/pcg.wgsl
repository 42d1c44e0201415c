@group(0) @binding(0) var<storage> seeds: array<vec2u>;
@group(0) @binding(1) var<storage, read_write> out: array<u32>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let seed = seeds[id.x];
    var low = seed.x;
    var high = seed.y;
    var sum = 0u;
    for (var i = 0; i < 256; i++) {
        let mixed = ((low ^ ((low >> 18) | (high << 14))) >> 27) | ((high ^ (high >> 18)) << 5);
        let turn = high >> 27;
        sum += (mixed >> turn) | (mixed << ((32 - turn) & 31));

        // The two halves of the multiplier's low word are small enough for `middle` not to overflow.
        let a = low & 0xffff;
        let b = low >> 16;
        let middle = b * 0x7f2d + a * 0x4c95 + ((a * 0x7f2d) >> 16);
        high = high * 0x4c957f2d + low * 0x5851f42d + b * 0x4c95 + (middle >> 16) + 0x14057b7e;
        low = low * 0x4c957f2d + 0xf767814f;
        high += u32(low < 0xf767814f);
    }
    out[id.x] = sum;
}
