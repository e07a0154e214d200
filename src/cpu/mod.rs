//! The CPU reference: a plain, deterministic rasterizer.
//!
//! The files that share a name with one in `shaders/` mirror it, function for function. The rest
//! do what a GPU does by itself: clipping, coverage, filtering, tests and blending.
//!
//! May import `frame` and `normalize`.

mod assembly;
mod combiners;
mod draw;
mod fetch;
mod fog;
mod lighting;
mod merger;
mod output;
mod pixel;
mod raster;
mod sampling;
mod store;
mod surface;
mod texgen;
mod texture_transform;
mod trace;
mod transform;
mod vertex;

pub(crate) use draw::Probe;
pub(crate) use fetch::Vertex;
pub(crate) use store::check_texels;
pub use texture_transform::StageCoordinates;
pub(crate) use trace::{Fate, PixelTrace, StageTrace};
pub(crate) use vertex::{Varyings, VertexStep};

use crate::base::error::{Checked, Result, call};
use crate::frame::{Event, Frame};
use crate::picture::Image;

use crate::resource::{CubeFace, Texture};

use store::Store;

/// Draws frames without a GPU, by the same rules as the generated shaders.
///
/// It is a reference and a fallback: exact and the same on every run, but slow. It keeps its
/// targets from frame to frame, so it should see every frame of a context, in order.
#[derive(Default)]
pub struct CpuRenderer {
    store: Store,
    helper_threads: usize,
}

impl CpuRenderer {
    /// A renderer that holds no targets yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Shares each large draw among this many threads, the calling one included, and at most 64.
    /// By default it starts none. The picture is the same with any number.
    #[must_use]
    pub fn threads(self, threads: usize) -> Self {
        Self { helper_threads: threads.clamp(1, 64) - 1, ..self }
    }

    /// Draws a frame, and gives the main target.
    ///
    /// The target starts with colour 0, depth 1 and stencil 0, and starts afresh when a frame has
    /// another size or comes from another context.
    ///
    /// # Errors
    /// If a draw samples an [external](crate::TextureDescriptor::external) texture that was never
    /// written. Nothing is drawn then.
    pub fn render(&mut self, frame: &Frame) -> Result<Image> {
        call("CpuRenderer::render", || self.draw(frame, None))?;
        Ok(self.store.main_image())
    }

    /// Level 0 of a render target, with everything that this renderer has drawn to it.
    ///
    /// # Errors
    /// If the texture is no render target, or has no such face.
    #[doc(alias = "GetRenderTargetData")]
    pub fn read_target(&mut self, texture: &Texture, face: CubeFace) -> Result<Image> {
        call("GetRenderTargetData", || {
            texture.descriptor().check_is_target()?;
            texture.descriptor().check_face(face)?;
            Ok(self.store.target_image(&texture.snapshot(), face))
        })
    }

    pub(crate) fn forget_main_target(&mut self) {
        self.store.main = None;
    }

    pub(crate) fn draw(&mut self, frame: &Frame, mut probe: Option<Probe>) -> Checked {
        check_texels(frame)?;
        self.store.begin(frame);
        let mut draws = 0;
        frame.replay(|state, _, event| {
            match event {
                Event::Clear(clear) => surface::clear(&mut self.store.surface(state), clear),
                Event::Draw(geometry) => {
                    let probe = probe.as_mut().filter(|_| state.target.is_none());
                    let threads = 1 + self.helper_threads;
                    draw::draw(&mut self.store, state, geometry, threads, probe.zip(Some(draws)));
                    draws += 1;
                }
            }
            Ok(())
        })
    }
}

impl std::fmt::Debug for CpuRenderer {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("CpuRenderer").finish_non_exhaustive()
    }
}
