//! The wgpu back end.
//!
//! `plan` turns a frame into commands and bytes, with `pipelines`, `textures` and `buffers` as its
//! caches. `prepared` records the commands. `renderer` is the public face of all that.

mod bindings;
mod buffers;
mod canvas;
mod compiler;
mod convert;
mod host_view;
mod key_list;
mod lease;
mod lru;
mod options;
mod pipeline_key;
mod pipelines;
mod plan;
mod prepared;
mod promotion;
mod readback;
mod renderer;
mod screen;
mod shader_set;
mod target;
mod textures;
mod upload;
mod witness;

#[cfg(test)]
pub(crate) use buffers::UNIFORM_WINDOW;
pub use canvas::Canvas;
pub use key_list::KeyList;
pub use options::{PipelineMode, RendererOptions, RendererStats};
pub use prepared::PreparedFrame;
pub use renderer::Renderer;
pub use shader_set::{ConstantBuffer, ShaderKey, ShaderSet, StageBinding};
pub use target::{ColorSpace, Target, TargetFormat};

/// The host's device and queue.
#[derive(Clone)]
struct Gpu {
    device: wgpu::Device,
    queue: wgpu::Queue,
}
