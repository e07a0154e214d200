//! Reading pixels back: the only place that waits for the device.

use std::sync::{Arc, Mutex};
use std::task::{Poll, Waker};

use super::upload::Placement;
use crate::base::error::{Checked, ensure};
use crate::gpu::device::{Gpu, lost};
use crate::picture::{Image, check_size};
use crate::resource::{Area, CubeFace, lock};

/// Keeps its buffer for the next read of the same size.
#[derive(Default)]
pub(crate) struct Readback(Arc<Mutex<Option<wgpu::Buffer>>>);

/// A picture on its way from the device.
pub(crate) struct Reading {
    device: wgpu::Device,
    buffer: wgpu::Buffer,
    spare: Arc<Mutex<Option<wgpu::Buffer>>>,
    size: [u32; 2],
    is_bgra: bool,
    progress: Arc<Mutex<Progress>>,
}

#[derive(Default)]
struct Progress {
    mapped: Option<Result<(), wgpu::BufferAsyncError>>,
    waker: Option<Waker>,
}

pub(crate) fn check_readable(texture: &wgpu::Texture) -> Checked {
    use wgpu::TextureFormat::{Bgra8Unorm, Rgba8Unorm};
    let format = texture.format().remove_srgb_suffix();
    ensure(
        matches!(format, Rgba8Unorm | Bgra8Unorm),
        format_args!("{format:?} is neither Rgba8Unorm nor Bgra8Unorm"),
    )?;
    ensure(texture.dimension() == wgpu::TextureDimension::D2, "the texture is not 2D")?;
    ensure(texture.sample_count() == 1, "the texture is multisampled; read its resolve target")?;
    ensure(
        texture.usage().contains(wgpu::TextureUsages::COPY_SRC),
        "the texture lacks the usage COPY_SRC",
    )?;
    check_size(texture.width(), texture.height())
}

impl Readback {
    /// Starts to read a level of a texture of four bytes a texel, after all that has been submitted.
    pub fn start(&mut self, gpu: &Gpu, texture: &wgpu::Texture, level: u32) -> Checked<Reading> {
        gpu.prepare_to_read()?;
        let wgpu::Extent3d { width, height, .. } =
            texture.size().mip_level_size(level, texture.dimension());
        let area =
            Area { face: CubeFace::default(), level, origin: [0; 3], size: [width, height, 1] };
        let place = Placement::new(texture, &area);
        let bytes = u64::from(place.pitch()) * u64::from(height);
        let spare = lock(&self.0).take().filter(|buffer| buffer.size() == bytes);
        let buffer = spare.map_or_else(
            || gpu.buffer("fixfn read-back", bytes, wgpu::BufferUsages::MAP_READ),
            Ok,
        )?;
        gpu.submit("fixfn read-back", |encoder| {
            let destination = wgpu::TexelCopyBufferInfo {
                buffer: &buffer,
                layout: place.layout(0, place.pitch()),
            };
            encoder.copy_texture_to_buffer(place.start, destination, place.size);
        });

        let progress = Arc::<Mutex<Progress>>::default();
        let reported = progress.clone();
        buffer.map_async(wgpu::MapMode::Read, .., move |result| {
            let earlier = std::mem::replace(
                &mut *lock(&reported),
                Progress { mapped: Some(result), waker: None },
            );
            earlier.waker.into_iter().for_each(Waker::wake);
        });
        let is_bgra = texture.format().remove_srgb_suffix() == wgpu::TextureFormat::Bgra8Unorm;
        Ok(Reading {
            device: gpu.device.clone(),
            buffer,
            spare: self.0.clone(),
            size: [width, height],
            is_bgra,
            progress,
        })
    }
}

impl Reading {
    /// Never blocks. Outside a browser nothing else polls the device, so it asks to be woken at once.
    pub async fn picture(self) -> Checked<Image> {
        let mapped = std::future::poll_fn(|task| {
            if !cfg!(target_family = "wasm") {
                _ = self.device.poll(wgpu::PollType::Poll);
                task.waker().wake_by_ref();
            }
            let mut progress = lock(&self.progress);
            progress.waker = Some(task.waker().clone());
            progress.mapped.take().map_or(Poll::Pending, Poll::Ready)
        });
        mapped.await.map_err(lost)?;

        let ([width, height], view) = (self.size, self.buffer.get_mapped_range(..).map_err(lost)?);
        let mut pixels = Vec::with_capacity((width * height) as usize);
        for row in view.chunks(view.len() / height as usize) {
            pixels.extend_from_slice(&row.as_chunks().0[..width as usize]);
        }
        drop(view);
        self.buffer.unmap();
        *lock(&self.spare) = Some(self.buffer);
        if self.is_bgra {
            pixels.iter_mut().for_each(|pixel: &mut [u8; 4]| pixel.swap(0, 2));
        }
        Ok(Image { width, height, pixels })
    }
}
