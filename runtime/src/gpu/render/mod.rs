//! Render pipelines, passes and draws.
//!
//! wgpu fixes the formats of the targets and the layout of the vertices when a pipeline is made.
//! Here the draw supplies both, and the pipeline compiles a variant for each set that it meets, so
//! they can never disagree.

mod attachment;
mod builder;
mod compile;
mod draw;
mod matching;
mod pass;
mod pipeline;
mod raster;
mod scratch;

pub use attachment::{Attachment, ClearValue, Target, TargetFormats};
pub use builder::{Blend, RenderPipelineBuilder};
pub use draw::{Draw, IndexSource, IndirectSource, VertexSource, Vertices};
pub use pass::RenderPass;
pub use pipeline::{NoFragment, RenderPipeline};
pub(super) use scratch::Scratch;
