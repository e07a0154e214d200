//! The bytes that locks point into.

use crate::refusal::{Refusal, Result};
use crate::sdk::E_OUTOFMEMORY;

/// Programs store vectors with instructions that need this alignment.
#[repr(C, align(16))]
#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
struct Chunk([u8; 16]);

/// Drivers rounded their allocations up, and programs that write a little too far rely on it.
const SLACK: usize = 256;

/// Zeroed bytes that are allocated at their first use, and then never move.
pub struct Memory {
    length: usize,
    chunks: Vec<Chunk>,
}

impl Memory {
    pub fn new(length: usize) -> Self {
        Self { length, chunks: Vec::new() }
    }

    pub fn was_used(&self) -> bool {
        !self.chunks.is_empty()
    }

    #[inline]
    pub fn bytes(&mut self) -> Result<&mut [u8]> {
        let length = self.length;
        Ok(&mut bytemuck::cast_slice_mut(self.allocated()?)[..length])
    }

    /// A pointer for the program. Windows did not check every rectangle, so it may lie outside.
    #[inline]
    pub fn pointer(&mut self, offset: isize) -> Result<*mut u8> {
        Ok(self.allocated()?.as_mut_ptr().cast::<u8>().wrapping_offset(offset))
    }

    #[inline]
    fn allocated(&mut self) -> Result<&mut Vec<Chunk>> {
        if !self.was_used() {
            self.chunks = bytemuck::try_zeroed_vec((self.length + SLACK) / size_of::<Chunk>())
                .map_err(|()| Refusal::new(E_OUTOFMEMORY, "there is no memory for the lock"))?;
        }
        Ok(&mut self.chunks)
    }
}
