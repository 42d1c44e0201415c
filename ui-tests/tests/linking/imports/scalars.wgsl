enable f16;

fn quotient(a: i64, b: i64) -> i64 {
    return a / b + a % b;
}

fn truncated(x: f32) -> u64 {
    return u64(i64(x));
}

fn least(a: ptr<function, u64>, b: u64) -> u64 {
    return min(*a, b);
}

fn wide(a: u32, b: u32) -> u32 {
    var n = (u64(a) << 32) * 3 - u64(b);
    n = least(&n, n >> b) + select(1lu, n, a < b) + bitcast<u64>(abs(quotient(-i64(a), i64(b) - 1)));
    return u32(n) ^ u32(n >> 32);
}

fn halves(x: f16, n: i32) -> vec3u {
    var v = vec2(x, x % f16(n));
    v.y *= 0.5h;
    return vec3(u32(v.x), u32(x * 60000h), u32(f32(v.y)));
}
