//! What is drawn to: the target, and the depth buffer under it.

use super::{RenderState, State};
use crate::resource::{DepthStorage, DepthSurface, TextureSurface};
use crate::types::Rect;

/// What draws to a target can rely on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct TargetInfo {
    pub width: u32,
    pub height: u32,
    pub samples: u32,
    pub has_alpha: bool,
    pub has_depth: bool,
}

impl TargetInfo {
    pub fn rect(self) -> Rect {
        Rect::of_size(self.width, self.height)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum DepthBinding {
    /// None has been bound yet, so each target has its own.
    Private,
    None,
    Surface(DepthSurface),
}

/// The depth buffer that a step uses.
pub(crate) enum DepthBuffer {
    /// The main target's. Once a program has bound it by name, it exists even if the host gave none.
    Main(Option<DepthStorage>),
    Other(DepthStorage),
}

impl DepthBuffer {
    pub fn of(surface: &DepthSurface) -> Self {
        if surface.is_main() {
            Self::Main(Some(surface.storage()))
        } else {
            Self::Other(surface.storage())
        }
    }
}

impl State {
    /// A surface by itself, with its private depth buffer. `None` is the main target.
    #[inline]
    pub fn surface_info(&self, surface: Option<&TextureSurface>) -> TargetInfo {
        surface.map_or(self.main_target, |surface| {
            let (texture, [width, height, _]) =
                (surface.snapshot.descriptor(), surface.area().size);
            TargetInfo {
                width,
                height,
                samples: texture.samples,
                has_alpha: texture.format.has_alpha(),
                has_depth: true,
            }
        })
    }

    /// A depth surface that is smaller than the target, or has other samples, acts as none.
    #[inline]
    pub fn target_info(&self) -> TargetInfo {
        let target = self.surface_info(self.target.as_ref());
        let has_depth = match &self.depth {
            DepthBinding::Private => target.has_depth,
            DepthBinding::None => false,
            DepthBinding::Surface(depth) => {
                depth.width() >= target.width
                    && depth.height() >= target.height
                    && depth.samples() == target.samples
            }
        };
        TargetInfo { has_depth, ..target }
    }

    pub fn has_stencil(&self) -> bool {
        let lacks_it = matches!(&self.depth, DepthBinding::Surface(depth) if !depth.has_stencil());
        self.target_info().has_depth && !lacks_it
    }

    pub fn depth_buffer(&self) -> Option<DepthBuffer> {
        self.target_info().has_depth.then(|| match (&self.depth, &self.target) {
            (DepthBinding::Surface(depth), _) => DepthBuffer::of(depth),
            (_, Some(target)) => DepthBuffer::Other(DepthStorage::private(target)),
            (_, None) => DepthBuffer::Main(None),
        })
    }

    /// The pixels that a draw or a clear can touch.
    pub fn crop(&self) -> Rect {
        let visible =
            self.surface_info(self.target.as_ref()).rect().intersect(self.viewport.rect());
        if self.get(RenderState::SCISSOR_TEST_ENABLE) {
            visible.intersect(self.scissor)
        } else {
            visible
        }
    }
}
