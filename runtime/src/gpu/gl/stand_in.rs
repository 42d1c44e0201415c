//! Binds a copy in place of a view that OpenGL cannot bind.
//!
//! OpenGL has no views. It shows a shader all the layers of a texture, in the one dimension that the
//! texture was made with. The mip levels that it shows are a setting of the texture, which wgpu leaves
//! as the latest sampled view had it, and a storage binding outside them does nothing.

use std::sync::Arc;
use std::sync::atomic::Ordering;

use wgpu::TextureViewDimension as View;

use super::Gl;
use crate::gpu::Resource;
use crate::gpu::bind::Given;
use crate::gpu::text::Place;
use crate::gpu::texture::{Image, Region};
use crate::reflect::{Binding, BindingKind};
use crate::{Error, Gpu};

/// The texels that a resource shows, and its stand-ins for sampling and for storage.
pub(in crate::gpu) struct Window {
    pub region: Region,
    stand_ins: [std::sync::OnceLock<Arc<Image>>; 2],
}

struct StandIn {
    place: Place,
    name: &'static str,
    original: Region,
    image: Arc<Image>,
    is_written: bool,
}

/// The stand-ins of one dispatch or draw.
#[derive(Default)]
pub(in crate::gpu) struct StandIns(Vec<StandIn>);

impl Window {
    pub fn new(region: Region) -> Self {
        let stand_ins = Default::default();
        Self { region, stand_ins }
    }

    /// That of the user's own `view`, if it can be found out.
    pub fn of_view(view: &wgpu::TextureView, dimension: View) -> Option<Self> {
        let [mips, layers] = super::context::ranges_of(view)?;
        let texture = view.texture().clone();
        // A view that does not fit its parameter is left for wgpu to refuse.
        let fits = match dimension {
            View::D2Array => true,
            View::Cube => layers.len() == 6,
            View::CubeArray => layers.len().is_multiple_of(6),
            _ => layers.len() == 1,
        };
        if !fits || texture.dimension() != dimension.compatible_texture_dimension() {
            return None;
        }
        Some(Self::new(Region {
            format: texture.format(),
            texture,
            dimension,
            mips,
            layers,
        }))
    }

    /// Whether it cannot be bound, whatever else is.
    fn is_unbindable(&self, gl: &Gl, is_storage: bool) -> bool {
        let Region {
            texture, dimension, ..
        } = &self.region;
        let is_whole = self.region.layers == Region::whole(texture.clone(), *dimension).layers
            && crate::gpu::version::binding_dimension(texture) == Some(*dimension);
        gl.dimension(*dimension, is_storage) != *dimension || !is_whole
    }

    fn stand_in(&self, gpu: &Gpu, gl: &Gl, is_storage: bool) -> Result<&Arc<Image>, Error> {
        let (cell, region) = (&self.stand_ins[usize::from(is_storage)], &self.region);
        if let Some(image) = cell.get() {
            return Ok(image);
        }
        let dimension = gl.dimension(region.dimension, is_storage);
        let mips = if is_storage {
            1
        } else {
            region.mips.len() as u32
        };
        let (depth, most) = (region.extent()[2], gpu.limits().max_texture_array_layers);
        if dimension == View::D2Array && depth > most {
            return Err(gpu.unsupported(format!(
                "stores to a volume as to an array, which has at most {most} layers and not {depth}; \
                 use a shallower volume"
            )));
        }
        let texture = gpu.allocate_texture(region.format(), dimension, region.extent(), 1, mips)?;
        let image = Image::whole(gpu, texture, dimension)?;
        Ok(cell.get_or_init(|| Arc::new(image)))
    }
}

impl StandIns {
    /// Those that a dispatch or draw needs. `depth` is the read-only depth of its pass, which wgpu
    /// takes to be written.
    #[inline]
    pub fn new(gpu: &Gpu, given: &Given<'_>, depth: Option<&wgpu::Texture>) -> Result<Self, Error> {
        match gpu.gl() {
            Some(_) => Self::find(gpu, given, depth),
            None => Ok(Self::default()),
        }
    }

