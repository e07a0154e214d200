//! The pipeline cache, and the choice between a generated pipeline and a general one.

use std::sync::Arc;

use super::compiler::{Compiler, Pipeline};
use super::key::{PipelineKey, Request};
use super::key_list::KeyList;
use super::promotion::Promotion;
use super::saved_key::SavedKey;
use crate::gpu::device::{Lru, PipelineMode, RendererOptions, RendererStats};

/// The frames in which a state must be drawn before it earns its own pipeline.
const FRAMES_BEFORE_PROMOTION: u32 = 3;

/// The states that are promoted at a time, at most once a frame.
const BATCH: usize = 4;
/// A software driver makes machine code at a pipeline's first draw, on the queue's thread, where no
/// thread of ours can hide it.
const SOFTWARE_BATCH: usize = 2;

struct Entry {
    generated: Option<Arc<Pipeline>>,
    saved: Arc<SavedKey>,
    frames_used: u32,
    last_frame: u64,
}

pub(crate) struct PipelineCache {
    pub compiler: Arc<Compiler>,
    mode: PipelineMode,
    states: Lru<PipelineKey, Entry>,
    general: Lru<PipelineKey, Arc<Pipeline>>,
    promotion: Promotion,
    batch: usize,
    /// The states of this frame that are next to be promoted.
    candidates: Vec<PipelineKey>,

    frame: u64,
}

impl PipelineCache {
    pub fn new(device: &wgpu::Device, options: &RendererOptions) -> Self {
        let is_software = device.adapter_info().device_type == wgpu::DeviceType::Cpu;
        Self {
            compiler: Arc::new(Compiler::new(device)),
            mode: options.pipelines,
            states: Lru::new(options.max_pipelines),
            general: Lru::new(options.max_pipelines),
            promotion: Promotion::default(),
            batch: if is_software { SOFTWARE_BATCH } else { BATCH },
            candidates: Vec::new(),

            frame: 0,
        }
    }

    pub fn begin_frame(&mut self, stats: &mut RendererStats) {
        self.frame += 1;
        self.candidates.clear();
        for (key, pipeline) in self.promotion.take_finished() {
            stats.objects_created += 1;
            if let Some(entry) = self.states.get(&key) {
                entry.generated = Some(pipeline);
            }
        }
    }

    pub fn end_frame(&mut self) {
        if !self.candidates.is_empty() && self.promotion.is_idle() {
            self.promotion.start(&self.compiler, &self.candidates);
        }
    }

    /// The pipeline for a draw. `saved` is asked for when its state is new.
    pub fn select(
        &mut self,
        request: &Request,
        saved: impl FnOnce() -> SavedKey,
        stats: &mut RendererStats,
    ) -> Arc<Pipeline> {
        let key = request.generated();
        let entry = match self.states.get(&key) {
            Some(entry) => {
                stats.hits += 1;
                entry
            }
            None => {
                stats.misses += 1;
                self.states.insert(key, Entry::new(Arc::new(saved())))
            }
        };
        if self.mode == PipelineMode::Generated {
            entry.compile(&self.compiler, &key, stats);
        }
        if let Some(pipeline) = &entry.generated {
            return pipeline.clone();
        }

        if std::mem::replace(&mut entry.last_frame, self.frame) != self.frame {
            stats.general_states += 1;
            entry.frames_used = entry.frames_used.saturating_add(1);
            let has_earned_it =
                self.mode == PipelineMode::Adaptive && entry.frames_used >= FRAMES_BEFORE_PROMOTION;
            if has_earned_it && self.candidates.len() < self.batch {
                self.candidates.push(key);
            }
        }
        self.general(request, stats)
    }

    fn general(&mut self, request: &Request, stats: &mut RendererStats) -> Arc<Pipeline> {
        let key = request.general();
        self.general.get_or_insert_with(key, || {
            stats.objects_created += 1;
            self.compiler.compile(&key)
        })
    }

    /// Compiles now what this mode would in the end draw a state with.
    pub fn precompile(
        &mut self,
        request: &Request,
        saved: &Arc<SavedKey>,
        stats: &mut RendererStats,
    ) {
        let key = request.generated();
        let entry = match self.states.get(&key) {
            Some(entry) => entry,
            None => self.states.insert(key, Entry::new(saved.clone())),
        };
        match self.mode {
            PipelineMode::General => drop(self.general(request, stats)),
            _ => entry.compile(&self.compiler, &key, stats),
        }
    }

    pub fn key_list(&self) -> KeyList {
        KeyList::from_keys(self.states.values().map(|entry| entry.saved.clone()).collect())
    }

    pub fn report(&self, stats: &mut RendererStats) {
        stats.generated_pipelines =
            self.states.values().filter(|entry| entry.generated.is_some()).count();
        stats.general_pipelines = self.general.len();
    }
}

impl Entry {
    fn new(saved: Arc<SavedKey>) -> Self {
        Self { generated: None, saved, frames_used: 0, last_frame: 0 }
    }

    fn compile(&mut self, compiler: &Compiler, key: &PipelineKey, stats: &mut RendererStats) {
        self.generated.get_or_insert_with(|| {
            stats.objects_created += 1;
            compiler.compile(key)
        });
    }
}
