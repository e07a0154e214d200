//! The texels of a frame's writes between passes, laid out as a copy from a buffer wants them.

use super::work::BufferRef;
use crate::base::error::Checked;
use crate::frame::empty_for_reuse;
use crate::gpu::device::{Gpu, RendererStats};
use crate::gpu::resources::Placement;

/// A larger write gets a buffer of its own, so that the frame's stays small.
const LARGEST_WRITE: usize = 1 << 20;
const MOST_BYTES: usize = 32 << 20;

#[derive(Default)]
pub(super) struct Staging {
    pub bytes: Vec<u8>,
    /// Rows are padded to a wide pitch, so narrow writes lie side by side. This is where the next
    /// would start, with the pitch, the rows and the free bytes in each.
    gap: (usize, [usize; 3]),
}

impl Staging {
    pub fn reset(&mut self, frame: u64) {
        empty_for_reuse(&mut self.bytes, frame);
        self.gap = Default::default();
    }

    /// Gives the buffer and the offset at which the texels will lie.
    pub fn add(
        &mut self,
        gpu: &Gpu,
        place: &Placement,
        texels: &[u8],
        stats: &mut RendererStats,
    ) -> Checked<(BufferRef, u64)> {
        let size = texels.len() / place.row_bytes as usize * place.pitch() as usize;
        if size <= LARGEST_WRITE
            && self.bytes.len() + size <= MOST_BYTES.min(gpu.limits.max_buffer_size as usize / 2)
        {
            return Ok((None, self.append(place, texels) as u64));
        }
        let (buffer, mut alone) = (
            gpu.buffer("fixfn texels", size as u64, wgpu::BufferUsages::COPY_SRC)?,
            Self::default(),
        );
        alone.append(place, texels);
        gpu.queue.write_buffer(&buffer, 0, &alone.bytes);
        stats.objects_created += 1;
        stats.uploaded_bytes += size as u64;
        Ok((Some(buffer), 0))
    }

    fn append(&mut self, place: &Placement, texels: &[u8]) -> usize {
        let (row_bytes, pitch) = (place.row_bytes as usize, place.pitch() as usize);
        // An offset is a multiple of any format's block.
        let (rows, width) = (texels.len() / row_bytes, row_bytes.next_multiple_of(16));
        let (_, [gap_pitch, gap_rows, free]) = self.gap;
        if gap_pitch != pitch || gap_rows < rows || free < width {
            self.gap = (self.bytes.len(), [pitch, rows, pitch]);
            self.bytes.resize(self.bytes.len() + rows * pitch, 0);
        }
        let (start, [_, _, free]) = &mut self.gap;
        for (row, texels) in self.bytes[*start..].chunks_mut(pitch).zip(texels.chunks(row_bytes)) {
            row[..row_bytes].copy_from_slice(texels);
        }
        *free -= width;
        std::mem::replace(start, *start + width)
    }
}
