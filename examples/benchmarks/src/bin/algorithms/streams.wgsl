// The programs that read each element once or twice.

@compute @workgroup_size(128)
fn copy(@builtin(global_invocation_id) id: vec3u) {
    output4[2 * id.x + K] = input4[2 * id.x + K]; // for K in 0..2
}

@compute @workgroup_size(128)
fn map(@builtin(global_invocation_id) id: vec3u) {
    output4[2 * id.x + K] = input4[2 * id.x + K] * 3 + 1; // for K in 0..2
}

@compute @workgroup_size(128)
fn zip(@builtin(global_invocation_id) id: vec3u) {
    output4[2 * id.x + K] = input4[2 * id.x + K] * 3 + second4[2 * id.x + K]; // for K in 0..2
}

@compute @workgroup_size(128)
fn fill(@builtin(global_invocation_id) id: vec3u) {
    output4[2 * id.x + K] = vec4(7); // for K in 0..2
}

@compute @workgroup_size(128)
fn sum(@builtin(workgroup_id) tile: vec3u, @builtin(local_invocation_index) lane: u32) {
    var own = vec4u();
    var i = tile.x * 4096 + lane;
    loop {
        own += input4[i + 128 * K]; // for K in 0..4
        continuing { i += 512; break if i >= tile.x * 4096 + 4096; }
    }
    let total = sum_lanes(lane, across(own)).y;
    if lane == 0 { totals[tile.x] = total; }
}

@compute @workgroup_size(128)
fn finish_sum(@builtin(local_invocation_index) lane: u32) {
    var own = 0u;
    for (var i = lane; i < TILES; i += 128) { own += totals[i]; }
    let total = sum_lanes(lane, own).y;
    if lane == 0 { output[0] = total; }
}

var<workgroup> pairs: array<vec2u, 137>;

fn lesser(a: vec2u, b: vec2u) -> vec2u {
    return select(a, b, (b.x < a.x) | ((b.x == a.x) & (b.y < a.y)));
}

fn least_of_lanes(lane: u32, own: vec2u) -> vec2u {
    pairs[lane] = own;
    workgroupBarrier();
    var least = own;
    if lane < 8 {
        for (var i = lane + 8; i < 128; i += 8) { least = lesser(least, pairs[i]); }
        pairs[lane] = least;
    }
    workgroupBarrier();
    if lane == 0 {
        for (var i = 1u; i < 8; i++) { least = lesser(least, pairs[i]); }
    }
    return least;
}

@compute @workgroup_size(128)
fn arg_min(@builtin(workgroup_id) tile: vec3u, @builtin(local_invocation_index) lane: u32) {
    var own = vec2(0xffffffffu);
    var i = tile.x * 4096 + lane;
    loop {
        let v = array(input4[i], input4[i + 128]);
        own = lesser(own, vec2(v[K / 4][K % 4], 4 * i + K / 4 * 512 + K % 4)); // for K in 0..8
        continuing { i += 256; break if i >= tile.x * 4096 + 4096; }
    }
    let least = least_of_lanes(lane, own);
    if lane == 0 { totals[tile.x] = least.x; starts[tile.x] = least.y; }
}

@compute @workgroup_size(128)
fn finish_arg_min(@builtin(local_invocation_index) lane: u32) {
    var own = vec2(0xffffffffu);
    for (var i = lane; i < TILES; i += 128) { own = lesser(own, vec2(totals[i], starts[i])); }
    let least = least_of_lanes(lane, own);
    if lane == 0 { output[0] = least.y; }
}

@compute @workgroup_size(128)
fn scan_tiles(@builtin(global_invocation_id) id: vec3u) {
    var own = vec4u();
    own += input4[16 * id.x + K]; // for K in 0..16
    let sums = sum_lanes(id.x % 128, across(own));
    starts[id.x] = sums.x;
    if id.x % 128 == 0 { totals[id.x / 128] = sums.y; }
}

fn scan_four(i: u32, sum: u32) -> u32 {
    let v = input4[i];
    output4[i] = sum + vec4(0, v.x, v.x + v.y, v.x + v.y + v.z);
    return sum + across(v);
}

@compute @workgroup_size(128)
fn scan(@builtin(global_invocation_id) id: vec3u) {
    var sum = totals[id.x / 128] + starts[id.x];
    sum = scan_four(16 * id.x + K, sum); // for K in 0..16
}

