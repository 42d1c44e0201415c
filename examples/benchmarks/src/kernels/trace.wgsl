const SIDE = 64u;
const SAMPLES = 4u;
const BOUNCES = 4u;
const TAU = 6.2831855f;
const FAR = 3.4028234e38f;
const MATTE = 0u;
const MIRROR = 1u;

struct Sphere {
    centre: vec3f,
    radius: f32,
    colour: vec3f,
    material: u32,
}

@group(0) @binding(0) var<storage> spheres: array<Sphere>;
@group(0) @binding(1) var<storage, read_write> image: array<vec4f>;
var<private> seed: u32;

fn random_unit() -> f32 {
    seed = seed * 747796405u + 2891336453u;
    return f32((seed ^ (seed >> 15)) >> 8) / 16777216.0;
}

fn random_direction() -> vec3f {
    let z = random_unit() * 2.0 - 1.0;
    let angle = random_unit() * TAU;
    let radius = sqrt(1.0 - z * z);
    return vec3(radius * cos(angle), radius * sin(angle), z);
}

fn radiance(start: vec3f, heading: vec3f) -> vec3f {
    var origin = start;
    var direction = heading;
    var tint = vec3f(1.0);
    let count = arrayLength(&spheres);
    for (var bounce = 0u; bounce < BOUNCES; bounce++) {
        var nearest = FAR;
        var found = 0u;
        for (var i = 0u; i < count; i++) {
            let offset = origin - spheres[i].centre;
            let radius = spheres[i].radius;
            let b = dot(offset, direction);
            let discriminant = b * b - dot(offset, offset) + radius * radius;
            if discriminant >= 0.0 {
                let t = -b - sqrt(discriminant);
                if t > 0.001 && t < nearest {
                    nearest = t;
                    found = i;
                }
            }
        }
        if nearest == FAR {
            return tint * (0.5 + 0.5 * direction.y);
        }
        let sphere = spheres[found];
        origin += direction * nearest;
        let normal = (origin - sphere.centre) / sphere.radius;
        tint *= sphere.colour;
        if sphere.material == MATTE {
            direction = normalize(normal + random_direction());
        } else if sphere.material == MIRROR {
            direction = reflect(direction, normal);
        } else {
            return tint;
        }
    }
    return vec3f();
}

@compute @workgroup_size(8, 8)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let pixel = id.y * SIDE + id.x;
    seed = pixel * 2654435761u;
    var sum = vec3f();
    for (var s = 0u; s < SAMPLES; s++) {
        let x = (f32(id.x) + random_unit()) / f32(SIDE) - 0.5;
        let y = 0.5 - (f32(id.y) + random_unit()) / f32(SIDE);
        sum += radiance(vec3(0.0, 1.0, 5.0), normalize(vec3(x, y, -1.0)));
    }
    image[pixel] = vec4(sum / f32(SAMPLES), 1.0);
}
