//! Each kernel's WGSL after it has been imported and translated again, beside that WGSL itself.

use anyhow::{Result, anyhow};
use ferroshade::wgpu::Features;
use ferroshade_import::{Purpose, Source};

use super::{BUILDS, Kernel, ROUNDS_FOR_A_BUILD, bytes, chain, common, pcg};
use crate::measure::{heading, report};
use crate::raw;

/// The hand-written kernels, and then our own, on every adapter.
pub fn imports() -> Result<()> {
    for gpu in raw::all_gpus()? {
        for (origin, is_ours) in [("Hand-written", false), ("Generated", true)] {
            let title = format!("{origin} WGSL after import, on {}", gpu.info().name);
            heading(&title, "before");
            let mut kernels = Vec::from(common()?);
            kernels.extend([chain::kernel(), pcg::portable(), pcg::ranged()]);
            kernels.extend([bytes::single(), bytes::chunked()]);
            kernels.extend((gpu.features().contains(Features::SHADER_INT64)).then(pcg::native));
            let (mut product, count) = (1.0, kernels.len());
            for kernel in kernels {
                let before = if is_ours { kernel.ours } else { kernel.by_hand };
                let kernel = Kernel {
                    ours: round_trip(kernel.name, before)?,
                    by_hand: before,
                    ..kernel
                };
                let comparison = kernel.compare(&gpu, BUILDS, ROUNDS_FOR_A_BUILD * BUILDS)?;
                comparison.report(kernel.name, Some(1.02));
                product *= comparison.ratio;
            }
            let mean = product.powf(1.0 / count as f64);
            report("geometric mean", ["", ""], mean, Some(1.02));
        }
    }
    Ok(())
}

/// What `import_wgsl!` makes of `wgsl`. It has the device's 64-bit integers if `wgsl` does.
fn round_trip(name: &str, wgsl: &str) -> Result<&'static str> {
    let rust = Source::new(name, wgsl.as_bytes()).to_rust("ferroshade", Purpose::Import);
    let rust = rust.map_err(|message| anyhow!(message))?;
    let shaders = ferroshade_compiler::translate(&rust.items);
    let shader = shaders.map_err(|all| anyhow!(all.join("\n")))?.remove(0);
    Ok(shader.wgsl_native.unwrap_or(shader.wgsl).leak())
}
