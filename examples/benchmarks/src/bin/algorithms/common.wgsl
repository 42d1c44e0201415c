// What every program has. The host puts `LEN` in front, which is a multiple of every tile but the sort's.
// A line that ends in `// for K in 0..N` stands for N lines.

@group(0) @binding(0) var<storage> input: array<u32>;
@group(0) @binding(0) var<storage> input4: array<vec4u>;
@group(0) @binding(1) var<storage> second: array<u32>;
@group(0) @binding(1) var<storage> second4: array<vec4u>;
@group(0) @binding(2) var<storage, read_write> output: array<u32>;
@group(0) @binding(2) var<storage, read_write> output4: array<vec4u>;
@group(0) @binding(3) var<storage, read_write> more: array<u32>;
@group(0) @binding(4) var<storage, read_write> starts: array<u32>;
@group(0) @binding(5) var<storage, read_write> totals: array<u32>;
@group(0) @binding(6) var<storage, read_write> counts: array<u32>;
@group(0) @binding(7) var<uniform> shift: u32;

var<workgroup> slots: array<u32, 137>;

// Turns the first `TILES + 1` totals into their exclusive sums.
@compute @workgroup_size(128)
fn sum_totals(@builtin(local_invocation_index) lane: u32) {
    let each = TILES / 128 + 1;
    let end = min(lane * each + each, TILES + 1);
    var own = 0u;
    for (var i = lane * each; i < end; i++) { own += totals[i]; }
    var before = sum_lanes(lane, own).x;
    for (var i = lane * each; i < end; i++) {
        let total = totals[i];
        totals[i] = before;
        before += total;
    }
}

fn across(v: vec4u) -> u32 {
    return v.x + v.y + v.z + v.w;
}
