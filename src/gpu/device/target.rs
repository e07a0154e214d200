//! The host's target: its formats and its views.

use wgpu::TextureFormat;

use super::levels_of_size;
use crate::base::error::{Checked, ErrorKind, ensure};
use crate::gpu::wgsl::TargetTraits;
use crate::resource::check_samples;

/// What the numbers in a colour target mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ColorSpace {
    /// Direct3D's own values, written and blended as they are. This is the original picture.
    Gamma,
    /// Linear light. Each pixel is decoded from sRGB as it leaves the shader, so opaque pixels look
    /// as they did, but blending happens in linear light and differs. For the original picture on
    /// an sRGB surface, draw to a view of its non-sRGB format, or through a
    /// [`Canvas`](crate::Canvas).
    Linear,
}

/// The formats of the pass that a frame's main target is drawn in.
///
/// ```
/// use fixfn::{TargetFormat, wgpu::TextureFormat};
///
/// let format = TargetFormat::new(TextureFormat::Bgra8Unorm)
///     .depth_stencil(TextureFormat::Depth32Float)
///     .sample_count(4)
///     .reversed_z(true);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TargetFormat {
    pub(crate) color: TextureFormat,
    pub(crate) depth_stencil: Option<TextureFormat>,
    pub(crate) sample_count: u32,
    pub(crate) reversed_z: bool,
    pub(crate) color_space: ColorSpace,
}

impl TargetFormat {
    /// The format of render-target textures, and of a canvas.
    pub(crate) const OWN: Self = Self {
        color: TextureFormat::Rgba8Unorm,
        depth_stencil: Some(Self::OWN_DEPTH),
        sample_count: 1,
        reversed_z: false,
        color_space: ColorSpace::Gamma,
    };
    pub(crate) const OWN_DEPTH: TextureFormat = TextureFormat::Depth24PlusStencil8;

    /// A view of this format, with one sample and no depth. Any format that can be blended will do.
    /// An sRGB format starts as [`ColorSpace::Linear`], and any other as [`ColorSpace::Gamma`].
    pub fn new(color: TextureFormat) -> Self {
        let color_space =
            if color.has_srgb_suffix() { ColorSpace::Linear } else { ColorSpace::Gamma };
        Self { color, depth_stencil: None, color_space, ..Self::OWN }
    }

    /// Gives the pass a depth or stencil attachment. A test whose aspect the pass lacks passes.
    #[must_use]
    pub fn depth_stencil(self, format: impl Into<Option<TextureFormat>>) -> Self {
        Self { depth_stencil: format.into(), ..self }
    }

    /// Sets the samples in a pixel: 1 or 4.
    #[must_use]
    pub const fn sample_count(self, sample_count: u32) -> Self {
        Self { sample_count, ..self }
    }

    /// Stores `1 - z`, as a host with reversed Z does. The context's projection, comparisons,
    /// biases and clears stay as Direct3D has them.
    #[must_use]
    pub const fn reversed_z(self, reversed_z: bool) -> Self {
        Self { reversed_z, ..self }
    }

    /// Says what the target's numbers mean, such as [`ColorSpace::Linear`] for an HDR buffer.
    #[must_use]
    pub const fn color_space(self, color_space: ColorSpace) -> Self {
        Self { color_space, ..self }
    }

    pub(crate) fn has_depth(&self) -> bool {
        self.depth_stencil.is_some_and(|format| format.has_depth_aspect())
    }

    pub(crate) fn has_stencil(&self) -> bool {
        self.depth_stencil.is_some_and(|format| format.has_stencil_aspect())
    }

    pub(crate) fn traits(&self) -> TargetTraits {
        TargetTraits {
            is_linear: self.color_space == ColorSpace::Linear,
            is_multisampled: self.sample_count > 1,
            has_depth: self.has_depth(),
        }
    }

