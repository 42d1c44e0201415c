//! Reads, writes and copies the textures that OpenGL cannot, by drawing them.
//!
//! wgpu reads and copies through a framebuffer with the source as its colour, which fails for a depth
//! and may fail for a format that cannot be drawn to. It reads no cube, and OpenGL ES has no BGRA.

use wgpu::{CommandEncoder, TextureFormat as Format, TextureViewDimension as View};

use super::Gl;
use crate::gpu::device::lock;
use crate::gpu::texture::{Cover, Region};
use crate::gpu::version::binding_dimension;
use crate::{Error, Gpu};

/// What the driver does faithfully with one colour format.
#[derive(Clone, Copy)]
pub(super) struct Transfers {
    reads: bool,
    copies: bool,
}

/// A format that can be drawn to and read, whose texels have the bytes of another's.
pub(in crate::gpu) struct Twin {
    format: Format,
    /// A WGSL expression that makes one from the other's `texel`.
    value: &'static str,
}

impl Twin {
    /// A signed norm loses one thing on this way: its lowest integer, which means -1 as the next
    /// one does.
    pub fn of(format: Format) -> Option<Self> {
        use Format::*;

        let (bits, unsigned) = ("bitcast<vec4u>(texel)", "vec4u(round(texel * 65535.0))");
        let (byte, short) = (
            "vec4i(round(texel * 127.0))",
            "vec4i(round(texel * 32767.0))",
        );
        let (format, value) = match format {
            R32Float | Depth32Float | Depth32FloatStencil8 => (R32Uint, bits),
            Rg32Float => (Rg32Uint, bits),
            Rgba32Float => (Rgba32Uint, bits),
            R16Unorm | Depth16Unorm => (R16Uint, unsigned),
            Rg16Unorm => (Rg16Uint, unsigned),
            Rgba16Unorm => (Rgba16Uint, unsigned),
            Stencil8 => (R8Uint, "texel"),
            R8Snorm => (R8Sint, byte),
            Rg8Snorm => (Rg8Sint, byte),
            Rgba8Snorm => (Rgba8Sint, byte),
            R16Snorm => (R16Sint, short),
            Rg16Snorm => (Rg16Sint, short),
            Rgba16Snorm => (Rgba16Sint, short),
            Bgra8Unorm => (Rgba8Unorm, "texel.bgra"),
            Bgra8UnormSrgb => (Rgba8UnormSrgb, "texel.bgra"),
            _ => return None,
        };
        Some(Self { format, value })
    }

    /// Records what `draw` draws with a format and a value, and a copy of those bytes to `target`.
    pub fn fill(
        &self,
        gpu: &Gpu,
        encoder: &mut CommandEncoder,
        target: &Region,
        draw: impl FnOnce(&mut CommandEncoder, &Region, &str) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let between = self.temporary(gpu, target)?;
        draw(encoder, &between, self.value)?;
        gpu.copy_bytes(encoder, &between, target)
    }

    fn temporary(&self, gpu: &Gpu, like: &Region) -> Result<Region, Error> {
        gpu.temporary(self.format, View::D2Array, like.extent())
    }
}

impl Gl {
    /// Regions with the bytes of the first level of `source`, in order, that can be copied to a
    /// buffer: in pieces too if `is_split`.
    pub fn readable(
        &self,
        gpu: &Gpu,
        source: &Region,
        is_split: bool,
    ) -> Result<Vec<Region>, Error> {
        // A volume may go through an array, which can have fewer layers than it has slices.
        let (depth, most) = (
            source.extent()[2],
            gpu.limits().max_texture_array_layers.max(1),
        );
        if depth <= most {
            return Ok(vec![self.readable_layers(gpu, source, is_split)?]);
        }
        let slab = |z: u32| source.part(View::D2Array, 0..1, z..depth.min(z + most));
        let starts = (0..depth).step_by(most as usize);
        starts
            .map(|z| self.readable_layers(gpu, &slab(z), true))
            .collect()
    }

    fn readable_layers(&self, gpu: &Gpu, source: &Region, is_split: bool) -> Result<Region, Error> {
        let mut encoder = gpu.encoder("read");
        let result = self.readable_in(gpu, &mut encoder, source, is_split)?;
        if result.texture != source.texture {
            self.send(gpu, [encoder])?;
        }
        Ok(result)
    }

    /// As [`Self::readable`], for one region, with what has to come first recorded in `encoder`.
    pub fn readable_in(
        &self,
        gpu: &Gpu,
        encoder: &mut CommandEncoder,
        source: &Region,
        is_split: bool,
    ) -> Result<Region, Error> {
        let format = source.format();
        let twin = match self.transfers(gpu, format)?.reads {
            true => None,
            false => match Twin::of(format) {
                Some(twin) if self.transfers(gpu, twin.format)?.reads => Some(twin),
                _ => return Err(refusal(gpu, "read", format)),
            },
        };
        let needs_copy = match binding_dimension(&source.texture) {
            Some(View::Cube | View::CubeArray) => twin.is_none(),
            // wgpu reads the slices of a volume rightly only from the first one on.
            Some(View::D3) => twin.is_none() && is_split,
            Some(View::D1) => twin.is_some(),
            _ => false,
        };
        let mut result = source.clone();
        if needs_copy {
            result = gpu.temporary(format, View::D2Array, source.extent())?;
            gpu.copy_visible(encoder, source, &result)?;
        }
        if let Some(twin) = twin {
            let from = std::mem::replace(&mut result, twin.temporary(gpu, source)?);
            redraw(gpu, encoder, (&from, &result), twin.value, None)?;
        }
        Ok(result)
    }

