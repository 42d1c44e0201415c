//! The shapes of a [`Texture`](crate::Texture).

use wgpu::TextureViewDimension as View;

/// The shape of a texture.
pub trait Dimension: sealed::Sealed + 'static {
    /// What its size is given as.
    type Size: Copy;

    #[doc(hidden)]
    const VIEW: View;

    #[doc(hidden)]
    const SAMPLES: u32 = 1;

    /// The width, the height, and the depth or the number of layers.
    #[doc(hidden)]
    fn extent(size: Self::Size) -> [u32; 3];

    #[doc(hidden)]
    fn size(extent: [u32; 3]) -> Self::Size;
}

/// A shape that can have mip levels.
#[diagnostic::on_unimplemented(message = "a `{Self}` texture cannot have mip levels")]
pub trait Mipmapped: Dimension {}

/// A shape that is made of images of one size. A cube has six: +x, −x, +y, −y, +z and −z.
#[diagnostic::on_unimplemented(message = "a `{Self}` texture has no layers")]
pub trait Layered: Dimension {}

/// A shape that is one image, and so can be drawn to.
#[diagnostic::on_unimplemented(
    message = "a `{Self}` texture cannot be drawn to",
    note = "draw to one image of it, which `layer` gives"
)]
pub trait Flat: Dimension {}

mod sealed {
    pub trait Sealed {}
}

macro_rules! dimensions {
    ($(
        $(#[$doc:meta])*
        $D:ident $(<$N:ident = $default:literal>)?: $view:ident + [$($Trait:ident),*], $Size:ty,
        |$size:pat_param| $to_extent:expr, |$extent:pat_param| $to_size:expr;
    )*) => {$(
        $(#[$doc])*
        #[derive(Debug)]
        pub enum $D $(<const $N: u32 = $default>)? {}

        impl $(<const $N: u32>)? sealed::Sealed for $D $(<$N>)? {}

        impl $(<const $N: u32>)? Dimension for $D $(<$N>)? {
            type Size = $Size;
            const VIEW: View = View::$view;
            $(const SAMPLES: u32 = $N;)?

            fn extent($size: $Size) -> [u32; 3] {
                $to_extent
            }

            fn size($extent: [u32; 3]) -> $Size {
                $to_size
            }
        }

        $(impl $Trait for $D {})*
    )*};
}

dimensions! {
    /// A row of texels. Its size is its width.
    D1: D1 + [], u32, |w| [w, 1, 1], |[w, ..]| w;
    /// An image. Its size is `[width, height]`.
    D2: D2 + [Mipmapped, Flat], [u32; 2], |[w, h]| [w, h, 1], |[w, h, _]| [w, h];
    /// Layers of images. Its size is `[width, height, layers]`.
    D2Array: D2Array + [Mipmapped, Layered], [u32; 3], |size| size, |extent| extent;
    /// A volume. Its size is `[width, height, depth]`.
    D3: D3 + [Mipmapped], [u32; 3], |size| size, |extent| extent;
    /// Six square faces. Its size is the length of an edge.
    Cube: Cube + [Mipmapped, Layered], u32, |w| [w, w, 6], |[w, ..]| w;
    /// Several cubes. Its size is `[edge, cubes]`.
    CubeArray: CubeArray + [Mipmapped, Layered], [u32; 2],
        |[w, n]| [w, w, n.saturating_mul(6)], |[w, _, layers]| [w, layers / 6];
    /// An image with `N` samples in each texel; every device has 4. Its size is `[width, height]`.
    Multisampled<N = 4>: D2 + [], [u32; 2], |[w, h]| [w, h, 1], |[w, h, _]| [w, h];
}

impl<const N: u32> Flat for Multisampled<N> {}
