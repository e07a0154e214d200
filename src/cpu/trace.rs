//! What became of one pixel of one triangle, step by step.

use glam::{Vec3, Vec4};

use super::StageCoordinates;

/// Why a pixel was not written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fate {
    Culled,
    Clipped,
    Keyed,
    FailedAlpha,
    FailedStencil,
    FailedDepth,
}

pub(crate) struct StageTrace {
    /// The coordinates, the place after the divide and any bump, and the texel.
    pub sample: Option<(StageCoordinates, Vec3, Vec4)>,
    pub result: Vec4,
}

#[derive(Default)]
pub(crate) struct PixelTrace {
    pub(super) lane: usize,
    pub diffuse: Vec4,
    pub specular: Vec4,
    pub stages: Vec<StageTrace>,
    pub with_specular: Vec4,
    pub fog: Option<f32>,
    /// After fog.
    pub color: Vec4,
    pub fate: Option<Fate>,
    /// The pixel's depth and the stored one.
    pub depths: [f32; 2],
    /// The stored stencil value, before and after.
    pub stencil: [u8; 2],
    /// The target's colour, before and after.
    pub target: [Vec4; 2],
}

impl PixelTrace {
    pub(super) fn new(lane: usize) -> Self {
        Self { lane, ..Self::default() }
    }
}
