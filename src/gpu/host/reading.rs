//! The calls that get something back from the device. Each that waits has a twin that does not, and
//! in a browser only the twin works.

use super::Renderer;
use crate::base::error::{Checked, ErrorKind, Result, call};
use crate::gpu::device::TargetFormat;
use crate::gpu::plan::{Pass, copy_between};
use crate::gpu::resources::{DeviceTexture, Reading, check_readable};
use crate::picture::Image;
use crate::resource::{Area, CubeFace, Query, Surface, Texture, TextureKind};

/// Names the errors of a read after its call.
pub(super) async fn arrival(name: &'static str, reading: Checked<Reading>) -> Result<Image> {
    async { reading?.picture().await }.await.map_err(|kind| kind.in_call(name))
}

/// # Reading back
///
/// A read follows everything that has been submitted. In mid-frame, finish the frame so far, draw
/// and submit it, and read: the context goes on with the same state.
impl Renderer {
    /// Waits for the device, after which a read is ready.
    pub(super) fn wait_for<T>(
        &self,
        name: &'static str,
        read: impl Future<Output = Result<T>>,
    ) -> Result<T> {
        call(name, || self.gpu().wait())?;
        pollster::block_on(read)
    }

    /// Waits, and reads a surface of a texture at 8 bits a channel, resolved if it is multisampled.
    ///
    /// # Errors
    /// If the texture has no such surface, or the device is lost. The main target is the host's, or
    /// is read with [`Canvas::read`](crate::Canvas::read).
    #[doc(alias = "GetRenderTargetData")]
    pub fn read_surface(&mut self, surface: &Surface) -> Result<Image> {
        let read = self.read_surface_async(surface);
        self.wait_for("GetRenderTargetData", read)
    }

    /// As [`Renderer::read_surface`], without blocking. The read starts at once.
    pub fn read_surface_async(
        &mut self,
        surface: &Surface,
    ) -> impl Future<Output = Result<Image>> + use<> {
        let started = call("GetRenderTargetData", || {
            let is_main = || {
                ErrorKind::invalid(
                    "the renderer does not hold the main target; read the canvas, or the host's texture",
                )
            };
            let surface = surface.snapshot()?.ok_or_else(is_main)?;
            let drawn = self.drawn_copy(&surface.snapshot.texture);
            Ok((
                drawn.map(|(copy, version)| {
                    (self.start_reading_surface(&copy, surface.area()), version)
                }),
                surface,
            ))
        });
        async move {
            Ok(match started? {
                (Some((reading, version)), surface) => surface.with_unfinished_writes(
                    arrival("GetRenderTargetData", reading).await?,
                    version,
                ),
                (None, surface) => surface.written_picture(),
            })
        }
    }

    /// Samples are resolved first, and wgpu's GL back end cannot copy from a cube to a buffer.
    fn start_reading_surface(&mut self, copy: &DeviceTexture, area: Area) -> Checked<Reading> {
        let (gpu, size, samples) =
            (self.gpu(), [area.size[0], area.size[1]], copy.descriptor.samples);
        if copy.descriptor.kind == TextureKind::D2 && samples == 1 {
            return self.start_reading(copy.texture(), area.level);
        }
        gpu.prepare_to_read()?;
        let format = TargetFormat::OWN.depth_stencil(None).sample_count(samples);
        let flat = DeviceTexture::target(gpu, size, 1, format.color)?;
        gpu.submit("fixfn surface to read", |encoder| {
            if samples > 1 {
                Pass { resolve: Some(flat.view.clone()), ..Pass::new(&copy.view, size, format) }
                    .begin(encoder, &[]);
            } else {
                let whole = Area::whole(&flat.descriptor, CubeFace::default(), 0);
                copy_between(encoder, (copy.texture(), &area), (flat.texture(), &whole));
            }
        });
        self.start_reading(flat.texture(), 0)
    }

    /// [`Renderer::read_surface`] for level 0 of a render target.
    ///
    /// # Errors
    /// If the texture is no render target or has no such face, or the device is lost.
    pub fn read_target(&mut self, texture: &Texture, face: CubeFace) -> Result<Image> {
        call("GetRenderTargetData", || texture.descriptor().check_is_target())?;
        self.read_surface(&texture.surface(face, 0))
    }

    /// Waits, and reads level 0 of one of the host's own textures, for a screenshot or a test. The
    /// bytes are as stored, whether or not it is sRGB.
    ///
    /// # Errors
    /// If it is not a 2D texture of four 8-bit `Unorm` channels, with one sample and the usage
    /// `COPY_SRC`; or if the device is lost.
    pub fn read_host_texture(&mut self, texture: &wgpu::Texture) -> Result<Image> {
        let read = self.read_host_texture_async(texture);
        self.wait_for("Renderer::read_host_texture", read)
    }

    /// As [`Renderer::read_host_texture`], without blocking. The read starts at once.
    pub fn read_host_texture_async(
        &mut self,
        texture: &wgpu::Texture,
    ) -> impl Future<Output = Result<Image>> + use<> {
        arrival(
            "Renderer::read_host_texture",
            check_readable(texture).and_then(|()| self.start_reading(texture, 0)),
        )
    }

    /// Waits for the count of a query. [`Query::samples`] does not wait.
    ///
    /// # Errors
    /// If the query has not ended, a frame that it spans has not been submitted, or the device is lost.
    #[doc(alias = "D3DGETDATA_FLUSH")]
    pub fn wait_for_query(&self, query: &Query) -> Result<u64> {
        call("GetData", || {
            if query.samples().is_none() {
                self.gpu().wait()?;
            }
            let early = || {
                ErrorKind::invalid(
                    "the query has not ended, or its frames have not been drawn and submitted",
                )
            };
            query.samples().ok_or_else(early)
        })
    }
}
