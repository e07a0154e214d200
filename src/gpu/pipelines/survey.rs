//! Looking ahead through a frame for the states that are new, once it is known to have one.

use foldhash::{HashMap, HashSet};

use super::key::{PipelineKey, Request};
use crate::base::limits::STREAMS;
use crate::frame::{Delta, Event, Frame};
use crate::gpu::device::TargetFormat;
use crate::gpu::wgsl::Driver;
use crate::normalize::{DrawKey, Shape};
use crate::state::Dirty;

#[derive(Default)]
pub(super) struct Survey {
    /// For each of these, every draw was looked at as if it went to that format.
    formats: HashSet<TargetFormat>,
    /// By the general pipeline that can draw them.
    new_states: HashMap<PipelineKey, HashSet<PipelineKey>>,
}

impl Survey {
    /// How many of the frame's new states a general pipeline can draw.
    pub fn new_states(
        &mut self,
        general: &PipelineKey,
        frame: &Frame,
        driver: Driver,
        mut is_new: impl FnMut(&PipelineKey) -> bool,
    ) -> usize {
        if self.formats.insert(general.format) {
            for_each_request(frame, &general.format, |request| {
                let key = request.generated(driver);
                if is_new(&key) {
                    self.new_states.entry(request.general(driver)).or_default().insert(key);
                }
            });
        }
        self.new_states.get(general).map_or(0, HashSet::len)
    }
}

/// Visits each draw whose pipeline may not be that of the one before.
fn for_each_request(frame: &Frame, format: &TargetFormat, mut visit: impl FnMut(&Request)) {
    let mut last = None;
    let Ok(()) = frame.replay_runs::<std::convert::Infallible>(|state, delta, event| {
        let mut keeps_key = matches!(delta, Delta::Changed(_));
        if let Delta::Changed(changes) = delta {
            changes.for_each(|change| keeps_key &= !change.dirties().contains(Dirty::KEY));
        }
        last = last.filter(|_| keeps_key);
        if let Event::Draw(geometry) = event {
            let (layout, shape) = (geometry.layout, Shape::new(state, geometry.draw.kind));
            let mut strides = [0; STREAMS];
            strides.iter_mut().zip(geometry.spans()).for_each(|(it, span)| *it = span.stride);
            if last.replace((shape, strides)) != Some((shape, strides)) {
                let key = &DrawKey::new(state, layout, shape);
                visit(&Request { key, layout, strides: &strides, format });
            }
        }
        Ok(())
    });
}