    fn find(gpu: &Gpu, given: &Given<'_>, depth: Option<&wgpu::Texture>) -> Result<Self, Error> {
        let mut found = Self::default();
        let mut sampled: Vec<&Region> = Vec::new();
        for kind in [BindingKind::Texture, BindingKind::StorageTexture] {
            for (place, binding, resource) in given.resources().filter(|r| r.1.kind() == kind) {
                let Some(Window { region, .. }) = resource.window() else {
                    continue;
                };
                let is_storage = kind == BindingKind::StorageTexture;
                let is_narrowed = &resource.stamp.is_narrowed;
                let clashes =
                    |other: &&Region| other.texture == region.texture && other.mips != region.mips;
                let is_hindered = match is_storage {
                    true => is_narrowed.load(Ordering::Relaxed),
                    false => depth == Some(&region.texture) || sampled.iter().any(clashes),
                };
                if !found.add(gpu, (place, binding, resource), is_hindered)? && !is_storage {
                    let is_part = region.mips.len() < region.texture.mip_level_count() as usize;
                    is_narrowed.fetch_or(is_part, Ordering::Relaxed);
                    sampled.push(region);
                }
            }
        }
        Ok(found)
    }

    /// Those that a bind group of `resources` needs wherever it is used, as group 0.
    pub fn of_group(
        gpu: &Gpu,
        bindings: &[Binding],
        resources: &[&Resource],
    ) -> Result<Self, Error> {
        let mut found = Self::default();
        for (binding, resource) in bindings.iter().zip(resources) {
            found.add(gpu, ((0, binding.index), binding, resource), false)?;
        }
        Ok(found)
    }

    /// Adds one for `resource` if it needs one or `is_hindered`, and says whether it did.
    fn add(
        &mut self,
        gpu: &Gpu,
        (place, binding, resource): (Place, &Binding, &Resource),
        is_hindered: bool,
    ) -> Result<bool, Error> {
        let is_storage = binding.kind() == BindingKind::StorageTexture;
        let Some((gl, window)) = gpu.gl().zip(resource.window()) else {
            return Ok(false);
        };
        if window.region.texture.sample_count() > 1 {
            return Err(gpu.unsupported(format!(
                "cannot show a multisampled texture to a shader, as `{}` would; resolve it, and bind \
                 the result",
                binding.name
            )));
        }
        if !is_hindered && !window.is_unbindable(gl, is_storage) {
            return Ok(false);
        }
        gpu.check_owns(&resource.gpu, format_args!("`{}`", binding.name))?;
        self.0.push(StandIn {
            place,
            name: binding.name,
            original: window.region.clone(),
            image: Arc::clone(window.stand_in(&resource.gpu, gl, is_storage)?),
            is_written: binding.is_writable(),
        });
        Ok(true)
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The stand-in at `place`, or else `resource`.
    pub fn or<'a>(&'a self, place: Place, resource: &'a Resource) -> &'a Resource {
        let found = self.0.iter().find(|stand_in| stand_in.place == place);
        found.map_or(resource, |stand_in| &stand_in.image.resource)
    }

    /// Records the copies that come before the pass, if there is an `encoder` for them.
    #[inline]
    pub fn fill(&self, gpu: &Gpu, encoder: Option<&mut wgpu::CommandEncoder>) -> Result<(), Error> {
        let Some(first) = self.0.first() else {
            return Ok(());
        };
        let Some(encoder) = encoder else {
            return Err(gpu.unsupported(format!(
                "binds this view for `{}` through a copy, and there is no place for one before this \
                 pass; record it in `Gpu::submit`, ahead of any `Commands::raw`",
                first.name
            )));
        };
        for StandIn {
            original, image, ..
        } in &self.0
        {
            for level in 0..image.region.mips.end {
                gpu.copy_visible(encoder, &original.level(level), &image.region.level(level))?;
            }
        }
        Ok(())
    }

    /// Records the copies that come after a dispatch.
    pub fn drain(&self, gpu: &Gpu, encoder: &mut wgpu::CommandEncoder) -> Result<(), Error> {
        let mut written = self.0.iter().filter(|stand_in| stand_in.is_written);
        written.try_for_each(|each| gpu.copy_visible(encoder, &each.image.region, &each.original))
    }

    /// Fails if one is written, since the draws of a pass have no place for a copy between them.
    #[inline]
    pub fn check_unwritten(&self, gpu: &Gpu) -> Result<(), Error> {
        match self.0.iter().find(|stand_in| stand_in.is_written) {
            None => Ok(()),
            Some(StandIn { name, .. }) => Err(gpu.unsupported(format!(
                "can store to this view for `{name}` only in a compute shader; use one, or a whole \
                 texture of two dimensions with one mip level"
            ))),
        }
    }
}
