//! The properties of the algorithms. A case has a minute, so the longest lengths are left out.

#[path = "../../../../runtime/algorithms/tests/algorithms/properties.rs"]
mod properties;

use ferroshade::Gpu;
use wasm_bindgen::prelude::*;

use crate::page::Outcome;

/// Runs the cases whose names have one of `parts`.
async fn check(parts: &[&str], lengths: impl Fn(&properties::Case) -> Vec<usize>) -> Outcome {
    let gpu = Gpu::new_async().await?;
    for case in properties::CASES {
        if parts.iter().any(|part| case.name.contains(part)) {
            for len in lengths(case) {
                case.run(&gpu, len).await;
            }
        }
    }
    Ok(())
}

macro_rules! cases {
    ($($name:ident: $($part:literal)* up to $most:literal;)*) => {$(
        #[wasm_bindgen]
        pub async fn $name() -> Outcome {
            check(&[$($part),*], |case| case.lengths($most)).await
        }
    )*};
}

cases! {
    webgpu_algorithms_map: "maps" "narrow" "histograms" "products" up to 40_000;
    webgpu_algorithms_reduce: "extremes" "reductions" up to 40_000;
    webgpu_algorithms_scan: "prefix_sums" "scans" "filters" up to 40_000;
    webgpu_algorithms_sort_32_bits: "sorts_of_words" "sorts_of_32" up to 70_000;
    webgpu_algorithms_sort_64_bits: "sorts_of_64" up to 70_000;
    webgpu_algorithms_sort_by_key: "sorts_by_key" up to 40_000;
}

#[wasm_bindgen]
pub async fn webgpu_algorithms_of_a_million() -> Outcome {
    check(&["prefix_sums", "filters"], |_| vec![(1 << 20) + 1]).await
}
