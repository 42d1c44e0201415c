// Each function of two `u32`s is a case. What Rust would take another way stands in each.

const PRIME = 0x9e3779b9;
const STEPS = 5;
const HALF = 0.5;
const CORNERS = array(vec2(0, 1), vec2(2, 3), vec2(-4, 5));
const MIXED: vec4u = vec4(1u, vec2(2u, 3u), 4u);
var<private> SQUARES = array<u32, 4>(0, 1, 4, 9);

alias Word = u32;

struct Pair {
    first: Word,
    rest: array<vec2u, 40>,
}

struct Debug {
    in: u32,
    box: vec3i,
}

fn wraps(a: u32, b: u32) -> u32 {
    var n = bitcast<i32>(a);
    n *= i32(b);
    n--;
    return (a * PRIME + b - 7) ^ u32(-n) ^ u32(abs(i32(a))) ^ (a << b) ^ u32(n >> b) ^ (1u << (b & 7));
}

fn divides(a: u32, b: u32) -> u32 {
    let x = i32(a);
    let y = i32(b);
    let zero = 0;
    var whole = a / b + 3 * (a % b);
    whole += u32(x / y) * 5 + u32(x % y) * 7 + u32(x / -1) + u32(x % -1) + u32(x / 3) + u32(x % 3);
    let v = vec2(x, y) / vec2(y, x) + x % vec2(y, 7);
    return whole + u32(v.x ^ v.y) + u32(x / (zero + y - y));
}

fn converts(a: u32, b: u32) -> u32 {
    let big = f32(a >> 8) * 1024.0 - f32(b >> 8) * 512.0;
    let v = vec2u(vec2(big, -big)) + bitcast<vec2u>(vec2i(vec2(big, HALF)));
    let flags = vec2<bool>(vec2(a, b & 1));
    let rest = f32(a % 64) % 4.0 - f32(b % 64) % -8.0;
    return u32(big) ^ (u32(i32(big)) * 3) ^ v.x ^ (v.y >> 1) ^ u32(f32(bool(a)) + f32(flags.y) + rest + 20);
}

// The compiler works these out, and has to come to what a GPU does.
fn folds(a: u32, b: u32) -> u32 {
    var none = 0u;
    var far = 33u;
    var least = -2147483647 - 1;
    var huge = 5e9;
    var known = (7 / none + 7 % none + (1u << far)) ^ u32(least / (i32(none) - 1));
    known += u32(huge) + u32(i32(huge)) + u32(-huge) + u32(huge % 2147483648.0);
    return known + a / none + b % none + (a >> far);
}

fn next(state: ptr<function, u32>) -> u32 {
    *state = *state * 5 + 1;
    return *state >> 3;
}

fn add_to(total: ptr<function, u32>, amount: u32) {
    *total += amount;
}

fn peek(state: ptr<function, u32>) -> u32 {
    return *state;
}

fn keeps_order(a: u32, b: u32) -> u32 {
    var state = a;
    var sum = state - next(&state) * 3 + state;
    state += next(&state);
    sum ^= peek(&state) - next(&state) + peek(&state);
    add_to(&state, state + next(&state));
    add_to(&state, state);
    var slots = array(a, b, 3u, 4u);
    slots[state % 4] = next(&state);
    slots[next(&state) % 4] += state;
    slots[state % 4] -= next(&state);
    let made = vec3(next(&state), state, next(&state));
    _ = next(&state);
    next(&state);
    return sum + slots[0] + 3 * slots[1] + 5 * slots[2] + 7 * slots[3] + dot(made, vec3(1u, 11, 13)) + state;
}

fn short_circuits(a: u32, b: u32) -> u32 {
    var state = a;
    let first = state + u32(b > 9 && next(&state) % 2 == 0) + state;
    if next(&state) % 2 == 0 || (state > b && next(&state) + state > 99) {
        state += 1;
    } else if !(a < b) || next(&state) == 0 {
        state += 2;
    }
    var rounds = 0u;
    while next(&state) % 4 != 0 && rounds < 9 {
        rounds++;
    }
    return first ^ (state + rounds);
}

fn points(a: u32, b: u32) -> u32 {
    var pair: Pair;
    var at = a % 40;
    let slot = &pair.rest[at];
    at = b % 40;
    (*slot).x = a;
    slot.y += b;
    let copy = pair;
    pair.rest[at][at % 2] += 7;
    var v = vec3(a, b, 1);
    v[v.z] += v[v.z + 1];
    v += v.zxy;
    var m = mat2x2(1.0, 2.0, 3.0, 4.0);
    m[a % 2] += m[b % 2];
    m *= m;
    return slot.x + slot.y * 3 + copy.rest[at].x + pair.first + v.x + v.y * 5 + u32(m[1][b % 2]);
}

fn continues(a: u32, b: u32) -> u32 {
    var sum = 0u;
    var i = a % 5;
    loop {
        var fresh: u32;
        let step = 1 + i % 2;
        fresh += i;
        if i == b % 7 {
            continue;
        }
        switch i % 4 {
            case 0, 2: {
                if sum > 20 {
                    break;
                }
                sum += 100;
            }
            case 3, default: {
                continue;
            }
            case 1: {
                for (var k = 0u; k < 4; k += 2) {
                    if k == b {
                        continue;
                    }
                    sum += k;
                }
            }
        }
        if sum > 110 + b % 9 {
            break;
        }
        sum += fresh;
        continuing {
            i += step;
            sum += fresh * 2;
            break if i > 12;
        }
    }
    return sum * 32 + i;
}

fn counts(a: u32, b: u32) -> u32 {
    var sum = 0u;
    var end = a % 9;
    for (var i = 0u; i < end; i++) {
        end -= u32(i == b % 3);
        sum += i;
    }
    for (var i = b % 3; i < STEPS; i++) {
        i += u32(i == a % 4);
        sum = sum * 3 + i;
    }
    var after = 0u;
    for (; after < a % 6; after++) {}
    for (var i = -1; i <= 1; i++) {
        for (var k = 0; k < STEPS; k++) {
            switch k {
                case 1: { continue; }
                default: { if i == k { break; } sum += 1; }
            }
            sum = sum * 3 + u32(i + k);
        }
    }
    return sum * 8 + after;
}

fn sign(x: u32) -> u32 {
    return x & 1;
}

fn inverse_sqrt(x: f32) -> f32 {
    return x;
}

fn shadows(a: u32, b: u32) -> u32 {
    let größe = a;
    let None = b;
    let vec2 = größe + 1;
    var STEPS = vec2u(vec2, None);
    {
        let a = a + STEPS.y;
        var b = a;
        { let b = 3u; STEPS.x += b; }
        STEPS.y = b;
    }
    let length = u32(round(inverseSqrt(inverse_sqrt(0.25))));
    let it = Debug(a + b, vec3(1, -2, 3));
    if Debug(a, vec3i()).in < b {
        return it.in + sign(b);
    }
    return STEPS.x ^ (STEPS.y * length) ^ u32(it.box.y);
}

fn looks_up(a: u32, b: u32) -> u32 {
    let corner = CORNERS[a % 3];
    let split = modf(f32(b % 16) * HALF);
    let mask = select(vec4(0u), MIXED, vec4(a, b, a, b) > vec4(9u));
    return u32(corner.x * corner.y) + SQUARES[b % 4] + u32(split.whole) + dot(mask, MIXED.wzyx)
        + extractBits(a, 4, 8) + firstLeadingBit(b) + u32(frexp(f32(a % 99 + 1)).exp);
}
