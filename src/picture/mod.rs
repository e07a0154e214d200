//! Pictures in memory, comparing them, and their PNG files.
//!
//! May import `types`.

mod comparison;
mod image;
#[cfg(feature = "png")]
mod png_file;

pub use comparison::Comparison;
pub use image::Image;
pub(crate) use image::check_size;

#[cfg(feature = "png")]
pub(crate) use png_file::decode_png;

pub(crate) const MAX_PNG_BYTES: u64 = 8 * (crate::base::limits::MAX_TEXTURE_SIZE as u64).pow(2);
