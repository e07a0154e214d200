//! Texture formats and the meaning of their bits.

use crate::sdk::d3d9::*;

sdk_enum! {
    /// A texture format. Names list channels from the top bit of a little-endian word.
    #[doc(alias = "D3DFORMAT")]
    pub enum Format {
        R8G8B8 = D3DFMT_R8G8B8,
        A8R8G8B8 = D3DFMT_A8R8G8B8,
        X8R8G8B8 = D3DFMT_X8R8G8B8,
        R5G6B5 = D3DFMT_R5G6B5,
        X1R5G5B5 = D3DFMT_X1R5G5B5,
        A1R5G5B5 = D3DFMT_A1R5G5B5,
        A4R4G4B4 = D3DFMT_A4R4G4B4,
        R3G3B2 = D3DFMT_R3G3B2,
        A8 = D3DFMT_A8,
        A8R3G3B2 = D3DFMT_A8R3G3B2,
        X4R4G4B4 = D3DFMT_X4R4G4B4,
        A2B10G10R10 = D3DFMT_A2B10G10R10,
        A8B8G8R8 = D3DFMT_A8B8G8R8,
        X8B8G8R8 = D3DFMT_X8B8G8R8,
        G16R16 = D3DFMT_G16R16,
        A2R10G10B10 = D3DFMT_A2R10G10B10,
        A16B16G16R16 = D3DFMT_A16B16G16R16,
        A8P8 = D3DFMT_A8P8,
        P8 = D3DFMT_P8,
        L8 = D3DFMT_L8,
        A8L8 = D3DFMT_A8L8,
        A4L4 = D3DFMT_A4L4,
        V8U8 = D3DFMT_V8U8,
        L6V5U5 = D3DFMT_L6V5U5,
        X8L8V8U8 = D3DFMT_X8L8V8U8,
        Q8W8V8U8 = D3DFMT_Q8W8V8U8,
        V16U16 = D3DFMT_V16U16,
        L16 = D3DFMT_L16,
        R16F = D3DFMT_R16F,
        G16R16F = D3DFMT_G16R16F,
        A16B16G16R16F = D3DFMT_A16B16G16R16F,
        R32F = D3DFMT_R32F,
        G32R32F = D3DFMT_G32R32F,
        A32B32G32R32F = D3DFMT_A32B32G32R32F,
        Dxt1 = D3DFMT_DXT1,
        Dxt2 = D3DFMT_DXT2,
        Dxt3 = D3DFMT_DXT3,
        Dxt4 = D3DFMT_DXT4,
        Dxt5 = D3DFMT_DXT5,
    }
}

