//! A surface on the device, and a copy from one.

use std::sync::Arc;

use crate::gpu::device::TargetFormat;
use crate::gpu::resources::DeviceTexture;
use crate::resource::{Area, CubeFace};
use crate::types::Rect;

/// A surface on the device.
#[derive(Clone)]
pub(super) struct Attachment {
    pub view: wgpu::TextureView,
    pub size: [u32; 2],
    /// Without depth.
    pub format: TargetFormat,
    /// Where it lies, unless it is the host's.
    pub own: Option<(Arc<DeviceTexture>, Area)>,
}

impl Attachment {
    pub fn of(texture: Arc<DeviceTexture>, face: CubeFace, level: u32) -> Self {
        let area = Area::whole(&texture.descriptor, face, level);
        let format = TargetFormat {
            color: texture.texture().format(),
            depth_stencil: None,
            sample_count: texture.descriptor.samples,
            ..TargetFormat::OWN
        };
        Self {
            view: texture.surface(face, level).clone(),
            size: [area.size[0], area.size[1]],
            format,
            own: Some((texture, area)),
        }
    }

    pub fn rect(&self) -> Rect {
        Rect::of_size(self.size[0], self.size[1])
    }
}

/// A copy into the open pass.
#[derive(Clone, Copy)]
pub(super) struct Stretch {
    pub from: Rect,
    pub to: Rect,
    /// The part of `to` that is drawn.
    pub crop: Rect,
    pub is_linear: bool,
    pub keeps_alpha: bool,
}

impl Stretch {
    pub fn whole(source: &Attachment, to: Rect) -> Self {
        Self { from: source.rect(), to, crop: to, is_linear: false, keeps_alpha: false }
    }
}