    /// Fails unless wgpu can copy a buffer to a texture of `format`.
    pub fn check_takes_buffers(&self, gpu: &Gpu, format: Format) -> Result<(), Error> {
        match format.has_color_aspect() && !self.lacks_bgra(format) {
            true => Ok(()),
            false => Err(refusal(gpu, "copy from a buffer", format)),
        }
    }

    /// Fails unless wgpu can copy part of a texture of `format`.
    pub fn check_copies_boxes(&self, gpu: &Gpu, format: Format) -> Result<(), Error> {
        match self.copies(gpu, format)? {
            true => Ok(()),
            false => Err(refusal(gpu, "copy some of", format)),
        }
    }

    /// Whether wgpu's own copy of a colour format is right.
    fn copies(&self, gpu: &Gpu, format: Format) -> Result<bool, Error> {
        let Transfers { reads, copies } = self.transfers(gpu, format)?;
        let is_signed = format!("{format:?}").ends_with("Snorm");
        // A copy that could not be read back may have been right, and wgpu promises that it is.
        Ok(copies || !reads && !is_signed && is_drawable(gpu, format))
    }

    /// Writes `bytes` to a box of `target` if wgpu cannot, and says whether it did.
    pub fn write(
        &self,
        gpu: &Gpu,
        target: &Region,
        (origin, size): ([u32; 3], [u32; 3]),
        bytes: &[u8],
    ) -> Result<bool, Error> {
        let depths: Vec<f32>;
        let (format, bytes, value) = match (target.format(), Twin::of(target.format())) {
            (Format::Stencil8, _) => return Err(refusal(gpu, "write", Format::Stencil8)),
            (Format::Depth16Unorm, _) => {
                let each = bytes
                    .as_chunks()
                    .0
                    .iter()
                    .map(|&pair| u16::from_ne_bytes(pair));
                depths = each.map(|depth| f32::from(depth) / 65535.0).collect();
                (Format::R32Float, bytemuck::cast_slice(&depths), "texel.x")
            }
            (format, Some(twin)) if self.lacks_bgra(format) => (twin.format, bytes, twin.value),
            _ => return Ok(false),
        };
        if !size.contains(&0) {
            let source = gpu.temporary(format, View::D2Array, target.extent())?;
            gpu.write_bytes(&source, (origin, size), bytes)?;
            let mut encoder = gpu.encoder("write");
            redraw(
                gpu,
                &mut encoder,
                (&source, target),
                value,
                Some((origin, size)),
            )?;
            self.send(gpu, [encoder])?;
        }
        Ok(true)
    }

    /// Records a copy of what shaders see of `source` if wgpu cannot, and says whether it did.
    pub fn copy(
        &self,
        gpu: &Gpu,
        encoder: &mut CommandEncoder,
        (source, target): (&Region, &Region),
    ) -> Result<bool, Error> {
        let format = source.format();
        if source.texture.sample_count() > 1 {
            return Err(gpu.unsupported("cannot copy a multisampled texture; resolve it instead"));
        }
        if !format.has_depth_aspect() {
            if self.copies(gpu, format)? {
                return Ok(false);
            }
            let can_redraw = format.has_color_aspect() && source.dimension != View::D1;
            let twin = Twin::of(format).filter(|_| can_redraw);
            let twin = twin.ok_or_else(|| refusal(gpu, "copy", format))?;
            twin.fill(gpu, encoder, target, |encoder, between, value| {
                redraw(gpu, encoder, (source, between), value, None)
            })?;
            return Ok(true);
        }
        // A pass cannot draw to a texture that it samples.
        let mut source = source.clone();
        if source.texture == target.texture {
            let between = gpu.temporary(format, View::D2Array, source.extent())?;
            redraw(gpu, encoder, (&source, &between), "texel.x", None)?;
            source = between;
        }
        redraw(gpu, encoder, (&source, target), "texel.x", None)?;
        Ok(true)
    }

    fn lacks_bgra(&self, format: Format) -> bool {
        self.is_es && format.remove_srgb_suffix() == Format::Bgra8Unorm
    }

    fn transfers(&self, gpu: &Gpu, format: Format) -> Result<Transfers, Error> {
        if let Some(&known) = lock(&self.transfers).get(&format) {
            return Ok(known);
        }
        let found = match format.has_color_aspect()
            && !format.is_compressed()
            && !self.lacks_bgra(format)
        {
            true => try_out(gpu, format)?,
            false => Transfers {
                reads: false,
                copies: false,
            },
        };
        lock(&self.transfers).insert(format, found);
        Ok(found)
    }
}

