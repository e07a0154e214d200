//! Choosing the target and the depth surface, and what happens to their pixels afterwards.

use std::sync::Arc;

use super::Context;
use crate::base::error::{Checked, Result, call, ensure};
use crate::frame::{TRANSFER_BYTES, Transfer};
use crate::resource::{CubeFace, DepthSurface, Query, Surface, Texture, TextureSurface};
use crate::state::{Change, DepthBinding};
use crate::types::Viewport;

/// # Targets
///
/// Each of these refuses a texture or a surface of another context.
impl Context {
    /// Draws to a surface from now on. The viewport and scissor become the whole of it.
    ///
    /// # Errors
    /// If its texture was not made as a [render target](crate::TextureDescriptor::render_target), or
    /// lacks that face or level.
    #[doc(alias = "SetRenderTarget")]
    pub fn set_render_surface(&mut self, surface: &Surface) -> Result<()> {
        let target = call("SetRenderTarget", || {
            surface.texture().map_or(Ok(()), |texture| texture.descriptor().check_is_target())?;
            self.own_surface(surface)
        })?;
        self.apply(Change::Target(target));
        self.cover_target();
        Ok(())
    }

    /// [`Context::set_render_surface`] for level 0 of a texture, or with `None` the main target.
    pub fn set_render_target(&mut self, texture: Option<&Texture>) -> Result<()> {
        self.set_render_surface(&texture.map_or(Surface::MAIN, Surface::from))
    }

    /// [`Context::set_render_surface`] for level 0 of a face of a cube.
    pub fn set_render_target_face(&mut self, texture: &Texture, face: CubeFace) -> Result<()> {
        self.set_render_surface(&texture.surface(face, 0))
    }

    /// The surface being drawn to.
    #[doc(alias = "GetRenderTarget")]
    pub fn render_surface(&self) -> Surface {
        self.state.target.as_ref().map_or(Surface::MAIN, TextureSurface::handle)
    }

    /// The texture and face being drawn to; `None` is the main target.
    pub fn render_target(&self) -> Option<(&Texture, CubeFace)> {
        self.state.target.as_ref().map(|target| (&target.snapshot.texture, target.face))
    }

    pub(super) fn own_surface(&self, surface: &Surface) -> Checked<Option<TextureSurface>> {
        surface.texture().map_or(Ok(()), |texture| texture.check_owner(&self.owner))?;
        surface.snapshot()
    }

    pub(super) fn cover_target(&mut self) {
        let target = self.state.target_info();
        self.apply(Change::Viewport(Viewport::new(0, 0, target.width, target.height)));
        self.apply(Change::Scissor(target.rect()));
    }

    /// Makes a depth surface of 24 bits, with 1 or 4 samples in a pixel.
    ///
    /// # Errors
    /// If a side is 0, or it would pass one of the [`limits`](crate::limits).
    #[doc(alias = "CreateDepthStencilSurface")]
    pub fn create_depth_surface(
        &mut self,
        width: u32,
        height: u32,
        samples: u32,
        has_stencil: bool,
    ) -> Result<DepthSurface> {
        call("CreateDepthStencilSurface", || {
            DepthSurface::new(&self.owner, [width, height], samples, has_stencil)
        })
    }

    /// The depth surface that came with the main target, if one did. On the GPU it is the host's
    /// depth view, where the host gives one. After [`Context::resize`] it is a new one.
    pub fn main_depth_surface(&self) -> Option<DepthSurface> {
        self.main_depth.clone()
    }

    /// Binds a depth surface, or with `None` none, whatever the target is now or later. Before the
    /// first call, and after [`Context::reset`], each target has a depth buffer of its own.
    ///
    /// A smaller target uses its top left. Under a larger one, or one with other samples, it acts as
    /// none.
    #[doc(alias = "SetDepthStencilSurface")]
    pub fn set_depth_surface(&mut self, surface: Option<&DepthSurface>) -> Result<()> {
        let surface = call("SetDepthStencilSurface", || {
            surface.map(|surface| self.own_depth(surface)).transpose()
        })?;
        self.apply(Change::Depth(surface.map_or(DepthBinding::None, DepthBinding::Surface)));
        Ok(())
    }

