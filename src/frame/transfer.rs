//! The steps of a frame that move pixels without drawing. No state acts on them.

use crate::resource::{DepthSurface, Surface, TextureSnapshot, TextureSurface};
use crate::types::{Color, Rect};

/// What a transfer adds to the size of a frame, with the pass that a back end may need for it.
pub(crate) const TRANSFER_BYTES: usize = 512;

/// A rectangle that is not empty, inside a surface.
#[derive(Clone, Debug)]
pub(crate) struct SurfaceRect {
    /// `None` is the main target.
    pub surface: Option<TextureSurface>,
    pub rect: Rect,
}

impl SurfaceRect {
    pub fn handle(&self) -> Surface {
        self.surface.as_ref().map_or(Surface::MAIN, TextureSurface::handle)
    }
}

/// Whatever it changes is the main target, or a texture that is drawn. Other textures need no step,
/// because their snapshots say all.
#[derive(Debug)]
pub(crate) enum Transfer {
    /// The last write that this snapshot has seen.
    Write(TextureSnapshot),
    Fill {
        to: SurfaceRect,
        color: Color,
    },
    /// The two do not overlap.
    Stretch {
        from: SurfaceRect,
        to: SurfaceRect,
        is_linear: bool,
    },
    /// The whole of one depth surface, to another that is like it.
    CopyDepth {
        from: DepthSurface,
        to: DepthSurface,
    },
}
