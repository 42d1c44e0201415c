//! What the example programs in `src/bin` share: a command line, a window, page or PNG to draw to,
//! and the shader code that several of them use.

mod args;
#[cfg(not(target_family = "wasm"))]
mod desktop;
mod output;
#[cfg(target_family = "wasm")]
mod page;
pub mod srgb;
mod timing;
mod window;

pub use args::{Args, Size};
#[cfg(not(target_family = "wasm"))]
pub use desktop::{open_gpu, open_gpu_without, save_linear, time};
pub use output::{OUTPUT_OPTIONS, Output, Painter};

#[cfg(not(target_family = "wasm"))]
use desktop as platform;
#[cfg(target_family = "wasm")]
use page as platform;

fn print_adapter(gpu: &ferroshade::Gpu) {
    let info = gpu.info();
    platform::say(&format!("Adapter: {} ({:?})", info.name, info.backend));
}
