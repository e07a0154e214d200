//! The device's textures, buffers and bind groups, and when each may be written again.
//!
//! May import `gpu/pipelines` and `frame`.

mod attachments;
mod bindings;
mod buffer_copies;
mod device_texture;
mod frame_buffers;
mod host_view;
mod readback;
mod textures;
mod upload;
mod users;

use crate::base::error::Checked;
use crate::gpu::device::{Gpu, RendererOptions, RendererStats};
use attachments::Attachments;
use bindings::Bindings;
use buffer_copies::BufferCopies;
use frame_buffers::FramePool;
use textures::TextureCache;

pub(crate) use attachments::Purpose;
pub(crate) use bindings::StageTextures;
pub(crate) use device_texture::{DeviceTexture, check_sides, plain_target};
pub(crate) use frame_buffers::{Contents, FrameBuffers, Part, largest_part};
pub(crate) use host_view::{binds, check_filterable};
pub(crate) use readback::{Readback, Reading, check_readable};
pub(crate) use textures::{Confirmation, Pending};
pub(crate) use upload::Placement;
pub(crate) use users::{Role, UseToken};

/// The caches that outlast a frame.
pub(crate) struct Resources {
    pub textures: TextureCache,
    pub attachments: Attachments,
    pub buffers: BufferCopies,
    pub frames: FramePool,
    pub bindings: Bindings,
}

impl Resources {
    pub fn new(gpu: &Gpu, options: &RendererOptions) -> Checked<Self> {
        let bindings = Bindings::new(gpu, options)?;
        let (textures, attachments, buffers, frames) = Default::default();
        Ok(Self { textures, attachments, buffers, frames, bindings })
    }

    /// Frees what no frame can ask for any more.
    pub fn begin_frame(&mut self) {
        self.buffers.begin_frame();
        self.frames.begin_frame();
        self.textures.begin_frame();
        self.attachments.begin_frame(&mut self.textures.dropped);
        self.bindings.forget(&mut self.textures.dropped);
    }

    pub fn report(&self, stats: &mut RendererStats) {
        (stats.textures, stats.buffers) = (self.textures.len(), self.buffers.len());
        self.bindings.report(stats);
    }
}
