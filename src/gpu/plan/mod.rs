//! From a frame to passes, commands and bytes, with nothing set twice and neighbours merged.
//!
//! May import `gpu/resources`.

mod assembly;
mod attachment;
mod constants;
mod copies;
mod footprints;
mod geometry;
mod passes;
mod prepared;
mod queries;
mod sampled;
mod staging;
mod state_memo;
#[cfg(test)]
mod tests;
mod work;

use std::ops::Range;
use std::sync::Arc;

use crate::base::error::{Checked, ErrorKind};
use crate::base::limits::STREAMS;
use crate::frame::{Delta, Event, Frame, Geometry, Source, Span};
use crate::gpu::device::{Gpu, RendererStats, Target, TargetFormat};
use crate::gpu::pipelines::{Pipeline, PipelineCache, Request, SavedKey, ScreenPipelines};
use crate::gpu::resources::{Confirmation, Contents, Role};
use crate::gpu::resources::{Resources, UseToken, largest_part};
use crate::gpu::wgsl::{ConstantSource, written_depths};
use crate::normalize::{DrawKey, Shape};
use crate::state::{Dirty, RenderState, State};
use crate::types::{IndexFormat, Rect};
use assembly::Assembly;
use constants::Constants;
use footprints::{Footprints, Tracked};
use geometry::IndexLists;
use passes::{Needs, OpenPass};
use prepared::Command;
pub use prepared::PreparedFrame;
use queries::Queries;
use staging::Staging;
use state_memo::StateMemo;
use work::{BufferRef, Work, trim_stores};
pub(crate) use work::{Pass, copy_between};

/// Memory that is kept from frame to frame.
#[derive(Default)]
pub(super) struct Scratch {
    constants: Constants,
    lists: IndexLists,
    assembly: Assembly,
    staging: Staging,
    memo: StateMemo<Selected>,
    commands: usize,
    frames: u64,
}

/// What the pass being planned has been told.
#[derive(Default)]
struct Bound {
    /// Where among the commands the pipeline was set.
    pipeline: Option<usize>,
    uniforms: Option<[u32; 2]>,
    textures: Option<wgpu::BindGroup>,
    scissor: Option<Rect>,
    viewport: Option<(Rect, [f32; 2])>,
    stencil_reference: Option<u8>,
    blend_constant: Option<glam::Vec4>,
    vertex_buffers: [Option<Span>; STREAMS],
    index_buffer: Option<(Source, IndexFormat)>,
    /// The first span of the last draw that needed no assembly, and what was drawn for it.
    mesh: Option<(u32, Option<i32>, Range<u32>)>,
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
    tracked: Vec<Tracked>,
    dynamic: DynamicState,
}

/// What planning borrows from the renderer.
pub(super) struct Caches<'a> {
    pub gpu: &'a Gpu,
    pub pipelines: &'a mut PipelineCache,
    pub screen: &'a mut ScreenPipelines,
    pub resources: &'a mut Resources,
    pub stats: &'a mut RendererStats,
}

impl Caches<'_> {
    fn reborrow(&mut self) -> Caches<'_> {
        let Self { gpu, pipelines, screen, resources, stats } = self;
        Caches { gpu, pipelines, screen, resources, stats }
    }
}

struct Planner<'a> {
    caches: Caches<'a>,
    scratch: &'a mut Scratch,
    frame: &'a Frame,
    /// The host's views, unless the frame is a guest.
    host: Option<&'a Target<'a>>,
    /// That of the main target.
    size: [u32; 2],
    token: UseToken,

    work: Vec<Work>,
    commands: Vec<Command>,
    confirmations: Vec<Confirmation>,
    queries: Queries,

    /// A guest has none.
    open: Option<OpenPass>,
    format: TargetFormat,
    /// The first command of the pass.
    pass_start: usize,
    bound: Bound,
    in_pass: Footprints,
    is_counting: bool,

    /// What has changed since the last draw that was planned.
    dirty: Dirty,
    /// What the memo holds was worked out for another pass.
    is_memo_stale: bool,
    /// The draw being planned samples a copy of its target, which serves only that draw.
    samples_target: bool,
    /// The state crops everything away.
    is_hidden: bool,
}

pub(super) fn plan(
    mut caches: Caches,
    scratch: &mut Scratch,
    frame: &Frame,
    format: &TargetFormat,
    host: Option<&Target>,
) -> Checked<PreparedFrame> {
    loop {
        let prepared = plan_once(caches.reborrow(), scratch, frame, format, host);
        if prepared.is_ok() || !scratch.assembly.make_room() {
            return prepared;
        }
    }
}

