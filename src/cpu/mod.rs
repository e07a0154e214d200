//! The CPU reference: a plain, deterministic rasterizer.
//!
//! The files that share a name with one in `shaders/` mirror it, function for function. The rest
//! do what a GPU does by itself: clipping, coverage, filtering, tests and blending.
//!
//! May import `frame` and `normalize`.

mod assembly;
mod color_key;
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
mod transfer;
mod transform;
mod vertex;

pub(crate) use draw::Probe;
pub(crate) use fetch::Vertex;
pub(crate) use store::check_texels;
pub use texture_transform::StageCoordinates;
pub(crate) use trace::{Fate, PixelTrace, StageTrace};
pub(crate) use vertex::{Varyings, VertexStep};

use crate::base::error::{Checked, Result, call, ensure};
use crate::frame::{Event, Frame};
use crate::picture::Image;

use crate::resource::{CubeFace, Surface, Tally, Texture};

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
        Ok(self.store.picture(None))
    }

    /// A surface at 8 bits a channel, with everything that this renderer has drawn to it. A
    /// multisampled one is resolved.
    ///
    /// # Errors
    /// If the texture has no such surface, or no frame has been drawn to the main target.
    #[doc(alias = "GetRenderTargetData")]
    pub fn read_surface(&self, surface: &Surface) -> Result<Image> {
        call("GetRenderTargetData", || {
            let surface = surface.snapshot()?;
            ensure(surface.is_some() || self.store.main.is_some(), "no frame has been drawn")?;
            Ok(self.store.picture(surface.as_ref()))
        })
    }

    /// [`CpuRenderer::read_surface`] for level 0 of a render target.
    ///
    /// # Errors
    /// If the texture is no render target, or has no such face.
    pub fn read_target(&mut self, texture: &Texture, face: CubeFace) -> Result<Image> {
        call("GetRenderTargetData", || texture.descriptor().check_is_target())?;
        self.read_surface(&texture.surface(face, 0))
    }

    pub(crate) fn forget_main_target(&mut self) {
        self.store.main = None;
    }

    pub(crate) fn draw(&mut self, frame: &Frame, mut probe: Option<Probe>) -> Checked {
        check_texels(frame)?;
        self.store.begin(frame);
        let (mut draws, mut counts) = (0, Vec::new());
        frame.replay(|state, event| {
            match event {
                Event::Clear(clear) => {
                    transfer::clear(&mut self.store, state, state.target.as_ref(), clear)
                }
                Event::Transfer(step) => transfer::transfer(&mut self.store, state, step),
                Event::Draw(geometry) => {
                    let probe = probe.as_mut().filter(|_| state.target.is_none());
                    let threads = 1 + self.helper_threads;
                    let passed = draw::draw(
                        &mut self.store,
                        state,
                        geometry,
                        threads,
                        probe.zip(Some(draws)),
                    );
                    counts.extend(state.tally.clone().zip(Some(passed)));
                    draws += 1;
                }
            }
            Ok(())
        })?;
        // An explanation draws on new targets, so its counts are not the frame's.
        if probe.is_none() {
            Tally::report(&frame.log.tallies, counts.iter().map(|(tally, count)| (tally, *count)));
        }
        Ok(())
    }
}

impl std::fmt::Debug for CpuRenderer {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("CpuRenderer").finish_non_exhaustive()
    }
}
