//! Packed colours and the sRGB curve.

use glam::Vec4;

/// A colour packed as `0xAARRGGBB`. In memory its bytes are B, G, R, A, as in a vertex.
#[doc(alias = "D3DCOLOR")]
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(transparent)]
pub struct Color(pub u32);

impl Color {
    /// Opaque black.
    pub const BLACK: Self = Self(0xff00_0000);
    /// Opaque white.
    pub const WHITE: Self = Self(0xffff_ffff);

    /// An opaque colour.
    #[doc(alias = "D3DCOLOR_XRGB")]
    pub const fn rgb(red: u8, green: u8, blue: u8) -> Self {
        Self::rgba(red, green, blue, 255)
    }

    /// A colour with alpha.
    #[doc(alias = "D3DCOLOR_RGBA", alias = "D3DCOLOR_ARGB")]
    pub const fn rgba(red: u8, green: u8, blue: u8, alpha: u8) -> Self {
        Self(u32::from_be_bytes([alpha, red, green, blue]))
    }

    /// The nearest colour to red, green, blue and alpha, each clamped to 0 to 1.
    #[doc(alias = "D3DCOLOR_COLORVALUE")]
    pub fn from_vec4(rgba: Vec4) -> Self {
        let [red, green, blue, alpha] = to_unorm8(rgba);
        Self::rgba(red, green, blue, alpha)
    }

    /// Red, green, blue and alpha.
    pub const fn to_rgba(self) -> [u8; 4] {
        let [alpha, red, green, blue] = self.0.to_be_bytes();
        [red, green, blue, alpha]
    }

    /// Red, green, blue and alpha, from 0 to 1.
    pub fn to_vec4(self) -> Vec4 {
        from_unorm8(self.to_rgba())
    }
}

impl From<u32> for Color {
    fn from(argb: u32) -> Self {
        Self(argb)
    }
}

impl From<Color> for u32 {
    fn from(color: Color) -> Self {
        color.0
    }
}

impl std::fmt::Debug for Color {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Color({:#010x})", self.0)
    }
}

super::state_value!(Color, |raw| Self(raw), |value| value.0);

#[inline]
pub(crate) fn from_unorm8([r, g, b, a]: [u8; 4]) -> Vec4 {
    Vec4::new(r.into(), g.into(), b.into(), a.into()) / 255.0
}

/// Rounds and clamps each channel; NaN becomes 0.
#[inline]
pub(crate) fn to_unorm8(rgba: Vec4) -> [u8; 4] {
    let [r, g, b, a] = (rgba * 255.0 + 0.5).to_array();
    [r as u8, g as u8, b as u8, a as u8]
}

pub(crate) fn srgb_decode(color: Vec4) -> Vec4 {
    let decode = |c: f32| if c <= 0.04045 { c / 12.92 } else { ((c + 0.055) / 1.055).powf(2.4) };
    color.truncate().map(decode).extend(color.w)
}

pub(crate) fn srgb_encode(color: Vec4) -> Vec4 {
    let encode =
        |c: f32| if c <= 0.003_130_8 { c * 12.92 } else { 1.055 * c.powf(1.0 / 2.4) - 0.055 };
    color.truncate().map(encode).extend(color.w)
}
