//! What wgpu has no call for: state of the OpenGL context that it leaves wrong, and the bounds of a view.
//!
//! Each function gives `None` if it could not get behind wgpu, which takes a context from EGL.

use std::ops::Range;

/// Needs desktop OpenGL.
pub fn provoke_first(device: &wgpu::Device) -> Option<()> {
    const FIRST_VERTEX_CONVENTION: u32 = 0x8e4d;
    with_context(device, |gl| {
        // SAFETY: the function takes one `GLenum`.
        unsafe { gl.function::<Set>("glProvokingVertex")?(FIRST_VERTEX_CONVENTION) };
        Some(())
    })
}

/// Needs OpenGL 4.3 or OpenGL ES.
pub fn restart_strips(device: &wgpu::Device) -> Option<()> {
    const PRIMITIVE_RESTART_FIXED_INDEX: u32 = 0x8d69;
    with_context(device, |gl| {
        // SAFETY: the function takes one `GLenum`.
        unsafe { gl.function::<Set>("glEnable")?(PRIMITIVE_RESTART_FIXED_INDEX) };
        Some(())
    })
}

/// Binds a new vertex array if none is bound, without which nothing is drawn. The devices of one
/// adapter share a context, and the newest leaves it without one when it is dropped.
pub fn keep_vertex_array(device: &wgpu::Device) -> Option<()> {
    const VERTEX_ARRAY_BINDING: u32 = 0x85b5;
    with_context(device, |gl| {
        let mut name = 0;
        // SAFETY: the first two take a 32-bit integer and write one more through their pointer, and
        // the last takes the name of a vertex array.
        unsafe {
            gl.function::<Get>("glGetIntegerv")?(VERTEX_ARRAY_BINDING, &mut name);
            if name == 0 {
                gl.function::<Get>("glGenVertexArrays")?(1, &mut name);
                gl.function::<Set>("glBindVertexArray")?(name);
            }
        }
        Some(())
    })
}

/// Turns off every vertex attribute, as wgpu forgets to after a pass; a pipeline turns on its own. OpenGL
/// ES skips an indirect draw while one is on whose buffer has been dropped.
pub fn clear_attributes(device: &wgpu::Device) -> Option<()> {
    const MAX_VERTEX_ATTRIBS: u32 = 0x8869;
    with_context(device, |gl| {
        let mut count = 0;
        // SAFETY: the first takes a 32-bit integer and writes one more through its pointer, and the
        // second takes an index below that.
        unsafe {
            gl.function::<Get>("glGetIntegerv")?(MAX_VERTEX_ATTRIBS, &mut count);
            let disable = gl.function::<Set>("glDisableVertexAttribArray")?;
            (0..count).for_each(|index| disable(index));
        }
        Some(())
    })
}

/// The mip levels and the layers of a view. wgpu shows them only in the `Debug` text of its own.
pub fn ranges_of(view: &wgpu::TextureView) -> Option<[Range<u32>; 2]> {
    let text = describe(view)?;
    let range = |field| {
        let (start, rest) = text.split_once(field)?.1.split_once("..")?;
        Some(start.parse().ok()?..rest.split_once(',')?.0.parse().ok()?)
    };
    Some([range("mip_levels: ")?, range("array_layers: ")?])
}

type Set = unsafe extern "system" fn(u32);
type Get = unsafe extern "system" fn(u32, *mut u32);

/// Finds the functions of the context that is current.
#[allow(dead_code, reason = "a platform without EGL makes none")]
struct Current<'a>(&'a dyn Fn(&str) -> Option<extern "system" fn()>);

impl Current<'_> {
    /// # Safety
    /// `F` must be the type of a pointer to the function of this name.
    unsafe fn function<F>(&self, name: &str) -> Option<F> {
        // SAFETY: the caller vouches for the type.
        (self.0)(name).map(|function| unsafe { std::mem::transmute_copy(&function) })
    }
}

cfg_select! {
    any(target_os = "linux", target_os = "android", target_os = "freebsd", target_os = "netbsd") => {
        fn with_context(device: &wgpu::Device, work: fn(Current<'_>) -> Option<()>) -> Option<()> {
            // SAFETY: nothing of the device is destroyed through the guard.
            let hal = unsafe { device.as_hal::<wgpu::hal::api::Gles>() }?;
            let (context, egl) = (hal.context(), hal.context().egl_instance()?);
            let _current = context.lock();
            work(Current(&|name| egl.get_proc_address(name)))
        }

        fn describe(view: &wgpu::TextureView) -> Option<String> {
            // SAFETY: nothing of the view is destroyed through the guard.
            let hal = unsafe { view.as_hal::<wgpu::hal::api::Gles>() }?;
            Some(format!("{:?}", *hal))
        }
    }
    _ => {
        fn describe(_: &wgpu::TextureView) -> Option<String> {
            None
        }

        fn with_context(_: &wgpu::Device, _: fn(Current<'_>) -> Option<()>) -> Option<()> {
            None
        }
    }
}
