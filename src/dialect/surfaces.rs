//! Raw calls that make, bind and copy surfaces.

use super::{Dialect, RawDevice};
use crate::base::error::{Checked, Result, call, check_range};
use crate::resource::{CubeFace, DepthSurface, Surface, Texture, TextureDescriptor};
use crate::sdk::d3d9::*;
use crate::state::Change;
use crate::types::{Color, Filter, Rect, known};

/// WebGPU has one sample or four.
fn sample_count(multisample_type: u32) -> Checked<u32> {
    check_range("the multisample type", multisample_type, 0, D3DMULTISAMPLE_16_SAMPLES)?;
    Ok(if multisample_type < D3DMULTISAMPLE_2_SAMPLES { 1 } else { 4 })
}

/// # Surfaces
///
/// Any `D3DMULTISAMPLE_TYPE` of 2 to 16 samples gives four.
impl RawDevice {
    /// Makes a texture of one level that can be drawn to.
    #[doc(alias = "CreateRenderTarget")]
    pub fn create_render_target(
        &mut self,
        width: u32,
        height: u32,
        format: u32,
        multisample_type: u32,
    ) -> Result<Texture> {
        let shape = |format| {
            Ok(TextureDescriptor::new(width, height, format)
                .samples(sample_count(multisample_type)?))
        };
        self.create(1, 0, format, shape).map_err(|error| error.renamed("CreateRenderTarget"))
    }

    /// Makes a depth surface. Its format decides only whether it has stencil.
    #[doc(alias = "CreateDepthStencilSurface")]
    pub fn create_depth_surface(
        &mut self,
        width: u32,
        height: u32,
        format: u32,
        multisample_type: u32,
    ) -> Result<DepthSurface> {
        let has_stencil = |number| match self.routes.format_number(number)? {
            D3DFMT_D15S1 | D3DFMT_D24S8 | D3DFMT_D24X4S4 | D3DFMT_D24FS8 => Some(true),
            D3DFMT_D16 | D3DFMT_D16_LOCKABLE | D3DFMT_D24X8 | D3DFMT_D32 | D3DFMT_D32F_LOCKABLE => {
                Some(false)
            }
            _ => None,
        };
        let (samples, has_stencil) = call("CreateDepthStencilSurface", || {
            Ok((sample_count(multisample_type)?, known("depth format", format, has_stencil)?))
        })?;
        self.context.create_depth_surface(width, height, samples, has_stencil)
    }

    /// As [`Context::set_render_surface`](crate::Context::set_render_surface). Direct3D 7 keeps the
    /// viewport.
    #[doc(alias = "SetRenderTarget")]
    pub fn set_render_surface(&mut self, surface: &Surface) -> Result<()> {
        let viewport = self.context.viewport();
        self.context.set_render_surface(surface)?;
        if self.dialect == Dialect::D3d7 {
            self.context.apply(Change::Viewport(viewport));
        }
        Ok(())
    }

    /// [`RawDevice::set_render_surface`] for level 0 of a texture, or with `None` the main target.
    pub fn set_render_target(&mut self, texture: Option<&Texture>) -> Result<()> {
        self.set_render_surface(&texture.map_or(Surface::MAIN, Surface::from))
    }

    /// [`RawDevice::set_render_surface`] for level 0 of a face of a cube.
    pub fn set_render_target_face(&mut self, texture: &Texture, face: CubeFace) -> Result<()> {
        self.set_render_surface(&texture.surface(face, 0))
    }

    /// As [`Context::color_fill`](crate::Context::color_fill).
    #[doc(alias = "ColorFill")]
    pub fn color_fill(&mut self, surface: &Surface, rect: Option<Rect>, color: u32) -> Result<()> {
        self.context.color_fill(surface, rect, Color(color))
    }

    /// As [`Context::stretch_rect`](crate::Context::stretch_rect), with a `D3DTEXF_` number.
    #[doc(alias = "StretchRect")]
    pub fn stretch_rect(
        &mut self,
        from: &Surface,
        from_rect: Option<Rect>,
        to: &Surface,
        to_rect: Option<Rect>,
        filter: u32,
    ) -> Result<()> {
        let filter = if filter >= D3DTEXF_LINEAR { Filter::Linear } else { Filter::Point };
        self.context.stretch_rect(from, from_rect, to, to_rect, filter)
    }

    /// Direct3D 8's copy of several rectangles, each with where its top left lands. With none it
    /// copies the whole source. If one is refused, none is copied.
    #[doc(alias = "CopyRects")]
    pub fn copy_rects(
        &mut self,
        from: &Surface,
        to: &Surface,
        rects: &[(Rect, [i32; 2])],
    ) -> Result<()> {
        let copies = || {
            rects
                .iter()
                .map(|&(rect, corner)| (Some(rect), corner))
                .chain(rects.is_empty().then_some((None, [0; 2])))
        };
        call("CopyRects", || {
            copies().try_for_each(|(rect, corner)| {
                self.context.checked_copy(from, rect, to, corner).map(drop)
            })
        })?;
        let copied =
            copies().try_for_each(|(rect, corner)| self.context.copy_rect(from, rect, to, corner));
        copied.map_err(|error| error.renamed("CopyRects"))
    }
}
