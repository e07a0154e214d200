//! A frame whose bytes are on the device, and recording it.

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use crate::gpu::device::{Target, TargetFormat, convert};
use crate::gpu::pipelines::OBJECT_SLOT;
use crate::gpu::resources::{FrameBuffers, Part, TargetViews, UseToken};
use crate::resource::{CubeFace, Id};
use crate::types::Rect;

/// `None` is the frame's own buffer.
pub(crate) type BufferRef = Option<wgpu::Buffer>;

pub(crate) enum Command {
    Pipeline(wgpu::RenderPipeline),
    Uniforms([u32; 2]),
    Textures(wgpu::BindGroup),
    VertexBuffer {
        slot: u32,
        buffer: BufferRef,
        offset: u32,
    },
    IndexBuffer(BufferRef, wgpu::IndexFormat),
    Scissor(Rect),
    /// With its range of depths.
    Viewport(Rect, [f32; 2]),
    StencilReference(u8),
    BlendConstant([f32; 4]),
    /// Indexed, if it has a base vertex.
    Draw {
        base_vertex: Option<i32>,
        range: Range<u32>,
        instances: Range<u32>,
    },
}

/// What a pass clears as it begins.
#[derive(Clone, Copy, Default)]
pub(crate) struct Loads {
    pub color: Option<wgpu::Color>,
    pub depth: Option<f32>,
    pub stencil: Option<u32>,
}

impl Loads {
    /// What a new depth and stencil buffer holds.
    pub const FRESH_DEPTH: Self = Self { color: None, depth: Some(1.0), stencil: Some(0) };

    pub fn or(self, other: Self) -> Self {
        Self {
            color: self.color.or(other.color),
            depth: self.depth.or(other.depth),
            stencil: self.stencil.or(other.stencil),
        }
    }

    pub fn begin_pass<'e>(
        self,
        encoder: &'e mut wgpu::CommandEncoder,
        target: &Target,
    ) -> wgpu::RenderPass<'e> {
        fn operations<V>(clear: Option<V>) -> wgpu::Operations<V> {
            wgpu::Operations {
                load: clear.map_or(wgpu::LoadOp::Load, wgpu::LoadOp::Clear),
                store: wgpu::StoreOp::Store,
            }
        }
        encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            label: Some("fixfn pass"),
            color_attachments: &[Some(wgpu::RenderPassColorAttachment {
                view: target.color,
                depth_slice: None,
                resolve_target: target.resolve,
                ops: operations(self.color),
            })],
            depth_stencil_attachment: target.depth_stencil.map(|view| {
                wgpu::RenderPassDepthStencilAttachment {
                    view,
                    depth_ops: target.format.has_depth().then(|| operations(self.depth)),
                    stencil_ops: target.format.has_stencil().then(|| operations(self.stencil)),
                }
            }),
            ..Default::default()
        })
    }
}

pub(crate) struct TexturePass {
    pub version: Id,
    pub face: CubeFace,
    pub views: Arc<TargetViews>,
}

impl TexturePass {
    /// The target, and what must be cleared in it because it is new.
    pub fn target(&self) -> (Target<'_>, Loads) {
        let target = Target::new(&self.views.faces[self.face as usize][0], TargetFormat::OWN)
            .depth_stencil(&self.views.depth_stencil);
        (
            target,
            if self.views.depth_is_initialized.swap(true, Relaxed) {
                Loads::default()
            } else {
                Loads::FRESH_DEPTH
            },
        )
    }
}

pub(crate) struct Pass {
    pub size: [u32; 2],
    /// `None` is the main target.
    pub texture: Option<TexturePass>,
    pub loads: Loads,
    pub commands: Range<usize>,
}

/// A frame that [`Renderer::prepare`](crate::Renderer::prepare) has sent to the device, ready to be
/// a guest in a render pass.
///
/// It stands alone: several can be alive at once, and each can be rendered any number of times.
pub struct PreparedFrame {
    pub(crate) size: [u32; 2],
    pub(crate) passes: Vec<Pass>,
    pub(crate) commands: Vec<Command>,
    pub(crate) buffers: FrameBuffers,
    pub(crate) token: UseToken,
}

impl PreparedFrame {
    /// Records the frame into the host's pass, and does nothing else.
    ///
    /// The pass has the [`TargetFormat`] that the frame was prepared for, and the frame's size.
    /// Afterwards its viewport and scissor cover that size. Its pipeline, bind groups 0 and 1,
    /// vertex and index buffers, stencil reference and blend constant are ours, so the host sets
    /// its own again before it draws.
    pub fn render(&self, pass: &mut wgpu::RenderPass<'_>) {
        self.record(pass, self.size, 0..self.commands.len());
    }

    pub(crate) fn record(
        &self,
        pass: &mut wgpu::RenderPass<'_>,
        [width, height]: [u32; 2],
        commands: Range<usize>,
    ) {
        let token = self.token.clone();
        pass.on_submitted_work_done(move || drop(token));
        pass.set_vertex_buffer(OBJECT_SLOT, self.buffers.part(Part::Objects).slice(..));
        for command in &self.commands[commands] {
            match command {
                Command::Pipeline(pipeline) => pass.set_pipeline(pipeline),
                Command::Uniforms(offsets) => pass.set_bind_group(0, &self.buffers.group, offsets),
                Command::Textures(group) => pass.set_bind_group(1, group, &[]),
                Command::VertexBuffer { slot, buffer, offset } => {
                    let buffer = buffer.as_ref().unwrap_or(self.buffers.part(Part::Vertices));
                    pass.set_vertex_buffer(
                        OBJECT_SLOT + 1 + slot,
                        buffer.slice(u64::from(*offset)..),
                    );
                }
                Command::IndexBuffer(buffer, format) => {
                    pass.set_index_buffer(
                        buffer.as_ref().unwrap_or(self.buffers.part(Part::Indices)).slice(..),
                        *format,
                    );
                }
                Command::Scissor(Rect { left, top, right, bottom }) => {
                    pass.set_scissor_rect(
                        *left as u32,
                        *top as u32,
                        (right - left) as u32,
                        (bottom - top) as u32,
                    );
                }
                Command::Viewport(Rect { left, top, right, bottom }, [near, far]) => {
                    pass.set_viewport(
                        *left as f32,
                        *top as f32,
                        (right - left) as f32,
                        (bottom - top) as f32,
                        *near,
                        *far,
                    );
                }
                Command::StencilReference(reference) => {
                    pass.set_stencil_reference((*reference).into())
                }
                Command::BlendConstant(color) => {
                    pass.set_blend_constant(convert::color((*color).into()))
                }
                Command::Draw { base_vertex: None, range, instances } => {
                    pass.draw(range.clone(), instances.clone())
                }
                Command::Draw { base_vertex: Some(base), range, instances } => {
                    pass.draw_indexed(range.clone(), *base, instances.clone())
                }
            }
        }
        // For the host, and because wgpu's GL back end resolves only inside the last scissor.
        pass.set_viewport(0.0, 0.0, width as f32, height as f32, 0.0, 1.0);
        pass.set_scissor_rect(0, 0, width, height);
    }
}

impl std::fmt::Debug for PreparedFrame {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("PreparedFrame").field("size", &self.size).finish_non_exhaustive()
    }
}
