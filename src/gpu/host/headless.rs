//! Rendering without a window or a host: for tools, and for tests.

use super::canvas::Canvas;
use super::renderer::Renderer;
use crate::base::error::{ErrorKind, Result, call};
use crate::cpu::CpuRenderer;
use crate::frame::Frame;
use crate::gpu::device::{RendererOptions, check_can_wait};
use crate::picture::{Comparison, Image};

/// How [`Headless`] picks its device.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct HeadlessOptions {
    backends: Option<wgpu::Backends>,
    optional_features: bool,
    renderer: RendererOptions,
}

impl HeadlessOptions {
    /// Limits the back ends. By default the variable `WGPU_BACKEND` does, if it is set.
    #[must_use]
    pub const fn backends(self, backends: wgpu::Backends) -> Self {
        Self { backends: Some(backends), ..self }
    }

    /// Requests [`Renderer::useful_features`]. By default the device has no optional feature.
    #[must_use]
    pub const fn optional_features(self, optional_features: bool) -> Self {
        Self { optional_features, ..self }
    }

    /// Sets the renderer's options.
    #[must_use]
    pub const fn renderer(self, renderer: RendererOptions) -> Self {
        Self { renderer, ..self }
    }
}

/// A device of its own, a [`Renderer`] and a [`Canvas`]: frames in, pictures out. Its calls block,
/// and in a browser are refused; those that end in `_async` do neither.
///
/// ```
/// use fixfn::{ClearFlags, Color, Context, Headless};
///
/// let mut context = Context::new(32, 32)?;
/// context.clear(ClearFlags::TARGET, Color::rgb(255, 128, 0), 1.0, 0)?;
/// let comparison = Headless::new()?.compare(&context.finish_frame())?;
/// assert_eq!(comparison.pixels_over(0), 0, "{comparison}");
/// # Ok::<(), fixfn::Error>(())
/// ```
#[derive(Debug)]
pub struct Headless {
    renderer: Renderer,
    canvas: Canvas,
    reference: CpuRenderer,
    /// The canvas holds a frame that the reference has not seen.
    reference_is_behind: bool,
    device: wgpu::Device,
    queue: wgpu::Queue,
}

impl Headless {
    /// Opens the default adapter, with WebGPU's default limits.
    ///
    /// # Errors
    /// If there is none. The error says what to install.
    pub fn new() -> Result<Self> {
        Self::with_options(HeadlessOptions::default())
    }

    /// Opens an adapter with options.
    ///
    /// # Errors
    /// As [`Headless::new`].
    pub fn with_options(options: HeadlessOptions) -> Result<Self> {
        call("Headless::new", check_can_wait)?;
        pollster::block_on(Self::with_options_async(options))
    }

    /// As [`Headless::with_options`], without blocking.
    pub async fn with_options_async(options: HeadlessOptions) -> Result<Self> {
        let no_adapter = |reason| ErrorKind::NoAdapter { reason }.in_call("Headless::new");
        let (device, queue) = open(options).await.map_err(no_adapter)?;
        let renderer = Renderer::with_options(&device, &queue, options.renderer)?;
        Ok(Self {
            renderer,
            canvas: Canvas::new(),
            reference: CpuRenderer::new(),
            reference_is_behind: false,
            device,
            queue,
        })
    }

    /// Its device.
    pub fn device(&self) -> &wgpu::Device {
        &self.device
    }

    /// Its queue.
    pub fn queue(&self) -> &wgpu::Queue {
        &self.queue
    }

    /// Its renderer, for statistics and keys.
    pub fn renderer(&self) -> &Renderer {
        &self.renderer
    }

    /// Its renderer, for external textures, render targets and precompiling.
    pub fn renderer_mut(&mut self) -> &mut Renderer {
        &mut self.renderer
    }

    /// Draws a frame over the last one, as [`Canvas::draw`] does, and reads the main target.
    pub fn render(&mut self, frame: &Frame) -> Result<Image> {
        call("Headless::render", check_can_wait)?;
        let read = self.render_async(frame);
        self.renderer.wait_for("Headless::render", read)
    }

    /// As [`Headless::render`], without blocking. The frame is submitted at once.
    pub fn render_async(&mut self, frame: &Frame) -> impl Future<Output = Result<Image>> + use<> {
        let gpu = self.renderer.gpu().clone();
        let drawn = gpu.submit("fixfn headless", |encoder| {
            self.canvas.draw(&mut self.renderer, encoder, frame)
        });
        self.reference_is_behind |= drawn.is_ok();
        let read = drawn.map(|()| self.canvas.read_async(&mut self.renderer));
        async { read.map_err(|error| error.renamed("Headless::render"))?.await }
    }

    /// Draws a frame on both paths. The CPU reference's picture is the expected one.
    ///
    /// Both draw over the frame that was compared last. If [`Headless::render`] has drawn one since,
    /// both start with a fresh main target; but the reference lacks what that frame drew to textures.
    ///
    /// # Errors
    /// As [`CpuRenderer::render`] and [`Renderer::draw`].
    pub fn compare(&mut self, frame: &Frame) -> Result<Comparison> {
        call("Headless::compare", check_can_wait)?;
        let expected = self.draw_reference(frame)?;
        let actual = self.render(frame);
        self.reference_is_behind = actual.is_err();
        Comparison::new(expected, actual?)
    }

    /// As [`Headless::compare`], without waiting for the device.
    pub async fn compare_async(&mut self, frame: &Frame) -> Result<Comparison> {
        let expected = self.draw_reference(frame)?;
        let actual = self.render_async(frame).await;
        self.reference_is_behind = actual.is_err();
        Comparison::new(expected, actual?)
    }

    fn draw_reference(&mut self, frame: &Frame) -> Result<Image> {
        if self.reference_is_behind {
            self.canvas = Canvas::new();
            self.reference.forget_main_target();
        }
        self.reference.render(frame)
    }
}

async fn open(options: HeadlessOptions) -> Result<(wgpu::Device, wgpu::Queue), String> {
    let mut descriptor = wgpu::InstanceDescriptor::new_without_display_handle_from_env();
    descriptor.backends = options.backends.unwrap_or(descriptor.backends);
    let instance = wgpu::Instance::new(descriptor);
    let adapter =
        instance.request_adapter(&Default::default()).await.map_err(|error| error.to_string())?;
    let descriptor = wgpu::DeviceDescriptor {
        label: Some("fixfn headless device"),
        required_features: if options.optional_features {
            Renderer::useful_features(&adapter)
        } else {
            wgpu::Features::empty()
        },
        required_limits: wgpu::Limits::default().or_worse_values_from(&adapter.limits()),
        ..Default::default()
    };
    adapter.request_device(&descriptor).await.map_err(|error| error.to_string())
}
