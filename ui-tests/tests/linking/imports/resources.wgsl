struct Settings {
    @size(8) gain: u32,
    @align(32) offset: u32,
}

struct Totals {
    count: atomic<u32>,
    sums: array<u32>,
}

@group(0) @binding(2) var<storage, read_write> totals: Totals;
@group(0) @binding(0) var<uniform> settings: Settings;
@group(0) @binding(1) var<storage> samples: array<u32>;
var<workgroup> tile: array<u32, 4>;
var<private> calls: u32 = 100;

override lanes = 4;
override bias: u32 = 1;
override doubled = 2 * bias;

fn sample(i: u32) -> u32 {
    calls++;
    return select(0, samples[i] * settings.gain + settings.offset, i < arrayLength(&samples)) + doubled;
}

fn share(lane: u32, value: u32) -> u32 {
    tile[lane] = value;
    workgroupBarrier();
    return tile[0] + tile[1] + tile[2] + tile[3];
}

@compute @workgroup_size(lanes)
fn sum(@builtin(local_invocation_index) lane: u32, @builtin(workgroup_id) group: vec3u) {
    let total = share(lane, sample(group.x * u32(lanes) + lane));
    atomicAdd(&totals.count, calls);
    if lane == 0 {
        totals.sums[group.x] = total;
    }
}

fn pick(i: i32) -> i32 {
    var values = array(10, 20, 30);
    values[i] += 1;
    return values[i] + vec2(100, 200)[i];
}

// naga takes no function that ends in a loop.
fn first_odd(start: u32) -> u32 {
    var n = start;
    loop {
        if n % 2 == 1 {
            return n;
        }
        n++;
    }
}
