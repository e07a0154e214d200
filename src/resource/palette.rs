//! Palettes and colour keys.

use std::hash::{BuildHasher, Hash, Hasher};
use std::sync::{Arc, LazyLock};

use crate::types::Color;

/// The 256 colours of a `P8` or `A8P8` texture. It is cheap to clone and fits any context.
///
/// The default, which a texture without a palette uses, is all opaque white.
#[doc(alias = "PALETTEENTRY", alias = "IDirectDrawPalette")]
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Palette(Arc<Entries>);

#[derive(Debug, PartialEq, Eq)]
struct Entries {
    /// First, so that different palettes compare quickly.
    digest: u64,
    colors: [Color; 256],
}

impl Palette {
    /// A palette of these colours.
    pub fn new(colors: [Color; 256]) -> Self {
        Self(Arc::new(Entries {
            digest: foldhash::fast::FixedState::default().hash_one(colors),
            colors,
        }))
    }

    /// The colours.
    pub fn colors(&self) -> &[Color; 256] {
        &self.0.colors
    }

    /// A key names indices, but is tested on colours. So every keyed entry takes the colour of
    /// the first, and any other entry of that colour moves by one step of blue.
    pub(crate) fn keyed(&self, key: ColorKey) -> Self {
        let key_color = self.key_color(key);
        Self::new(std::array::from_fn(|index| match self.colors()[index] {
            _ if (key.low & 0xff..=key.high & 0xff).contains(&(index as u32)) => key_color,
            color if color == key_color => Color(color.0 ^ 1),
            color => color,
        }))
    }

    pub(crate) fn key_color(&self, key: ColorKey) -> Color {
        self.colors()[key.low as usize & 0xff]
    }
}

impl Default for Palette {
    fn default() -> Self {
        static WHITE: LazyLock<Palette> = LazyLock::new(|| Palette::new([Color::WHITE; 256]));
        WHITE.clone()
    }
}

impl Hash for Palette {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.digest);
    }
}

/// The texels that [`RenderState::COLOR_KEY_ENABLE`](crate::RenderState::COLOR_KEY_ENABLE) makes
/// transparent.
///
/// Both ends are raw texels of the texture's format, alpha bits included: for a palettised format
/// indices, and for DXT `0xAARRGGBB`.
#[doc(alias = "DDCOLORKEY")]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ColorKey {
    /// The lowest value of each channel that matches.
    pub low: u32,
    /// The highest value of each channel that matches.
    pub high: u32,
}

impl ColorKey {
    /// A key for one texel value.
    pub const fn exactly(texel: u32) -> Self {
        Self { low: texel, high: texel }
    }
}
