// The product of two square matrices of `TILES` tiles to a side, with 16 sums in each lane's registers.

@group(0) @binding(0) var<storage> left: array<f32>;
@group(0) @binding(1) var<storage> right: array<vec4f>;
@group(0) @binding(2) var<storage, read_write> product: array<vec4f>;

const SIDE = TILES * 64;

var<workgroup> of_left: array<vec4f, 256>;
var<workgroup> of_right: array<vec4f, 256>;

@compute @workgroup_size(256)
fn multiply(@builtin(workgroup_id) tile: vec3u, @builtin(local_invocation_index) lane: u32) {
    let x = lane % 16;
    let y = lane / 16;
    let row = tile.x / TILES * 64 + 4 * y;
    let column = tile.x % TILES * 16 + x;
    var sums: array<vec4f, 4>;
    var term = 0u;
    loop {
        let at = row * SIDE + term + x;
        of_left[lane] = vec4(left[at], left[at + SIDE], left[at + 2 * SIDE], left[at + 3 * SIDE]);
        of_right[lane] = right[(term + y) * (SIDE / 4) + column];
        workgroupBarrier();
        { let a = of_left[y * 16 + K]; let b = of_right[K * 16 + x]; sums[0] += a.x * b; sums[1] += a.y * b; sums[2] += a.z * b; sums[3] += a.w * b; } // for K in 0..16
        workgroupBarrier();
        continuing { term += 16; break if term >= SIDE; }
    }
    product[(row + K) * (SIDE / 4) + column] = sums[K]; // for K in 0..4
}