    /// The main one from before a resize stands for the present one.
    fn own_depth(&self, surface: &DepthSurface) -> Checked<DepthSurface> {
        surface.check_owner(&self.owner)?;
        Ok(self.main_depth.as_ref().filter(|_| surface.is_main()).unwrap_or(surface).clone())
    }

    /// Copies all depth and stencil to another surface of the same size. From a multisampled one it
    /// copies only depth, that of each pixel's first sample.
    ///
    /// On the GPU that needs a back end other than GL. A host's view needs our own format and the
    /// usage `COPY_SRC` or `COPY_DST`, or as a multisampled source `TEXTURE_BINDING`.
    ///
    /// # Errors
    /// If they are one surface or differ in size, or only the destination is multisampled.
    #[doc(alias = "StretchRect")]
    pub fn copy_depth_surface(&mut self, from: &DepthSurface, to: &DepthSurface) -> Result<()> {
        call("StretchRect", || {
            let (from, to) = (self.own_depth(from)?, self.own_depth(to)?);
            ensure(from != to, "the source is the destination")?;
            ensure(
                (from.width(), from.height()) == (to.width(), to.height()),
                "the depth surfaces differ in size",
            )?;
            ensure(from.samples() >= to.samples(), "only the destination is multisampled")?;
            self.journal.check_room(TRANSFER_BYTES as u64)?;
            self.journal.push_transfer(&self.state, Transfer::CopyDepth { from, to });
            Ok(())
        })
    }

    /// The bound depth surface. Until one is first bound, that is the main one on the main target,
    /// and on a texture its private buffer, which has no handle.
    #[doc(alias = "GetDepthStencilSurface")]
    pub fn depth_surface(&self) -> Option<&DepthSurface> {
        match &self.state.depth {
            DepthBinding::Private => {
                self.main_depth.as_ref().filter(|_| self.state.target.is_none())
            }
            DepthBinding::None => None,
            DepthBinding::Surface(surface) => Some(surface),
        }
    }

    /// Begins to count the samples that pass every test. Queries may overlap, and span frames.
    ///
    /// # Errors
    /// If [`MAX_OPEN_QUERIES`](crate::limits::MAX_OPEN_QUERIES) have begun and not ended.
    #[doc(alias = "D3DISSUE_BEGIN", alias = "CreateQuery")]
    pub fn begin_query(&mut self) -> Result<Query> {
        let query =
            call("BeginQuery", || self.journal.check_room(0).and_then(|()| self.queries.begin()))?;
        self.renew_tally();
        Ok(query)
    }

    /// Stops a query's count.
    ///
    /// # Errors
    /// If it has ended already.
    #[doc(alias = "D3DISSUE_END")]
    pub fn end_query(&mut self, query: &Query) -> Result<()> {
        call("EndQuery", || self.queries.end(query))?;
        self.renew_tally();
        Ok(())
    }

    pub(super) fn renew_tally(&mut self) {
        let tally = self.queries.next_tally();
        self.journal.log.tallies.extend(tally.clone());
        self.apply(Change::Tally(tally));
    }

    /// Sets what [`Canvas::present`](crate::Canvas::present) shows for each of the 256 values of
    /// red, green and blue, from 0 to 65,535. A frame takes the ramp that it is finished with.
    #[doc(alias = "SetGammaRamp", alias = "D3DGAMMARAMP")]
    pub fn set_gamma_ramp(&mut self, ramp: Option<&[[u16; 256]; 3]>) {
        self.gamma_ramp = ramp.copied().map(Arc::new);
    }

    /// The gamma ramp, if one was set.
    #[doc(alias = "GetGammaRamp")]
    pub fn gamma_ramp(&self) -> Option<&[[u16; 256]; 3]> {
        self.gamma_ramp.as_deref()
    }
}
