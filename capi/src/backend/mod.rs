//! Where finished frames go: to a wgpu device or the CPU reference, and then to a window or a host.

mod gpu;
mod host;
mod key_list;
mod opening;
mod recording;
mod screen;

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;

use fixfn::{Canvas, CpuRenderer, Frame, Image, Query, Surface};

pub use gpu::describe_adapter;
pub use host::{Host, current_host, set_host};
pub use screen::{Screens, Showing};

use crate::platform::{Window, fpu::DriverMode};
use crate::refusal::{OrInvalid, Result, ensure_or};
use crate::sdk::*;
use crate::tools::{self, Settings};
use gpu::Gpu;

/// What a swap chain last presented. The library's main target is one chain's front at a time.
#[derive(Default)]
pub struct Front {
    canvas: Canvas,
    /// The CPU reference's picture.
    picture: Option<Image>,
}

pub struct Backend {
    settings: Settings,
    host: Option<Arc<dyn Host>>,
    /// The CPU reference needs one only to show its pictures.
    gpu: Option<Gpu>,
    cpu: Option<CpuRenderer>,
    pub front: Rc<RefCell<Front>>,
    /// The frames that the program has presented, and the parts of the next that were drawn.
    presented: u64,
    parts: u32,
    /// The parts that were ever drawn.
    drawn: u64,
}

impl Backend {
    pub fn open(settings: &Settings, host: Option<Arc<dyn Host>>, window: Window) -> Result<Self> {
        let mut backend = Self {
            settings: settings.clone(),
            host,
            gpu: None,
            cpu: settings.draws_with_cpu.then(CpuRenderer::new),
            front: Rc::default(),
            presented: 0,
            parts: 0,
            drawn: 0,
        };
        if backend.cpu.is_none() || backend.host.is_some() || !window.is_null() {
            backend.reopen(window)?;
        }
        Ok(backend)
    }

    /// Takes a new wgpu device, in place of a lost one.
    pub fn reopen(&mut self, window: Window) -> Result {
        let _mode = DriverMode::enter();
        let keys = self.settings.key_list.as_deref();
        self.gpu = Some(match &self.host {
            Some(host) => Gpu::hosted(host.as_ref(), keys, self.drawn)?,
            None => Gpu::open(window, keys, self.drawn)?,
        });
        Ok(())
    }

    /// Refuses as `TestCooperativeLevel` does, if the wgpu device is lost.
    pub fn check(&self) -> Result {
        let Some(gpu) = &self.gpu else { return Ok(()) };
        let is_replaced = match &self.host {
            Some(host) => gpu::host_device(host.as_ref())?.0 != gpu.device,
            None => false,
        };
        ensure_or(D3DERR_DEVICENOTRESET, !is_replaced && !gpu.is_lost(), "the device was lost")
    }

    /// Whether a frame should stay in one piece, because it is being recorded.
    pub fn is_recording(&self) -> bool {
        self.settings.recording.as_ref().is_some_and(|(_, frame)| *frame == self.presented + 1)
    }

    /// Draws all or part of one of the program's frames. `is_last` says that it presents.
    pub fn draw(&mut self, frame: &Frame, is_last: bool) -> Result {
        let _mode = DriverMode::enter();
        if tools::is_verbose() {
            for warning in frame.warnings() {
                let (frame, subject) = (self.presented + 1, warning.message.clone());
                tools::report_as(subject, format_args!("frame {frame}: {warning}"));
            }
        }
        self.parts += 1;
        self.drawn += 1;
        if self.is_recording() {
            self.record(frame, is_last);
        }
        if is_last {
            (self.presented, self.parts) = (self.presented + 1, 0);
        }
        let mut front = self.front.borrow_mut();
        match (&mut self.cpu, &mut self.gpu) {
            (Some(cpu), _) => front.picture = Some(cpu.render(frame)?),
            (None, Some(gpu)) => gpu.draw(&mut front.canvas, frame, self.drawn)?,
            (None, None) => {}
        }
        Ok(())
    }

    /// The number that the part now being collected will have.
    pub fn next_part(&self) -> u64 {
        self.drawn + 1
    }

    /// Whether a part has been drawn to the end. If `waits`, one that was submitted has.
    pub fn has_finished(&mut self, part: u64, waits: bool) -> bool {
        let gpu = self.gpu.as_mut().filter(|_| self.cpu.is_none());
        part <= self.drawn && gpu.is_none_or(|gpu| gpu.has_finished(part, waits))
    }

    /// The result of an occlusion query whose frames were drawn.
    pub fn samples(&mut self, query: &Query, waits: bool) -> Result<Option<u64>> {
        match self.gpu.as_mut().filter(|_| self.cpu.is_none()) {
            Some(gpu) if waits => Ok(Some(gpu.renderer.wait_for_query(query)?)),
            Some(gpu) => {
                gpu.poll();
                Ok(query.samples())
            }
            None => Ok(query.samples()),
        }
    }

    /// What the frames so far have left in a surface.
    pub fn read(&mut self, surface: &Surface) -> fixfn::Result<Image> {
        let _mode = DriverMode::enter();
        match (&mut self.cpu, &mut self.gpu) {
            (None, Some(gpu)) => gpu.renderer.read_surface(surface),
            (cpu, _) => cpu.get_or_insert_default().read_surface(surface),
        }
    }

    /// `None` until something was drawn while it was the front.
    pub fn read_front(&mut self, front: &mut Front) -> Option<Image> {
        let _mode = DriverMode::enter();
        front.picture.clone().or_else(|| front.canvas.read(&mut self.gpu.as_mut()?.renderer).ok())
    }

    /// Hands the front to the host, or shows it in a window.
    pub fn show(&mut self, screens: &mut Screens, showing: &Showing) -> Result {
        let _mode = DriverMode::enter();
        if self.gpu.is_none() && !showing.window.is_null() {
            self.reopen(showing.window)?;
        }
        let Some(gpu) = &mut self.gpu else { return Ok(()) };
        let Front { canvas, picture } = &mut *self.front.borrow_mut();
        if let Some(picture) = picture {
            gpu.draw_picture(canvas, picture, showing.gamma)?;
        }
        gpu.save_keys_now_and_then();
        match &self.host {
            Some(host) => host.present(canvas.view().or_invalid("nothing was drawn")?),
            None => screens.show(gpu, canvas, showing)?,
        }
        Ok(())
    }
}

impl Drop for Backend {
    fn drop(&mut self) {
        let _mode = DriverMode::enter();
        self.gpu = None;
    }
}
