//! Beginning and ending passes, and choosing their attachments.
//!
//! WebGPU wants a pass's attachments alike in size and samples. Where the depth buffer differs, a
//! stand-in takes the target's place, and its colour is copied in and out.

use super::attachment::{Attachment, Stretch};
use super::bound::Bound;
use super::prepared::Command;
use super::queries::SET_SIZE;
use super::work::{Loads, Pass, Work};
use super::{Caches, Planner};
use crate::base::error::{Checked, ErrorKind};
use crate::gpu::device::TargetFormat;
use crate::gpu::resources::{Purpose, plain_target};
use crate::resource::{Area, CubeFace, Decoding, Tally, TextureSurface};
use crate::state::{DepthBuffer, Dirty, State};

/// A depth buffer on the device.
pub(super) struct Depth {
    pub view: wgpu::TextureView,
    pub size: [u32; 2],
    /// Its colour means nothing.
    pub format: TargetFormat,
}

impl Depth {
    fn fits(&self, target: &Attachment) -> bool {
        (self.size, self.format.sample_count) == (target.size, target.format.sample_count)
    }
}

/// The pass being planned. Work that is added while it is open comes before it.
pub(super) struct OpenPass {
    pub target: Attachment,
    pub stand_in: Option<Attachment>,
    pub pass: Pass,
}

/// What the first step on a target needs of its pass.
#[derive(Clone, Copy, Default)]
pub(super) struct Needs {
    pub depth: bool,
    /// It replaces every pixel's colour.
    pub covers: bool,
}

