//! What the open pass has been told, so that nothing is set twice.

use std::ops::Range;

use super::Planner;
use super::prepared::Command;
use crate::base::limits::STREAMS;
use crate::frame::{Source, Span};
use crate::types::{IndexFormat, Rect};

/// What the pass being planned has been told.
#[derive(Default)]
pub(super) struct Bound {
    /// Where among the commands the pipeline was set.
    pub pipeline: Option<usize>,
    pub uniforms: Option<[u32; 2]>,
    pub textures: Option<wgpu::BindGroup>,
    pub scissor: Option<Rect>,
    pub viewport: Option<(Rect, [f32; 2])>,
    pub stencil_reference: Option<u8>,
    pub blend_constant: Option<glam::Vec4>,
    pub vertex_buffers: [Option<Span>; STREAMS],
    pub index_buffer: Option<(Source, IndexFormat)>,
    /// The first span of the last draw that needed no assembly, and what was drawn for it.
    pub mesh: Option<(u32, Option<i32>, Range<u32>)>,
}

/// What a pass is told apart from its pipeline and bindings.
#[derive(Clone, Copy)]
pub(super) struct DynamicState {
    pub scissor: Rect,
    pub viewport: (Rect, [f32; 2]),
    pub stencil_reference: u8,
    pub blend_constant: glam::Vec4,
}

/// Pushes a command, unless the pass already has that setting.
#[inline]
pub(super) fn set<T: PartialEq + Copy>(
    commands: &mut Vec<Command>,
    bound: &mut Option<T>,
    value: T,
    command: impl FnOnce(T) -> Command,
) {
    if bound.replace(value) != Some(value) {
        commands.push(command(value));
    }
}

impl Planner<'_> {
    pub(super) fn set_pipeline(&mut self, pipeline: &wgpu::RenderPipeline) {
        let last = self.bound.pipeline.map(|at| &self.commands[at]);
        if !matches!(last, Some(Command::Pipeline(last)) if last == pipeline) {
            self.bound.pipeline = Some(self.commands.len());
            self.commands.push(Command::Pipeline(pipeline.clone()));
        }
    }

    pub(super) fn set_dynamic_state(&mut self, dynamic: DynamicState) {
        let DynamicState { scissor, viewport, stencil_reference, blend_constant } = dynamic;
        let (commands, bound) = (&mut self.commands, &mut self.bound);
        set(commands, &mut bound.scissor, scissor, Command::Scissor);
        set(commands, &mut bound.viewport, viewport, |(rect, depths)| {
            Command::Viewport(rect, depths)
        });
        set(commands, &mut bound.stencil_reference, stencil_reference, Command::StencilReference);
        set(commands, &mut bound.blend_constant, blend_constant, |color| {
            Command::BlendConstant(color.into())
        });
    }
}
