//! A texture's texels as the device holds them, and sending them through the queue.

use std::borrow::Cow;
use std::sync::Arc;

use super::device_texture::DeviceTexture;
use crate::base::error::Checked;
use crate::gpu::device::Gpu;
use crate::resource::{
    Area, Decoding, TexelData, Texels, TextureDescriptor, TextureKind, TextureSnapshot,
};
use crate::types::{Compression, Encoding, Format, srgb_decode};

impl Decoding {
    /// A texture of the format that holds these texels on this device.
    ///
    /// WebGPU lacks most of Direct3D's, so texels are decoded to bytes or to halves. DXT stays
    /// compressed where the device can sample that.
    pub fn create(&self, gpu: &Gpu, texture: &TextureDescriptor) -> Checked<Arc<DeviceTexture>> {
        use wgpu::TextureFormat::*;
        let is_flat = texture.kind != TextureKind::Volume;
        let keeps_blocks = gpu.device.features().contains(wgpu::Features::TEXTURE_COMPRESSION_BC)
            && is_flat
            && texture.width.is_multiple_of(4)
            && texture.height.is_multiple_of(4);
        let format = match texture.format.encoding().1 {
            _ if texture.format.needs_floats() => Rgba16Float,
            _ if self.is_drawn || texture.auto_mipmaps => Rgba8Unorm,
            Encoding::Blocks(Compression::Bc1) if keeps_blocks => Bc1RgbaUnorm,
            Encoding::Blocks(Compression::Bc2) if keeps_blocks => Bc2RgbaUnorm,
            Encoding::Blocks(Compression::Bc3) if keeps_blocks => Bc3RgbaUnorm,
            _ if texture.format == Format::A8R8G8B8 && !self.srgb => Bgra8Unorm,
            _ => Rgba8Unorm,
        };
        let format = if self.srgb { format.add_srgb_suffix() } else { format };
        // After a write to part of level 0, the device filters the other levels by drawing.
        let render_target =
            self.is_drawn || texture.auto_mipmaps && is_flat && format == Rgba8Unorm;
        DeviceTexture::new(gpu, TextureDescriptor { render_target, ..*texture }, format)
    }

    /// The bytes of a write, in the format of the device's texture.
    pub fn convert<'a>(&self, to: &DeviceTexture, area: &Area, bytes: &'a [u8]) -> Cow<'a, [u8]> {
        let format = to.texture().format();
        if format.is_compressed() || format == wgpu::TextureFormat::Bgra8Unorm {
            return bytes.into();
        }
        self.pack(Texels::decode(to.descriptor.format, area.size, bytes, self.palette.as_ref()))
            .into()
    }

    fn pack(&self, texels: Texels) -> Vec<u8> {
        match texels.data {
            TexelData::Bytes(bytes) => bytes.into_flattened(),
            TexelData::Floats(floats) => {
                let decoded = floats
                    .into_iter()
                    .map(|texel| if self.srgb { srgb_decode(texel) } else { texel });
                let to_half =
                    |channel: f32| half::f16::from_f32(channel).min(half::f16::MAX).to_le_bytes();
                decoded.flat_map(|texel| texel.to_array().map(to_half)).flatten().collect()
            }
        }
    }

    /// Sends every level of every face, and gives the bytes that it sent.
    pub fn fill(&self, gpu: &Gpu, to: &DeviceTexture, snapshot: &TextureSnapshot) -> u64 {
        let (descriptor, mut sent) = (snapshot.descriptor(), 0);
        for &face in descriptor.faces() {
            let areas = (0..descriptor.levels).map(|level| Area::whole(descriptor, face, level));
            sent += if descriptor.auto_mipmaps {
                let levels = areas.zip(Texels::decode_face(snapshot, face, self.palette.as_ref()));
                levels.map(|(area, texels)| send(gpu, to, &area, &self.pack(texels))).sum::<u64>()
            } else {
                areas.map(|area| self.write(gpu, to, &area, &snapshot.read(&area))).sum()
            };
        }
        sent
    }

    /// Sends one area, and gives the bytes that it sent.
    pub fn write(&self, gpu: &Gpu, to: &DeviceTexture, area: &Area, bytes: &[u8]) -> u64 {
        send(gpu, to, area, &self.convert(to, area, bytes))
    }
}

/// An area of a texture, as wgpu's copies name it.
pub(crate) struct Placement<'a> {
    pub start: wgpu::TexelCopyTextureInfo<'a>,
    pub size: wgpu::Extent3d,
    /// Tightly packed.
    pub row_bytes: u32,
    /// In each slice.
    pub rows: u32,
}

impl<'a> Placement<'a> {
    pub fn new(texture: &'a wgpu::Texture, area: &Area) -> Self {
        let (format, [x, y, z], [width, height, depth]) =
            (texture.format(), area.origin, area.size);
        let size =
            wgpu::Extent3d { width, height, depth_or_array_layers: depth }.physical_size(format);
        let (origin, block) =
            (wgpu::Origin3d { x, y, z: z + area.face.number() }, format.block_dimensions().0);
        Self {
            start: wgpu::TexelCopyTextureInfo {
                mip_level: area.level,
                origin,
                ..texture.as_image_copy()
            },
            size,
            row_bytes: size.width / block * format.block_copy_size(None).unwrap_or(0),
            rows: size.height / block,
        }
    }

    pub fn layout(&self, offset: u64, pitch: u32) -> wgpu::TexelCopyBufferLayout {
        wgpu::TexelCopyBufferLayout {
            offset,
            bytes_per_row: Some(pitch),
            rows_per_image: Some(self.rows),
        }
    }

    /// The bytes from one row to the next in a buffer.
    pub fn pitch(&self) -> u32 {
        self.row_bytes.next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT)
    }
}

fn send(gpu: &Gpu, to: &DeviceTexture, area: &Area, bytes: &[u8]) -> u64 {
    let place = Placement::new(to.texture(), area);
    gpu.queue.write_texture(place.start, bytes, place.layout(0, place.row_bytes), place.size);
    bytes.len() as u64
}
