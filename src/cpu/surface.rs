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
    /// The depth buffer may be wider than the target. Without one this is 0.
    pub depth_width: u32,
    pub depth_stencil: &'a mut [DepthStencil],
}

impl Surface<'_> {
    pub fn index(&self, (x, y): (i32, i32)) -> usize {
        (y - self.top) as usize * self.width as usize + x as usize
    }

    /// Nothing, without a depth buffer.
    pub fn depth_at(&mut self, (x, y): (i32, i32)) -> Option<&mut DepthStencil> {
        self.depth_stencil.get_mut((y - self.top) as usize * self.depth_width as usize + x as usize)
    }

    pub fn rect(&self) -> Rect {
        let rows = self.color.len() as u32 / self.width;
        Rect::new(0, self.top, self.width as i32, self.top + rows as i32)
    }

    pub fn bands(&mut self, rows: i32) -> impl Iterator<Item = Surface<'_>> {
        let (width, depth_width, rows) = (self.width, self.depth_width, rows as usize);
        let mut depths = self.depth_stencil.chunks_mut(rows * depth_width.max(1) as usize);
        let bands = self.color.chunks_mut(rows * width as usize).zip((self.top..).step_by(rows));
        bands.map(move |(color, top)| Surface {
            top,
            width,
            color,
            depth_width,
            depth_stencil: depths.next().unwrap_or_default(),
        })
    }

    pub fn clear(&mut self, clear: &Clear) {
        let (has, depth, Rect { left, top, right, bottom }) =
            (|flag| clear.flags.contains(flag), quantize_depth(clear.depth), clear.rect);
        for y in top..bottom {
            if has(ClearFlags::TARGET) {
                let row = self.index((left, y))..self.index((right, y));
                self.color[row].fill(clear.color.to_rgba());
            }
            for x in left..right {
                let Some(stored) = self.depth_at((x, y)) else { break };
                stored.depth = if has(ClearFlags::ZBUFFER) { depth } else { stored.depth };
                stored.stencil =
                    if has(ClearFlags::STENCIL) { clear.stencil } else { stored.stencil };
            }
        }
    }
}

pub(super) fn quantize_depth(depth: f32) -> u32 {
    (f64::from(saturate1(depth)) * f64::from(FARTHEST) + 0.5) as u32
}
