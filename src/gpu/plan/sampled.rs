//! Binding the textures that a draw samples.

use super::Planner;
use super::{Caches, Host};
use crate::base::error::{Checked, ErrorKind};
use crate::gpu::device::SamplerKey;
use crate::gpu::pipelines::Pipeline;
use crate::gpu::resources::{GroupKey, Resources, View};

use crate::normalize::{DrawKey, Sampler, Srgb};
use crate::state::State;

impl Planner<'_> {
    pub(super) fn texture_group(
        &mut self,
        state: &State,
        key: &DrawKey,
        pipeline: &Pipeline,
    ) -> Checked<wgpu::BindGroup> {
        let mut group_key = GroupKey::default();
        self.for_each_stage(state, key, pipeline, |stage, view, sampler| {
            group_key[stage] = Some((view.id, sampler))
        })?;
        Ok(match self.caches.resources.bindings.cached(&group_key) {
            Some(group) => group,
            None => {
                let mut views = Vec::new();
                self.for_each_stage(state, key, pipeline, |_, view, _| {
                    views.push(view.handle.clone())
                })?;
                let Caches { gpu, resources, stats, .. } = &mut self.caches;
                resources.bindings.create(gpu, pipeline, group_key, &views, stats)
            }
        })
    }

    /// Visits each stage that the pipeline binds, sending its texture to the device if need be.
    #[inline]
    fn for_each_stage(
        &mut self,
        state: &State,
        key: &DrawKey,
        pipeline: &Pipeline,
        mut visit: impl FnMut(usize, &View, SamplerKey),
    ) -> Checked {
        let Caches { gpu, resources: Resources { textures, bindings, .. }, stats, .. } =
            &mut self.caches;
        let fragment = &pipeline.shaders.fragment;
        for stage in fragment.interface.varyings.stages() {
            let Some(snapshot) =
                state.textures[stage].as_ref().filter(|_| key.fragment.textures[stage].is_some())
            else {
                visit(stage, &bindings.blank, SamplerKey::plain(false));
                continue;
            };
            let sampler = Sampler::new(state, stage, snapshot);
            let (palette, srgb) =
                (snapshot.palette(state.palette.as_ref()), sampler.srgb == Srgb::BeforeFiltering);
            let view = textures.view(gpu, snapshot, palette, srgb, &self.token, stats)?;
            if state.target.is_none()
                && matches!(self.host, Host::Passes(target) if target.contains(&Some(view.handle.texture())))
            {
                return Err(ErrorKind::TargetIsSampled { stage: stage as u32 });
            }
            visit(stage, view, SamplerKey::new(&sampler, fragment.sampling(stage)));
        }
        Ok(())
    }
}
