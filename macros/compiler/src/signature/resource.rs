//! Buffers, textures and samplers, as parameters or as the fields of a bind group.

use ferroshade_syntax::marks::{Mark, Marked};
use proc_macro2::Ident;
use syn::Type;

use super::syntax;

/// One binding.
pub struct Resource<'a> {
    /// The name of its field in the generated struct.
    pub name: Ident,
    /// The type behind the reference.
    pub ty: &'a Type,
    /// Whether the reference is `&mut`.
    pub mutable: bool,
    /// What it is bound to.
    pub space: Space,
    /// Whether it is marked `#[dynamic_offset]`.
    pub dynamic: bool,
    /// Its bind group, where it is a parameter.
    pub group: u32,
    /// Its binding number, once pinned or assigned by [`number`].
    pub index: Option<u32>,
}

/// The sorts of resource.
#[derive(Clone, Copy, PartialEq)]
pub enum Space {
    /// A uniform buffer.
    Uniform,
    /// A storage buffer.
    Storage,
    /// A texture or a sampler.
    Handle,
}

/// What `ty` refers to, and whether mutably. Anything but a reference stands for itself.
pub fn referent(ty: &Type) -> (&Type, bool) {
    match syntax::peel(ty) {
        Type::Reference(reference) => (&reference.elem, reference.mutability.is_some()),
        other => (other, false),
    }
}

/// Numbers the resources of each group in the order written, skipping the pinned numbers.
pub fn number(resources: &mut [&mut Resource<'_>]) {
    let mut taken: Vec<_> = resources.iter().map(|r| (r.group, r.index)).collect();
    for resource in resources.iter_mut().filter(|r| r.index.is_none()) {
        resource.index = (0..).find(|&index| !taken.contains(&(resource.group, Some(index))));
        taken.push((resource.group, resource.index));
    }
}

impl<'a> Resource<'a> {
    /// The resource that a parameter or field with these marks is.
    pub fn new(name: Ident, ty: &'a Type, marks: &[Marked]) -> Self {
        let (ty, mutable) = referent(ty);
        let mut resource = Self {
            name,
            ty,
            mutable,
            space: Space::Handle,
            dynamic: false,
            group: 0,
            index: None,
        };
        for marked in marks {
            match marked.mark {
                Mark::Uniform => resource.space = Space::Uniform,
                Mark::Storage => resource.space = Space::Storage,
                Mark::DynamicOffset => resource.dynamic = true,
                Mark::Binding { group, index } => {
                    (resource.group, resource.index) = (group.unwrap_or(0), Some(index));
                }
                _ => {}
            }
        }
        resource.dynamic &= resource.space != Space::Handle;
        resource
    }
}
