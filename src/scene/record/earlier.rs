//! Finding what a frame takes over from the frames before it.

use std::convert::Infallible;

use foldhash::{HashMap, HashSet};

use crate::frame::{Event, Frame};
use crate::normalize::Cascade;
use crate::resource::{CubeFace, TextureSnapshot};
use crate::types::ClearFlags;

/// The render targets that an earlier frame drew to, and that this one uses before it clears them.
pub(super) fn inherited_targets(frame: &Frame) -> Vec<TextureSnapshot> {
    let (mut cleared, mut inherited) = (HashSet::default(), HashMap::default());
    let Ok(()) = frame.replay::<Infallible>(|state, _, event| {
        if let (Event::Clear(clear), Some(target)) = (&event, &state.target)
            && clear.flags.contains(ClearFlags::TARGET)
            && clear.rect == state.target_info().rect()
        {
            cleared.insert((target.snapshot.contents.version, target.face));
        }
        let mut note_use = |snapshot: &TextureSnapshot, faces: &[CubeFace]| {
            let version = snapshot.contents.version;
            if snapshot.was_drawn_before(frame.number)
                && !faces.iter().all(|&face| cleared.contains(&(version, face)))
            {
                inherited.entry(version).or_insert_with(|| snapshot.clone());
            }
        };
        if matches!(event, Event::Draw(_)) {
            for (stage, bound) in state.textures.iter().enumerate() {
                if let Some(bound) = bound.as_ref().filter(|bound| {
                    bound.descriptor().render_target && Cascade::new(state).samples(stage)
                }) {
                    note_use(bound, bound.descriptor().faces());
                }
            }
        }
        Ok(())
    });
    inherited.into_values().collect()
}
