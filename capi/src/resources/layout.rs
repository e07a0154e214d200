//! Boxes of texels, and where they lie in memory.

use std::array::from_fn;

use crate::adapter::formats::Block;
use crate::sdk::{BoxEdges, Edges};

/// A box of texels. That of a surface is one deep. A program's may be empty, inverted or outside.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Region {
    pub start: [i64; 3],
    pub end: [i64; 3],
}

impl From<Edges> for Region {
    fn from(edges: Edges) -> Self {
        let [left, top, right, bottom] = edges.map(i64::from);
        Self { start: [left, top, 0], end: [right, bottom, 1] }
    }
}

impl From<BoxEdges> for Region {
    fn from(edges: BoxEdges) -> Self {
        let [left, top, right, bottom, front, back] = edges.map(i64::from);
        Self { start: [left, top, front], end: [right, bottom, back] }
    }
}

impl Region {
    pub fn whole(size: [u32; 3]) -> Self {
        Self { start: [0; 3], end: size.map(i64::from) }
    }

    pub fn size(self) -> [u32; 3] {
        from_fn(|axis| (self.end[axis] - self.start[axis]).max(0) as u32)
    }

    pub fn is_empty(self) -> bool {
        self.size().contains(&0)
    }

    pub fn contains(self, other: Self) -> bool {
        !other.is_empty() && self.intersection(other) == other
    }

    pub fn intersection(self, other: Self) -> Self {
        Self {
            start: from_fn(|axis| self.start[axis].max(other.start[axis])),
            end: from_fn(|axis| self.end[axis].min(other.end[axis])),
        }
    }

    pub fn union(self, other: Self) -> Self {
        Self {
            start: from_fn(|axis| self.start[axis].min(other.start[axis])),
            end: from_fn(|axis| self.end[axis].max(other.end[axis])),
        }
    }

    pub fn moved_to(self, start: [i64; 3]) -> Self {
        Self { start, end: from_fn(|axis| start[axis] + self.end[axis] - self.start[axis]) }
    }

    /// The texels that it touches, a number of levels further down.
    pub fn shrunk(self, levels: u32) -> Self {
        let end = self.end.map(|end| ((end - 1) >> levels) + 1);
        Self { start: self.start.map(|start| start >> levels), end }
    }

    pub fn rect(self) -> fixfn::Rect {
        let Self { start: [left, top, _], end: [right, bottom, _] } = self;
        crate::sdk::rect([left, top, right, bottom].map(|edge| edge as i32))
    }
}

/// One level of one face in a run of bytes.
#[derive(Clone, Copy, Debug)]
pub struct Layout {
    pub size: [u32; 3],
    pub block: Block,
    pub offset: usize,
    pub row_pitch: usize,
    pub slice_pitch: usize,
}

impl Layout {
    /// Rows padded to a multiple of `alignment` bytes.
    pub fn new(size: [u32; 3], block: Block, offset: usize, alignment: usize) -> Self {
        let [columns, rows] = [0, 1].map(|axis| size[axis].div_ceil(block.size[axis]) as usize);
        let row_pitch = (columns * block.bytes as usize).next_multiple_of(alignment);
        Self { size, block, offset, row_pitch, slice_pitch: row_pitch * rows }
    }

    /// The same texels with no padding, as the library gives them.
    pub fn packed(&self) -> Self {
        Self::new(self.size, self.block, 0, 1)
    }

    pub fn bytes(&self) -> usize {
        self.slice_pitch * self.size[2] as usize
    }

    pub fn whole(&self) -> Region {
        Region::whole(self.size)
    }

    pub fn offset_of(&self, [x, y, z]: [i64; 3]) -> isize {
        let [column, row] = [x / i64::from(self.block.size[0]), y / i64::from(self.block.size[1])];
        let within = column * i64::from(self.block.bytes) + row * self.row_pitch as i64;
        (self.offset as i64 + within + z * self.slice_pitch as i64) as isize
    }

    /// The whole blocks that a region touches, as far as they lie inside.
    pub fn covering(&self, region: Region) -> Region {
        let block = [self.block.size[0], self.block.size[1], 1].map(i64::from);
        let down = |edge: i64, axis: usize| edge - edge.rem_euclid(block[axis]);
        let start = from_fn(|axis| down(region.start[axis], axis));
        let end = from_fn(|axis| down(region.end[axis] + block[axis] - 1, axis));
        Region { start, end }.intersection(self.whole())
    }

    /// Whether a region lies inside, and cuts through no block.
    pub fn fits(&self, region: Region) -> bool {
        !region.is_empty() && self.covering(region) == region
    }

    /// The bytes of each row of a region that fits.
    pub fn rows(&self, region: Region) -> impl Iterator<Item = std::ops::Range<usize>> {
        let (first, packed) =
            (self.offset_of(region.start) as usize, Self::new(region.size(), self.block, 0, 1));
        (0..packed.size[2] as usize).flat_map(move |slice| {
            (0..packed.slice_pitch / packed.row_pitch).map(move |row| {
                let start = first + slice * self.slice_pitch + row * self.row_pitch;
                start..start + packed.row_pitch
            })
        })
    }
}
