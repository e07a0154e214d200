//! The host without a window.

use std::error::Error;

use fixfn::{Headless, Image, wgpu};

use crate::host::Host;

pub fn render([width, height]: [u32; 2], time: f32) -> Result<Image, Box<dyn Error>> {
    // It only lends its device and queue.
    let gpu = Headless::new()?;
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

    let pitch = (4 * width).next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT);
    let buffer = device.create_buffer(&wgpu::BufferDescriptor {
        label,
        size: (pitch * height).into(),
        usage: wgpu::BufferUsages::COPY_DST | wgpu::BufferUsages::MAP_READ,
        mapped_at_creation: false,
    });
    let layout = wgpu::TexelCopyBufferLayout { bytes_per_row: Some(pitch), ..Default::default() };
    let destination = wgpu::TexelCopyBufferInfo { buffer: &buffer, layout };
    let mut encoder = device.create_command_encoder(&wgpu::CommandEncoderDescriptor { label });
    encoder.copy_texture_to_buffer(output.as_image_copy(), destination, output.size());
    queue.submit([encoder.finish()]);
    // If mapping fails, so does `get_mapped_range`.
    buffer.map_async(wgpu::MapMode::Read, .., drop);
    device.poll(wgpu::PollType::wait_indefinitely())?;
    let padded = buffer.get_mapped_range(..)?;
    let rows: Vec<_> =
        padded.chunks(pitch as usize).map(|row| &row[..4 * width as usize]).collect();
    Ok(Image::from_rgba(width, height, &rows.concat())?)
}
