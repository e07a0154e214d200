//! Depth buffers, and the textures that a frame's copies pass through.

use std::sync::Arc;

use foldhash::{HashMap, HashSet};

use super::device_texture::DeviceTexture;
use crate::base::error::Checked;
use crate::gpu::device::{Gpu, RendererStats, TargetFormat};
use crate::resource::{DepthStorage, Id, TextureDescriptor, Watch};

/// The frames for which an unused scratch texture is kept.
const SPARE_FRAMES: u64 = 8;

/// Scratch textures of one purpose and shape are one, because their uses follow each other.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Purpose {
    /// It is drawn to in place of a target that its depth buffer does not fit.
    StandIn,
    /// It holds what a copy is about to read.
    Source,
    /// It holds a target for a draw that samples it.
    Feedback,
}

#[derive(Default)]
pub(crate) struct Attachments {
    depths: HashMap<(Id, u32), (Watch, Arc<DeviceTexture>)>,
    scratch: HashMap<(Purpose, TextureDescriptor, wgpu::TextureFormat), (u64, Arc<DeviceTexture>)>,
    frame: u64,
}

impl Attachments {
    pub fn begin_frame(&mut self, dropped: &mut HashSet<Id>) {
        self.frame += 1;
        self.depths.retain(|_, (watch, _)| watch.is_alive());
        let unused = self.scratch.extract_if(|_, (used, _)| *used + SPARE_FRAMES <= self.frame);
        dropped.extend(unused.map(|(_, (_, texture))| texture.id));
    }

    pub fn depth(
        &mut self,
        gpu: &Gpu,
        storage: DepthStorage,
        stats: &mut RendererStats,
    ) -> Checked<Arc<DeviceTexture>> {
        if let Some((_, texture)) = self.depths.get(&storage.name) {
            return Ok(texture.clone());
        }
        let texture =
            DeviceTexture::target(gpu, storage.size, storage.samples, TargetFormat::OWN_DEPTH)?;
        texture.clear_now(gpu);
        stats.objects_created += 1;
        self.depths.insert(storage.name, (storage.watch, texture.clone()));
        Ok(texture)
    }

    pub fn scratch(
        &mut self,
        gpu: &Gpu,
        key @ (_, descriptor, format): (Purpose, TextureDescriptor, wgpu::TextureFormat),
        stats: &mut RendererStats,
    ) -> Checked<Arc<DeviceTexture>> {
        let texture = match self.scratch.get(&key) {
            Some((_, texture)) => texture.clone(),
            None => DeviceTexture::new(gpu, descriptor, format)
                .inspect(|_| stats.objects_created += 1)?,
        };
        self.scratch.insert(key, (self.frame, texture.clone()));
        Ok(texture)
    }
}