/// Where a sampled channel comes from. Bit fields give their lowest bit and their width.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Channel {
    Zero,
    One,
    Unsigned(u32, u32),
    Signed(u32, u32),
    Float(u32, u32),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Compression {
    Bc1,
    Bc2,
    Bc3,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Encoding {
    /// Red, green, blue and alpha.
    Channels([Channel; 4]),
    /// A palette index, and for `A8P8` an alpha byte after it.
    Palette,
    Blocks(Compression),
}

impl Format {
    /// The bytes of one texel or block, and what they mean.
    pub(crate) const fn encoding(self) -> (u32, Encoding) {
        use Channel::{Float as F, One, Signed as S, Unsigned as U, Zero};
        let (bytes, channels) = match self {
            Self::R8G8B8 => (3, [U(16, 8), U(8, 8), U(0, 8), One]),
            Self::A8R8G8B8 => (4, [U(16, 8), U(8, 8), U(0, 8), U(24, 8)]),
            Self::X8R8G8B8 => (4, [U(16, 8), U(8, 8), U(0, 8), One]),
            Self::R5G6B5 => (2, [U(11, 5), U(5, 6), U(0, 5), One]),
            Self::X1R5G5B5 => (2, [U(10, 5), U(5, 5), U(0, 5), One]),
            Self::A1R5G5B5 => (2, [U(10, 5), U(5, 5), U(0, 5), U(15, 1)]),
            Self::A4R4G4B4 => (2, [U(8, 4), U(4, 4), U(0, 4), U(12, 4)]),
            Self::R3G3B2 => (1, [U(5, 3), U(2, 3), U(0, 2), One]),
            Self::A8 => (1, [Zero, Zero, Zero, U(0, 8)]),
            Self::A8R3G3B2 => (2, [U(5, 3), U(2, 3), U(0, 2), U(8, 8)]),
            Self::X4R4G4B4 => (2, [U(8, 4), U(4, 4), U(0, 4), One]),
            Self::A2B10G10R10 => (4, [U(0, 10), U(10, 10), U(20, 10), U(30, 2)]),
            Self::A8B8G8R8 => (4, [U(0, 8), U(8, 8), U(16, 8), U(24, 8)]),
            Self::X8B8G8R8 => (4, [U(0, 8), U(8, 8), U(16, 8), One]),
            Self::G16R16 => (4, [U(0, 16), U(16, 16), One, One]),
            Self::A2R10G10B10 => (4, [U(20, 10), U(10, 10), U(0, 10), U(30, 2)]),
            Self::A16B16G16R16 => (8, [U(0, 16), U(16, 16), U(32, 16), U(48, 16)]),
            Self::L8 => (1, [U(0, 8), U(0, 8), U(0, 8), One]),
            Self::A8L8 => (2, [U(0, 8), U(0, 8), U(0, 8), U(8, 8)]),
            Self::A4L4 => (1, [U(0, 4), U(0, 4), U(0, 4), U(4, 4)]),
            Self::V8U8 => (2, [S(0, 8), S(8, 8), One, One]),
            Self::L6V5U5 => (2, [S(0, 5), S(5, 5), U(10, 6), One]),
            Self::X8L8V8U8 => (4, [S(0, 8), S(8, 8), U(16, 8), One]),
            Self::Q8W8V8U8 => (4, [S(0, 8), S(8, 8), S(16, 8), S(24, 8)]),
            Self::V16U16 => (4, [S(0, 16), S(16, 16), One, One]),
            Self::L16 => (2, [U(0, 16), U(0, 16), U(0, 16), One]),
            Self::R16F => (2, [F(0, 16), One, One, One]),
            Self::G16R16F => (4, [F(0, 16), F(16, 16), One, One]),
            Self::A16B16G16R16F => (8, [F(0, 16), F(16, 16), F(32, 16), F(48, 16)]),
            Self::R32F => (4, [F(0, 32), One, One, One]),
            Self::G32R32F => (8, [F(0, 32), F(32, 32), One, One]),
            Self::A32B32G32R32F => (16, [F(0, 32), F(32, 32), F(64, 32), F(96, 32)]),
            Self::P8 => return (1, Encoding::Palette),
            Self::A8P8 => return (2, Encoding::Palette),
            Self::Dxt1 => return (8, Encoding::Blocks(Compression::Bc1)),
            Self::Dxt2 | Self::Dxt3 => return (16, Encoding::Blocks(Compression::Bc2)),
            Self::Dxt4 | Self::Dxt5 => return (16, Encoding::Blocks(Compression::Bc3)),
        };
        (bytes, Encoding::Channels(channels))
    }

    /// The texels along the side of a block: 4 for DXT, and otherwise 1.
    pub const fn block_size(self) -> u32 {
        if matches!(self.encoding().1, Encoding::Blocks(_)) { 4 } else { 1 }
    }

    /// The bytes in one block, which for all but DXT is one texel.
    pub const fn block_bytes(self) -> u32 {
        self.encoding().0
    }

    /// Whether the texels themselves hold an alpha.
    pub const fn has_alpha(self) -> bool {
        !matches!(self, Self::P8)
            && !matches!(self.encoding().1, Encoding::Channels([_, _, _, Channel::One]))
    }

    /// Whether a texture of this format can be drawn to. Targets keep 8 bits a channel.
    pub const fn is_renderable(self) -> bool {
        use Channel::Unsigned;
        matches!(
            self.encoding().1,
            Encoding::Channels([Unsigned(red, 0..=8), Unsigned(green, _), Unsigned(..), _]) if red != green
        )
    }

    /// Whether four unsigned bytes cannot hold a texel.
    pub(crate) fn needs_floats(self) -> bool {
        let fits = |channel: &Channel| {
            matches!(channel, Channel::Zero | Channel::One | Channel::Unsigned(_, 0..=8))
        };
        matches!(self.encoding().1, Encoding::Channels(channels) if !channels.iter().all(fits))
    }
}
