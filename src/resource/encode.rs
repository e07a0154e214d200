//! From colours to the bytes of a format.

use glam::{Vec3, Vec4};

use crate::picture::Image;
use crate::types::{Channel, Color, Encoding, Format, from_unorm8};

/// Pixels in a format, unless it is compressed or has a palette. Unused bits are set.
pub(crate) fn encode(format: Format, pixels: &[[u8; 4]]) -> Option<Vec<u8>> {
    let (size, Encoding::Channels(channels)) = format.encoding() else { return None };
    let swapped = |alpha: u32| {
        let swap =
            |pixel: &[u8; 4]| (u32::from_be_bytes(*pixel).rotate_right(8) | alpha).to_le_bytes();
        pixels.iter().map(swap).collect::<Vec<_>>().into_flattened()
    };
    Some(match format {
        Format::A8R8G8B8 => swapped(0),
        Format::X8R8G8B8 => swapped(Color::BLACK.0),
        _ => {
            let bytes = |&pixel| encode_texel(channels, from_unorm8(pixel)).to_le_bytes();
            pixels.iter().flat_map(|pixel| bytes(pixel).into_iter().take(size as usize)).collect()
        }
    })
}

fn encode_texel(channels: [Channel; 4], mut color: Vec4) -> u128 {
    if channels[0] == channels[1] {
        let luminance = color.truncate().dot(Vec3::new(0.2125, 0.7154, 0.0721));
        color = Vec3::splat(luminance).extend(color.w);
    }
    channels.into_iter().zip(color.to_array()).fold(u128::MAX, |word, (channel, value)| {
        let scaled = |bits: u32| (value * ((1u32 << bits) - 1) as f32).round() as u32;
        let (shift, bits, field) = match channel {
            Channel::Zero | Channel::One => return word,
            Channel::Unsigned(shift, bits) => (shift, bits, scaled(bits)),
            Channel::Signed(shift, bits) => (shift, bits, scaled(bits - 1)),
            Channel::Float(shift, 16) => (shift, 16, half::f16::from_f32(value).to_bits().into()),
            Channel::Float(shift, bits) => (shift, bits, value.to_bits()),
        };
        word & !(((1 << bits) - 1) << shift) | u128::from(field) << shift
    })
}

impl Image {
    /// Its pixels as tightly packed texels, unless the format is compressed or has a palette.
    ///
    /// ```
    /// # use fixfn::{Format, Image};
    /// let red = Image::from_rgba(1, 1, &[255, 0, 0, 255])?;
    /// assert_eq!(red.to_texels(Format::R5G6B5), Some(0xf800u16.to_le_bytes().to_vec()));
    /// # Ok::<(), fixfn::Error>(())
    /// ```
    pub fn to_texels(&self, format: Format) -> Option<Vec<u8>> {
        encode(format, &self.pixels)
    }
}
