//! What happens at each pixel, before depth, stencil and blending.

use super::{
    ArgSource, Cascade, Coordinates, KeyAction, OutputKey, Sampler, Sampling, Shape, Srgb,
    clip_plane_indices,
};
use crate::base::limits::STAGES;
use crate::resource::TextureKind;
use crate::state::{RenderState, State};
use crate::types::{Compare, FogMode, Layout, Quirks};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct TextureKey {
    pub kind: TextureKind,
    pub sampling: Sampling,
    pub projected: bool,
    pub decodes_srgb: bool,
    pub color_key: KeyAction,
}

/// Where the fog factor comes from. No mode is [`FogMode::None`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum PixelFog {
    None,
    FromVertices,
    ByDepth(FogMode),
    ByW(FogMode),
}

/// Whether `_34` is 0 and `_44` is 1, which makes table fog go by depth and not by w.
pub(crate) fn has_affine_projection(state: &State) -> bool {
    state.projection.z_axis.w == 0.0 && state.projection.w_axis.w == 1.0
}

impl PixelFog {
    pub fn new(state: &State) -> Self {
        match state.get(RenderState::FOG_TABLE_MODE) {
            _ if !state.get(RenderState::FOG_ENABLE) => Self::None,
            FogMode::None => Self::FromVertices,
            mode if state.quirks.contains(Quirks::TABLE_FOG_BY_W) => Self::ByW(mode),
            mode if has_affine_projection(state) => Self::ByDepth(mode),
            mode => Self::ByW(mode),
        }
    }
}

/// What the vertex step must hand to the pixel step.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct VaryingSet {
    pub diffuse: bool,
    pub specular: bool,
    pub texture_factor: bool,
    /// The fog factor, depth, w and depth slope, which travel together.
    pub depth: bool,
    pub clip_planes: u8,
    /// A bit for each stage with coordinates.
    pub stages: u8,
}

impl VaryingSet {
    pub fn stages(self) -> impl Iterator<Item = usize> + Clone {
        (0..STAGES).filter(move |stage| self.stages & 1 << stage != 0)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct FragmentKey {
    pub cascade: Cascade,
    /// For the stages that sample.
    pub textures: [Option<TextureKey>; STAGES],
    /// Coordinates are interpolated without perspective.
    pub affine: bool,
    pub clip_planes: u8,
    pub adds_specular: bool,
    pub fog: PixelFog,
    pub alpha_test: Compare,
    pub encodes_srgb: bool,
    pub biases_depth: bool,
}

impl FragmentKey {
    pub fn new(state: &State, layout: &Layout, shape: Shape, output: &OutputKey) -> Self {
        let cascade = Cascade::new(state);
        let texture_key = |stage: usize| {
            let bound = state.textures[stage].as_ref().filter(|_| cascade.samples(stage))?;
            let (kind, sampler) = (bound.descriptor().kind, Sampler::new(state, stage, bound));
            let color_key = KeyAction::new(state, bound);
            Some(TextureKey {
                kind,
                sampling: if color_key == KeyAction::None {
                    sampler.sampling(kind)
                } else {
                    Sampling::Keyed
                },
                projected: Coordinates::new(state, layout, shape, stage).divisor.is_some(),
                decodes_srgb: sampler.srgb == Srgb::AfterFiltering,
                color_key,
            })
        };
        let textures = std::array::from_fn(texture_key);
        Self {
            cascade,
            textures,
            affine: is_affine(state, shape) && textures.iter().any(Option::is_some),
            clip_planes: if layout.pretransformed {
                0
            } else {
                clip_plane_indices(state).count() as u8
            },
            adds_specular: state.get(RenderState::SPECULAR_ENABLE),
            fog: PixelFog::new(state),
            alpha_test: match state.get(RenderState::ALPHA_TEST_ENABLE) {
                true => state.get(RenderState::ALPHA_FUNC),
                false => Compare::Always,
            },
            encodes_srgb: state.get(RenderState::SRGB_WRITE_ENABLE),
            biases_depth: output.depth.is_some()
                && super::depth_bias(state, shape) != glam::Vec2::ZERO,
        }
    }

    pub fn varyings(&self) -> VaryingSet {
        VaryingSet {
            diffuse: self.cascade.reads_diffuse(),
            specular: self.adds_specular || self.cascade.reads(ArgSource::Specular),
            texture_factor: self.cascade.reads(ArgSource::Factor),
            depth: self.affine || self.biases_depth || self.fog != PixelFog::None,
            clip_planes: self.clip_planes,
            stages: (0..STAGES)
                .map(|stage| u8::from(self.textures[stage].is_some()) << stage)
                .sum(),
        }
    }
}

/// A point has one w, so perspective makes no difference to it.
pub(super) fn is_affine(state: &State, shape: Shape) -> bool {
    !state.get(RenderState::TEXTURE_PERSPECTIVE) && !shape.draws_points()
}
