//! The pipeline cache, and the choice between a generated pipeline and a general one.

use std::sync::Arc;

use super::compiler::{Compiler, Pipeline};
use super::key::{PipelineKey, Request};
use super::key_list::KeyList;
use super::policy::Policy;
use super::promotion::Promotion;
use super::saved_key::SavedKey;
use super::survey::Survey;
use crate::frame::Frame;
use crate::gpu::device::{Lru, PipelineMode, RendererOptions, RendererStats};

/// The frames in which a state must be drawn before it earns its own pipeline.
const FRAMES_BEFORE_PROMOTION: u32 = 3;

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
    policy: Policy,
    survey: Survey,
    /// The states of this frame that are next to be promoted.
    candidates: Vec<PipelineKey>,

    frame: u64,
}

impl PipelineCache {
    pub fn new(device: &wgpu::Device, options: &RendererOptions) -> Self {
        let info = device.adapter_info();
        Self {
            compiler: Arc::new(Compiler::new(device)),
            mode: options.pipelines,
            states: Lru::new(options.max_pipelines),
            general: Lru::new(options.max_pipelines),
            promotion: Promotion::default(),
            policy: Policy::new(info.backend, info.device_type),
            survey: Survey::default(),
            candidates: Vec::new(),

            frame: 0,
        }
    }

    pub fn begin_frame(&mut self, stats: &mut RendererStats) {
        self.frame += 1;
        self.candidates.clear();
        self.survey = Survey::default();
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

    /// The pipeline for one of a frame's draws. `saved` is asked for when its state is new.
    pub fn select(
        &mut self,
        request: &Request,
        saved: impl FnOnce() -> SavedKey,
        frame: &Frame,
        stats: &mut RendererStats,
    ) -> Arc<Pipeline> {
        let key = request.generated(self.policy.driver);
        let known = self.states.get(&key).map(|entry| entry.generated.clone());
        *(if known.is_some() { &mut stats.hits } else { &mut stats.misses }) += 1;
        if let Some(Some(pipeline)) = known {
            return pipeline;
        }
        let general = request.general(self.policy.driver);
        let is_general = match self.mode {
            PipelineMode::Generated => false,
            PipelineMode::General => true,
            PipelineMode::Adaptive => self.is_worth_it(&general, frame),
        };
        let entry = match self.states.get(&key) {
            Some(entry) => entry,
            None => self.states.insert(key, Entry::new(Arc::new(saved()))),
        };
        if !is_general {
            return entry.compile(&self.compiler, &key, stats);
        }

        if std::mem::replace(&mut entry.last_frame, self.frame) != self.frame {
            stats.general_states += 1;
            entry.frames_used = entry.frames_used.saturating_add(1);
            let has_earned_it =
                self.mode == PipelineMode::Adaptive && entry.frames_used >= FRAMES_BEFORE_PROMOTION;
            if has_earned_it && self.candidates.len() < self.policy.batch {
                self.candidates.push(key);
            }
        }
        self.general(general, stats)
    }

    /// Whether a general pipeline is the quicker way to this frame's picture: it is already there,
    /// or it stands in for many new states.
    fn is_worth_it(&mut self, general: &PipelineKey, frame: &Frame) -> bool {
        let Policy { driver, states_worth_a_general, .. } = self.policy;
        let is_new = |key: &_| self.states.get(key).is_none_or(|entry| entry.generated.is_none());
        self.general.get(general).is_some()
            || self.survey.new_states(general, frame, driver, is_new) >= states_worth_a_general
    }

    fn general(&mut self, key: PipelineKey, stats: &mut RendererStats) -> Arc<Pipeline> {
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
        let key = request.generated(self.policy.driver);
        let entry = match self.states.get(&key) {
            Some(entry) => entry,
            None => self.states.insert(key, Entry::new(saved.clone())),
        };
        match self.mode {
            PipelineMode::General => drop(self.general(request.general(self.policy.driver), stats)),
            _ => drop(entry.compile(&self.compiler, &key, stats)),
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

    fn compile(
        &mut self,
        compiler: &Compiler,
        key: &PipelineKey,
        stats: &mut RendererStats,
    ) -> Arc<Pipeline> {
        let compile = || {
            stats.objects_created += 1;
            compiler.compile(key)
        };
        self.generated.get_or_insert_with(compile).clone()
    }
}
