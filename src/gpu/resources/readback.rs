//! Reading pixels back: the only place that waits for the device.

use std::sync::mpsc;

use crate::base::error::{Checked, ErrorKind, check_limit, ensure};
use crate::gpu::device::Gpu;
use crate::picture::{Image, check_size};

/// Keeps its buffer for the next read of the same size.
#[derive(Default)]
pub(crate) struct Readback(Option<wgpu::Buffer>);

fn lost(cause: impl ToString) -> ErrorKind {
    ErrorKind::DeviceLost { reason: cause.to_string() }
}

impl Readback {
    pub fn read_hosts(&mut self, gpu: &Gpu, texture: &wgpu::Texture) -> Checked<Image> {
        use wgpu::TextureFormat::{Bgra8Unorm, Rgba8Unorm};
        let format = texture.format().remove_srgb_suffix();
        ensure(
            matches!(format, Rgba8Unorm | Bgra8Unorm),
            format_args!("{format:?} is neither Rgba8Unorm nor Bgra8Unorm"),
        )?;
        ensure(texture.dimension() == wgpu::TextureDimension::D2, "the texture is not 2D")?;
        ensure(
            texture.sample_count() == 1,
            "the texture is multisampled; read its resolve target",
        )?;
        ensure(
            texture.usage().contains(wgpu::TextureUsages::COPY_SRC),
            "the texture lacks the usage COPY_SRC",
        )?;
        check_size(texture.width(), texture.height())?;
        let mut image = self.read(gpu, texture)?;
        if format == Bgra8Unorm {
            image.pixels.iter_mut().for_each(|pixel| pixel.swap(0, 2));
        }
        Ok(image)
    }

    /// Level 0 of a texture of four bytes a texel, once all submitted work is done.
    pub fn read(&mut self, gpu: &Gpu, texture: &wgpu::Texture) -> Checked<Image> {
        ensure(
            !cfg!(target_family = "wasm"),
            "a browser cannot wait for the device; copy from the view instead",
        )?;
        let (width, height) = (texture.width(), texture.height());
        let pitch = (4 * width).next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT);
        let size = u64::from(pitch) * u64::from(height);
        check_limit(
            "the size of a buffer on this device",
            size,
            gpu.device.limits().max_buffer_size,
        )?;
        let buffer = self.0.take().filter(|buffer| buffer.size() == size).unwrap_or_else(|| {
            let usage = wgpu::BufferUsages::COPY_DST | wgpu::BufferUsages::MAP_READ;
            gpu.device.create_buffer(&wgpu::BufferDescriptor {
                label: Some("fixfn read-back"),
                size,
                usage,
                mapped_at_creation: false,
            })
        });

        let mut encoder = gpu.device.create_command_encoder(&wgpu::CommandEncoderDescriptor {
            label: Some("fixfn read-back"),
        });
        let layout = wgpu::TexelCopyBufferLayout {
            offset: 0,
            bytes_per_row: Some(pitch),
            rows_per_image: None,
        };
        encoder.copy_texture_to_buffer(
            texture.as_image_copy(),
            wgpu::TexelCopyBufferInfo { buffer: &buffer, layout },
            wgpu::Extent3d { width, height, depth_or_array_layers: 1 },
        );
        gpu.queue.submit([encoder.finish()]);
        let (sender, mapped) = mpsc::channel();
        buffer.map_async(wgpu::MapMode::Read, .., move |result| _ = sender.send(result));
        gpu.device.poll(wgpu::PollType::wait_indefinitely()).map_err(lost)?;
        mapped.recv().map_err(lost)?.map_err(lost)?;

        let mut pixels = Vec::with_capacity((width * height) as usize);
        for row in buffer.get_mapped_range(..).map_err(lost)?.chunks(pitch as usize) {
            pixels.extend_from_slice(&row.as_chunks().0[..width as usize]);
        }
        buffer.unmap();
        self.0 = Some(buffer);
        Ok(Image { width, height, pixels })
    }
}
