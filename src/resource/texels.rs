//! Decoding texture formats, and filtering mip levels down. Both back ends start from these texels.

use glam::{Vec3, Vec4};

use super::region::{Area, copy_overlap};
use super::{ColorKey, CubeFace, Palette, TextureSnapshot};
use crate::picture::Image;
use crate::types::{Channel, Color, Compression, Encoding, Format, from_unorm8, to_unorm8};

/// One way in which a texture's texels are decoded.
#[derive(Clone, Default, PartialEq)]
pub(crate) struct Decoding {
    pub palette: Option<Palette>,
    pub srgb: bool,
    pub is_drawn: bool,
}

impl Decoding {
    /// As a surface is drawn to or copied.
    pub fn plain(snapshot: &TextureSnapshot) -> Self {
        Self { is_drawn: snapshot.contents.is_drawn, ..Self::default() }
    }

    /// As a stage samples it.
    pub fn sampled(
        snapshot: &TextureSnapshot,
        current_palette: Option<&Palette>,
        srgb: bool,
    ) -> Self {
        Self { palette: snapshot.palette(current_palette), srgb, ..Self::plain(snapshot) }
    }
}

/// One level of one face, as red, green, blue and alpha.
#[derive(Clone)]
pub(crate) struct Texels {
    pub size: [u32; 3],
    pub data: TexelData,
}

#[derive(Clone)]
pub(crate) enum TexelData {
    Bytes(Vec<[u8; 4]>),
    Floats(Vec<Vec4>),
}

impl Texels {
    /// Every level of one face.
    pub fn decode_face(
        snapshot: &TextureSnapshot,
        face: CubeFace,
        palette: Option<&Palette>,
    ) -> Vec<Self> {
        let descriptor = snapshot.descriptor();
        let mut levels: Vec<Self> = Vec::new();
        for level in 0..descriptor.levels {
            levels.push(match levels.last() {
                Some(larger) if descriptor.auto_mipmaps => larger.halved(),
                _ => {
                    let area = Area::whole(descriptor, face, level);
                    Self::decode(descriptor.format, area.size, &snapshot.read(&area), palette)
                }
            });
        }
        levels
    }

    pub fn decode(format: Format, size: [u32; 3], bytes: &[u8], palette: Option<&Palette>) -> Self {
        let (block_bytes, encoding) = format.encoding();
        let blocks = bytes.chunks_exact(block_bytes as usize);
        let data = match encoding {
            Encoding::Channels(channels) if format.needs_floats() => {
                TexelData::Floats(blocks.map(|texel| decode_texel(channels, texel)).collect())
            }
            Encoding::Channels(channels) => TexelData::Bytes(match format {
                // The commonest formats only move bytes.
                Format::A8R8G8B8 => {
                    bytes.as_chunks().0.iter().map(|&[b, g, r, a]| [r, g, b, a]).collect()
                }
                Format::X8R8G8B8 => {
                    bytes.as_chunks().0.iter().map(|&[b, g, r, _]| [r, g, b, 255]).collect()
                }
                Format::A8B8G8R8 => bytes.as_chunks().0.to_vec(),
                _ => blocks.map(|texel| to_unorm8(decode_texel(channels, texel))).collect(),
            }),
            Encoding::Palette => {
                let palette = palette.cloned().unwrap_or_default();
                let look_up = |texel: &[u8]| {
                    let [red, green, blue, alpha] =
                        palette.colors()[usize::from(texel[0])].to_rgba();
                    [red, green, blue, texel.get(1).copied().unwrap_or(alpha)]
                };
                TexelData::Bytes(blocks.map(look_up).collect())
            }
            Encoding::Blocks(compression) => {
                TexelData::Bytes(decompress(compression, size, blocks))
            }
        };
        Self { size, data }
    }

    #[inline]
    pub fn get(&self, [x, y, z]: [u32; 3]) -> Vec4 {
        let index = ((z * self.size[1] + y) * self.size[0] + x) as usize;
        match &self.data {
            TexelData::Bytes(texels) => from_unorm8(texels[index]),
            TexelData::Floats(texels) => texels[index],
        }
    }

    /// Puts in the texels of an area of the same level, which were decoded in the same way.
    pub fn overwrite(&mut self, area: &Area, texels: &Self) {
        let whole = &Area { origin: [0; 3], size: self.size, ..*area };
        let packing = |size: [u32; 3]| size.map(|side| side as usize);
        match (&mut self.data, &texels.data) {
            (TexelData::Bytes(old), TexelData::Bytes(new)) => {
                copy_overlap(packing, (area, new), (whole, old))
            }
            (TexelData::Floats(old), TexelData::Floats(new)) => {
                copy_overlap(packing, (area, new), (whole, old))
            }
            _ => unreachable!("one format decodes to one type"),
        }
    }

    pub fn into_image(self) -> Image {
        let pixels = match self.data {
            TexelData::Bytes(texels) => texels,
            TexelData::Floats(texels) => texels.into_iter().map(to_unorm8).collect(),
        };
        Image { width: self.size[0], height: self.size[1], pixels }
    }

    /// The same texels as floats, each put through `change`.
    pub fn mapped(&self, change: impl Fn(Vec4) -> Vec4) -> Self {
        let data = match &self.data {
            TexelData::Bytes(texels) => {
                texels.iter().map(|&texel| change(from_unorm8(texel))).collect()
            }
            TexelData::Floats(texels) => texels.iter().map(|&texel| change(texel)).collect(),
        };
        Self { size: self.size, data: TexelData::Floats(data) }
    }

