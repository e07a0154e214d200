//! From a frame to passes, commands and bytes, with nothing set twice and neighbours merged.
//!
//! May import `gpu/resources`.

mod assembly;
mod attachment;
mod bound;
mod constants;
mod copies;
mod draws;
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

use crate::base::error::{Checked, ErrorKind};
use crate::frame::{Delta, Event, Frame};
use crate::gpu::device::{Gpu, RendererStats, Target, TargetFormat};
use crate::gpu::pipelines::{PipelineCache, ScreenPipelines};
use crate::gpu::resources::{Confirmation, Contents, Role};
use crate::gpu::resources::{Resources, UseToken, largest_part};
use crate::state::Dirty;
use assembly::Assembly;
use bound::Bound;
use constants::Constants;
use draws::Selected;
use footprints::Footprints;
use geometry::IndexLists;
use passes::OpenPass;
use prepared::Command;
pub use prepared::PreparedFrame;
use queries::Queries;
use staging::Staging;
use state_memo::StateMemo;
pub(crate) use work::{Pass, copy_between};
use work::{Work, trim_stores};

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
}
