//! From a frame to passes, commands and bytes, with nothing set twice and neighbours merged.
//!
//! May import `gpu/resources`.

mod constants;
mod geometry;
mod passes;
mod prepared;
mod sampled;
mod state_memo;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use crate::base::error::Checked;
use crate::base::limits::STREAMS;
use crate::frame::{Delta, Event, Frame, Geometry, Source};
use crate::gpu::device::{Gpu, RendererStats, TargetFormat};
use crate::gpu::pipelines::{Pipeline, PipelineCache, Request, SavedKey, ScreenPipelines};
use crate::gpu::resources::{Resources, UseToken, largest_part};
use crate::gpu::wgsl::{ConstantSource, written_depths};
use crate::normalize::{DrawKey, Shape};
use crate::state::{Dirty, RenderState, State};
use crate::types::{IndexFormat, Rect};
use constants::Constants;
use geometry::Staged;
pub use prepared::PreparedFrame;
use prepared::{BufferRef, Command, Pass};
pub(crate) use prepared::{Loads, TexturePass};
use state_memo::StateMemo;

/// Memory that is kept from frame to frame.
#[derive(Default)]
pub(super) struct Scratch {
    constants: Constants,
    geometry: Staged,
    memo: StateMemo<Selected>,
    commands: usize,
    frames: u64,
}

/// What the pass being planned has been told.
#[derive(Default)]
struct Bound {
    pipeline: Option<wgpu::RenderPipeline>,
    uniforms: Option<[u32; 2]>,
    textures: Option<wgpu::BindGroup>,
    scissor: Option<Rect>,
    viewport: Option<(Rect, [f32; 2])>,
    stencil_reference: Option<u8>,
    blend_constant: Option<glam::Vec4>,
    vertex_buffers: [Option<(Source, u32)>; STREAMS],
    index_buffer: Option<(Source, IndexFormat)>,
}

/// What a pass is told apart from its pipeline and bindings.
#[derive(Clone, Copy)]
struct DynamicState {
    scissor: Rect,
    viewport: (Rect, [f32; 2]),
    stencil_reference: u8,
    blend_constant: glam::Vec4,
}

/// The state of a draw, normalised, with all that follows from it.
struct Selected {
    key: DrawKey,
    strides: [u32; STREAMS],
    pipeline: Arc<Pipeline>,
    uniforms: [u32; 2],
    textures: wgpu::BindGroup,
    dynamic: DynamicState,
}

/// How the main target will be drawn to.
#[derive(Clone, Copy)]
pub(super) enum Host<'a> {
    /// In the host's pass.
    Guest,
    /// In our own passes, to views of these textures: the colour, and where it is resolved to.
    Passes([Option<&'a wgpu::Texture>; 2]),
}

/// What planning borrows from the renderer.
pub(super) struct Caches<'a> {
    pub gpu: &'a Gpu,
    pub pipelines: &'a mut PipelineCache,
    pub screen: &'a mut ScreenPipelines,
    pub resources: &'a mut Resources,
    pub stats: &'a mut RendererStats,
}

