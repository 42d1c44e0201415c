//! Render pipelines, passes and draws.
//!
//! wgpu fixes the formats of the targets and the layout of the vertices when a pipeline is made.
//! Here the draw supplies both, and the pipeline compiles a variant for each set that it meets, so
//! they can never disagree.

mod attachment;
mod builder;
mod bundle;
mod compile;
mod draw;
mod encoder;
mod matching;
mod occlusion;
mod pass;
mod pipeline;
mod raster;
mod scratch;
mod targets;

pub use attachment::{Attachment, ClearValue, Target, TargetFormats};
pub use builder::{Blend, RenderPipelineBuilder};
pub use bundle::{BundleEncoder, RenderBundle};
pub use draw::{Draw, IndexSource, IndirectSource, VertexSource, Vertices};
pub(super) use matching::same_group;
pub use occlusion::OcclusionQueries;
pub(super) use occlusion::Resolve;
pub use pass::RenderPass;
pub use pipeline::{NoFragment, RenderPipeline};
pub(super) use scratch::Scratch;