    /// The next mip level: a linear sample at each new texel's centre, which for even sides is a box.
    pub fn halved(&self) -> Self {
        let size @ [width, height, depth] = self.size.map(|side| (side / 2).max(1));
        let as_floats = |sides: [u32; 3]| Vec3::from_array(sides.map(|side| side as f32));
        let scale = as_floats(self.size) / as_floats(size);
        let texels = (0..width * height * depth).map(|index| {
            let centre =
                as_floats([index % width, index / width % height, index / (width * height)]) + 0.5;
            let position = centre * scale - 0.5;
            let (first, fraction) = (position.floor().as_uvec3(), position - position.floor());
            let tap = |x: u32, y: u32, z: u32| {
                let texel = [first.x + x, first.y + y, first.z + z];
                self.get(std::array::from_fn(|axis| texel[axis].min(self.size[axis] - 1)))
            };
            let row = |y, z| tap(0, y, z).lerp(tap(1, y, z), fraction.x);
            let slice = |z| row(0, z).lerp(row(1, z), fraction.y);
            if self.size[2] == 1 { slice(0) } else { slice(0).lerp(slice(1), fraction.z) }
        });
        let data = match self.data {
            TexelData::Bytes(_) => TexelData::Bytes(texels.map(to_unorm8).collect()),
            TexelData::Floats(_) => TexelData::Floats(texels.collect()),
        };
        Self { size, data }
    }
}

fn decode_texel(channels: [Channel; 4], bytes: &[u8]) -> Vec4 {
    let word = bytes.iter().rev().fold(0u128, |word, &byte| word << 8 | u128::from(byte));
    let field = |shift: u32, bits: u32| (word >> shift) as u32 & (u32::MAX >> (32 - bits));
    Vec4::from_array(channels.map(|channel| match channel {
        Channel::Zero => 0.0,
        Channel::One => 1.0,
        Channel::Unsigned(shift, bits) => field(shift, bits) as f32 * step(channel),
        Channel::Signed(shift, bits) => {
            let value = (field(shift, bits) << (32 - bits)) as i32 >> (32 - bits);
            (value as f32 * step(channel)).max(-1.0)
        }
        Channel::Float(shift, 16) => {
            filterable(half::f16::from_bits(field(shift, 16) as u16).to_f32())
        }
        Channel::Float(shift, bits) => filterable(f32::from_bits(field(shift, bits))),
    }))
}

/// The distance between neighbouring values of a channel.
fn step(channel: Channel) -> f32 {
    match channel {
        Channel::Unsigned(_, bits) => 1.0 / ((1u32 << bits) - 1) as f32,
        Channel::Signed(_, bits) => 1.0 / ((1u32 << (bits - 1)) - 1) as f32,
        _ => 1.0 / 255.0,
    }
}

/// Every GPU filters halves, but not floats, so texels keep to the range of a half.
fn filterable(value: f32) -> f32 {
    let largest = half::f16::MAX.to_f32();
    if value.is_nan() { 0.0 } else { value.clamp(-largest, largest) }
}

fn decompress<'a>(
    compression: Compression,
    size: [u32; 3],
    blocks: impl Iterator<Item = &'a [u8]>,
) -> Vec<[u8; 4]> {
    let decode = match compression {
        Compression::Bc1 => bcdec_rs::bc1,
        Compression::Bc2 => bcdec_rs::bc2,
        Compression::Bc3 => bcdec_rs::bc3,
    };
    let [width, height, depth] = size.map(|side| side as usize);
    let (across, down) = (width.div_ceil(4), height.div_ceil(4));
    let mut texels = vec![[0; 4]; width * height * depth];
    for (index, block) in blocks.enumerate() {
        let (left, top, slice) =
            (index % across * 4, index / across % down * 4, index / (across * down));
        let mut decoded = [[[0u8; 4]; 4]; 4];
        decode(block, decoded.as_flattened_mut().as_flattened_mut(), 16);
        let columns = (width - left).min(4);
        for (y, row) in (top..height).zip(decoded) {
            texels[(slice * height + y) * width + left..][..columns]
                .copy_from_slice(&row[..columns]);
        }
    }
    texels
}

/// The lowest and highest sampled colour that a key matches: its ends, and half a step more.
pub(crate) fn color_key_bounds(
    format: Format,
    key: ColorKey,
    palette: Option<&Palette>,
) -> [Vec4; 2] {
    let half_byte_step = Vec4::splat(0.5 / 255.0);
    let (low, high, margin) = match (format.encoding().1, palette) {
        (Encoding::Channels(channels), _) => {
            let decode = |raw: u32| decode_texel(channels, &raw.to_le_bytes());
            (decode(key.low), decode(key.high), Vec4::from_array(channels.map(step)) / 2.0)
        }
        (_, Some(palette)) => {
            let color = palette.key_color(key).to_vec4();
            let alpha = |raw: u32| {
                if format == Format::A8P8 { (raw >> 8 & 0xff) as f32 / 255.0 } else { color.w }
            };
            (color.with_w(alpha(key.low)), color.with_w(alpha(key.high)), half_byte_step)
        }
        (_, None) => (Color(key.low).to_vec4(), Color(key.high).to_vec4(), half_byte_step),
    };
    [low - margin, high + margin]
}