// A value of a segmented sum is whether there was a head, and the sum since then.
fn joined(a: vec2u, b: vec2u) -> vec2u {
    return vec2(a.x | b.x, select(a.y, 0, b.x != 0) + b.y);
}

fn join_slots(start: u32, len: u32) -> vec2u {
    var total = vec2u();
    for (var i = start; i < start + len; i++) {
        let value = pairs[i];
        pairs[i] = total;
        total = joined(total, value);
    }
    return total;
}

fn join_lanes(lane: u32, own: vec2u) -> vec2u {
    pairs[lane] = own;
    workgroupBarrier();
    if lane < 8 { pairs[128 + lane] = join_slots(lane * 16, 16u); }
    workgroupBarrier();
    if lane == 0 { pairs[136] = join_slots(128u, 8u); }
    workgroupBarrier();
    return joined(pairs[128 + lane / 16], pairs[lane]);
}

@compute @workgroup_size(128)
fn segment_tiles(@builtin(global_invocation_id) id: vec3u) {
    var own = vec2u();
    var i = 16 * id.x;
    loop {
        let v = input4[i];
        let heads = second4[i];
        own = joined(own, vec2(heads[K], v[K])); // for K in 0..4
        continuing { i++; break if i >= 16 * id.x + 16; }
    }
    let before = join_lanes(id.x % 128, own);
    starts[2 * id.x + K] = before[K]; // for K in 0..2
    if id.x % 128 == 0 {
        totals[id.x / 64 + K] = pairs[136][K]; // for K in 0..2
    }
}

@compute @workgroup_size(128)
fn segment_totals(@builtin(local_invocation_index) lane: u32) {
    let each = (TILES + 127) / 128;
    let end = min(lane * each + each, TILES);
    var own = vec2u();
    for (var i = lane * each; i < end; i++) { own = joined(own, vec2(totals[2 * i], totals[2 * i + 1])); }
    var before = join_lanes(lane, own);
    for (var i = lane * each; i < end; i++) {
        let total = vec2(totals[2 * i], totals[2 * i + 1]);
        totals[2 * i + 1] = before.y;
        before = joined(before, total);
    }
}

@compute @workgroup_size(128)
fn segments(@builtin(global_invocation_id) id: vec3u) {
    var sum = select(totals[id.x / 128 * 2 + 1], 0, starts[2 * id.x] != 0) + starts[2 * id.x + 1];
    var i = 16 * id.x;
    loop {
        var v = input4[i];
        let heads = second4[i];
        sum = select(sum, 0, heads[K] != 0) + v[K]; v[K] = sum; // for K in 0..4
        output4[i] = v;
        continuing { i++; break if i >= 16 * id.x + 16; }
    }
}

// The predicate is exact, so it can be asked twice.
@compute @workgroup_size(128)
fn count_kept(@builtin(global_invocation_id) id: vec3u) {
    var own = vec4u();
    own += vec4u(input4[16 * id.x + K] < vec4(0x80000000u)); // for K in 0..16
    let sums = sum_lanes(id.x % 128, across(own));
    starts[id.x] = sums.x;
    if id.x % 128 == 0 { totals[id.x / 128] = sums.y; }
}

@compute @workgroup_size(128)
fn keep(@builtin(global_invocation_id) id: vec3u) {
    var to = totals[id.x / 128] + starts[id.x];
    var i = 16 * id.x;
    loop {
        let v = input4[i];
        if v[K] < 0x80000000u { output[to] = v[K]; to++; } // for K in 0..4
        continuing { i++; break if i >= 16 * id.x + 16; }
    }
}

@group(0) @binding(2) var<storage, read_write> bins: array<atomic<u32>>;
var<workgroup> near: array<atomic<u32>, 256>;

@compute @workgroup_size(128)
fn histogram(@builtin(workgroup_id) tile: vec3u, @builtin(local_invocation_index) lane: u32) {
    var i = tile.x * 8192 + lane;
    loop {
        let v = array(input4[i], input4[i + 128]);
        atomicAdd(&near[v[K / 4][K % 4] & 255], 1u); // for K in 0..8
        continuing { i += 256; break if i >= tile.x * 8192 + 8192; }
    }
    workgroupBarrier();
    atomicAdd(&bins[lane + 128 * K], atomicLoad(&near[lane + 128 * K])); // for K in 0..2
}

@compute @workgroup_size(256)
fn clear_bins(@builtin(local_invocation_index) lane: u32) {
    output[lane] = 0;
}
