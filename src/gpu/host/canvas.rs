//! A main target that the crate owns.

use std::sync::Arc;

use super::reading::arrival;
use super::renderer::Renderer;
use crate::base::error::{Checked, ErrorKind, Result, call};
use crate::frame::{Frame, GammaRamp};
use crate::gpu::device::{Gpu, Target, TargetFormat};
use crate::gpu::resources::DeviceTexture;
use crate::picture::Image;
use crate::resource::{Area, CubeFace, Decoding, Id, TextureDescriptor};
use crate::state::TargetInfo;
use crate::types::Format;

/// A back buffer as Direct3D had one: 8-bit colour in gamma space, with depth and stencil.
///
/// Drawing to it and then copying it to the screen gives the original picture on any surface, sRGB
/// ones included, at any size. It starts with colour 0, depth 1 and stencil 0, and starts afresh
/// when a frame has another size or comes from another context or device.
#[derive(Debug, Default)]
pub struct Canvas(Option<Buffers>);

#[derive(Debug)]
struct Buffers {
    made_for: (wgpu::Device, Id, TargetInfo),
    color: Arc<DeviceTexture>,
    /// What is drawn to and then resolved, where the context asks for more than one sample.
    multisampled: Option<Arc<DeviceTexture>>,
    depth_stencil: Arc<DeviceTexture>,
    /// The last frame's, and its texture.
    ramp: Option<(Arc<GammaRamp>, Arc<DeviceTexture>)>,
    /// For the nearest and for the linear filter.
    sources: [Option<wgpu::BindGroup>; 2],
}

impl Canvas {
    /// A canvas that takes its size from the first frame.
    pub fn new() -> Self {
        Self::default()
    }

    /// Records a frame, as [`Renderer::draw`] does.
    pub fn draw(
        &mut self,
        renderer: &mut Renderer,
        encoder: &mut wgpu::CommandEncoder,
        frame: &Frame,
    ) -> Result<()> {
        let made_for = (renderer.gpu().device.clone(), frame.context, frame.target);
        let mut fresh = None;
        let buffers = match &mut self.0 {
            Some(buffers) if buffers.made_for == made_for => buffers,
            _ => fresh.insert(call("Canvas::draw", || Buffers::new(renderer.gpu(), frame))?),
        };
        renderer
            .draw(encoder, frame, &buffers.target())
            .map_err(|error| error.renamed("Canvas::draw"))?;
        call("Canvas::draw", || buffers.set_ramp(renderer.gpu(), frame.gamma_ramp.as_ref()))?;
        self.0 = fresh.or(self.0.take());
        Ok(())
    }

    /// The format of its buffers, as [`Renderer::precompile`] wants it. For a multisampled context,
    /// add [`TargetFormat::sample_count`].
    pub const FORMAT: TargetFormat = TargetFormat::OWN;

    /// Its colour, as `Rgba8Unorm`, once a frame has been drawn.
    pub fn view(&self) -> Option<&wgpu::TextureView> {
        self.0.as_ref().map(|buffers| &buffers.color.view)
    }

    /// Stretches the picture over the viewport of a pass of this format, alpha included, through the
    /// [gamma ramp](crate::Context::set_gamma_ramp) of the last frame.
    ///
    /// # Errors
    /// If this renderer has drawn nothing to it yet, the format cannot be drawn to, or the device is lost.
    #[doc(alias = "Present", alias = "StretchRect")]
    pub fn present(
        &mut self,
        renderer: &mut Renderer,
        pass: &mut wgpu::RenderPass<'_>,
        format: TargetFormat,
        filter: wgpu::FilterMode,
    ) -> Result<()> {
        call("Canvas::present", || {
            let buffers = self.drawn_by(renderer)?;
            format.check(renderer.gpu().device.features())?;
            renderer.gpu().check_alive()?;
            let ramp = buffers.ramp.as_ref().map(|(_, texture)| &texture.view);
            let is_linear = filter == wgpu::FilterMode::Linear;
            let source = buffers.sources[usize::from(is_linear)]
                .get_or_insert_with(|| renderer.source_group(&buffers.color.view, is_linear, ramp));
            renderer.present(pass, &format, source, ramp.is_some());
            Ok(())
        })
    }

