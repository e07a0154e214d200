//! What a frame records in the host's encoder: passes, and the copies between them.

use std::ops::Range;

use foldhash::HashSet;

use crate::gpu::device::{Target, TargetFormat};
use crate::gpu::resources::Placement;
use crate::resource::Area;

/// `None` is the frame's own buffer.
pub(crate) type BufferRef = Option<wgpu::Buffer>;

pub(super) enum Work {
    Pass(Pass),
    /// From a buffer, whose rows lie a [`Placement::pitch`] apart.
    Write {
        buffer: BufferRef,
        offset: u64,
        to: wgpu::Texture,
        area: Area,
    },
    Copy {
        from: (wgpu::Texture, Area),
        to: (wgpu::Texture, Area),
    },
}

/// What a pass clears as it begins.
#[derive(Clone, Copy, Default)]
pub(crate) struct Loads {
    pub color: Option<wgpu::Color>,
    pub depth: Option<f32>,
    pub stencil: Option<u32>,
}

pub(crate) struct Pass {
    pub size: [u32; 2],
    pub format: TargetFormat,
    pub color: wgpu::TextureView,
    pub depth_stencil: Option<wgpu::TextureView>,
    pub resolve: Option<wgpu::TextureView>,
    pub loads: Loads,
    /// False where the next pass with this depth buffer clears it.
    pub stores_depth: bool,
    /// The number of the query set that its commands use.
    pub query_set: Option<usize>,
    pub commands: Range<usize>,
}

impl Pass {
    /// One with no depth buffer and no commands.
    pub fn new(color: &wgpu::TextureView, size: [u32; 2], format: TargetFormat) -> Self {
        let (depth_stencil, resolve, loads, query_set, commands) = Default::default();
        Self {
            size,
            format,
            color: color.clone(),
            depth_stencil,
            resolve,
            loads,
            stores_depth: true,
            query_set,
            commands,
        }
    }

    fn clears_depth_stencil(&self) -> bool {
        (self.loads.depth.is_some() || !self.format.has_depth())
            && (self.loads.stencil.is_some() || !self.format.has_stencil())
    }

    pub fn begin<'e>(
        &self,
        encoder: &'e mut wgpu::CommandEncoder,
        query_sets: &[wgpu::QuerySet],
    ) -> wgpu::RenderPass<'e> {
        fn operations<V>(clear: Option<V>, stores: bool) -> wgpu::Operations<V> {
            wgpu::Operations {
                load: clear.map_or(wgpu::LoadOp::Load, wgpu::LoadOp::Clear),
                store: if stores { wgpu::StoreOp::Store } else { wgpu::StoreOp::Discard },
            }
        }
        let Self { format, loads, stores_depth, .. } = *self;
        encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            label: Some("fixfn pass"),
            color_attachments: &[Some(wgpu::RenderPassColorAttachment {
                view: &self.color,
                depth_slice: None,
                resolve_target: self.resolve.as_ref(),
                ops: operations(loads.color, true),
            })],
            depth_stencil_attachment: self.depth_stencil.as_ref().map(|view| {
                wgpu::RenderPassDepthStencilAttachment {
                    view,
                    depth_ops: format.has_depth().then(|| operations(loads.depth, stores_depth)),
                    stencil_ops: format
                        .has_stencil()
                        .then(|| operations(loads.stencil, stores_depth)),
                }
            }),
            occlusion_query_set: self.query_set.map(|set| &query_sets[set]),
            ..Default::default()
        })
    }
}

/// Spares a tiled GPU what a later pass makes needless: only the last pass to the host's view
/// resolves it, and depth that is about to be cleared is not stored.
pub(super) fn trim_stores(work: &mut [Work], target: &Target) {
    let (mut resolve, mut cleared_next) = (target.resolve, HashSet::default());
    for step in work.iter_mut().rev() {
        let Work::Pass(pass) = step else {
            // It may copy depth.
            cleared_next.clear();
            continue;
        };
        if pass.color == *target.color && pass.resolve.is_none() {
            pass.resolve = resolve.take().cloned();
        }
        if let Some(view) = &pass.depth_stencil {
            pass.stores_depth = !cleared_next.remove(view);
            cleared_next.extend(pass.clears_depth_stencil().then(|| view.clone()));
        }
    }
}

pub(crate) fn copy_between(
    encoder: &mut wgpu::CommandEncoder,
    from: (&wgpu::Texture, &Area),
    to: (&wgpu::Texture, &Area),
) {
    let (from, to) = (Placement::new(from.0, from.1), Placement::new(to.0, to.1));
    encoder.copy_texture_to_texture(from.start, to.start, from.size);
}
