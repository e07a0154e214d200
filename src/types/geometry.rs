//! Matrices, rectangles and the viewport.

use glam::Mat4;

use crate::base::limits::{STAGES, WORLD_MATRICES};
use crate::sdk::d3d9::*;

/// A matrix argument: a `D3DMATRIX`, row by row, or a [`glam::Mat4`].
///
/// Both have the same bytes for the same transformation, with the translation in elements 12 to
/// 14, so nothing needs transposing. Only the order of products differs: Direct3D's `a * b` is
/// glam's `b * a`.
#[doc(alias = "D3DMATRIX")]
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Matrix(pub(crate) Mat4);

impl From<Mat4> for Matrix {
    fn from(matrix: Mat4) -> Self {
        Self(matrix)
    }
}

impl From<[[f32; 4]; 4]> for Matrix {
    fn from(rows: [[f32; 4]; 4]) -> Self {
        Self(Mat4::from_cols_array_2d(&rows))
    }
}

impl From<[f32; 16]> for Matrix {
    fn from(elements: [f32; 16]) -> Self {
        Self(Mat4::from_cols_array(&elements))
    }
}

/// One of the context's matrices.
#[doc(alias = "D3DTRANSFORMSTATETYPE")]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Transform(pub(crate) Slot);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Slot {
    World(u8),
    View,
    Projection,
    /// Not yet checked against the number of stages.
    Texture(u32),
}

impl Transform {
    /// Model space to world space.
    #[doc(alias = "D3DTS_WORLD")]
    pub const WORLD: Self = Self::world(0);
    /// World space to camera space, which looks along +z.
    #[doc(alias = "D3DTS_VIEW")]
    pub const VIEW: Self = Self(Slot::View);
    /// Camera space to clip space, with depth from 0 to 1.
    #[doc(alias = "D3DTS_PROJECTION")]
    pub const PROJECTION: Self = Self(Slot::Projection);

    /// A world matrix for vertex blending; the first is [`Transform::WORLD`].
    #[doc(alias = "D3DTS_WORLDMATRIX")]
    pub const fn world(index: u8) -> Self {
        Self(Slot::World(index))
    }

    /// The texture matrix of a stage, 0 to 7.
    #[doc(alias = "D3DTS_TEXTURE0")]
    pub const fn texture(stage: u32) -> Self {
        Self(Slot::Texture(stage))
    }

    /// The transform with this Direct3D 9 number, if there is one.
    pub fn from_number(number: u32) -> Option<Self> {
        let within = |first: u32, count: usize| {
            number.checked_sub(first).filter(|&index| index < count as u32)
        };
        match number {
            D3DTS_VIEW => Some(Self::VIEW),
            D3DTS_PROJECTION => Some(Self::PROJECTION),
            _ => (within(D3DTS_TEXTURE0, STAGES).map(Self::texture)).or(within(
                D3DTS_WORLD,
                WORLD_MATRICES,
            )
            .map(|index| Self::world(index as u8))),
        }
    }

    /// The Direct3D 9 number.
    pub const fn number(self) -> u32 {
        match self.0 {
            Slot::World(index) => D3DTS_WORLDMATRIX(index as u32),
            Slot::View => D3DTS_VIEW,
            Slot::Projection => D3DTS_PROJECTION,
            Slot::Texture(stage) => D3DTS_TEXTURE0.saturating_add(stage),
        }
    }
}

/// A rectangle of pixels. It holds its left and top edges, and not the other two.
#[doc(alias = "RECT", alias = "D3DRECT")]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Rect {
    /// The first column.
    pub left: i32,
    /// The first row.
    pub top: i32,
    /// One past the last column.
    pub right: i32,
    /// One past the last row.
    pub bottom: i32,
}

impl Rect {
    /// A rectangle from its edges.
    pub const fn new(left: i32, top: i32, right: i32, bottom: i32) -> Self {
        Self { left, top, right, bottom }
    }

    pub(crate) fn of_size(width: u32, height: u32) -> Self {
        Viewport::new(0, 0, width, height).rect()
    }

    pub(crate) fn intersect(self, other: Self) -> Self {
        Self {
            left: self.left.max(other.left),
            top: self.top.max(other.top),
            right: self.right.min(other.right),
            bottom: self.bottom.min(other.bottom),
        }
    }

    /// Of one that is not empty.
    pub(crate) fn width(self) -> u32 {
        self.right.abs_diff(self.left)
    }

    pub(crate) fn height(self) -> u32 {
        self.bottom.abs_diff(self.top)
    }

    pub(crate) fn grown(self, by: i32) -> Self {
        Self::new(self.left - by, self.top - by, self.right + by, self.bottom + by)
    }

    pub(crate) fn is_empty(self) -> bool {
        self.left >= self.right || self.top >= self.bottom
    }

    pub(crate) fn contains(self, x: i32, y: i32) -> bool {
        (self.left..self.right).contains(&x) && (self.top..self.bottom).contains(&y)
    }
}

/// The pixels and depths that clip space maps to. What overhangs the target is cropped.
#[doc(alias = "D3DVIEWPORT9")]
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Viewport {
    /// The left edge.
    pub x: u32,
    /// The top edge.
    pub y: u32,
    /// The width.
    pub width: u32,
    /// The height.
    pub height: u32,
    /// The depth of the near plane.
    pub min_z: f32,
    /// The depth of the far plane.
    pub max_z: f32,
}

impl Viewport {
    /// A viewport with depths from 0 to 1.
    pub const fn new(x: u32, y: u32, width: u32, height: u32) -> Self {
        Self { x, y, width, height, min_z: 0.0, max_z: 1.0 }
    }

    pub(crate) fn rect(self) -> Rect {
        let edge =
            |start: u32, length: u32| start.saturating_add(length).min(i32::MAX as u32) as i32;
        Rect::new(
            edge(self.x, 0),
            edge(self.y, 0),
            edge(self.x, self.width),
            edge(self.y, self.height),
        )
    }
}
