//! Samplers, and the bind groups of textures.

use std::sync::Arc;

use foldhash::{HashMap, HashSet};

use super::device_texture::DeviceTexture;
use crate::base::error::Checked;
use crate::base::limits::STAGES;
use crate::gpu::device::{Gpu, Lru, RendererOptions, RendererStats, SamplerKey};
use crate::gpu::pipelines::{Pipeline, texture_bindings};
use crate::resource::{Decoding, Id, TextureDescriptor};
use crate::types::Format;

/// The bind groups that are kept, unless the host says otherwise.
const USUAL_GROUPS: usize = 8192;

/// For each stage that a pipeline binds: the view and the sampler.
type GroupKey = [Option<(Id, SamplerKey)>; STAGES];

/// What each stage of a draw samples.
pub(crate) type StageTextures = [Option<Arc<DeviceTexture>>; STAGES];

pub(crate) struct Bindings {
    /// Each with the last frame that used it. None is dropped in mid-frame, where a frame that has more
    /// than the bound would push out each group just before it needs it again.
    groups: HashMap<GroupKey, (wgpu::BindGroup, u64)>,
    most_groups: Option<usize>,
    frame: u64,
    samplers: Lru<SamplerKey, wgpu::Sampler>,
    /// What a general pipeline binds to a stage that samples nothing.
    pub blank: Arc<DeviceTexture>,
}

impl Bindings {
    pub fn new(gpu: &Gpu, options: &RendererOptions) -> Checked<Self> {
        let blank =
            Decoding::default().create(gpu, &TextureDescriptor::new(1, 1, Format::A8B8G8R8))?;
        Ok(Self {
            groups: HashMap::default(),
            most_groups: options.max_bind_groups,
            frame: 0,
            samplers: Lru::new(options.max_samplers),
            blank,
        })
    }

    /// Drops the groups that would keep these views alive.
    pub fn forget(&mut self, dropped: &mut HashSet<Id>) {
        if !dropped.is_empty() {
            self.groups
                .retain(|key, _| !key.iter().flatten().any(|(view, _)| dropped.contains(view)));
            dropped.clear();
        }
    }

    /// Keeps the groups to their bound. Unless the host set that, all of this frame's stay.
    pub fn end_frame(&mut self) {
        let most = self.most_groups.unwrap_or(USUAL_GROUPS);
        if self.groups.len() > most {
            let mut uses: Vec<_> =
                self.groups.iter().map(|(key, &(_, used))| (used, *key)).collect();
            uses.sort_by_key(|&(used, _)| std::cmp::Reverse(used));
            let excess = uses[most - most / 4..]
                .iter()
                .filter(|(used, _)| self.most_groups.is_some() || *used < self.frame);
            excess.for_each(|(_, key)| _ = self.groups.remove(key));
        }
        self.frame += 1;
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

    /// The group of a pipeline's stages. Those that sample nothing have no texture.
    pub fn group(
        &mut self,
        gpu: &Gpu,
        pipeline: &Pipeline,
        textures: &StageTextures,
        samplers: &[Option<SamplerKey>; STAGES],
        stats: &mut RendererStats,
    ) -> wgpu::BindGroup {
        let blank = self.blank.clone();
        let texture = |stage: usize| textures[stage].as_ref().unwrap_or(&blank);
        let key: GroupKey =
            std::array::from_fn(|stage| Some((texture(stage).id, samplers[stage]?)));
        if let Some((group, used)) = self.groups.get_mut(&key) {
            *used = self.frame;
            return group.clone();
        }
        let stages = (0..STAGES)
            .filter_map(|stage| Some((stage, self.sampler(gpu, samplers[stage]?, stats))));
        let stages: Vec<_> = stages.collect();
        let entries = stages
            .iter()
            .flat_map(|(stage, sampler)| texture_bindings(*stage, &texture(*stage).view, sampler));
        let entries: Vec<_> = entries.collect();
        let descriptor = wgpu::BindGroupDescriptor {
            label: Some("fixfn textures"),
            layout: &pipeline.texture_layout,
            entries: &entries,
        };
        stats.objects_created += 1;
        let group = gpu.device.create_bind_group(&descriptor);
        self.groups.insert(key, (group.clone(), self.frame));
        group
    }

    pub fn report(&self, stats: &mut RendererStats) {
        (stats.bind_groups, stats.samplers) = (self.groups.len(), self.samplers.len());
    }
}
