//! Pictures in memory.

use crate::base::error::{Checked, Result, call, check_length, check_range};
use crate::base::limits::MAX_TEXTURE_SIZE;
use crate::types::Color;

/// A picture with four bytes a pixel (red, green, blue, alpha), in rows from the top.
#[derive(Clone, PartialEq, Eq)]
pub struct Image {
    pub(crate) width: u32,
    pub(crate) height: u32,
    pub(crate) pixels: Vec<[u8; 4]>,
}

pub(crate) fn check_size(width: u32, height: u32) -> Checked {
    check_range("the width", width, 1, MAX_TEXTURE_SIZE)?;
    check_range("the height", height, 1, MAX_TEXTURE_SIZE)
}

impl Image {
    /// A picture from tightly packed bytes.
    ///
    /// # Errors
    /// If a side is 0 or too large, or the bytes are too many or too few.
    pub fn from_rgba(width: u32, height: u32, rgba: &[u8]) -> Result<Self> {
        call("Image::from_rgba", || {
            check_size(width, height)?;
            check_length("the picture", rgba.len(), u64::from(width * height) * 4)?;
            Ok(Self { width, height, pixels: rgba.as_chunks().0.to_vec() })
        })
    }

    /// The width in pixels.
    pub fn width(&self) -> u32 {
        self.width
    }

    /// The height in pixels.
    pub fn height(&self) -> u32 {
        self.height
    }

    /// All the bytes. They are also the texels of [`Format::A8B8G8R8`](crate::Format::A8B8G8R8).
    pub fn rgba(&self) -> &[u8] {
        self.pixels.as_flattened()
    }

    /// One pixel, if it lies in the picture.
    pub fn pixel(&self, x: u32, y: u32) -> Option<Color> {
        (x < self.width && y < self.height).then(|| {
            let [red, green, blue, alpha] = self.pixels[(y * self.width + x) as usize];
            Color::rgba(red, green, blue, alpha)
        })
    }
}

impl std::fmt::Debug for Image {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Image({}x{})", self.width, self.height)
    }
}