    /// Waits for everything that has been submitted, and reads the picture, without the gamma ramp.
    ///
    /// # Errors
    /// If this renderer has drawn nothing to it yet, or the device is lost.
    #[doc(alias = "GetRenderTargetData")]
    pub fn read(&mut self, renderer: &mut Renderer) -> Result<Image> {
        let read = self.read_async(renderer);
        renderer.wait_for("Canvas::read", read)
    }

    /// As [`Canvas::read`], without blocking. The read starts at once.
    pub fn read_async(
        &mut self,
        renderer: &mut Renderer,
    ) -> impl Future<Output = Result<Image>> + use<> {
        let buffers = self.drawn_by(renderer);
        arrival(
            "Canvas::read",
            buffers.and_then(|buffers| renderer.start_reading(buffers.color.texture(), 0)),
        )
    }

    fn drawn_by(&mut self, renderer: &Renderer) -> Checked<&mut Buffers> {
        let buffers = self.0.as_mut().filter(|buffers| buffers.made_for.0 == renderer.gpu().device);
        buffers.ok_or_else(|| {
            ErrorKind::invalid("nothing has been drawn to the canvas on this device")
        })
    }
}

impl Buffers {
    fn new(gpu: &Gpu, frame: &Frame) -> Checked<Self> {
        gpu.check_alive()?;
        let TargetInfo { width, height, samples, has_alpha, .. } = frame.target;
        let create = |samples, format: wgpu::TextureFormat| {
            let texture = DeviceTexture::target(gpu, [width, height], samples, format)?;
            if format.has_depth_aspect() || !has_alpha {
                texture.clear_now(gpu);
            }
            Ok(texture)
        };
        Ok(Self {
            made_for: (gpu.device.clone(), frame.context, frame.target),
            color: create(1, TargetFormat::OWN.color)?,
            multisampled: (samples > 1)
                .then(|| create(samples, TargetFormat::OWN.color))
                .transpose()?,
            depth_stencil: create(samples, TargetFormat::OWN_DEPTH)?,
            ramp: None,
            sources: [None, None],
        })
    }

    fn target(&self) -> Target<'_> {
        let format = TargetFormat::OWN.sample_count(self.made_for.2.samples);
        let target = match &self.multisampled {
            Some(samples) => Target::new(&samples.view, format).resolve(&self.color.view),
            None => Target::new(&self.color.view, format),
        };
        target.depth_stencil(&self.depth_stencil.view)
    }

    /// A new ramp gets a new texture, for an earlier frame may yet be presented with the old one.
    fn set_ramp(&mut self, gpu: &Gpu, ramp: Option<&Arc<GammaRamp>>) -> Checked {
        if self.ramp.as_ref().map(|(held, _)| held) == ramp {
            return Ok(());
        }
        let upload = |ramp: &Arc<GammaRamp>| {
            let (decoding, descriptor) =
                (Decoding::default(), TextureDescriptor::new(256, 1, Format::A16B16G16R16));
            let texels: [[u16; 4]; 256] =
                std::array::from_fn(|at| [ramp[0][at], ramp[1][at], ramp[2][at], 0]);
            let texture = decoding.create(gpu, &descriptor)?;
            decoding.write(
                gpu,
                &texture,
                &Area::whole(&descriptor, CubeFace::default(), 0),
                bytemuck::bytes_of(&texels),
            );
            Ok((ramp.clone(), texture))
        };
        (self.ramp, self.sources) = (ramp.map(upload).transpose()?, [None, None]);
        Ok(())
    }
}
