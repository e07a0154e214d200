//! The textures that a draw samples: bringing them up to date, and binding them.

use std::sync::Arc;

use super::footprints::Tracked;
use super::work::Work;
use super::{Caches, Planner};
use crate::base::error::{Checked, ErrorKind};
use crate::base::limits::STAGES;
use crate::gpu::device::{SamplerKey, Target};
use crate::gpu::pipelines::Pipeline;
use crate::gpu::resources::{DeviceTexture, Pending, Placement, Purpose, StageTextures};
use crate::normalize::{DrawKey, Sampler, Srgb};
use crate::resource::{Area, Decoding, TextureSnapshot, Write};
use crate::state::State;
use crate::types::Layout;

impl Planner<'_> {
    /// The device's copy of a texture, with every write that the snapshot has seen. Those go before
    /// the open pass, unless that has used what they cover.
    pub(super) fn texture(
        &mut self,
        snapshot: &TextureSnapshot,
        decoding: &Decoding,
    ) -> Checked<Arc<DeviceTexture>> {
        let Caches { gpu, resources, stats, .. } = &mut self.caches;
        let (texture, pending) =
            resources.textures.get(gpu, snapshot, decoding, &self.token, stats)?;
        let Some(Pending { writes, confirmation }) = pending else { return Ok(texture) };
        let is_used = |write: &Write| self.in_pass.meets(texture.id, &write.area);
        if writes.iter().any(is_used) || texture.descriptor.auto_mipmaps {
            self.end_pass()?;
        }
        for Write { area, bytes, .. } in writes {
            let (to, texels) =
                (texture.texture().clone(), decoding.convert(&texture, &area, &bytes));
            let Caches { gpu, stats, .. } = &mut self.caches;
            let (buffer, offset) =
                self.scratch.staging.add(gpu, &Placement::new(&to, &area), &texels, stats)?;
            self.work.push(Work::Write { buffer, offset, to, area });
            self.filter_down(&texture, &area)?;
        }
        self.confirmations.push(confirmation);
        Ok(texture)
    }

    /// What each stage samples. That may end the open pass.
    pub(super) fn stage_textures(
        &mut self,
        state: &State,
        key: &DrawKey,
    ) -> Checked<StageTextures> {
        let mut textures = StageTextures::default();
        for stage in key.vertex.varyings.stages() {
            let Some(snapshot) = &state.textures[stage] else { continue };
            let srgb = Sampler::new(state, stage, snapshot).srgb == Srgb::BeforeFiltering;
            let decoding = Decoding::sampled(snapshot, state.palette.as_ref(), srgb);
            let texture = self.texture(snapshot, &decoding)?;
            let is_hosts = |host: &Target| {
                host.resolve
                    .into_iter()
                    .chain([host.color])
                    .any(|view| view.texture() == texture.texture())
            };
            textures[stage] = Some(match &state.target {
                None if self.host.is_some_and(is_hosts) => {
                    return Err(ErrorKind::TargetIsSampled { stage: stage as u32 });
                }
                Some(target) if target.snapshot.texture == snapshot.texture => {
                    self.copy_of(&texture)?
                }
                _ => texture,
            });
        }
        Ok(textures)
    }

    /// A target as it is before a draw that samples it.
    fn copy_of(&mut self, texture: &DeviceTexture) -> Checked<Arc<DeviceTexture>> {
        self.end_pass()?;
        let (Caches { gpu, resources, stats, .. }, descriptor) =
            (&mut self.caches, &texture.descriptor);
        let copy = resources.attachments.scratch(
            gpu,
            (Purpose::Feedback, *descriptor, texture.texture().format()),
            stats,
        )?;
        for &face in descriptor.faces() {
            for area in (0..descriptor.levels).map(|level| Area::whole(descriptor, face, level)) {
                self.work.push(Work::Copy {
                    from: (texture.texture().clone(), area),
                    to: (copy.texture().clone(), area),
                });
            }
        }
        self.samples_target = true;
        Ok(copy)
    }

    /// Notes that the pass uses these textures: whole, or else as far as each draw will reach.
    pub(super) fn track(
        &mut self,
        state: &State,
        key: &DrawKey,
        layout: &Layout,
        textures: &StageTextures,
    ) -> Vec<Tracked> {
        let mut tracked = Vec::new();
        for (stage, texture) in textures.iter().enumerate() {
            let Some(texture) = texture else { continue };
            let can_track = self.host.is_some() && self.format.sample_count == 1;
            match can_track.then(|| Tracked::new(state, key, layout, stage, texture)).flatten() {
                Some(stage) => tracked.push(stage),
                None => self.in_pass.add_whole(texture.id),
            }
        }
        tracked
    }

    pub(super) fn texture_group(
        &mut self,
        state: &State,
        textures: &StageTextures,
        pipeline: &Pipeline,
    ) -> wgpu::BindGroup {
        let (fragment, mut samplers) = (&pipeline.shaders.fragment, [None; STAGES]);
        for stage in fragment.interface.link.set.stages() {
            samplers[stage] =
                Some(match state.textures[stage].as_ref().zip(textures[stage].as_ref()) {
                    Some((snapshot, _)) => SamplerKey::new(
                        &Sampler::new(state, stage, snapshot),
                        fragment.sampling(stage),
                    ),
                    None => SamplerKey::plain(false),
                });
        }
        let Caches { gpu, resources, stats, .. } = &mut self.caches;
        resources.bindings.group(gpu, pipeline, textures, &samplers, stats)
    }
}
