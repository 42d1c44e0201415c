// A radix sort of `u32`s by bytes. `TILES` counts the tiles of the sums of the counts.

const EACH = (LEN + 256 * 1920 - 1) / (256 * 1920);
const CHUNK = min(EACH, 16) * 1920;
const GROUPS = (LEN + CHUNK - 1) / CHUNK;

var<workgroup> histogram: array<atomic<u32>, 256>;

@compute @workgroup_size(128)
fn count(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
    let end = min(group.x * CHUNK + CHUNK, LEN) / 4;
    for (var i = group.x * CHUNK / 4 + lane; i < end; i += 128) {
        let digits = (input4[i] >> vec4(shift)) & vec4(255);
        atomicAdd(&histogram[digits[K]], 1u); // for K in 0..4
    }
    workgroupBarrier();
    counts[(lane + 128 * K) * GROUPS + group.x] = atomicLoad(&histogram[lane + 128 * K]); // for K in 0..2
}

@compute @workgroup_size(128)
fn sum_tiles(@builtin(global_invocation_id) id: vec3u) {
    var own = 0u;
    for (var i = id.x * 64; i < min(id.x * 64 + 64, 256 * GROUPS); i++) {
        let count = counts[i];
        counts[i] = own;
        own += count;
    }
    let sums = sum_lanes(id.x % 128, own);
    starts[id.x] = sums.x;
    if id.x % 128 == 0 { totals[id.x / 128] = sums.y; }
}

fn start_of(i: u32) -> u32 {
    return totals[i / 8192] + starts[i / 64] + counts[i];
}

var<workgroup> order: array<u32, 2048>;
var<workgroup> table: array<u32, 1056>;
var<workgroup> offsets: array<u32, 256>;
var<workgroup> firsts: array<u32, 129>;

// Sorts the entries of all lanes into `order` by the four bits from `at`.
fn split(lane: u32, entries: array<u32, 15>, at: u32) {
    var own = vec2u();
    var ranks: array<u32, 15>;
    { let d = (entries[K] >> at) & 15; ranks[K] = (select(own.x, own.y, d > 7) >> (d * 4)) & 15; own += vec2(u32(d < 8), u32(d > 7)) << vec2(d * 4); } // for K in 0..15
    let column = lane + lane / 32;
    table[K * 132 + column] = ((own.x >> (4 * K)) & 15) | (((own.y >> (4 * K)) & 15) << 16); // for K in 0..8
    workgroupBarrier();
    let first = 8 * lane + lane / 4;
    var before: array<u32, 9>;
    before[K + 1] = before[K] + table[first + K]; // for K in 0..8
    let sums = sum_lanes(lane, before[8]);
    table[first + K] = sums.x + (sums.y << 16) + before[K]; // for K in 0..8
    workgroupBarrier();
    { let d = (entries[K] >> at) & 15; order[((table[(d & 7) * 132 + column] >> (2 * (d & 8))) & 0xffff) + ranks[K]] = entries[K]; } // for K in 0..15
    workgroupBarrier();
}

fn load(base: u32, i: u32, has_values: bool) -> u32 {
    let key = input[base + i];
    let entry = select((key << (24 - shift)) | (key >> (8 + shift)), ((key >> shift) << 24) | i, has_values);
    return select(0xffffffffu, entry, base + i < LEN);
}

fn store(base: u32, i: u32, has_values: bool) {
    if base + i >= LEN { return; }
    let entry = order[i];
    let to = offsets[entry >> 24] + i;
    if has_values {
        output[to] = input[base + (entry & 0xffff)];
        more[to] = second[base + (entry & 0xffff)];
    } else {
        output[to] = (entry >> (24 - shift)) | (entry << (8 + shift));
    }
}

fn scatter(group: u32, lane: u32, has_values: bool) {
    let digits = vec2(2 * lane, 2 * lane + 1);
    var places = vec2(start_of(digits.x * GROUPS + group), start_of(digits.y * GROUPS + group));
    order[1920 + lane] = 0xffffffffu;
    if lane == 0 { firsts[128] = 1920; }
    var base = group * CHUNK;
    loop {
        var entries: array<u32, 15>;
        entries[K] = load(base, lane * 15 + K, has_values); // for K in 0..15
        split(lane, entries, 24u);
        entries[K] = order[lane * 15 + K]; // for K in 0..15
        split(lane, entries, 28u);
        var begins = vec2u();
        { const step = 1024u >> K; begins += step * vec2u((vec2(order[begins.x + step - 1], order[begins.y + step - 1]) >> vec2(24)) < digits); } // for K in 0..11
        offsets[digits[K]] = places[K] - begins[K]; // for K in 0..2
        firsts[lane] = begins.x;
        workgroupBarrier();
        places += vec2(begins.y, firsts[lane + 1]) - begins;
        store(base, K * 128 + lane, has_values); // for K in 0..15
        continuing { base += 1920; break if base >= min(group * CHUNK + CHUNK, LEN); }
    }
}

@compute @workgroup_size(128)
fn scatter_keys(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
    scatter(group.x, lane, false);
}

@compute @workgroup_size(128)
fn scatter_pairs(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
    scatter(group.x, lane, true);
}
