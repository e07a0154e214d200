//! The pixels being drawn to, and clearing them.

use super::combiners::saturate1;
use crate::frame::Clear;
use crate::types::{ClearFlags, Rect};

/// Depth has 24 bits.
pub(super) const FARTHEST: u32 = (1 << 24) - 1;

#[derive(Clone, Copy)]
pub(super) struct DepthStencil {
    pub depth: u32,
    pub stencil: u8,
}

impl Default for DepthStencil {
    fn default() -> Self {
        Self { depth: FARTHEST, stencil: 0 }
    }
}

/// The target being drawn to, or a band of its rows.
pub(super) struct Surface<'a> {
    pub top: i32,
    pub width: u32,
    pub color: &'a mut [[u8; 4]],
    pub depth_stencil: &'a mut [DepthStencil],
}

impl Surface<'_> {
    pub fn index(&self, (x, y): (i32, i32)) -> usize {
        (y - self.top) as usize * self.width as usize + x as usize
    }

    pub fn rect(&self) -> Rect {
        let rows = self.color.len() as u32 / self.width;
        Rect::new(0, self.top, self.width as i32, self.top + rows as i32)
    }

    pub fn bands(&mut self, rows: i32) -> impl Iterator<Item = Surface<'_>> {
        let (width, pixels) = (self.width, rows as usize * self.width as usize);
        let bands = self.color.chunks_mut(pixels).zip(self.depth_stencil.chunks_mut(pixels));
        let tops = (self.top..).step_by(rows as usize);
        bands.zip(tops).map(move |((color, depth_stencil), top)| Surface {
            top,
            width,
            color,
            depth_stencil,
        })
    }
}

pub(super) fn quantize_depth(depth: f32) -> u32 {
    (f64::from(saturate1(depth)) * f64::from(FARTHEST) + 0.5) as u32
}

pub(super) fn clear(surface: &mut Surface, clear: &Clear) {
    let depth = quantize_depth(clear.depth);
    for y in clear.rect.top..clear.rect.bottom {
        let row = surface.index((clear.rect.left, y))..surface.index((clear.rect.right, y));
        if clear.flags.contains(ClearFlags::TARGET) {
            surface.color[row.clone()].fill(clear.color.to_rgba());
        }
        for stored in &mut surface.depth_stencil[row] {
            if clear.flags.contains(ClearFlags::ZBUFFER) {
                stored.depth = depth;
            }
            if clear.flags.contains(ClearFlags::STENCIL) {
                stored.stencil = clear.stencil;
            }
        }
    }
}
