//! Arrays of textures, which a shader indexes.

use std::fmt;
use std::marker::PhantomData;
use std::sync::Arc;

use crate::__private::TextureType;
use crate::gpu::resource::{Handle, Resource, Stamp};
use crate::reflect::{Binding, Kind};
use crate::{Bindable, Error, Gpu};

/// Textures for a parameter of type `&[T; N]`, such as `&[Texture2d<f32>; 64]`. Unlike the layers of one
/// texture, they may differ in size and format. [`Gpu::texture_array`] makes one.
///
/// It keeps its textures alive, and sees whatever is written to them later.
pub struct TextureArray<T, const N: usize> {
    resource: Resource,
    parameter: PhantomData<fn() -> T>,
}

impl Gpu {
    /// An array of `textures`. If there are fewer than `N`, the last one fills the rest.
    ///
    /// # Errors
    /// If there are none or more than `N`, one belongs to another device, or the device lacks arrays of
    /// textures, as browsers and OpenGL do.
    pub fn texture_array<T: TextureType, const N: usize>(
        &self,
        textures: &[&dyn Bindable<T>],
    ) -> Result<TextureArray<T, N>, Error> {
        let resources: Vec<_> = textures.iter().map(|texture| texture.resource()).collect();
        let kind = Kind::Textures(T::DIMENSION, T::KIND, N as u32);
        let features = Binding::new("", "", 0, kind, false).required_features();
        self.require(features, format_args!("an array of textures"))?;
        let resource = self.join(&resources, N)?;
        Ok(TextureArray {
            resource,
            parameter: PhantomData,
        })
    }

    fn join(&self, textures: &[&Resource], len: usize) -> Result<Resource, Error> {
        if !(1..=len).contains(&textures.len()) {
            let (what, found) = ("the array of textures".to_owned(), textures.len());
            return Err(Error::Length {
                what,
                expected: len,
                found,
            });
        }
        let mut views = Vec::new();
        for (index, texture) in textures.iter().enumerate() {
            self.check_owns(&texture.gpu, format_args!("texture {index} of the array"))?;
            let Handle::Texture { view, .. } = &texture.handle else {
                return Err(Error::invalid(
                    "a video frame cannot be in an array of textures",
                ));
            };
            views.push(view.clone());
        }
        views.resize(len, views[views.len() - 1].clone());
        let stamps = textures.iter().map(|texture| Arc::clone(&texture.stamp));
        let stamp = Arc::new(Stamp::of_all(stamps.collect()));
        Ok(Resource::new(self, Handle::Textures(views), stamp))
    }
}

impl<T, const N: usize> Bindable<[T; N]> for TextureArray<T, N> {
    #[inline]
    fn resource(&self) -> &Resource {
        &self.resource
    }
}

impl<T, const N: usize> fmt::Debug for TextureArray<T, N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "TextureArray({N})")
    }
}
