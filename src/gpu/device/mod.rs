//! What every part of the back end is told: the host's device, its targets and its options, and
//! how wgpu spells our states.
//!
//! May import `gpu/wgsl`.

pub(crate) mod convert;
mod gpu;
pub(crate) mod heap;
mod lru;
mod options;
mod target;

pub(crate) use convert::SamplerKey;
pub(crate) use gpu::{Gpu, check_can_wait, lost};
pub(crate) use lru::Lru;
pub use options::{PipelineMode, RendererOptions, RendererStats};
pub use target::{ColorSpace, Target, TargetFormat};

/// The mip levels of a texture that have this width and height. A view does not tell its own.
pub(crate) fn levels_of_size(texture: &wgpu::Texture, size: [u32; 2]) -> impl Iterator<Item = u32> {
    (0..texture.mip_level_count()).filter(move |&level| {
        let extent = texture.size().mip_level_size(level, texture.dimension());
        [extent.width, extent.height] == size
    })
}
