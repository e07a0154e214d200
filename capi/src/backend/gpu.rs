//! The wgpu device, and the work that is in flight on it.

use std::collections::VecDeque;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};

use fixfn::{Canvas, Context, Format, Frame, Image, Renderer, Surface, wgpu};

use super::Host;
use super::key_list::KeyFile;
use super::opening::{self, Opened};
use super::screen::Presenter;
use crate::platform::Window;
use crate::refusal::{Refusal, Result};
use crate::sdk::*;
use crate::tools;

/// Past this many submissions, a program that runs ahead of the device waits for it.
const MOST_IN_FLIGHT: usize = 3;

pub struct Gpu {
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
    pub renderer: Renderer,
    /// A host presents by itself.
    pub presenter: Option<Presenter>,
    keys: Option<KeyFile>,
    is_lost: Arc<AtomicBool>,
    in_flight: VecDeque<wgpu::SubmissionIndex>,
    /// The last part that the device has drawn to the end.
    finished: Arc<AtomicU64>,
}

/// Programs rarely say why they found no device, so this is always reported.
fn no_adapter(cause: impl std::fmt::Display) -> Refusal {
    let reason = format!(
        "no graphics adapter can be used ({cause}); install a Vulkan driver, such as the packages \
         mesa-vulkan-drivers and libvulkan1, or change WGPU_BACKEND"
    );
    tools::report(reason.clone());
    Refusal::new(D3DERR_NOTAVAILABLE, reason)
}

pub fn host_device(host: &dyn Host) -> Result<(wgpu::Device, wgpu::Queue)> {
    host.device().ok_or_else(|| Refusal::new(D3DERR_DEVICELOST, "the host has no device"))
}

/// The adapter that a device would use.
pub fn describe_adapter(host: Option<&dyn Host>) -> Option<wgpu::AdapterInfo> {
    match host {
        Some(host) => Some(host.device()?.0.adapter_info()),
        None => Some(opening::open(None).ok()?.adapter.get_info()),
    }
}

impl Gpu {
    pub fn open(window: Window, keys: Option<&Path>, drawn: u64) -> Result<Self> {
        let Opened { instance, adapter, device, queue } =
            opening::open(window.handles()).map_err(no_adapter)?;
        // wgpu would panic, for instance when a window goes away in mid-frame.
        device.on_uncaptured_error(Arc::new(|error| tools::report(format!("wgpu: {error}"))));
        let mut gpu = Self::new((device, queue), keys, drawn)?;
        let is_lost = gpu.is_lost.clone();
        gpu.device.set_device_lost_callback(move |_, _| is_lost.store(true, Ordering::Relaxed));
        gpu.presenter = Some(Presenter::new(instance, adapter));
        Ok(gpu)
    }

    pub fn hosted(host: &dyn Host, keys: Option<&Path>, drawn: u64) -> Result<Self> {
        Self::new(host_device(host)?, keys, drawn)
    }

    fn new(
        (device, queue): (wgpu::Device, wgpu::Queue),
        keys: Option<&Path>,
        drawn: u64,
    ) -> Result<Self> {
        let mut renderer =
            Renderer::new(&device, &queue).map_err(|error| match error.hresult() {
                D3DERR_DEVICELOST => error.into(),
                _ => no_adapter(error),
            })?;
        Ok(Self {
            keys: keys.and_then(|path| KeyFile::open(path, &mut renderer)),
            presenter: None,
            is_lost: Arc::default(),
            in_flight: VecDeque::new(),
            finished: Arc::new(drawn.into()),
            device,
            queue,
            renderer,
        })
    }

    pub fn is_lost(&self) -> bool {
        self.poll();
        self.is_lost.load(Ordering::Relaxed)
    }

    pub fn encoder(&self) -> wgpu::CommandEncoder {
        let descriptor = wgpu::CommandEncoderDescriptor { label: Some("fixfn Direct3D frame") };
        self.device.create_command_encoder(&descriptor)
    }

    /// A lost device draws nothing and succeeds, as Direct3D's did.
    pub fn draw(&mut self, canvas: &mut Canvas, frame: &Frame, part: u64) -> Result {
        if self.is_lost.load(Ordering::Relaxed) {
            return Ok(());
        }
        let mut encoder = self.encoder();
        let drawn = canvas.draw(&mut self.renderer, &mut encoder, frame);
        self.in_flight.extend(self.queue.submit([encoder.finish()]));
        let finished = self.finished.clone();
        self.queue.on_submitted_work_done(move || _ = finished.fetch_max(part, Ordering::Relaxed));
        if self.in_flight.len() > MOST_IN_FLIGHT {
            let oldest = self.in_flight.pop_front();
            self.wait(oldest);
        }
        match drawn {
            Err(error) if error.hresult() == D3DERR_DEVICELOST => {
                self.is_lost.store(true, Ordering::Relaxed)
            }
            drawn => drawn?,
        }
        Ok(())
    }

    /// Puts a picture of the CPU reference on a canvas.
    pub fn draw_picture(
        &mut self,
        canvas: &mut Canvas,
        picture: &Image,
        gamma: Option<&GammaRamp>,
    ) -> Result {
        let mut context = Context::new(picture.width(), picture.height())?;
        let texels = picture.to_texels(Format::A8R8G8B8).unwrap_or_default();
        context.write_surface(&Surface::MAIN, None, &texels, picture.width() * 4)?;
        context.set_gamma_ramp(gamma);
        self.draw(canvas, &context.finish_frame(), 0)
    }

    pub fn has_finished(&mut self, part: u64, waits: bool) -> bool {
        if waits {
            self.wait(None);
        } else {
            self.poll();
        }
        self.finished.load(Ordering::Relaxed) >= part
    }

    // A poll fails only on a lost device, which the callback or the host reports.
    pub fn poll(&self) {
        let _ = self.device.poll(wgpu::PollType::Poll);
    }

    fn wait(&self, submission_index: Option<wgpu::SubmissionIndex>) {
        let _ = self.device.poll(wgpu::PollType::Wait { submission_index, timeout: None });
    }

    pub fn save_keys_now_and_then(&mut self) {
        if let Some(keys) = self.keys.as_mut().filter(|keys| keys.is_due()) {
            keys.save(&self.renderer);
        }
    }
}

impl Drop for Gpu {
    fn drop(&mut self) {
        if let Some(keys) = &mut self.keys {
            keys.save(&self.renderer);
        }
    }
}

#[cfg(test)]
impl super::Backend {
    pub fn lose_device(&self) {
        self.gpu.as_ref().expect("the test draws with wgpu").device.destroy();
    }
}
