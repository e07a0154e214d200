//! A window's surface, and the canvas that is shown on it. The gallery example shares this file.

use std::error::Error;
use std::sync::Arc;

use fixfn::{Canvas, Frame, Renderer, TargetFormat, wgpu};
use winit::event_loop::OwnedDisplayHandle;
use winit::window::Window;

pub struct Screen {
    pub window: Arc<Window>,
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
    pub renderer: Renderer,
    canvas: Canvas,
    instance: wgpu::Instance,
    /// `None` from its loss until the next picture.
    surface: Option<wgpu::Surface<'static>>,
    configuration: wgpu::SurfaceConfiguration,
    is_configured: bool,
}

impl Screen {
    pub async fn open(window: Window, display: OwnedDisplayHandle) -> Result<Self, Box<dyn Error>> {
        let window = Arc::new(window);
        let instance = wgpu::Instance::new(
            wgpu::InstanceDescriptor::new_with_display_handle_from_env(Box::new(display)),
        );
        let surface = instance.create_surface(window.clone()).map_err(no_driver)?;
        let options = wgpu::RequestAdapterOptions {
            compatible_surface: Some(&surface),
            ..Default::default()
        };
        let adapter = instance.request_adapter(&options).await.map_err(no_driver)?;
        let descriptor = wgpu::DeviceDescriptor {
            label: Some("fixfn window device"),
            required_features: Renderer::useful_features(&adapter),
            required_limits: wgpu::Limits::default().or_worse_values_from(&adapter.limits()),
            ..Default::default()
        };
        let (device, queue) = adapter.request_device(&descriptor).await?;

        let mut configuration = surface
            .get_default_config(&adapter, 1, 1)
            .ok_or("the adapter cannot draw to a window")?;
        configuration.present_mode = wgpu::PresentMode::AutoVsync;
        let capabilities = surface.get_capabilities(&adapter);
        let plain = [wgpu::TextureFormat::Bgra8Unorm, wgpu::TextureFormat::Rgba8Unorm];
        if let Some(&format) = capabilities.formats.iter().find(|format| plain.contains(format)) {
            configuration.format = format;
        }
        Ok(Self {
            renderer: Renderer::new(&device, &queue)?,
            canvas: Canvas::new(),
            surface: Some(surface),
            is_configured: false,
            window,
            device,
            queue,
            instance,
            configuration,
        })
    }

    /// The size to draw at, or `None` while the window is minimised.
    pub fn size(&self) -> Option<[u32; 2]> {
        let size: [u32; 2] = self.window.inner_size().into();
        let largest = self.device.limits().max_texture_dimension_2d;
        let is_hidden = size.contains(&0) || self.window.is_minimized() == Some(true);
        (!is_hidden).then(|| size.map(|side| side.min(largest)))
    }

    /// Makes a frame the picture. If that fails, the last picture stays.
    pub fn draw(&mut self, frame: &Frame) -> fixfn::Result<()> {
        let mut encoder = self.encoder();
        self.canvas.draw(&mut self.renderer, &mut encoder, frame)?;
        self.queue.submit([encoder.finish()]);
        Ok(())
    }

    /// Shows the picture as large as fits. Returns false if the surface was not ready for it.
    pub fn present(&mut self) -> Result<bool, Box<dyn Error>> {
        let Some(size) = self.size() else { return Ok(false) };
        let Some(output) = self.acquire(size)? else { return Ok(false) };
        let view = output.texture.create_view(&wgpu::TextureViewDescriptor {
            label: Some("fixfn window view"),
            ..Default::default()
        });
        let mut encoder = self.encoder();
        let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            label: Some("fixfn window pass"),
            color_attachments: &[Some(wgpu::RenderPassColorAttachment {
                view: &view,
                depth_slice: None,
                resolve_target: None,
                ops: wgpu::Operations {
                    load: wgpu::LoadOp::Clear(wgpu::Color::BLACK),
                    store: wgpu::StoreOp::Store,
                },
            })],
            ..Default::default()
        });
        if let Some(picture) = self.canvas.view().map(|view| view.texture().size()) {
            let [x, y, width, height] = fit([picture.width, picture.height], size);
            pass.set_viewport(x as f32, y as f32, width as f32, height as f32, 0.0, 1.0);
            let filter = if width >= picture.width {
                wgpu::FilterMode::Nearest
            } else {
                wgpu::FilterMode::Linear
            };
            let format = TargetFormat::new(self.configuration.format);
            self.canvas.present(&mut self.renderer, &mut pass, format, filter)?;
        }
        drop(pass);
        self.queue.submit([encoder.finish()]);
        self.window.pre_present_notify();
        self.queue.present(output);
        Ok(true)
    }

    fn acquire(&mut self, size: [u32; 2]) -> Result<Option<wgpu::SurfaceTexture>, Box<dyn Error>> {
        use wgpu::CurrentSurfaceTexture as Current;

        let surface = match &self.surface {
            Some(surface) => surface,
            None => self.surface.insert(self.instance.create_surface(self.window.clone())?),
        };
        if !self.is_configured || size != [self.configuration.width, self.configuration.height] {
            [self.configuration.width, self.configuration.height] = size;
            surface.configure(&self.device, &self.configuration);
            self.is_configured = true;
        }
        match surface.get_current_texture() {
            Current::Success(output) => return Ok(Some(output)),
            Current::Suboptimal(output) => {
                self.is_configured = false;
                return Ok(Some(output));
            }
            Current::Timeout | Current::Occluded => {}
            Current::Outdated => self.is_configured = false,
            Current::Lost => (self.surface, self.is_configured) = (None, false),
            Current::Validation => return Err("the window's surface cannot be drawn to".into()),
        }
        Ok(None)
    }

    fn encoder(&self) -> wgpu::CommandEncoder {
        let descriptor = wgpu::CommandEncoderDescriptor { label: Some("fixfn window encoder") };
        self.device.create_command_encoder(&descriptor)
    }
}

fn no_driver(cause: impl Error) -> String {
    format!("no driver can draw to the window; install one, or change WGPU_BACKEND ({cause})")
}

/// The left, top, width and height of a picture centred in a window. It grows only by whole
/// factors, so that its pixels stay equal.
fn fit(picture: [u32; 2], window: [u32; 2]) -> [u32; 4] {
    let [across, down] = [0, 1].map(|axis| f64::from(window[axis]) / f64::from(picture[axis]));
    let scale = across.min(down);
    let scale = if scale >= 1.0 { scale.floor() } else { scale };
    let [width, height] = picture.map(|side| ((f64::from(side) * scale).round() as u32).max(1));
    [(window[0] - width) / 2, (window[1] - height) / 2, width, height]
}

#[test]
fn a_picture_keeps_its_shape() {
    assert_eq!(fit([64, 32], [200, 200]), [4, 52, 192, 96]);
    assert_eq!(fit([640, 400], [320, 400]), [0, 100, 320, 200]);
    assert_eq!(fit([8192, 1], [1, 1]), [0, 0, 1, 1]);
}
