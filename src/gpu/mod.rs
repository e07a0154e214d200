//! The wgpu back end. Each of its folders imports only those after it: `host`, `plan`, `resources`,
//! `pipelines`, `device`, `wgsl`.
//!
//! May import `gpu/host`.

mod device;
mod host;
mod pipelines;
mod plan;
mod resources;
mod wgsl;

pub use device::{ColorSpace, PipelineMode, RendererOptions, RendererStats, Target, TargetFormat};
pub use host::{
    Canvas, ConstantBuffer, Headless, HeadlessOptions, Renderer, ShaderKey, ShaderSet, StageBinding,
};
pub use pipelines::KeyList;
pub use plan::PreparedFrame;
