//! Pictures as PNG files.

use std::io;
use std::path::Path;

use super::MAX_PNG_BYTES;
use super::image::{Image, check_size};
use crate::base::files;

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
        decode_png(path, &files::read(path, MAX_PNG_BYTES)?)
    }
}

/// `path` names the file in an error.
pub(crate) fn decode_png(path: &Path, bytes: &[u8]) -> io::Result<Image> {
    decode(bytes).map_err(|cause| {
        io::Error::new(io::ErrorKind::InvalidData, format!("{}: {cause}", path.display()))
    })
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
