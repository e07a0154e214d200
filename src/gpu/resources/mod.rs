//! The device's textures, buffers and bind groups, and when each may be written again.
//!
//! May import `gpu/pipelines` and `frame`.

mod bindings;
mod buffers;
mod host_view;
mod readback;
mod textures;
pub(crate) mod upload;
mod users;

use crate::base::error::Checked;
use crate::gpu::device::{Gpu, RendererOptions, RendererStats};
use bindings::Bindings;
use buffers::BufferCache;
use textures::TextureCache;

pub(crate) use bindings::GroupKey;
pub(crate) use buffers::{FrameBuffers, Part, largest_part};
pub(crate) use readback::Readback;
pub(crate) use textures::{TargetViews, View};
pub(crate) use users::UseToken;

/// The caches that outlast a frame.
pub(crate) struct Resources {
    pub textures: TextureCache,
    pub buffers: BufferCache,
    pub bindings: Bindings,
}

impl Resources {
    pub fn new(gpu: &Gpu, options: &RendererOptions) -> Checked<Self> {
        let bindings = Bindings::new(gpu, options)?;
        Ok(Self { textures: TextureCache::default(), buffers: BufferCache::default(), bindings })
    }

    /// Frees what no frame can ask for any more.
    pub fn begin_frame(&mut self) {
        self.buffers.begin_frame();
        self.textures.begin_frame();
        self.bindings.forget(&mut self.textures.dropped);
    }

    pub fn report(&self, stats: &mut RendererStats) {
        (stats.textures, stats.buffers) = (self.textures.len(), self.buffers.len());
        self.bindings.report(stats);
    }
}
