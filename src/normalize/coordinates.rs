//! How each stage gets its texture coordinates.

use super::Shape;
use crate::base::limits::STAGES;
use crate::state::{RenderState, StageState, State};
use crate::types::{Attribute, Layout, Quirks, TexGen, WrapFlags};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum CoordinateSource {
    /// The vertex lacks the set: every coordinate is 0.
    Absent,
    Set(u8),
    /// Never [`TexGen::PassThrough`].
    Generated(TexGen),
    /// The corner of a point sprite.
    Sprite,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Coordinates {
    pub source: CoordinateSource,
    /// The elements that the source gives.
    pub size: u8,
    /// The outputs of the texture matrix, or 0 if it is not applied.
    pub count: u8,
    /// The component that is copied to w, and divides at each pixel.
    pub divisor: Option<u8>,
    pub wrap: WrapFlags,
}

impl Coordinates {
    pub const ABSENT: Self = Self {
        source: CoordinateSource::Absent,
        size: 0,
        count: 0,
        divisor: None,
        wrap: WrapFlags::empty(),
    };

    pub fn new(state: &State, layout: &Layout, shape: Shape, stage: usize) -> Self {
        if shape.draws_points() && state.get(RenderState::POINT_SPRITE_ENABLE) {
            return Self { source: CoordinateSource::Sprite, size: 2, ..Self::ABSENT };
        }
        let index = state.stage(stage, StageState::TEX_COORD_INDEX);
        let set = (usize::from(index.index) < STAGES).then_some(index.index as u8);
        let (source, size) =
            match set.and_then(|set| Some((set, layout.kind(Attribute::set(set))?))) {
                _ if index.mode != TexGen::PassThrough && !layout.pretransformed => {
                    (CoordinateSource::Generated(index.mode), 3)
                }
                Some((set, kind)) => (CoordinateSource::Set(set), kind.components() as u8),
                None => return Self::ABSENT,
            };

        let flags = state.stage(stage, StageState::TEXTURE_TRANSFORM_FLAGS);
        let asked = match flags.count() {
            1 if layout.pretransformed || state.quirks.contains(Quirks::COUNT1_IS_DISABLE) => 0,
            count @ 1..=4 => count as u8,
            _ => 0,
        };
        let count = if layout.pretransformed { 0 } else { asked };
        let components = if count == 0 { size } else { count };
        // A pre-transformed set that is shorter than the count divides by 1.
        let last = if asked == 0 { size } else { asked };
        let divisor = (flags.is_projected() && last <= components).then(|| last - 1);

        let mut wrap =
            if shape == Shape::Points { WrapFlags::empty() } else { asked_wrap(state, stage) };
        wrap &= WrapFlags::from_bits_truncate((1 << components) - 1);
        if let Some(divisor) = divisor {
            wrap.set(WrapFlags::Q, wrap.bits() & 1 << divisor != 0);
        }
        Self { source, size, count, divisor, wrap }
    }
}

/// The wrap state that a stage's coordinate index selects.
pub(super) fn asked_wrap(state: &State, stage: usize) -> WrapFlags {
    let index = state.stage(stage, StageState::TEX_COORD_INDEX).index;
    RenderState::wrap(index).map_or(WrapFlags::empty(), |wrap| state.get(wrap))
}