impl Planner<'_> {
    /// `None` is the main target.
    pub(super) fn attachment(&mut self, surface: Option<&TextureSurface>) -> Checked<Attachment> {
        match (surface, self.host) {
            (Some(surface), _) => {
                let decoding = Decoding::plain(&surface.snapshot);
                Ok(Attachment::of(
                    self.texture(&surface.snapshot, &decoding)?,
                    surface.face,
                    surface.level,
                ))
            }
            (None, Some(host)) => {
                let format = host.format.depth_stencil(None).reversed_z(false);
                Ok(Attachment { view: host.color.clone(), size: self.size, format, own: None })
            }
            (None, None) => Err(ErrorKind::NeedsOwnPasses),
        }
    }

    pub(super) fn scratch_attachment(
        &mut self,
        purpose: Purpose,
        size: [u32; 2],
        format: TargetFormat,
    ) -> Checked<Attachment> {
        let Caches { gpu, resources, stats, .. } = &mut self.caches;
        let key = (purpose, plain_target(size, format.sample_count), format.color);
        Ok(Attachment {
            format,
            ..Attachment::of(
                resources.attachments.scratch(gpu, key, stats)?,
                CubeFace::default(),
                0,
            )
        })
    }

    fn host_depth(&self) -> Option<Depth> {
        let host = self.host?;
        Some(Depth { view: host.depth_stencil?.clone(), size: self.size, format: host.format })
    }

    /// The main depth surface is the host's view, where it gave one.
    pub(super) fn depth(&mut self, buffer: DepthBuffer) -> Checked<Option<Depth>> {
        let storage = match (buffer, self.host_depth()) {
            (DepthBuffer::Main(_), host @ Some(_)) | (DepthBuffer::Main(None), host) => {
                return Ok(host);
            }
            (DepthBuffer::Main(Some(storage)) | DepthBuffer::Other(storage), _) => storage,
        };
        let Caches { gpu, resources, stats, .. } = &mut self.caches;
        let (size, format) = (storage.size, TargetFormat::OWN.sample_count(storage.samples));
        Ok(Some(Depth {
            view: resources.attachments.depth(gpu, storage, stats)?.view.clone(),
            size,
            format,
        }))
    }

    /// Makes the open pass one that draws to a surface, with the state's depth buffer if it needs one.
    pub(super) fn enter(
        &mut self,
        surface: Option<&TextureSurface>,
        state: &State,
        needs: Needs,
    ) -> Checked {
        let buffer = state.depth_buffer().filter(|_| needs.depth);
        if self.host.is_none() {
            let fits = surface.is_none()
                && !matches!(buffer, Some(DepthBuffer::Other(_)))
                && state.tally.is_none();
            return if fits { Ok(()) } else { Err(ErrorKind::NeedsOwnPasses) };
        }
        let target = self.attachment(surface)?;
        let depth = buffer.map(|buffer| self.depth(buffer)).transpose()?.flatten();
        let query_set = self.queries.counted.len() / SET_SIZE;
        let serves = |OpenPass { target: open, pass, .. }: &OpenPass| {
            open.view == target.view
                && depth
                    .as_ref()
                    .is_none_or(|depth| pass.depth_stencil.as_ref() == Some(&depth.view))
                && pass.query_set.is_none_or(|set| set == query_set)
        };
        if self.open.as_ref().is_some_and(serves) {
            return Ok(());
        }
        // The host's view keeps its depth, so that its draws need only one format of pipeline.
        let depth = depth.or_else(|| self.host_depth().filter(|_| surface.is_none()));
        self.begin_pass(target, depth, needs.covers)
    }

    pub(super) fn begin_pass(
        &mut self,
        target: Attachment,
        depth: Option<Depth>,
        covers: bool,
    ) -> Checked {
        let misfit = depth.as_ref().filter(|depth| !depth.fits(&target));
        // A pass that has only cleared the colour gives way to one that also has depth.
        let is_bare = |open: &mut OpenPass| {
            let Loads { depth, stencil, .. } = open.pass.loads;
            open.pass.color == target.view
                && open.pass.commands.start == self.commands.len()
                && depth.is_none()
                && stencil.is_none()
        };
        let cleared = self
            .open
            .take_if(|open| misfit.is_none() && is_bare(open))
            .and_then(|open| open.pass.loads.color);
        self.end_pass()?;

        let stand_in =
            |depth: &Depth| (depth.size, target.format.sample_count(depth.format.sample_count));
        let stand_in = misfit
            .map(stand_in)
            .map(|(size, format)| self.scratch_attachment(Purpose::StandIn, size, format))
            .transpose()?;
        let earlier = (stand_in.is_some() && !covers)
            .then(|| self.readable(&target, target.rect(), false))
            .transpose()?;
        let color = stand_in.as_ref().unwrap_or(&target);
        self.format = depth.as_ref().map_or(color.format, |Depth { format, .. }| {
            color.format.depth_stencil(format.depth_stencil).reversed_z(format.reversed_z)
        });
        let color_load = cleared.or((covers && stand_in.is_none()).then_some(wgpu::Color::BLACK));
        let pass = Pass {
            depth_stencil: depth.map(|depth| depth.view),
            loads: Loads { color: color_load, ..Loads::default() },
            commands: self.commands.len()..0,
            ..Pass::new(&color.view, color.size, self.format)
        };
        self.pass_start = self.commands.len();
        self.in_pass.clear();
        target.own.iter().for_each(|(texture, _)| self.in_pass.add_whole(texture.id));
        (self.bound, self.is_memo_stale) = (Bound::default(), true);
        self.open = Some(OpenPass { target, stand_in, pass });
        if let Some(source) = earlier {
            self.stretch(&source, Stretch::whole(&source, source.rect()));
        }
        Ok(())
    }

    pub(super) fn end_pass(&mut self) -> Checked {
        self.count(None);
        let Some(OpenPass { target, stand_in, mut pass }) = self.open.take() else { return Ok(()) };
        pass.commands.end = self.commands.len();
        self.work.push(Work::Pass(pass));
        self.in_pass.clear();
        (self.is_memo_stale, self.dirty) = (true, self.dirty | Dirty::KEY);
        if let Some(stand_in) = stand_in {
            let rect = target.rect();
            // A copy is cheaper than a pass. Mesa's software GL makes it before the pass is done.
            let can_copy = stand_in.format == target.format
                && target.format.sample_count == 1
                && !self.caches.gpu.is_gl;
            let Some((texture, area)) = target.own.as_ref().filter(|_| can_copy) else {
                let stretch = Stretch { from: rect, ..Stretch::whole(&stand_in, rect) };
                return self.stretch_alone(&stand_in, target, stretch);
            };
            let corner = Area { face: CubeFace::default(), level: 0, ..*area };
            let (from, to) = (stand_in.view.texture().clone(), texture.texture().clone());
            self.work.push(Work::Copy { from: (from, corner), to: (to, *area) });
        }
        match &target.own {
            Some((texture, area)) if area.level == 0 => self.filter_down(texture, area),
            _ => Ok(()),
        }
    }

    /// Makes the draws that follow add to a tally, or to none.
    pub(super) fn count(&mut self, tally: Option<&Tally>) {
        if self.queries.counted.last().filter(|_| self.is_counting) == tally {
            return;
        }
        if std::mem::replace(&mut self.is_counting, tally.is_some()) {
            self.commands.push(Command::EndQuery);
            // The next query may need a new set, and so a new pass.
            self.is_memo_stale |= tally.is_none();
        }
        if let (Some(tally), Some(open)) = (tally, &mut self.open) {
            let index = self.queries.counted.len();
            open.pass.query_set = Some(index / SET_SIZE);
            self.commands.push(Command::BeginQuery((index % SET_SIZE) as u32));
            self.queries.counted.push(tally.clone());
        }
    }
}
