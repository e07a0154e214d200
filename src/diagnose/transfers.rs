//! Copies and fills, in words.

use std::convert::Infallible;

use super::draws::{DrawExplanation, surface_words};
use crate::frame::{Event, Frame, SurfaceRect, Transfer};
use crate::types::Rect;

fn place_words(SurfaceRect { surface, rect }: &SurfaceRect) -> String {
    let Rect { left, top, right, bottom } = rect;
    format!("{left},{top} to {right},{bottom} of {}", surface_words(surface.as_ref()))
}

impl Frame {
    /// Puts the copies and fills among the explanations of its draws: all of them, or those that
    /// change a pixel of the main target.
    pub(super) fn with_transfers(
        &self,
        mut draws: Vec<DrawExplanation>,
        pixel: Option<(i32, i32)>,
    ) -> Vec<DrawExplanation> {
        let is_shown = |to: &SurfaceRect| {
            pixel.is_none_or(|(x, y)| to.surface.is_none() && to.rect.contains(x, y))
        };
        let mut draw = 0;
        let Ok(()) = self.replay::<Infallible>(|_, event| {
            let (summary, lines) = match event {
                Event::Transfer(Transfer::Fill { to, color }) if is_shown(to) => (
                    format!("a fill with {:#010x}", color.0),
                    vec![format!("into {}", place_words(to))],
                ),
                Event::Transfer(Transfer::Stretch { from, to, is_linear }) if is_shown(to) => (
                    format!(
                        "a copy with the {} filter",
                        if *is_linear { "linear" } else { "point" }
                    ),
                    vec![
                        format!("from {}", place_words(from)),
                        format!("into {}", place_words(to)),
                    ],
                ),
                Event::Transfer(Transfer::CopyDepth { from, .. }) if pixel.is_none() => (
                    format!("a copy of a {}x{} depth surface", from.width(), from.height()),
                    Vec::new(),
                ),
                other => {
                    draw += usize::from(matches!(other, Event::Draw(_)));
                    return Ok(());
                }
            };
            draws.push(DrawExplanation { draw, is_draw: false, summary, lines });
            Ok(())
        });
        draws.sort_by_key(|explanation| (explanation.draw, explanation.is_draw));
        draws
    }
}
