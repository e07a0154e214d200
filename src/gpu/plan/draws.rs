//! One draw: what its state selects, and the constants that have changed.

use std::sync::Arc;

use super::Planner;
use super::bound::{DynamicState, set};
use super::footprints::Tracked;
use super::passes::Needs;
use super::prepared::Command;
use super::state_memo::StateMemo;
use crate::base::error::Checked;
use crate::base::limits::STREAMS;
use crate::frame::Geometry;
use crate::gpu::pipelines::{Pipeline, Request, SavedKey};
use crate::gpu::wgsl::{ConstantSource, written_depths};
use crate::normalize::{DrawKey, Shape};
use crate::state::{Dirty, RenderState, State};

/// The state of a draw, normalised, with all that follows from it.
pub(super) struct Selected {
    pub key: DrawKey,
    pub strides: [u32; STREAMS],
    pub pipeline: Arc<Pipeline>,
    pub uniforms: [u32; 2],
    pub textures: wgpu::BindGroup,
    pub tracked: Vec<Tracked>,
    pub dynamic: DynamicState,
}

impl Planner<'_> {
    #[inline]
    pub(super) fn draw(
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
}
