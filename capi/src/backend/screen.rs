//! Showing a canvas in a window.

use std::cell::RefCell;
use std::rc::{Rc, Weak};

use fixfn::{Canvas, TargetFormat, wgpu};

use super::gpu::Gpu;
use crate::platform::{Handles, Window};
use crate::refusal::Result;
use crate::sdk::GammaRamp;
use crate::tools;

/// An editor presents one swap chain to each of its views in turn.
const MOST_WINDOWS_OF_A_CHAIN: usize = 16;

pub struct Showing<'a> {
    pub window: Window,
    /// The refreshes that the picture stays for; with 0 it waits for none.
    pub refreshes: u32,
    /// In full screen the picture gets black bars; in a window it is stretched.
    pub keeps_shape: bool,
    pub gamma: Option<&'a GammaRamp>,
}

/// Makes screens. A window can have only one, however many swap chains present to it.
pub struct Presenter {
    instance: wgpu::Instance,
    adapter: wgpu::Adapter,
    screens: Vec<Weak<RefCell<Screen>>>,
}

/// The windows that one swap chain has presented to.
#[derive(Default)]
pub struct Screens(Vec<Rc<RefCell<Screen>>>);

struct Screen {
    handles: Handles,
    /// `None` from its loss until the next picture.
    surface: Option<wgpu::Surface<'static>>,
    /// `None` while the surface must be configured.
    configuration: Option<wgpu::SurfaceConfiguration>,
}

impl Presenter {
    pub fn new(instance: wgpu::Instance, adapter: wgpu::Adapter) -> Self {
        Self { instance, adapter, screens: Vec::new() }
    }

    fn screen(&mut self, handles: Handles) -> Rc<RefCell<Screen>> {
        self.screens.retain(|screen| screen.strong_count() > 0);
        let mut screens = self.screens.iter().filter_map(Weak::upgrade);
        screens.find(|screen| screen.borrow().handles == handles).unwrap_or_else(|| {
            let screen = Rc::new(Screen { handles, surface: None, configuration: None }.into());
            self.screens.push(Rc::downgrade(&screen));
            screen
        })
    }
}

impl Screens {
    /// A window that is absent, minimised or not ready shows nothing, and that is no error.
    pub(super) fn show(&mut self, gpu: &mut Gpu, canvas: &mut Canvas, showing: &Showing) -> Result {
        let (Some(handles), Some(presenter)) = (showing.window.handles(), &mut gpu.presenter)
        else {
            return Ok(());
        };
        let Some(picture) = canvas.view().map(|view| view.texture().size()) else { return Ok(()) };
        let picture = [picture.width, picture.height];
        let largest = gpu.device.limits().max_texture_dimension_2d;
        let size = showing.window.size().unwrap_or(picture).map(|side| side.min(largest));
        if size.contains(&0) {
            return Ok(());
        }
        let screen = presenter.screen(handles);
        self.0.retain(|other| !Rc::ptr_eq(other, &screen));
        self.0.insert(0, screen.clone());
        self.0.truncate(MOST_WINDOWS_OF_A_CHAIN);

        let area = if showing.keeps_shape { fit(picture, size) } else { [0, 0, size[0], size[1]] };
        let mode = match showing.refreshes {
            0 => wgpu::PresentMode::AutoNoVsync,
            _ => wgpu::PresentMode::AutoVsync,
        };
        for _ in 0..showing.refreshes.max(1) {
            // A surface that went out of date is good again at the second try.
            let output = (0..2).find_map(|_| screen.borrow_mut().acquire(gpu, size, mode));
            let Some(output) = output else { break };
            paint(gpu, canvas, &output.texture, area, area[2..] != picture)?;
            gpu.queue.present(output);
        }
        Ok(())
    }
}

impl Screen {
    fn acquire(
        &mut self,
        gpu: &Gpu,
        size: [u32; 2],
        mode: wgpu::PresentMode,
    ) -> Option<wgpu::SurfaceTexture> {
        use wgpu::CurrentSurfaceTexture as Current;

        let Presenter { instance, adapter, .. } = gpu.presenter.as_ref()?;
        let surface = match &self.surface {
            Some(surface) => surface,
            None => self.surface.insert(self.handles.surface(instance).map_err(complain).ok()?),
        };
        let is_configured = (self.configuration.as_ref())
            .is_some_and(|now| [now.width, now.height] == size && now.present_mode == mode);
        if !is_configured {
            let Some(mut configuration) = surface.get_default_config(adapter, size[0], size[1])
            else {
                complain("the adapter has no format for it");
                return None;
            };
            let plain = [wgpu::TextureFormat::Bgra8Unorm, wgpu::TextureFormat::Rgba8Unorm];
            let formats = surface.get_capabilities(adapter).formats;
            let format = formats.into_iter().find(|format| plain.contains(format));
            configuration.format = format.unwrap_or(configuration.format);
            configuration.present_mode = mode;
            let scope = gpu.device.push_error_scope(wgpu::ErrorFilter::Validation);
            surface.configure(&gpu.device, &configuration);
            if let Some(error) = pollster::block_on(scope.pop()) {
                complain(error);
                (self.surface, self.configuration) = (None, None);
                return None;
            }
            self.configuration = Some(configuration);
        }
        match surface.get_current_texture() {
            Current::Success(output) | Current::Suboptimal(output) => return Some(output),
            Current::Timeout | Current::Occluded => {}
            Current::Outdated => self.configuration = None,
            Current::Lost | Current::Validation => {
                (self.surface, self.configuration) = (None, None);
            }
        }
        None
    }
}

fn complain(cause: impl std::fmt::Display) {
    tools::report(format!("a window cannot be drawn to: {cause}"));
}

fn paint(
    gpu: &mut Gpu,
    canvas: &mut Canvas,
    output: &wgpu::Texture,
    area: [u32; 4],
    is_scaled: bool,
) -> Result {
    let label = Some("fixfn Direct3D window");
    let view = output.create_view(&wgpu::TextureViewDescriptor { label, ..Default::default() });
    let mut encoder = gpu.encoder();
    let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
        label,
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
    let [x, y, width, height] = area.map(|pixels| pixels as f32);
    pass.set_viewport(x, y, width, height, 0.0, 1.0);
    let filter = if is_scaled { wgpu::FilterMode::Linear } else { wgpu::FilterMode::Nearest };
    canvas.present(&mut gpu.renderer, &mut pass, TargetFormat::new(output.format()), filter)?;
    drop(pass);
    gpu.queue.submit([encoder.finish()]);
    Ok(())
}

/// The left, top, width and height of a picture that is centred in a window, as large as fits.
fn fit(picture: [u32; 2], window: [u32; 2]) -> [u32; 4] {
    let [width, height] = [0, 1]
        .map(|axis| (window[1 - axis] * picture[axis] / picture[1 - axis]).clamp(1, window[axis]));
    [(window[0] - width) / 2, (window[1] - height) / 2, width, height]
}

#[test]
fn a_full_screen_picture_keeps_its_shape() {
    assert_eq!(fit([640, 480], [1920, 1080]), [240, 0, 1440, 1080]);
    assert_eq!(fit([1600, 900], [800, 600]), [0, 75, 800, 450]);
    assert_eq!(fit([8192, 1], [2, 2]), [0, 0, 2, 1]);
}
