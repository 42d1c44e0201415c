//! The programs whose builds are timed. `edit` is the one literal that changes between builds.

/// How many lines [`function`] writes.
const LINES_PER_FUNCTION: u32 = 12;

const OUR_ENTRY: &str = "\
#[compute(workgroup_size(64))]
pub fn main(#[builtin(global_invocation_id)] id: Vec3u, #[storage] out: &mut [u32]) {
    out[id.x as usize] = step_0(id.x, 7);
}
";

const PEER_ENTRY: &str = "\
storage!(group(0), binding(0), read_write, OUT: RuntimeArray<u32>);

#[compute]
#[workgroup_size(64)]
pub fn main(#[builtin(global_invocation_id)] id: Vec3u) {
    get_mut!(OUT)[id.x as usize] = step_0(id.x, 7);
}
";

/// Function `number` of `count`, in the Rust that both tools take. The calls form a binary tree, so
/// the entry point reaches every function.
fn function(number: u32, count: u32, edit: u32) -> String {
    let key = if number == count / 2 { edit } else { number };
    let [left, right] = [1, 2].map(|side| match 2 * number + side {
        child if child < count => format!("step_{child}(x, b + {side})"),
        _ => format!("(b + {side})"),
    });
    format!(
        "\
pub fn step_{number}(a: u32, b: u32) -> u32 {{
    let mut x = (a ^ {key}) & 65535;
    let y = (x % 97) as f32 * 0.5 + 1.0;
    for i in 0u32..3u32 {{
        x = (x * 31 + i) % 65521;
    }}
    if y > 20.0 && b != 9 {{
        x += y as u32;
    }}
    x + ({left} ^ {right})
}}

"
    )
}

fn functions(lines: u32, edit: u32) -> String {
    let count = lines / LINES_PER_FUNCTION;
    (0..count).map(|n| function(n, count, edit)).collect()
}

/// One `#[shader]` module of about `lines` lines.
pub fn our_module(lines: u32, edit: u32) -> String {
    let functions = functions(lines, edit);
    format!(
        "#[ferroshade::shader]\npub mod shader {{\nuse ferroshade::prelude::*;\n\n{functions}{OUR_ENTRY}}}\n"
    )
}

/// The same for wgsl-rs.
pub fn peer_module(lines: u32, edit: u32) -> String {
    let functions = functions(lines, edit);
    format!(
        "#[wgsl_rs::wgsl]\npub mod shader {{\nuse wgsl_rs::std::*;\n\n{functions}{PEER_ENTRY}}}\n"
    )
}

/// The same functions with no macro.
pub fn plain_module(lines: u32, edit: u32) -> String {
    format!("pub mod shader {{\n{}}}\n", functions(lines, edit))
}

/// `count` functions that are each a `#[shader]` item, so that the macro has to link them.
pub fn linked_items(count: u32, edit: u32) -> String {
    let items: String = (0..count)
        .map(|n| format!("#[shader]\n{}", function(n, count, edit)))
        .collect();
    format!("pub mod shader {{\nuse ferroshade::prelude::*;\n\n{items}#[shader]\n{OUR_ENTRY}}}\n")
}

/// The attributes of an entry point, of its index and of its buffer, or else nothing for each.
fn marks(is_marked: bool) -> [&'static str; 3] {
    [
        "#[shader]\n#[compute(workgroup_size(64))]",
        "#[builtin(global_invocation_index)]",
        "#[storage]",
    ]
    .map(|mark| if is_marked { mark } else { "" })
}

/// A 50-line shader on glam, with or without our attributes.
pub fn on_glam(is_marked: bool, edit: u32) -> String {
    let [entry, builtin, storage] = marks(is_marked);
    let scene = include_str!("on_glam.txt");
    format!(
        "\
pub mod shader {{
pub use ferroshade::shader;
{scene}
{entry}
pub fn main({builtin} i: usize, {storage} out: &mut [u32]) {{
    out[i] = (shade(UVec2::new(i as u32 % 8, i as u32 / 8)) * 8.0) as u32 + {edit};
}}
}}
"
    )
}

/// A 20-line shader that uses iterators and vectors, with or without our attributes.
pub fn small_shader(is_marked: bool, edit: u32) -> String {
    let [entry, builtin, storage] = marks(is_marked);
    format!(
        "\
pub mod shader {{
use ferroshade::prelude::*;

{entry}
pub fn main({builtin} i: usize, {storage} out: &mut [u32]) {{
    let lights = [vec3(1.0, 4.0, 2.0), vec3(-3.0, 1.0, 0.5), vec3(0.0, -2.0, 8.0)];
    let point: Vec3f = vec3((i % 8) as f32, 0.0, (i / 8) as f32);
    let normal = vec3(0.0, 1.0, 0.0);
    let lit: f32 = lights
        .iter()
        .map(|&light| light - point)
        .filter(|to_light| to_light.dot(normal) > 0.0)
        .map(|to_light| to_light.dot(normal) * to_light.length_squared())
        .sum();
    let mut shade = Vec3f::ZERO;
    for (k, light) in lights.iter().enumerate() {{
        shade += light.abs() * k as f32;
    }}
    if i < out.len() {{
        out[i] = (lit + shade.max_element()) as u32 + {edit};
    }}
}}
}}
"
    )
}
