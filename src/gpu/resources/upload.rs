//! Putting a texture's texels on the device.

use crate::base::error::{Checked, check_limit};
use crate::gpu::device::{Gpu, TargetFormat, convert};
use crate::resource::{
    Palette, TexelData, Texels, TextureDescriptor, TextureKind, TextureSnapshot,
};
use crate::types::{Compression, Encoding, srgb_decode};

/// The format that holds a texture on this device.
///
/// WebGPU lacks most of Direct3D's, so texels are decoded to bytes or to halves. DXT stays
/// compressed where the device can sample that.
pub(crate) fn device_format(
    device: &wgpu::Device,
    texture: &TextureDescriptor,
    srgb: bool,
) -> wgpu::TextureFormat {
    let keeps_blocks = device.features().contains(wgpu::Features::TEXTURE_COMPRESSION_BC)
        && texture.kind != TextureKind::Volume
        && !texture.auto_mipmaps
        && texture.width.is_multiple_of(4)
        && texture.height.is_multiple_of(4);
    let format = match texture.format.encoding().1 {
        Encoding::Blocks(Compression::Bc1) if keeps_blocks => wgpu::TextureFormat::Bc1RgbaUnorm,
        Encoding::Blocks(Compression::Bc2) if keeps_blocks => wgpu::TextureFormat::Bc2RgbaUnorm,
        Encoding::Blocks(Compression::Bc3) if keeps_blocks => wgpu::TextureFormat::Bc3RgbaUnorm,
        _ if texture.format.needs_floats() => wgpu::TextureFormat::Rgba16Float,
        _ => wgpu::TextureFormat::Rgba8Unorm,
    };
    if srgb { format.add_srgb_suffix() } else { format }
}

pub(crate) fn check_sides(
    device: &wgpu::Device,
    [width, height, depth]: [u32; 3],
    kind: TextureKind,
) -> Checked {
    let limits = device.limits();
    let limit = if kind == TextureKind::Volume {
        limits.max_texture_dimension_3d
    } else {
        limits.max_texture_dimension_2d
    };
    check_limit(
        "a side of a texture on this device",
        width.max(height).max(depth).into(),
        limit.into(),
    )
}

pub(crate) fn create(
    device: &wgpu::Device,
    texture: &TextureDescriptor,
    format: wgpu::TextureFormat,
) -> Checked<wgpu::Texture> {
    use wgpu::TextureUsages as Usages;
    check_sides(device, texture.level_size(0), texture.kind)?;
    let is_volume = texture.kind == TextureKind::Volume;
    let target_usages = if texture.render_target {
        Usages::RENDER_ATTACHMENT | Usages::COPY_SRC
    } else {
        Usages::empty()
    };
    Ok(device.create_texture(&wgpu::TextureDescriptor {
        label: Some(if texture.render_target { "fixfn render target" } else { "fixfn texture" }),
        size: wgpu::Extent3d {
            width: texture.width,
            height: texture.height,
            depth_or_array_layers: texture.depth * texture.faces().len() as u32,
        },
        mip_level_count: texture.levels,
        sample_count: 1,
        dimension: if is_volume { wgpu::TextureDimension::D3 } else { wgpu::TextureDimension::D2 },
        format,
        usage: Usages::TEXTURE_BINDING | Usages::COPY_DST | target_usages,
        view_formats: &[],
        texture_binding_view_dimension: Some(convert::view_dimension(texture.kind)),
    }))
}

/// The view that stages sample.
pub(crate) fn sampled_view(texture: &wgpu::Texture, kind: TextureKind) -> wgpu::TextureView {
    let dimension = Some(convert::view_dimension(kind));
    texture.create_view(&wgpu::TextureViewDescriptor {
        label: Some("fixfn texture view"),
        dimension,
        ..Default::default()
    })
}

/// Writes every level of every face, and gives the bytes that it sent.
pub(crate) fn fill(
    gpu: &Gpu,
    texture: &wgpu::Texture,
    snapshot: &TextureSnapshot,
    palette: Option<&Palette>,
    srgb: bool,
) -> u64 {
    let descriptor = snapshot.descriptor();
    let mut sent = 0;
    for &face in descriptor.faces() {
        let mut write = |level: u32, bytes: &[u8]| {
            let [width, height, depth] = descriptor.level_size(level);
            let size = wgpu::Extent3d { width, height, depth_or_array_layers: depth }
                .physical_size(texture.format());
            let rows = size.height / texture.format().block_dimensions().1;
            let layout = wgpu::TexelCopyBufferLayout {
                offset: 0,
                bytes_per_row: Some((bytes.len() / (rows * depth) as usize) as u32),
                rows_per_image: Some(rows),
            };
            let origin = wgpu::Origin3d { z: face as u32, ..wgpu::Origin3d::ZERO };
            gpu.queue.write_texture(
                wgpu::TexelCopyTextureInfo { mip_level: level, origin, ..texture.as_image_copy() },
                bytes,
                layout,
                size,
            );
            sent += bytes.len() as u64;
        };
        if texture.format().is_compressed() {
            for level in 0..descriptor.levels {
                match snapshot.level(face, level) {
                    Some(blocks) => write(level, blocks),
                    None => write(level, &vec![0; descriptor.level_bytes(level)]),
                }
            }
            continue;
        }
        for (level, texels) in (0..).zip(Texels::decode_face(snapshot, face, palette)) {
            match texels.data {
                TexelData::Bytes(bytes) => write(level, bytes.as_flattened()),
                TexelData::Floats(floats) => {
                    let decoded = floats
                        .into_iter()
                        .map(|texel| if srgb { srgb_decode(texel) } else { texel });
                    let to_half = |channel: f32| {
                        half::f16::from_f32(channel).min(half::f16::MAX).to_le_bytes()
                    };
                    let halves: Vec<_> =
                        decoded.flat_map(|texel| texel.to_array().map(to_half)).collect();
                    write(level, halves.as_flattened());
                }
            }
        }
    }
    sent
}

/// A depth and stencil buffer in the format of [`TargetFormat::OWN`].
pub(crate) fn depth_buffer(device: &wgpu::Device, width: u32, height: u32) -> wgpu::TextureView {
    let texture = device.create_texture(&wgpu::TextureDescriptor {
        label: Some("fixfn depth buffer"),
        size: wgpu::Extent3d { width, height, depth_or_array_layers: 1 },
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format: TargetFormat::OWN_DEPTH,
        usage: wgpu::TextureUsages::RENDER_ATTACHMENT,
        view_formats: &[],
        texture_binding_view_dimension: None,
    });
    texture.create_view(&wgpu::TextureViewDescriptor {
        label: Some("fixfn depth view"),
        ..Default::default()
    })
}