    pub(crate) fn check(&self, features: wgpu::Features) -> Checked {
        let refuse = |format: TextureFormat, reason: &str| {
            Err(ErrorKind::invalid(format!("{format:?} {reason}")))
        };
        check_samples(self.sample_count)?;
        for format in self.depth_stencil.into_iter().chain([self.color]) {
            let abilities = format.guaranteed_format_features(features);
            if !features.contains(format.required_features())
                || !abilities.allowed_usages.contains(wgpu::TextureUsages::RENDER_ATTACHMENT)
            {
                return refuse(format, "cannot be drawn to on this device");
            }
            if !abilities.flags.sample_count_supported(self.sample_count) {
                return refuse(format, "cannot be multisampled");
            }
        }
        let color_flags = self.color.guaranteed_format_features(features).flags;
        if !self.color.has_color_aspect()
            || !color_flags.contains(wgpu::TextureFormatFeatureFlags::BLENDABLE)
        {
            return refuse(self.color, "is not a colour format that can be blended");
        }
        match self.depth_stencil {
            Some(format) if !format.is_depth_stencil_format() => {
                refuse(format, "is not a depth or stencil format")
            }
            _ => Ok(()),
        }
    }
}

/// The host's views that [`Renderer::draw`](crate::Renderer::draw) draws a frame's main target to.
///
/// They have the frame's size. What they hold stays, until the frame clears or draws over it.
#[derive(Clone, Copy, Debug)]
pub struct Target<'a> {
    pub(crate) format: TargetFormat,
    pub(crate) color: &'a wgpu::TextureView,
    pub(crate) depth_stencil: Option<&'a wgpu::TextureView>,
    pub(crate) resolve: Option<&'a wgpu::TextureView>,
}

impl<'a> Target<'a> {
    /// A colour view. `format` names the formats of the views, which may differ from those of their
    /// textures in being sRGB.
    pub const fn new(color: &'a wgpu::TextureView, format: TargetFormat) -> Self {
        Self { format, color, depth_stencil: None, resolve: None }
    }

    /// Adds the view that [`TargetFormat::depth_stencil`] promised.
    #[must_use]
    pub const fn depth_stencil(self, view: &'a wgpu::TextureView) -> Self {
        Self { depth_stencil: Some(view), ..self }
    }

    /// Adds a view that the multisampled colour is resolved to.
    #[must_use]
    pub const fn resolve(self, view: &'a wgpu::TextureView) -> Self {
        Self { resolve: Some(view), ..self }
    }

    pub(crate) fn check(&self, width: u32, height: u32) -> Checked {
        let format = &self.format;
        ensure(
            self.depth_stencil.is_some() == format.depth_stencil.is_some(),
            "the target and its format disagree on whether there is a depth or stencil view",
        )?;
        ensure(
            self.resolve.is_none() || format.sample_count > 1,
            "only a multisampled target can be resolved",
        )?;
        let views = [
            ("colour", Some(self.color).zip(Some(format.color)), format.sample_count),
            ("depth", self.depth_stencil.zip(format.depth_stencil), format.sample_count),
            ("resolve", self.resolve.zip(Some(format.color)), 1),
        ];
        for (name, view, samples) in views {
            let Some((texture, expected)) = view.map(|(view, format)| (view.texture(), format))
            else {
                continue;
            };
            let fault = if levels_of_size(texture, [width, height]).next().is_none() {
                format!(
                    "is {}x{}, but the frame is {width}x{height}",
                    texture.width(),
                    texture.height()
                )
            } else if texture.format().remove_srgb_suffix() != expected.remove_srgb_suffix() {
                format!("is {:?}, but the target format says {expected:?}", texture.format())
            } else if texture.sample_count() != samples {
                format!("has {} samples, but must have {samples}", texture.sample_count())
            } else if !texture.usage().contains(wgpu::TextureUsages::RENDER_ATTACHMENT) {
                "lacks the usage RENDER_ATTACHMENT".into()
            } else if texture.usage().contains(wgpu::TextureUsages::TRANSIENT_ATTACHMENT) {
                "is transient, but a frame keeps what it holds from pass to pass; use Renderer::prepare".into()
            } else {
                continue;
            };
            return Err(ErrorKind::invalid(format!("the {name} view {fault}")));
        }
        Ok(())
    }
}
