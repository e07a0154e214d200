//! The host's device and queue.

use crate::base::error::{Checked, ErrorKind, check_limit, ensure};

#[derive(Clone)]
pub(crate) struct Gpu {
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
    pub limits: wgpu::Limits,
    pub is_gl: bool,
}

pub(crate) fn lost(cause: impl ToString) -> ErrorKind {
    ErrorKind::DeviceLost { reason: cause.to_string() }
}

pub(crate) fn check_can_wait() -> Checked {
    ensure(
        !cfg!(target_family = "wasm"),
        "a browser cannot wait; use the call's twin that does not block",
    )
}

impl Gpu {
    pub fn new(device: &wgpu::Device, queue: &wgpu::Queue) -> Self {
        let is_gl = device.adapter_info().backend == wgpu::Backend::Gl;
        Self { device: device.clone(), queue: queue.clone(), limits: device.limits(), is_gl }
    }

    /// The callback for a lost device is the host's, so this tries something that needs a live one.
    pub fn check_alive(&self) -> Checked {
        if cfg!(target_family = "wasm") {
            return Ok(());
        }
        let probe = self.device.create_buffer(&wgpu::BufferDescriptor {
            label: Some("fixfn probe"),
            size: wgpu::COPY_BUFFER_ALIGNMENT,
            usage: wgpu::BufferUsages::MAP_WRITE,
            mapped_at_creation: true,
        });
        probe.get_mapped_range_mut(..).map(drop).map_err(|_| lost("it no longer makes buffers"))
    }

    /// A buffer that can also be copied to.
    pub fn buffer(
        &self,
        label: &str,
        size: u64,
        usage: wgpu::BufferUsages,
    ) -> Checked<wgpu::Buffer> {
        check_limit("the size of a buffer on this device", size, self.limits.max_buffer_size)?;
        let usage = usage | wgpu::BufferUsages::COPY_DST;
        Ok(self.device.create_buffer(&wgpu::BufferDescriptor {
            label: Some(label),
            size,
            usage,
            mapped_at_creation: false,
        }))
    }

    /// Submits commands of our own, ahead of whatever the host has yet to submit.
    pub fn submit<T>(&self, label: &str, record: impl FnOnce(&mut wgpu::CommandEncoder) -> T) -> T {
        let mut encoder = self
            .device
            .create_command_encoder(&wgpu::CommandEncoderDescriptor { label: Some(label) });
        let result = record(&mut encoder);
        self.queue.submit([encoder.finish()]);
        result
    }

    /// Mesa's software GL reads a texture without waiting for any pass but the last.
    pub fn prepare_to_read(&self) -> Checked {
        if self.is_gl { self.wait() } else { self.check_alive() }
    }

    /// Waits for everything that has been submitted.
    pub fn wait(&self) -> Checked {
        check_can_wait()?;
        self.check_alive()?;
        self.device.poll(wgpu::PollType::wait_indefinitely()).map(drop).map_err(lost)
    }
}
