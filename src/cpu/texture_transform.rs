//! From a stage's source coordinates to where it samples.

use glam::{Mat4, Vec2, Vec3, Vec4, Vec4Swizzles};

use crate::normalize::Coordinates;
use crate::types::WrapFlags;

/// Each step of one stage's texture coordinates, for one vertex or pixel.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct StageCoordinates {
    /// The vertex's set or the generated vector, followed by zeros.
    pub source: Vec4,
    /// The elements in the source: 0 if the vertex lacks the set, and 3 under generation.
    pub size: u32,
    /// What enters the texture matrix, if that is applied: the source, a single 1, then zeros.
    pub padded: Option<Vec4>,
    /// What is interpolated. Components past the count are 0, and when projected, w is the divisor.
    pub output: Vec4,
    /// Whether x, y and z are divided by w.
    pub projected: bool,
}

impl StageCoordinates {
    pub(super) fn new(source: Vec4, modes: Coordinates, matrix: Mat4) -> Self {
        let Coordinates { size, count, divisor, .. } = modes;
        let output = if count == 0 {
            keep(source, size)
        } else {
            transform_coordinates(source, size, matrix, count)
        };
        Self {
            source: keep(source, size),
            size: size.into(),
            padded: (count != 0).then(|| pad(source, size)),
            output: divisor.map_or(output, |divisor| with_divisor(output, divisor)),
            projected: divisor.is_some(),
        }
    }

    /// Where the texture is sampled, before any bump offset: the output, after the divide.
    pub fn sampled(&self) -> Vec3 {
        if self.projected { project(self.output) } else { self.output.xyz() }
    }
}

/// The first `count` components, then zeros.
fn keep(coordinates: Vec4, count: u8) -> Vec4 {
    Vec4::from_array(std::array::from_fn(|i| if i < count.into() { coordinates[i] } else { 0.0 }))
}

/// The first `size` components, a single 1, then zeros: so row `size + 1` of the matrix translates.
fn pad(source: Vec4, size: u8) -> Vec4 {
    Vec4::from_array(std::array::from_fn(|i| {
        if i == size.into() { 1.0 } else { keep(source, size)[i] }
    }))
}

fn transform_coordinates(source: Vec4, size: u8, matrix: Mat4, count: u8) -> Vec4 {
    keep(matrix * pad(source, size), count)
}

/// Copies the divisor to w. It also stays where it is, and divides itself.
fn with_divisor(coordinates: Vec4, divisor: u8) -> Vec4 {
    coordinates.with_w(coordinates[divisor.into()])
}

/// Moves each component in `mask` by one unit, if that brings it nearer to the first vertex's.
pub(super) fn wrap_cylindrically(coordinates: Vec4, first: Vec4, mask: WrapFlags) -> Vec4 {
    let shift = |i: usize| match coordinates[i] - first[i] {
        _ if mask.bits() & 1 << i == 0 => 0.0,
        0.5.. => -1.0,
        ..=-0.5 => 1.0,
        _ => 0.0,
    };
    coordinates + Vec4::from_array(std::array::from_fn(shift))
}

/// [`from_affine`] divides by w again, which leaves coordinates linear on screen.
pub(super) fn to_affine(coordinates: Vec4, depth: Vec4) -> Vec4 {
    coordinates * depth.z
}

pub(super) fn from_affine(coordinates: Vec4, depth: Vec4) -> Vec3 {
    coordinates.xyz() / depth.z
}

/// The divide at each pixel. A divisor of 0 gives 0.
pub(super) fn project(coordinates: Vec4) -> Vec3 {
    if coordinates.w == 0.0 { Vec3::ZERO } else { coordinates.xyz() / coordinates.w }
}

/// `matrix` is BUMPENVMAT00, 01, 10 and 11.
pub(super) fn bump_offset(coordinates: Vec3, bump: Vec4, matrix: Vec4) -> Vec3 {
    coordinates + (bump.x * matrix.xy() + bump.y * matrix.zw()).extend(0.0)
}

pub(super) fn bump_luminance(texel: Vec4, bump: Vec4, scale_and_offset: Vec2) -> Vec4 {
    texel * super::combiners::saturate1(bump.z * scale_and_offset.x + scale_and_offset.y)
}
