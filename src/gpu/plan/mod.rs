//! From a frame to passes, commands and bytes, with nothing set twice and neighbours merged.

mod constants;
mod geometry;
mod passes;
mod sampled;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use super::bindings::GroupKey;
use super::compiler::Pipeline;
use super::lease::Lease;
use super::pipeline_key::Request;
use super::prepared::{BufferRef, Command, Pass, PreparedFrame};
use super::witness::Witness;
use super::{Renderer, TargetFormat};
use crate::error::Checked;
use crate::frame::{Event, Frame, Geometry, Source};
use crate::limits::STREAMS;
use crate::normalize::{DrawKey, Shape};
use crate::shader::{ConstantSource, written_depths};
use crate::state::{Dirty, RenderState, State};
use crate::types::{IndexFormat, Rect};
use constants::Constants;
use geometry::Staged;

/// Memory that is kept from frame to frame.
#[derive(Default)]
pub(super) struct Scratch {
    constants: Constants,
    geometry: Staged,
    commands: usize,
}

/// What the pass being planned has been told.
#[derive(Default)]
struct Bound {
    pipeline: Option<wgpu::RenderPipeline>,
    uniforms: Option<[u32; 2]>,
    textures: Option<GroupKey>,
    scissor: Option<Rect>,
    viewport: Option<(Rect, [f32; 2])>,
    stencil_reference: Option<u8>,
    blend_constant: Option<glam::Vec4>,
    vertex_buffers: [Option<(Source, u32)>; STREAMS],
    index_buffer: Option<(Source, IndexFormat)>,
}

/// The state of the last draw, normalised, with its pipeline.
struct Selected {
    key: DrawKey,
    strides: [u32; STREAMS],
    pipeline: Arc<Pipeline>,
}

/// How the main target will be drawn to.
#[derive(Clone, Copy)]
pub(super) enum Host<'a> {
    /// In the host's pass.
    Guest,
    /// In our own passes, to views of these textures: the colour, and where it is resolved to.
    Passes([Option<&'a wgpu::Texture>; 2]),
}

struct Planner<'a> {
    renderer: &'a mut Renderer,
    scratch: &'a mut Scratch,
    host: Host<'a>,
    main_format: TargetFormat,
    /// That of the pass being planned.
    format: TargetFormat,
    lease: Lease,
    passes: Vec<Pass>,
    commands: Vec<Command>,
    /// The first command of the pass being planned.
    pass_start: usize,
    bound: Bound,
    /// What has changed since the last draw that was planned.
    dirty: Dirty,
    /// The state crops everything away.
    is_hidden: bool,
}

pub(super) fn plan(
    renderer: &mut Renderer,
    frame: &Frame,
    format: &TargetFormat,
    host: Host,
) -> Checked<PreparedFrame> {
    let mut scratch = std::mem::take(&mut renderer.scratch);
    let largest = super::buffers::largest_part(&renderer.limits);
    scratch.constants.reset(renderer.limits.min_uniform_buffer_offset_alignment as usize, largest);
    scratch.geometry.reset(largest);
    let planner = Planner {
        commands: Vec::with_capacity(scratch.commands),
        renderer,
        scratch: &mut scratch,
        host,
        main_format: *format,
        format: *format,
        lease: Lease::default(),
        passes: Vec::new(),
        pass_start: 0,
        bound: Bound::default(),
        dirty: Dirty::all(),
        is_hidden: false,
    };
    let prepared = planner.run(frame);
    renderer.scratch = scratch;
    prepared
}

