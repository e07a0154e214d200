//! The host's window, device and surface.

use std::error::Error;
use std::sync::Arc;
use std::time::{Duration, Instant};

use fixfn::{Renderer, wgpu};
use winit::application::ApplicationHandler;
use winit::dpi::LogicalSize;
use winit::event::{StartCause, WindowEvent};
use winit::event_loop::{ActiveEventLoop, ControlFlow, EventLoop};
use winit::keyboard::NamedKey;
use winit::window::{Window, WindowId};

use crate::host::Host;

const FRAME_TIME: Duration = Duration::from_millis(8);

pub fn run() -> Result<(), Box<dyn Error>> {
    let mut application = Application { display: None, outcome: Ok(()) };
    EventLoop::new()?.run_app(&mut application)?;
    application.outcome
}

struct Application {
    display: Option<Display>,
    outcome: Result<(), Box<dyn Error>>,
}

impl Application {
    fn stop(&mut self, event_loop: &ActiveEventLoop, outcome: Result<(), Box<dyn Error>>) {
        (self.display, self.outcome) = (None, outcome);
        event_loop.exit();
    }
}

impl ApplicationHandler for Application {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        match pollster::block_on(Display::open(event_loop)) {
            Ok(display) => self.display = Some(display),
            Err(error) => self.stop(event_loop, Err(error)),
        }
    }

    fn new_events(&mut self, event_loop: &ActiveEventLoop, cause: StartCause) {
        if matches!(cause, StartCause::Init | StartCause::ResumeTimeReached { .. }) {
            event_loop.set_control_flow(ControlFlow::wait_duration(FRAME_TIME));
            if let Some(display) = &self.display {
                display.window.request_redraw();
            }
        }
    }

    fn window_event(&mut self, event_loop: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        let Some(display) = &mut self.display else { return };
        match event {
            WindowEvent::CloseRequested => self.stop(event_loop, Ok(())),
            WindowEvent::KeyboardInput { event, .. }
                if event.state.is_pressed() && event.logical_key == NamedKey::Escape =>
            {
                self.stop(event_loop, Ok(()));
            }
            WindowEvent::RedrawRequested => {
                if let Err(error) = display.draw() {
                    self.stop(event_loop, Err(error));
                }
            }
            _ => {}
        }
    }
}

struct Display {
    window: Arc<Window>,
    instance: wgpu::Instance,
    device: wgpu::Device,
    queue: wgpu::Queue,
    surface: wgpu::Surface<'static>,
    /// A width of 0 means that the surface needs configuring.
    configuration: wgpu::SurfaceConfiguration,
    host: Host,
    start: Instant,
}

impl Display {
    async fn open(event_loop: &ActiveEventLoop) -> Result<Self, Box<dyn Error>> {
        let attributes = Window::default_attributes()
            .with_title("fixfn embed")
            .with_inner_size(LogicalSize::new(960, 600));
        let window = Arc::new(event_loop.create_window(attributes)?);
        // OpenGL needs the display to make a surface.
        let display = Box::new(event_loop.owned_display_handle());
        let instance = wgpu::Instance::new(
            wgpu::InstanceDescriptor::new_with_display_handle_from_env(display),
        );
        let surface = instance.create_surface(window.clone())?;
        let options = wgpu::RequestAdapterOptions {
            compatible_surface: Some(&surface),
            ..Default::default()
        };
        let adapter = instance.request_adapter(&options).await?;
        let descriptor = wgpu::DeviceDescriptor {
            label: Some("host device"),
            required_features: Renderer::useful_features(&adapter),
            required_limits: wgpu::Limits::default().or_worse_values_from(&adapter.limits()),
            ..Default::default()
        };
        let (device, queue) = adapter.request_device(&descriptor).await?;

        let mut configuration = surface
            .get_default_config(&adapter, 0, 0)
            .ok_or("the adapter cannot draw to a window")?;
        let offered = surface.get_capabilities(&adapter).formats;
        configuration.present_mode = wgpu::PresentMode::AutoVsync;
        configuration.format = [wgpu::TextureFormat::Bgra8Unorm, wgpu::TextureFormat::Rgba8Unorm]
            .into_iter()
            .find(|format| offered.contains(format))
            .ok_or("the surface has no 8-bit format without sRGB")?;
        let host = Host::new(&device, &queue, configuration.format)?;
        Ok(Self {
            window,
            instance,
            device,
            queue,
            surface,
            configuration,
            host,
            start: Instant::now(),
        })
    }

    fn draw(&mut self) -> Result<(), Box<dyn Error>> {
        use wgpu::CurrentSurfaceTexture as Current;

        let largest = self.device.limits().max_texture_dimension_2d;
        let size = <[u32; 2]>::from(self.window.inner_size()).map(|side| side.min(largest));
        if size.contains(&0) || self.window.is_minimized() == Some(true) {
            return Ok(());
        }
        if size != [self.configuration.width, self.configuration.height] {
            [self.configuration.width, self.configuration.height] = size;
            self.surface.configure(&self.device, &self.configuration);
        }
        match self.surface.get_current_texture() {
            Current::Success(output) | Current::Suboptimal(output) => {
                self.host.draw(&output.texture, self.start.elapsed().as_secs_f32())?;
                self.window.pre_present_notify();
                self.queue.present(output);
            }
            Current::Timeout | Current::Occluded => {}
            Current::Outdated => self.configuration.width = 0,
            Current::Lost => {
                self.surface = self.instance.create_surface(self.window.clone())?;
                self.configuration.width = 0;
            }
            Current::Validation => return Err("the window's surface cannot be drawn to".into()),
        }
        Ok(())
    }
}
