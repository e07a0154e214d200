//! A frame whose bytes are on the device, and recording it.

use std::ops::Range;

use super::queries::Queries;
use super::work::{BufferRef, Work, copy_between};
use crate::gpu::device::{Gpu, convert};
use crate::gpu::pipelines::OBJECT_SLOT;
use crate::gpu::resources::{Confirmation, FrameBuffers, Part, Placement, UseToken};
use crate::types::Rect;

pub(crate) enum Command {
    Pipeline(wgpu::RenderPipeline),
    Uniforms([u32; 2]),
    Textures(wgpu::BindGroup),
    /// What a copy samples. It takes the place of the uniforms.
    Source(wgpu::BindGroup),
    BeginQuery(u32),
    EndQuery,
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

/// A frame that [`Renderer::prepare`](crate::Renderer::prepare) has sent to the device, ready to be
/// a guest in a render pass.
///
/// It stands alone: several can be alive at once, and each can be rendered any number of times.
pub struct PreparedFrame {
    pub(super) size: [u32; 2],
    /// Empty for a guest.
    pub(super) work: Vec<Work>,
    pub(super) commands: Vec<Command>,
    pub(super) buffers: FrameBuffers,
    pub(super) token: UseToken,
    pub(super) confirmations: Vec<Confirmation>,
    pub(super) queries: Queries,
}

impl PreparedFrame {
    /// Records the frame into the host's pass, and does nothing else.
    ///
    /// The pass has the frame's size, and the [format](crate::TargetFormat) that it was prepared for.
    /// Afterwards its viewport and scissor cover that size. Its pipeline, bind groups 0 and 1,
    /// vertex and index buffers, stencil reference and blend constant are ours, so the host sets
    /// its own again before it draws.
    pub fn render(&self, pass: &mut wgpu::RenderPass<'_>) {
        let token = self.token.clone();
        pass.on_submitted_work_done(move || drop(token));
        self.record(pass, self.size, 0..self.commands.len());
    }

    /// Records a frame that was planned for passes of its own.
    pub(crate) fn record_passes(self, gpu: &Gpu, encoder: &mut wgpu::CommandEncoder) {
        let query_sets = self.queries.create_sets(gpu);
        for step in &self.work {
            match step {
                Work::Pass(pass) => self.record(
                    &mut pass.begin(encoder, &query_sets),
                    pass.size,
                    pass.commands.clone(),
                ),
                Work::Write { buffer, offset, to, area } => {
                    let (place, buffer) = (
                        Placement::new(to, area),
                        buffer.as_ref().unwrap_or(self.buffers.part(Part::Texels)),
                    );
                    let source = wgpu::TexelCopyBufferInfo {
                        buffer,
                        layout: place.layout(*offset, place.pitch()),
                    };
                    encoder.copy_buffer_to_texture(source, place.start, place.size);
                }
                Work::Copy { from, to } => {
                    copy_between(encoder, (&from.0, &from.1), (&to.0, &to.1))
                }
            }
        }
        let Self { token, confirmations, queries, .. } = self;
        queries.read_back(gpu, encoder, &query_sets);
        encoder.on_submitted_work_done(move || {
            confirmations.iter().for_each(Confirmation::give);
            drop(token);
        });
    }

    fn record(
        &self,
        pass: &mut wgpu::RenderPass<'_>,
        [width, height]: [u32; 2],
        commands: Range<usize>,
    ) {
        pass.set_vertex_buffer(OBJECT_SLOT, self.buffers.part(Part::Objects).slice(..));
        for command in &self.commands[commands] {
            match command {
                Command::Pipeline(pipeline) => pass.set_pipeline(pipeline),
                Command::Uniforms(offsets) => pass.set_bind_group(0, &self.buffers.group, offsets),
                Command::Textures(group) => pass.set_bind_group(1, group, &[]),
                Command::Source(group) => pass.set_bind_group(0, group, &[]),
                Command::BeginQuery(index) => pass.begin_occlusion_query(*index),
                Command::EndQuery => pass.end_occlusion_query(),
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
