//! Devices, and the pieces that many render tests share.

use std::sync::OnceLock;

use ferroshade::prelude::*;
use ferroshade::{Attachment, Error, Gpu, RenderPass, Texture, wgpu};

/// The device that tests share.
pub fn gpu() -> &'static Gpu {
    static GPU: OnceLock<Gpu> = OnceLock::new();
    GPU.get_or_init(|| Gpu::new().expect("the tests need an adapter"))
}

/// Whether the environment has chosen OpenGL or OpenGL ES.
pub fn is_gl() -> bool {
    gpu().info().backend == wgpu::Backend::Gl
}

pub fn is_gl_es() -> bool {
    is_gl() && gpu().info().driver_info.contains("OpenGL ES")
}

/// Asserts that `result` is an error whose message holds `part` and names OpenGL.
#[track_caller]
pub fn assert_gl_refuses<T>(result: Result<T, Error>, part: &str) {
    let message = message(result);
    let name = if is_gl_es() { "OpenGL ES" } else { "OpenGL" };
    assert!(
        message.contains(name) && message.contains(part),
        "{message}"
    );
}

/// Runs `test`, which has to pass, or if `is_refused` to fail as [`assert_gl_refuses`] asserts.
#[track_caller]
pub fn unless_refused(
    is_refused: bool,
    part: &str,
    test: impl FnOnce() -> Result<(), Error>,
) -> Result<(), Error> {
    if !is_refused {
        return test();
    }
    assert_gl_refuses(test(), part);
    Ok(())
}

/// Runs `test`, which has to pass if the shared device has `features`, and to name one otherwise.
#[track_caller]
pub fn needing(
    features: wgpu::Features,
    test: impl FnOnce() -> Result<(), Error>,
) -> Result<(), Error> {
    match (features - gpu().features()).iter_names().next() {
        None => return test(),
        Some((name, _)) => assert_fails(test(), &format!("needs the feature {name}")),
    }
    Ok(())
}

/// The one pixel that `draw` draws.
pub fn pixel(
    draw: impl FnOnce(&mut RenderPass<'_>) -> Result<(), Error>,
) -> Result<[f32; 4], Error> {
    Ok(picture([1, 1], &[], draw)?[0])
}

/// A new device with these limits and no optional features.
pub fn plain_gpu(limits: wgpu::Limits) -> Gpu {
    let descriptor = wgpu::DeviceDescriptor {
        required_limits: limits,
        ..Default::default()
    };
    // On OpenGL the devices of one adapter share a context, and would disturb each other's draws.
    let other = is_gl().then(|| Gpu::new().unwrap());
    let adapter = other.as_ref().unwrap_or(gpu()).adapter().unwrap();
    let (device, queue) = pollster::block_on(adapter.request_device(&descriptor)).unwrap();
    Gpu::from_device(device, queue)
}

/// The message of the error in `result`, which has to be a sentence and no dump of wgpu's.
#[track_caller]
pub fn message<T>(result: Result<T, Error>) -> String {
    let message = result.err().expect("this should fail").to_string();
    println!("refused: {message}");
    let marks = [
        "\n",
        "Validation Error",
        "Usages(",
        "Uses(",
        "Flags(",
        "Some(",
    ];
    assert!(
        !marks.iter().any(|mark| message.contains(mark)),
        "{message}"
    );
    message
}

/// Asserts that `result` is an error whose message holds `part`.
#[track_caller]
pub fn assert_fails<T>(result: Result<T, Error>, part: &str) {
    let message = message(result);
    assert!(message.contains(part), "{part:?} is not in {message:?}");
}

#[track_caller]
pub fn assert_near<const N: usize>(found: &[[f32; N]], expected: &[[f32; N]], tolerance: f32) {
    assert_eq!(found.len(), expected.len());
    for (index, (a, b)) in found.iter().zip(expected).enumerate() {
        let near = a.iter().zip(b).all(|(a, b)| (a - b).abs() <= tolerance);
        assert!(near, "element {index} is {a:?}, not {b:?}");
    }
}

/// `value(x, y)` for every pixel, row by row from the top.
pub fn pixels<T>([width, height]: [u32; 2], value: impl Fn(u32, u32) -> T) -> Vec<T> {
    let rows = (0..height).flat_map(|y| (0..width).map(move |x| (x, y)));
    rows.map(|(x, y)| value(x, y)).collect()
}

/// Submits one pass.
pub fn render(
    attachments: &[Attachment<'_>],
    draw: impl FnOnce(&mut RenderPass<'_>) -> Result<(), Error>,
) -> Result<(), Error> {
    gpu().submit(|commands| draw(&mut commands.render(attachments)?))
}

/// wgpu draws to no 32-bit floats on Mesa's desktop OpenGL.
fn draws_full_floats() -> bool {
    let features = gpu()
        .adapter()
        .unwrap()
        .get_texture_format_features(wgpu::TextureFormat::Rgba32Float);
    features
        .allowed_usages
        .contains(wgpu::TextureUsages::RENDER_ATTACHMENT)
}

/// How far a value of at most 1 may be off in a [`picture`].
pub fn picture_tolerance() -> f32 {
    if draws_full_floats() { 1e-6 } else { 1e-3 }
}

/// What one pass draws to a float image of zeros, with `others` attached too.
pub fn picture(
    size: [u32; 2],
    others: &[Attachment<'_>],
    draw: impl FnOnce(&mut RenderPass<'_>) -> Result<(), Error>,
) -> Result<Vec<[f32; 4]>, Error> {
    if !draws_full_floats() {
        let image: Texture<Rgba16Float> = gpu().texture(size)?;
        render(&[&[image.cleared(Vec4f::ZERO)], others].concat(), draw)?;
        return Ok(image.read()?.iter().map(|t| t.map(f16::to_f32)).collect());
    }
    let image: Texture<Rgba32Float> = gpu().texture(size)?;
    render(&[&[image.cleared(Vec4f::ZERO)], others].concat(), draw)?;
    image.read()
}

#[shader]
pub mod screen {
    use ferroshade::prelude::*;

    /// A corner of the triangle that covers the whole target.
    pub fn corner(index: u32) -> Vec2f {
        vec2((index & 1) as f32, (index >> 1) as f32) * 4.0 - 1.0
    }

    #[vertex]
    pub fn cover(#[builtin(vertex_index)] index: u32) -> Vec4f {
        corner(index).extend(0.5).extend(1.0)
    }

    #[fragment]
    pub fn white() -> Vec4f {
        Vec4f::ONE
    }
}
