//! A main target that the crate owns.

use super::renderer::Renderer;
use crate::base::error::{Checked, ErrorKind, Result, call};
use crate::frame::Frame;
use crate::gpu::device::{Target, TargetFormat};
use crate::gpu::pipelines::Job;
use crate::gpu::plan::Loads;
use crate::gpu::resources::upload;
use crate::picture::Image;
use crate::resource::{Id, TextureDescriptor, TextureKind};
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
    color: wgpu::TextureView,
    depth_stencil: wgpu::TextureView,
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
        call("Canvas::draw", || {
            let made_for = (renderer.gpu().device.clone(), frame.context, frame.target);
            if let Some(buffers) = self.0.as_ref().filter(|buffers| buffers.made_for == made_for) {
                return renderer.draw_over(encoder, frame, &buffers.target(), None);
            }
            let descriptor =
                TextureDescriptor::new(frame.width(), frame.height(), Format::A8B8G8R8)
                    .render_target();
            let buffers = Buffers {
                color: upload::sampled_view(
                    &upload::create(&made_for.0, &descriptor, TargetFormat::OWN.color)?,
                    TextureKind::D2,
                ),
                depth_stencil: upload::depth_buffer(&made_for.0, frame.width(), frame.height()),
                sources: [None, None],
                made_for,
            };
            let color =
                if frame.target.has_alpha { wgpu::Color::TRANSPARENT } else { wgpu::Color::BLACK };
            renderer.draw_over(
                encoder,
                frame,
                &buffers.target(),
                Some(Loads { color: Some(color), ..Loads::FRESH_DEPTH }),
            )?;
            self.0 = Some(buffers);
            Ok(())
        })
    }

    /// The format of its buffers, as [`Renderer::precompile`] wants it.
    pub const FORMAT: TargetFormat = TargetFormat::OWN;

    /// Its colour, as `Rgba8Unorm`, once a frame has been drawn.
    pub fn view(&self) -> Option<&wgpu::TextureView> {
        self.0.as_ref().map(|buffers| &buffers.color)
    }

    /// Stretches the picture over the viewport of a pass of this format, alpha included.
    ///
    /// # Errors
    /// If this renderer has drawn nothing to it yet, or the format cannot be drawn to.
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
            let is_linear = filter == wgpu::FilterMode::Linear;
            let source = buffers.sources[usize::from(is_linear)]
                .get_or_insert_with(|| renderer.source_group(Job::Copy, &buffers.color, is_linear));
            renderer.stretch(pass, &format, Job::Copy, source, 0);
            Ok(())
        })
    }

    /// Waits for everything that has been submitted, and reads the picture.
    ///
    /// # Errors
    /// If this renderer has drawn nothing to it yet, or the device is lost.
    #[doc(alias = "GetRenderTargetData")]
    pub fn read(&mut self, renderer: &mut Renderer) -> Result<Image> {
        let buffers = call("Canvas::read", || self.drawn_by(renderer))?;
        renderer
            .read_host_texture(buffers.color.texture())
            .map_err(|error| error.renamed("Canvas::read"))
    }

    fn drawn_by(&mut self, renderer: &Renderer) -> Checked<&mut Buffers> {
        let buffers = self.0.as_mut().filter(|buffers| buffers.made_for.0 == renderer.gpu().device);
        buffers.ok_or_else(|| {
            ErrorKind::invalid("nothing has been drawn to the canvas on this device")
        })
    }
}

impl Buffers {
    fn target(&self) -> Target<'_> {
        Target::new(&self.color, TargetFormat::OWN).depth_stencil(&self.depth_stencil)
    }
}
