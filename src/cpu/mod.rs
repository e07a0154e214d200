//! The CPU reference: a plain, deterministic rasterizer.
//!
//! The files that share a name with one in `shaders/` mirror it, function for function. The rest
//! do what a GPU does by itself: clipping, coverage, filtering, tests and blending.

mod assembly;
mod combiners;
mod fetch;
mod fog;
mod lighting;
mod output;
mod pixel;
mod raster;
mod sampling;
mod store;
mod texgen;
mod texture_transform;
mod trace;
mod transform;
mod vertex;

pub(crate) use fetch::Vertex;
pub(crate) use store::check_texels;
pub use texture_transform::StageCoordinates;
pub(crate) use trace::{Fate, PixelTrace, StageTrace};
pub(crate) use vertex::{Varyings, VertexStep};

use crate::error::{Checked, Result, call};
use crate::frame::{Event, Frame, Geometry};
use crate::normalize::{DrawKey, Shape};
use crate::resource::{CubeFace, Texture};
use crate::state::State;
use crate::types::Image;
use output::OutputStep;
use pixel::PixelStep;
use store::Store;

/// Draws frames without a GPU, by the same rules as the generated shaders.
///
/// It is a reference and a fallback: exact and the same on every run, but slow. It keeps its
/// targets from frame to frame, so it should see every frame of a context, in order.
#[derive(Default)]
pub struct CpuRenderer {
    store: Store,
}

/// Watches one pixel of the main target while a frame is drawn.
pub(crate) struct Probe<'a> {
    pub x: i32,
    pub y: i32,
    /// Gets the number of the draw, its state and its key.
    pub report: &'a mut dyn FnMut(usize, &State, &DrawKey, PixelTrace),
}

impl CpuRenderer {
    /// A renderer that holds no targets yet.
    pub fn new() -> Self {
        Self::default()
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

    pub(crate) fn draw(&mut self, frame: &Frame, mut probe: Option<Probe>) -> Checked {
        check_texels(frame)?;
        self.store.begin(frame);
        let mut draws = 0;
        frame.replay(|state, _, event| {
            match event {
                Event::Clear(clear) => output::clear(&mut self.store.surface(state), clear),
                Event::Draw(geometry) => {
                    self.draw_one(
                        state,
                        geometry,
                        draws,
                        probe.as_mut().filter(|_| state.target.is_none()),
                    );
                    draws += 1;
                }
            }
            Ok(())
        })
    }

    fn draw_one(
        &mut self,
        state: &State,
        geometry: Geometry,
        number: usize,
        mut probe: Option<&mut Probe>,
    ) {
        let crop = state.crop();
        if crop.is_empty() {
            return;
        }
        let key = DrawKey::new(state, geometry.layout, Shape::new(state, geometry.draw.kind));
        let pixel_step = PixelStep::new(state, &key, &mut self.store);
        let output_step = OutputStep::new(state, &key);
        let mut surface = self.store.surface(state);
        let watched = probe.as_ref().map(|probe| (probe.x, probe.y));

        let vertex_step = VertexStep::new(state, &key.vertex);
        assembly::for_each_triangle(&vertex_step, geometry, |triangle| {
            raster::rasterize(triangle, key.output.cull, crop, vertex_step.depth_range(), |quad| {
                let mut trace = watched.and_then(|(x, y)| quad.lane_at(x, y)).map(PixelTrace::new);
                let pixels = pixel_step.shade(quad, trace.as_mut());
                for (lane, pixel) in pixels.into_iter().enumerate() {
                    let trace = trace.as_mut().filter(|trace| trace.lane == lane);
                    if let Some(pixel) = pixel {
                        output_step.write(&mut surface, quad, lane, pixel, trace);
                    }
                }
                if let (Some(trace), Some(probe)) = (trace, &mut probe) {
                    (probe.report)(number, state, &key, trace);
                }
            });
        });
    }
}

impl std::fmt::Debug for CpuRenderer {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("CpuRenderer").finish_non_exhaustive()
    }
}