fn is_drawable(gpu: &Gpu, format: Format) -> bool {
    let usages = gpu.format_features(format).allowed_usages;
    format.has_color_aspect() && usages.contains(wgpu::TextureUsages::RENDER_ATTACHMENT)
}

/// Drivers differ in which formats they read, and wgpu does not ask. So a few texels are sent round.
#[cfg(not(target_family = "wasm"))]
fn try_out(gpu: &Gpu, format: Format) -> Result<Transfers, Error> {
    // Negative in every signed format, the most negative among them, and no NaN or subnormal.
    let len = 4 * format.block_copy_size(None).unwrap_or(0) as usize;
    let bytes: Vec<u8> = [0x00, 0x80, 0x3b, 0xc5]
        .into_iter()
        .cycle()
        .take(len)
        .collect();
    let (size, mut encoder) = ([4, 1, 1], gpu.encoder("probe"));
    let (first, second) = (
        gpu.temporary(format, View::D2, size)?,
        gpu.temporary(format, View::D2, size)?,
    );
    gpu.write_bytes(&first, ([0; 3], size), &bytes)?;
    first.copy_to(&mut encoder, &second);
    gpu.send(Some(encoder))?;
    let holds_them =
        |region| Ok::<_, Error>(gpu.read_box::<u8>(region, [0; 3], size)?.wait()? == bytes);
    Ok(Transfers {
        reads: holds_them(&first)?,
        copies: holds_them(&second)?,
    })
}

/// A page cannot wait for a trial.
#[cfg(target_family = "wasm")]
fn try_out(gpu: &Gpu, format: Format) -> Result<Transfers, Error> {
    let works = is_drawable(gpu, format);
    Ok(Transfers {
        reads: works,
        copies: works,
    })
}

fn refusal(gpu: &Gpu, verb: &str, format: Format) -> Error {
    gpu.unsupported(format!(
        "cannot {verb} the texels of a `{format:?}` texture with this driver; use another format"
    ))
}

/// Draws `value`, a WGSL expression of each `texel` of `source`, to `target` or to a box of it.
fn redraw(
    gpu: &Gpu,
    encoder: &mut CommandEncoder,
    (source, target): (&Region, &Region),
    value: &str,
    part: Option<([u32; 3], [u32; 3])>,
) -> Result<(), Error> {
    if !target
        .texture
        .usage()
        .contains(wgpu::TextureUsages::RENDER_ATTACHMENT)
    {
        return Err(gpu.unsupported(format!(
            "fills a `{:?}` texture by drawing, and this one cannot be drawn to; use another format",
            target.format()
        )));
    }
    let dimension = binding_dimension(&source.texture).unwrap_or(View::D2);
    let (ty, at) = match dimension {
        View::Cube => ("cube", "direction(uv, layer)"),
        View::CubeArray => ("cube_array", "direction(uv, layer % 6u), layer / 6u"),
        View::D2Array => ("2d_array", "uv, layer"),
        View::D3 => ("3d", "vec3f(uv, (f32(layer) + 0.5) / size.z)"),
        _ => ("2d", "uv"),
    };
    let (scalar, texel) = match (source.format(), dimension) {
        (Format::Stencil8, View::D2) => ("u32", "textureLoad(source, xy, i32(level))".to_owned()),
        (Format::Stencil8, View::D2Array) => (
            "u32",
            "textureLoad(source, xy, layer, i32(level))".to_owned(),
        ),
        (Format::Stencil8, _) => {
            return Err(gpu.unsupported("cannot read a cube of stencils; use an array"));
        }
        _ => (
            "f32",
            format!("textureSampleLevel(source, nearest, {at}, f32(level))"),
        ),
    };
    let size = if dimension == View::D3 {
        "vec3f"
    } else {
        "vec2f"
    };
    let output = Cover::output(target.format());
    let fragment = format!(
        "@group(0) @binding(0) var source: texture_{ty}<{scalar}>;
        @fragment fn redraw(corner: Corner) -> {output} {{
            let layer = corner.instance / 32u;
            let level = corner.instance % 32u;
            let size = {size}(textureDimensions(source, level));
            let uv = corner.position.xy / size.xy;
            let xy = vec2i(corner.position.xy);
            let texel = {texel};
            return {value};
        }}
        {}",
        include_str!("direction.wgsl")
    );
    let whole = Region::whole(source.texture.clone(), dimension);
    let cover = Cover::new(gpu, fragment, &whole, target.format())?;
    let ([x, y, z], [width, height, depth]) = part.unwrap_or(([0; 3], target.extent()));
    (z..z + depth).try_for_each(|slice| {
        let instance = (source.layers.start + slice) * 32 + source.mips.start;
        cover.draw(
            encoder,
            (target, slice),
            instance,
            Some([x, y, width, height]),
        )
    })
}
