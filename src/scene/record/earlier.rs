//! Finding what a frame takes over from the frames before it.

use std::convert::Infallible;

use foldhash::HashSet;

use crate::frame::{Event, Frame, Transfer};
use crate::normalize::Cascade;
use crate::resource::{TextureSnapshot, TextureSurface, Write};
use crate::types::{ClearFlags, Rect};

/// The surfaces that an earlier frame drew to, and that this one reads before it covers them.
pub(super) fn inherited(frame: &Frame) -> Vec<TextureSurface> {
    let (mut settled, mut inherited) = (HashSet::default(), Vec::new());
    let mut note = |surface: &Option<TextureSurface>, covered: Option<Rect>| {
        let Some(surface @ TextureSurface { snapshot, face, level }) = surface else { return };
        let is_read = covered.is_none();
        if (is_read || covered == Some(surface.area().rect()))
            && snapshot.texture.was_drawn_before(*face, *level, frame.number)
            && settled.insert(surface.handle())
        {
            inherited.extend(is_read.then(|| surface.clone()));
        }
    };
    let Ok(()) = frame.replay::<Infallible>(|state, event| {
        match event {
            Event::Clear(clear) if clear.flags.contains(ClearFlags::TARGET) => {
                note(&state.target, Some(clear.rect))
            }
            Event::Transfer(Transfer::Write(snapshot)) => {
                if let Some(Write { area, .. }) = snapshot.contents.history.last_write() {
                    note(
                        &Some(TextureSurface {
                            snapshot: snapshot.clone(),
                            face: area.face,
                            level: area.level,
                        }),
                        Some(area.rect()),
                    );
                }
            }
            Event::Transfer(Transfer::Fill { to, .. }) => note(&to.surface, Some(to.rect)),
            Event::Transfer(Transfer::Stretch { from, to, .. }) => {
                note(&from.surface, None);
                note(&to.surface, Some(to.rect));
            }
            Event::Draw(_) => {
                for (stage, bound) in state.textures.iter().enumerate() {
                    let sampled = bound
                        .iter()
                        .filter(|it| it.contents.is_drawn && Cascade::new(state).samples(stage));
                    sampled
                        .flat_map(TextureSnapshot::surfaces)
                        .for_each(|surface| note(&Some(surface), None));
                }
            }
            Event::Clear(_) | Event::Transfer(Transfer::CopyDepth { .. }) => {}
        }
        Ok(())
    });
    inherited
}