fn plan_once(
    caches: Caches,
    scratch: &mut Scratch,
    frame: &Frame,
    format: &TargetFormat,
    host: Option<&Target>,
) -> Checked<PreparedFrame> {
    let largest = largest_part(&caches.gpu.limits);
    let alignment = caches.gpu.limits.min_uniform_buffer_offset_alignment as usize;
    scratch.constants.reset(alignment, largest, scratch.frames);
    scratch.lists.reset(largest, scratch.frames);
    scratch.assembly.begin_frame(largest);
    scratch.staging.reset(scratch.frames);
    scratch.frames += 1;
    let mut memo = std::mem::take(&mut scratch.memo);
    let planner = Planner {
        commands: Vec::with_capacity(scratch.commands),
        caches: Caches { ..caches },
        scratch: &mut *scratch,
        frame,
        host,
        size: [frame.width(), frame.height()],
        token: UseToken::new(if host.is_some() { Role::OwnPasses } else { Role::Guest }),
        work: Vec::new(),
        confirmations: Vec::new(),
        queries: Queries { tallies: frame.log.tallies.clone(), counted: Vec::new() },
        open: None,
        format: *format,
        pass_start: 0,
        bound: Bound::default(),
        in_pass: Footprints::default(),
        is_counting: false,
        dirty: Dirty::all(),
        is_memo_stale: false,
        samples_target: false,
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
        frame.replay_runs(|state, delta, event| {
            let dirty = match delta {
                Delta::Replaced => {
                    memo.rebase();
                    Dirty::all()
                }
                Delta::Changed(changes) => {
                    let mut dirty = Dirty::empty();
                    changes.for_each(
                        #[inline(always)]
                        |change| {
                            let dirtied = change.dirties();
                            if dirtied.intersects(Dirty::KEY | Dirty::SHARED) {
                                memo.follow(change);
                            }
                            dirty |= dirtied;
                        },
                    );
                    dirty
                }
            };
            self.dirty |= dirty;
            if dirty.contains(Dirty::KEY) {
                self.is_hidden = state.crop().is_empty();
            }
            match event {
                Event::Clear(clear) => self.clear(state.target.as_ref(), state, clear),
                Event::Transfer(transfer) => self.transfer(state, transfer),
                Event::Draw(_) if self.is_hidden => Ok(()),
                Event::Draw(geometry) => self.draw(state, geometry, memo),
            }
        })?;
        self.end_pass()?;
        match self.host {
            Some(target) => trim_stores(&mut self.work, target),
            None if self.work.is_empty() => self.queries.report(&[]),
            None => return Err(ErrorKind::NeedsOwnPasses),
        }

        let Scratch { constants, lists, assembly, staging, .. } = &*self.scratch;
        let contents = [
            Contents::new(&frame.log.vertices, None),
            Contents::new(&lists.indices, None),
            Contents::new(&constants.uniforms, None),
            Contents::new(&constants.objects, None),
            Contents::new(&constants.blend_matrices, None),
            Contents::new(&assembly.words, assembly.name),
            Contents::new(&assembly.primitives, assembly.name),
            Contents::new(&staging.bytes, None),
        ];
        let Caches { gpu, resources, pipelines, stats, .. } = self.caches;
        let buffers = resources.frames.upload(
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
            size: self.size,
            work: self.work,
            confirmations: self.confirmations,
            queries: self.queries,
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
        if is_new && !self.is_memo_stale && memo.find(fits) {
            self.caches.stats.hits += 1;
        } else if is_new {
            let selected = self.select(state, geometry, shape)?;
            if std::mem::take(&mut self.is_memo_stale) {
                memo.rebase();
            }
            memo.remember(selected);
        }
        let Some(selected) = memo.current() else { unreachable!("one was just selected") };
        if is_new {
            self.count(state.tally.as_ref());
            self.switch_to(selected);
        }

        let dirty = std::mem::replace(&mut self.dirty, Dirty::empty());
        if is_new && std::mem::take(&mut self.samples_target) {
            (self.dirty, self.is_memo_stale) = (Dirty::KEY, true);
        }
        let (constants, pipeline) = (&mut self.scratch.constants, &selected.pipeline);
        let source = || ConstantSource::new(state, &selected.key, self.format.reversed_z);
        if dirty.contains(Dirty::SHARED) {
            let offsets = constants.write_uniforms(pipeline, &source())?;
            set(&mut self.commands, &mut self.bound.uniforms, offsets, Command::Uniforms);
        }
        if dirty.contains(Dirty::OBJECT) {
            constants.write_object(dirty, &pipeline.object, source())?;
        }
        selected.tracked.iter().for_each(|stage| self.in_pass.add_draws(stage, geometry));
        #[cfg(test)]
        self.check_fresh(state, geometry, selected);
        self.place_geometry(geometry, pipeline, self.scratch.constants.instance)
    }

    /// Works out everything that follows from the key.
    #[inline(never)]
    fn select(&mut self, state: &State, geometry: Geometry, shape: Shape) -> Checked<Selected> {
        let key = DrawKey::new(state, geometry.layout, shape);
        let textures = self.stage_textures(state, &key)?;
        let depth = key.output.depth.is_some() || key.output.stencil.is_some();
        self.enter(state.target.as_ref(), state, Needs { depth, covers: false })?;

        let mut strides = [0; STREAMS];
        strides.iter_mut().zip(geometry.spans()).for_each(|(stride, span)| *stride = span.stride);
        let request = Request {
            key: &key,
            layout: geometry.layout,
            strides: &strides[..geometry.spans().len()],
            format: &self.format,
        };
        let saved = || SavedKey::new(state, geometry.layout, geometry.draw.kind, request.strides);
        let pipeline = self.caches.pipelines.select(&request, saved, self.frame, self.caches.stats);
        let source = ConstantSource::new(state, &key, self.format.reversed_z);
        Ok(Selected {
            uniforms: self.scratch.constants.write_uniforms(&pipeline, &source)?,
            textures: self.texture_group(state, &textures, &pipeline),
            tracked: self.track(state, &key, geometry.layout, &textures),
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
    }

    fn set_pipeline(&mut self, pipeline: &wgpu::RenderPipeline) {
        let last = self.bound.pipeline.map(|at| &self.commands[at]);
        if !matches!(last, Some(Command::Pipeline(last)) if last == pipeline) {
            self.bound.pipeline = Some(self.commands.len());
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
        padding: u32,
    ) -> Checked<BufferRef> {
        let Caches { gpu, resources: Resources { buffers, .. }, stats, .. } = &mut self.caches;
        Ok(match source {
            Source::Inline => None,
            Source::Snapshot(index) => Some(buffers.get(
                gpu,
                &geometry.log.snapshots[index as usize],
                usage,
                padding,
                &self.token,
                stats,
            )?),
        })
    }
}
