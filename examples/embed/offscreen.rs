//! The host without a window.

use std::error::Error;

use fixfn::{Headless, Image, wgpu};

use crate::host::Host;

pub fn render([width, height]: [u32; 2], time: f32) -> Result<Image, Box<dyn Error>> {
    // It only lends its device and queue, and reads the picture back.
    let mut gpu = Headless::new()?;
    let (device, queue, label) = (gpu.device(), gpu.queue(), Some("host picture"));
    let output = device.create_texture(&wgpu::TextureDescriptor {
        label,
        size: wgpu::Extent3d { width, height, depth_or_array_layers: 1 },
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format: wgpu::TextureFormat::Rgba8Unorm,
        usage: wgpu::TextureUsages::RENDER_ATTACHMENT | wgpu::TextureUsages::COPY_SRC,
        view_formats: &[],
        texture_binding_view_dimension: None,
    });
    Host::new(device, queue, output.format())?.draw(&output, time)?;
    Ok(gpu.renderer_mut().read_host_texture(&output)?)
}