struct Planner<'a> {
    caches: Caches<'a>,
    scratch: &'a mut Scratch,
    host: Host<'a>,
    main_format: TargetFormat,
    /// That of the pass being planned.
    format: TargetFormat,
    token: UseToken,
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
    caches: Caches,
    scratch: &mut Scratch,
    frame: &Frame,
    format: &TargetFormat,
    host: Host,
) -> Checked<PreparedFrame> {
    let largest = largest_part(&caches.gpu.limits);
    let alignment = caches.gpu.limits.min_uniform_buffer_offset_alignment as usize;
    scratch.constants.reset(alignment, largest, scratch.frames);
    scratch.geometry.reset(largest, scratch.frames);
    scratch.frames += 1;
    let mut memo = std::mem::take(&mut scratch.memo);
    let planner = Planner {
        commands: Vec::with_capacity(scratch.commands),
        caches: Caches { ..caches },
        scratch: &mut *scratch,
        host,
        main_format: *format,
        format: *format,
        token: UseToken::default(),
        passes: Vec::new(),
        pass_start: 0,
        bound: Bound::default(),
        dirty: Dirty::all(),
        is_hidden: false,
    };
    let prepared = planner.run(frame, &mut memo);
    memo.clear();
    scratch.memo = memo;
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
    fn run(mut self, frame: &Frame, memo: &mut StateMemo<Selected>) -> Checked<PreparedFrame> {
        frame.replay(|state, delta, event| {
            let dirty = match delta {
                Delta::Replaced => {
                    memo.rebase();
                    Dirty::all()
                }
                Delta::Changed(changes) => changes.iter().fold(Dirty::empty(), |dirty, change| {
                    let dirtied = change.dirties();
                    if dirtied.intersects(Dirty::KEY | Dirty::SHARED) {
                        memo.follow(change);
                    }
                    dirty | dirtied
                }),
            };
            self.dirty |= dirty;
            if dirty.contains(Dirty::KEY) {
                self.enter_target(state)?;
                self.is_hidden = state.crop().is_empty();
            }
            match event {
                Event::Clear(clear) => self.clear(state, clear),
                Event::Draw(_) if self.is_hidden => {}
                Event::Draw(geometry) => self.draw(state, geometry, memo)?,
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
        let Caches { gpu, resources, pipelines, stats, .. } = self.caches;
        let buffers = resources.buffers.upload(
            gpu,
            &pipelines.compiler.frame_layout,
            contents,
            &self.token,
            stats,
        )?;
        stats.draw_calls =
            self.commands.iter().filter(|command| matches!(command, Command::Draw { .. })).count();
        self.scratch.commands = self.commands.len();
        Ok(PreparedFrame {
            size: [frame.width(), frame.height()],
            passes: self.passes,
            commands: self.commands,
            buffers,
            token: self.token,
        })
    }

    #[inline]
    fn draw(
        &mut self,
        state: &State,
        geometry: Geometry,
        memo: &mut StateMemo<Selected>,
    ) -> Checked {
        let shape = Shape::new(state, geometry.draw.kind);
        let fits = |selected: &Selected| {
            let mut strides = geometry.spans().iter().zip(&selected.strides);
            selected.key.vertex.shape == shape
                && strides.all(|(span, &stride)| span.stride == stride)
        };
        let is_new = self.dirty.contains(Dirty::KEY) || !memo.current().is_some_and(fits);
        if is_new && memo.find(fits) {
            self.caches.stats.hits += 1;
        } else if is_new {
            memo.remember(self.select(state, geometry, shape)?);
        }
        let Some(selected) = memo.current() else { unreachable!("one was just selected") };
        if is_new {
            self.switch_to(selected);
        }

        let dirty = std::mem::replace(&mut self.dirty, Dirty::empty());
        let (constants, pipeline) = (&mut self.scratch.constants, &selected.pipeline);
        let source = || ConstantSource::new(state, &selected.key, self.format.reversed_z);
        if dirty.contains(Dirty::SHARED) {
            let offsets = constants.write_uniforms(pipeline, &source())?;
            set(&mut self.commands, &mut self.bound.uniforms, offsets, Command::Uniforms);
        }
        if dirty.contains(Dirty::OBJECT) {
            constants.write_object(dirty, &pipeline.object, source())?;
        }
        #[cfg(test)]
        self.check_fresh(state, geometry, selected);
        self.place_geometry(geometry, pipeline, self.scratch.constants.instance)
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
        let saved = || SavedKey::new(state, geometry.layout, geometry.draw.kind, request.strides);
        let pipeline = self.caches.pipelines.select(&request, saved, self.caches.stats);
        let source = ConstantSource::new(state, &key, self.format.reversed_z);
        Ok(Selected {
            uniforms: self.scratch.constants.write_uniforms(&pipeline, &source)?,
            textures: self.texture_group(state, &key, &pipeline)?,
            dynamic: DynamicState {
                scissor: state.crop(),
                viewport: (state.target_info().rect(), written_depths(&source).truncate().into()),
                stencil_reference: state.get(RenderState::STENCIL_REF) as u8,
                blend_constant: state.get(RenderState::BLEND_FACTOR).to_vec4(),
            },
            key,
            strides,
            pipeline,
        })
    }

    fn switch_to(&mut self, selected: &Selected) {
        self.set_pipeline(&selected.pipeline.handle);
        set(&mut self.commands, &mut self.bound.uniforms, selected.uniforms, Command::Uniforms);
        if self.bound.textures.as_ref() != Some(&selected.textures) {
            self.bound.textures = Some(selected.textures.clone());
            self.commands.push(Command::Textures(selected.textures.clone()));
        }
        self.set_dynamic_state(selected.dynamic);
        self.dirty = (self.dirty - Dirty::SHARED) | Dirty::OBJECT;
        self.scratch.geometry.forget_assembly();
    }

    fn set_pipeline(&mut self, pipeline: &wgpu::RenderPipeline) {
        if self.bound.pipeline.as_ref() != Some(pipeline) {
            self.bound.pipeline = Some(pipeline.clone());
            self.commands.push(Command::Pipeline(pipeline.clone()));
        }
    }

    fn set_dynamic_state(&mut self, dynamic: DynamicState) {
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

    fn buffer(
        &mut self,
        geometry: Geometry,
        source: Source,
        usage: wgpu::BufferUsages,
    ) -> Checked<BufferRef> {
        let Caches { gpu, resources: Resources { buffers, .. }, stats, .. } = &mut self.caches;
        Ok(match source {
            Source::Inline => None,
            Source::Snapshot(index) => {
                Some(buffers.copy(gpu, &geometry.log.snapshots[index as usize], usage, stats)?)
            }
        })
    }
}
