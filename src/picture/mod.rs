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
