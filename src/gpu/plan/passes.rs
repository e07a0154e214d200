//! Passes and clears.

use super::prepared::{Command, Loads, Pass, TexturePass};
use super::{Bound, DynamicState, Planner};
use super::{Caches, Host};
use crate::base::error::{Checked, ErrorKind};
use crate::frame::Clear;
use crate::gpu::device::{ColorSpace, TargetFormat, convert};
use crate::gpu::pipelines::Job;
use crate::state::{Dirty, State};
use crate::types::{ClearFlags, srgb_decode};

impl Planner<'_> {
    /// Starts a pass, if the state's target is not that of the last one.
    pub(super) fn enter_target(&mut self, state: &State) -> Checked {
        let wanted =
            state.target.as_ref().map(|target| (target.snapshot.contents.version, target.face));
        let is_current = |pass: &Pass| {
            pass.texture.as_ref().map(|texture| (texture.version, texture.face)) == wanted
        };
        if self.passes.last().is_some_and(is_current) {
            return Ok(());
        }
        let texture = match (&state.target, self.host) {
            (None, _) => None,
            (Some(_), Host::Guest) => return Err(ErrorKind::NeedsOwnPasses),
            (Some(target), Host::Passes(_)) => {
                let Caches { gpu, resources, stats, .. } = &mut self.caches;
                let views = resources.textures.target(gpu, &target.snapshot, stats)?.1;
                Some(TexturePass {
                    version: target.snapshot.contents.version,
                    face: target.face,
                    views,
                })
            }
        };
        self.end_pass();
        self.format = if texture.is_some() { TargetFormat::OWN } else { self.main_format };
        let target = state.target_info();
        self.passes.push(Pass {
            size: [target.width, target.height],
            texture,
            loads: Loads::default(),
            commands: 0..0,
        });
        self.bound = Bound::default();
        self.dirty |= Dirty::KEY;
        Ok(())
    }

    pub(super) fn end_pass(&mut self) {
        if let Some(pass) = self.passes.last_mut() {
            pass.commands = self.pass_start..self.commands.len();
        }
        self.pass_start = self.commands.len();
    }

    /// A clear of the whole target that opens one of our own passes is a load operation.
    pub(super) fn clear(&mut self, state: &State, clear: &Clear) {
        let color = match self.format.color_space {
            ColorSpace::Gamma => clear.color.to_vec4(),
            ColorSpace::Linear => srgb_decode(clear.color.to_vec4()),
        };
        let depth = if self.format.reversed_z { 1.0 - clear.depth } else { clear.depth };
        let opens_pass =
            matches!(self.host, Host::Passes(_)) && self.commands.len() == self.pass_start;
        if let Some(pass) = self
            .passes
            .last_mut()
            .filter(|_| opens_pass && clear.rect == state.target_info().rect())
        {
            let has = |flag| clear.flags.contains(flag);
            pass.loads = Loads {
                color: has(ClearFlags::TARGET).then_some(convert::color(color)),
                depth: has(ClearFlags::ZBUFFER).then_some(depth),
                stencil: has(ClearFlags::STENCIL).then_some(clear.stencil.into()),
            }
            .or(pass.loads);
            return;
        }
        let Caches { gpu, screen, stats, .. } = &mut self.caches;
        let pipeline = screen.get(gpu, Job::Clear(clear.flags), &self.format, stats);
        self.set_pipeline(&pipeline);
        // The viewport crops too, because some drivers' scissor leaks when multisampling.
        self.set_dynamic_state(DynamicState {
            scissor: clear.rect,
            viewport: (clear.rect, [depth; 2]),
            stencil_reference: clear.stencil,
            blend_constant: color,
        });
        self.commands.push(Command::Draw { base_vertex: None, range: 0..3, instances: 0..1 });
        // The next draw must set its own pipeline and dynamic state again.
        self.dirty |= Dirty::KEY;
    }
}