/// Pushes a command, unless the pass already has that setting.
#[inline]
fn set<T: PartialEq + Copy>(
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
    fn run(mut self, frame: &Frame) -> Checked<PreparedFrame> {
        let mut selected = None;
        frame.replay(|state, dirty, event| {
            self.dirty |= dirty;
            if dirty.contains(Dirty::KEY) {
                self.enter_target(state)?;
                self.is_hidden = state.crop().is_empty();
            }
            match event {
                Event::Clear(clear) => self.clear(state, clear),
                Event::Draw(_) if self.is_hidden => {}
                Event::Draw(geometry) => self.draw(state, geometry, &mut selected)?,
            }
            Ok(())
        })?;
        self.end_pass();

        let (constants, geometry) = (&self.scratch.constants, &self.scratch.geometry);
        let contents = [
            &frame.log.vertices,
            bytemuck::cast_slice(&geometry.indices),
            &constants.uniforms,
            &constants.objects,
            bytemuck::cast_slice(&constants.blend_matrices),
            &geometry.words,
            bytemuck::cast_slice(&geometry.primitives),
        ];
        let Renderer { gpu, buffers, pipelines, stats, .. } = self.renderer;
        let buffers =
            buffers.upload(gpu, &pipelines.compiler.frame_layout, contents, &self.lease, stats)?;
        stats.draw_calls =
            self.commands.iter().filter(|command| matches!(command, Command::Draw { .. })).count();
        self.scratch.commands = self.commands.len();
        Ok(PreparedFrame {
            size: [frame.width(), frame.height()],
            passes: self.passes,
            commands: self.commands,
            buffers,
            lease: self.lease,
        })
    }

    #[inline]
    fn draw(
        &mut self,
        state: &State,
        geometry: Geometry,
        selected: &mut Option<Selected>,
    ) -> Checked {
        let shape = Shape::new(state, geometry.draw.kind);
        let still_fits = |selected: &Selected| {
            !self.dirty.contains(Dirty::KEY)
                && selected.key.vertex.shape == shape
                && geometry
                    .spans()
                    .iter()
                    .zip(&selected.strides)
                    .all(|(span, &stride)| span.stride == stride)
        };
        let selected = match selected {
            Some(selected) if still_fits(selected) => selected,
            _ => selected.insert(self.select(state, geometry, shape)?),
        };
        #[cfg(test)]
        assert_eq!(selected.key, DrawKey::new(state, geometry.layout, shape), "stale key");

        let dirty = std::mem::replace(&mut self.dirty, Dirty::empty());
        let constants = &mut self.scratch.constants;
        if !dirty.is_empty() {
            let offsets = constants.update(
                dirty,
                &selected.pipeline,
                state,
                &selected.key,
                self.format.reversed_z,
            )?;
            set(&mut self.commands, &mut self.bound.uniforms, offsets, Command::Uniforms);
        }
        #[cfg(test)]
        constants.check_fresh(&selected.pipeline, state, &selected.key, self.format.reversed_z);
        let instance = constants.instance;
        self.place_geometry(geometry, &selected.pipeline, instance)
    }

    /// Works out everything that follows from the key.
    #[inline(never)]
    fn select(&mut self, state: &State, geometry: Geometry, shape: Shape) -> Checked<Selected> {
        let key = DrawKey::new(state, geometry.layout, shape);
        let mut strides = [0; STREAMS];
        strides.iter_mut().zip(geometry.spans()).for_each(|(stride, span)| *stride = span.stride);
        let request = Request {
            key: &key,
            layout: geometry.layout,
            strides: &strides[..geometry.spans().len()],
            format: &self.format,
        };
        let witness = || Witness::new(state, geometry.layout, geometry.draw.kind, request.strides);
        let pipeline = self.renderer.pipelines.select(&request, witness, &mut self.renderer.stats);

        self.set_pipeline(&pipeline.handle);
        self.bind_textures(state, &key, &pipeline)?;
        let source = ConstantSource {
            state,
            key: &key,
            reversed_z: self.format.reversed_z,
            first_blend_matrix: 0,
        };
        self.set_dynamic_state(
            state.crop(),
            (state.target_info().rect(), written_depths(&source).truncate().into()),
            state.get(RenderState::STENCIL_REF) as u8,
            state.get(RenderState::BLEND_FACTOR).to_vec4(),
        );
        self.dirty |= Dirty::SHARED | Dirty::OBJECT;
        self.scratch.geometry.forget_assembly();
        Ok(Selected { key, strides, pipeline })
    }

    fn set_pipeline(&mut self, pipeline: &wgpu::RenderPipeline) {
        if self.bound.pipeline.as_ref() != Some(pipeline) {
            self.bound.pipeline = Some(pipeline.clone());
            self.commands.push(Command::Pipeline(pipeline.clone()));
        }
    }

    fn set_dynamic_state(
        &mut self,
        scissor: Rect,
        viewport: (Rect, [f32; 2]),
        stencil_reference: u8,
        blend_constant: glam::Vec4,
    ) {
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

    fn buffer(
        &mut self,
        geometry: Geometry,
        source: Source,
        usage: wgpu::BufferUsages,
    ) -> Checked<BufferRef> {
        let Renderer { gpu, buffers, stats, .. } = self.renderer;
        Ok(match source {
            Source::Inline => None,
            Source::Snapshot(index) => {
                Some(buffers.copy(gpu, &geometry.log.snapshots[index as usize], usage, stats)?)
            }
        })
    }
}
