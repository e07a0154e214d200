//! Primitive types and indices.

use crate::sdk::d3d9::*;

sdk_enum! {
    /// How vertices form primitives.
    #[doc(alias = "D3DPRIMITIVETYPE")]
    pub enum PrimitiveType {
        PointList = D3DPT_POINTLIST,
        LineList = D3DPT_LINELIST,
        LineStrip = D3DPT_LINESTRIP,
        TriangleList = D3DPT_TRIANGLELIST,
        TriangleStrip = D3DPT_TRIANGLESTRIP,
        TriangleFan = D3DPT_TRIANGLEFAN,
    }
}

impl PrimitiveType {
    /// The vertices that each primitive adds, and those that only the first needs.
    const fn vertex_steps(self) -> (u32, u32) {
        match self {
            Self::PointList => (1, 0),
            Self::LineList => (2, 0),
            Self::LineStrip => (1, 1),
            Self::TriangleList => (3, 0),
            Self::TriangleStrip | Self::TriangleFan => (1, 2),
        }
    }

    /// The vertices or indices that this many primitives take.
    pub const fn vertex_count(self, primitives: u32) -> u64 {
        let (each, extra) = self.vertex_steps();
        if primitives == 0 { 0 } else { primitives as u64 * each as u64 + extra as u64 }
    }

    /// The whole primitives that this many vertices or indices make.
    pub const fn primitive_count(self, vertices: u32) -> u32 {
        let (each, extra) = self.vertex_steps();
        vertices.saturating_sub(extra) / each
    }

    /// The vertices of primitive `i` of `count`: the provoking one first, and with the winding kept.
    /// Points and lines repeat their last vertex, but a line that a strip goes on from its first.
    #[inline]
    pub(crate) const fn corners(self, i: u32, count: u32) -> [u32; 3] {
        match self {
            Self::PointList => [i, i, i],
            Self::LineList => [2 * i, 2 * i + 1, 2 * i + 1],
            Self::LineStrip => [i, i + 1, i + (i + 1 == count) as u32],
            Self::TriangleList => [3 * i, 3 * i + 1, 3 * i + 2],
            Self::TriangleStrip => [i, i + 1 + i % 2, i + 2 - i % 2],
            Self::TriangleFan => [i + 1, i + 2, 0],
        }
    }
}

sdk_enum! {
    /// The width of an index. No value restarts a strip.
    pub enum IndexFormat {
        U16 = D3DFMT_INDEX16,
        U32 = D3DFMT_INDEX32,
    }
}

impl IndexFormat {
    /// Bytes in one index.
    pub const fn size(self) -> u32 {
        match self {
            Self::U16 => 2,
            Self::U32 => 4,
        }
    }
}

/// Indices in the caller's memory. Slices, arrays and vectors of `u16` or `u32` convert to it.
#[derive(Clone, Copy, Debug)]
pub struct Indices<'a> {
    pub(crate) format: IndexFormat,
    pub(crate) bytes: &'a [u8],
}

impl<'a> Indices<'a> {
    /// Little-endian indices at any alignment.
    pub const fn from_bytes(format: IndexFormat, bytes: &'a [u8]) -> Self {
        Self { format, bytes }
    }

    pub(crate) fn count(self) -> usize {
        self.bytes.len() / self.format.size() as usize
    }

    #[inline]
    pub(crate) fn get(self, position: u32) -> u32 {
        match self.format {
            IndexFormat::U16 => {
                u16::from_le_bytes(self.bytes.as_chunks().0[position as usize]).into()
            }
            IndexFormat::U32 => u32::from_le_bytes(self.bytes.as_chunks().0[position as usize]),
        }
    }

    /// The lowest and the highest index.
    pub(crate) fn bounds(self) -> (u32, u32) {
        fn bounds(indices: impl Iterator<Item = u32>) -> (u32, u32) {
            indices.fold((u32::MAX, 0), |(low, high), index| (low.min(index), high.max(index)))
        }
        match self.format {
            IndexFormat::U16 => {
                bounds(self.bytes.as_chunks().0.iter().map(|&word| u16::from_le_bytes(word).into()))
            }
            IndexFormat::U32 => {
                bounds(self.bytes.as_chunks().0.iter().map(|&word| u32::from_le_bytes(word)))
            }
        }
    }
}

macro_rules! indices_from {
    ($index:ty, $format:ident) => {
        impl<'a> From<&'a [$index]> for Indices<'a> {
            fn from(indices: &'a [$index]) -> Self {
                Self::from_bytes(IndexFormat::$format, bytemuck::cast_slice(indices))
            }
        }

        impl<'a, const N: usize> From<&'a [$index; N]> for Indices<'a> {
            fn from(indices: &'a [$index; N]) -> Self {
                indices.as_slice().into()
            }
        }

        impl<'a> From<&'a Vec<$index>> for Indices<'a> {
            fn from(indices: &'a Vec<$index>) -> Self {
                indices.as_slice().into()
            }
        }
    };
}

indices_from!(u16, U16);
indices_from!(u32, U32);
