//! Pictures as PNG files.

use std::io;
use std::path::Path;

use super::image::{Image, check_size};
use crate::base::files;
use crate::base::limits::MAX_TEXTURE_SIZE;

const MOST_BYTES: u64 = 8 * MAX_TEXTURE_SIZE as u64 * MAX_TEXTURE_SIZE as u64;

/// With the feature `png`.
impl Image {
    /// Writes an RGBA PNG. If that fails, a file of the same name stays as it was.
    pub fn save_png(&self, path: impl AsRef<Path>) -> io::Result<()> {
        let mut bytes = Vec::new();
        let mut encoder = png::Encoder::new(&mut bytes, self.width, self.height);
        encoder.set_color(png::ColorType::Rgba);
        let mut writer = encoder.write_header()?;
        writer.write_image_data(self.rgba())?;
        writer.finish()?;
        files::write(path.as_ref(), &bytes)
    }

    /// Reads a PNG of any colour type, at 8 bits a channel.
    pub fn load_png(path: impl AsRef<Path>) -> io::Result<Self> {
        let path = path.as_ref();
        let unreadable = |cause| {
            io::Error::new(io::ErrorKind::InvalidData, format!("{}: {cause}", path.display()))
        };
        decode(&files::read(path, MOST_BYTES)?).map_err(unreadable)
    }
}

fn decode(bytes: &[u8]) -> Result<Image, Box<dyn std::error::Error>> {
    let mut decoder = png::Decoder::new(io::Cursor::new(bytes));
    decoder.set_transformations(png::Transformations::ALPHA | png::Transformations::STRIP_16);
    let mut reader = decoder.read_info()?;
    let (width, height) = reader.info().size();
    check_size(width, height)?;
    let mut samples = vec![0; reader.output_buffer_size().ok_or("the picture is too large")?];
    let pixels: Vec<_> = match reader.next_frame(&mut samples)?.color_type {
        png::ColorType::GrayscaleAlpha => {
            samples.as_chunks().0.iter().map(|&[grey, alpha]| [grey, grey, grey, alpha]).collect()
        }
        _ => samples.as_chunks().0.to_vec(),
    };
    Ok(Image::from_rgba(width, height, pixels.as_flattened())?)
}
