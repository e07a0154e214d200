//! Samplers, and the bind groups of textures.

use foldhash::HashSet;

use super::textures::View;
use super::upload;
use crate::base::error::Checked;
use crate::base::limits::STAGES;
use crate::gpu::device::{Gpu, Lru, RendererOptions, RendererStats, SamplerKey};
use crate::gpu::pipelines::{Pipeline, texture_bindings};
use crate::resource::{Id, TextureDescriptor, TextureKind};
use crate::types::Format;

/// For each stage that a pipeline binds: the view and the sampler.
pub(crate) type GroupKey = [Option<(Id, SamplerKey)>; STAGES];

pub(crate) struct Bindings {
    groups: Lru<GroupKey, wgpu::BindGroup>,
    samplers: Lru<SamplerKey, wgpu::Sampler>,
    /// What a general pipeline binds to a stage that samples nothing.
    pub blank: View,
}

impl Bindings {
    pub fn new(gpu: &Gpu, options: &RendererOptions) -> Checked<Self> {
        let blank = upload::create(
            &gpu.device,
            &TextureDescriptor::new(1, 1, Format::A8B8G8R8),
            wgpu::TextureFormat::Rgba8Unorm,
        )?;
        Ok(Self {
            groups: Lru::new(options.max_bind_groups),
            samplers: Lru::new(options.max_samplers),
            blank: View::new(upload::sampled_view(&blank, TextureKind::D2)),
        })
    }

    /// Drops the groups that would keep these views alive.
    pub fn forget(&mut self, dropped: &mut HashSet<Id>) {
        if !dropped.is_empty() {
            self.groups.retain(|key| !key.iter().flatten().any(|(view, _)| dropped.contains(view)));
            dropped.clear();
        }
    }

    pub fn sampler(
        &mut self,
        gpu: &Gpu,
        key: SamplerKey,
        stats: &mut RendererStats,
    ) -> wgpu::Sampler {
        self.samplers.get_or_insert_with(key, || {
            stats.objects_created += 1;
            gpu.device.create_sampler(&key.descriptor())
        })
    }

    pub fn cached(&mut self, key: &GroupKey) -> Option<wgpu::BindGroup> {
        self.groups.get(key).cloned()
    }

    /// `views` holds those of the key, in its order.
    pub fn create(
        &mut self,
        gpu: &Gpu,
        pipeline: &Pipeline,
        key: GroupKey,
        views: &[wgpu::TextureView],
        stats: &mut RendererStats,
    ) -> wgpu::BindGroup {
        let stages =
            key.iter().enumerate().filter_map(|(stage, bound)| Some((stage, bound.as_ref()?.1)));
        let samplers: Vec<_> =
            stages.map(|(stage, sampler)| (stage, self.sampler(gpu, sampler, stats))).collect();
        let entries = samplers
            .iter()
            .zip(views)
            .flat_map(|((stage, sampler), view)| texture_bindings(*stage, view, sampler));
        let entries: Vec<_> = entries.collect();
        let descriptor = wgpu::BindGroupDescriptor {
            label: Some("fixfn textures"),
            layout: &pipeline.texture_layout,
            entries: &entries,
        };
        stats.objects_created += 1;
        self.groups.insert(key, gpu.device.create_bind_group(&descriptor)).clone()
    }

    pub fn report(&self, stats: &mut RendererStats) {
        (stats.bind_groups, stats.samplers) = (self.groups.len(), self.samplers.len());
    }
}
