//! How a stage filters and addresses its texture.

use super::coordinates::asked_wrap;
use crate::resource::{TextureKind, TextureSnapshot};
use crate::state::{SamplerState, State};
use crate::types::{AddressMode, Filter, Quirks};

const MOST_TAPS: u32 = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Sampler {
    pub address: [AddressMode; 3],
    pub mag_is_linear: bool,
    pub min_is_linear: bool,
    /// None, point or linear.
    pub mip: Filter,
    /// The most taps along the longer axis; 1 unless the filter is anisotropic.
    pub anisotropy: u8,
    pub first_level: u8,
    pub last_level: u8,
    pub srgb: Srgb,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Srgb {
    No,
    BeforeFiltering,
    /// For texels that only the GPU holds: not every back end can view them in another format.
    AfterFiltering,
}

/// How a shader gets a stage's texel. The CPU reference has one way for all of these.
/// Each can do what those before it can.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Sampling {
    /// A WebGPU sampler can do it all.
    Hardware,
    /// The same, with the level of detail biased.
    HardwareBiased,
    /// The shader addresses, at a fixed level.
    OneTap,
    /// The shader also picks levels, filters and taps.
    Emulated,
    /// The shader fetches each texel, to match it with a colour key.
    Keyed,
}

impl Sampling {
    pub fn is_hardware(self) -> bool {
        matches!(self, Self::Hardware | Self::HardwareBiased)
    }
}

impl Sampler {
    pub fn new(state: &State, stage: usize, bound: &TextureSnapshot) -> Self {
        let (texture, lod) = (bound.descriptor(), bound.contents.lod);
        let is_linear = |filter| matches!(filter, Filter::Linear | Filter::Anisotropic);
        let min = state.sampler(stage, SamplerState::MIN_FILTER);
        let mip = match state.sampler(stage, SamplerState::MIP_FILTER) {
            _ if texture.levels == 1 => Filter::None,
            Filter::Anisotropic => Filter::Linear,
            filter => filter,
        };
        let last_level = if mip == Filter::None { lod } else { texture.levels - 1 };
        let is_anisotropic = min == Filter::Anisotropic && texture.kind == TextureKind::D2;
        let asked_taps = state.sampler(stage, SamplerState::MAX_ANISOTROPY);
        let repeating = if state.quirks.contains(Quirks::WRAP_FORCES_REPEAT) {
            asked_wrap(state, stage).bits()
        } else {
            0
        };
        let axes = [SamplerState::ADDRESS_U, SamplerState::ADDRESS_V, SamplerState::ADDRESS_W];
        Self {
            address: std::array::from_fn(|axis| match texture.kind {
                TextureKind::Cube => AddressMode::Clamp,
                TextureKind::D2 if axis == 2 => AddressMode::Wrap,
                _ if repeating & 1 << axis != 0 => AddressMode::Wrap,
                _ => state.sampler(stage, axes[axis]),
            }),
            mag_is_linear: is_linear(state.sampler(stage, SamplerState::MAG_FILTER)),
            min_is_linear: is_linear(min),
            mip,
            anisotropy: if is_anisotropic { asked_taps.clamp(1, MOST_TAPS) as u8 } else { 1 },
            first_level: state.sampler(stage, SamplerState::MAX_MIP_LEVEL).clamp(lod, last_level)
                as u8,
            last_level: last_level as u8,
            srgb: match state.sampler(stage, SamplerState::SRGB_TEXTURE) {
                false => Srgb::No,
                true if bound.contents.is_drawn || texture.external => Srgb::AfterFiltering,
                true => Srgb::BeforeFiltering,
            },
        }
    }

    /// Whether the result depends on how fast the coordinates change.
    pub fn needs_derivatives(&self) -> bool {
        self.mip != Filter::None || self.mag_is_linear != self.min_is_linear || self.anisotropy > 1
    }

    pub fn sampling(&self, kind: TextureKind) -> Sampling {
        let has_rare_address = self
            .address
            .iter()
            .any(|mode| matches!(mode, AddressMode::Border | AddressMode::MirrorOnce));
        // WebGPU filters across cube faces.
        let blurs_cube_edges =
            kind == TextureKind::Cube && (self.mag_is_linear || self.min_is_linear);
        // It also picks the filter after clamping the level, and where the two filters meet, a
        // driver may read the wrong side of a texel's edge.
        let switches_filter = self.mag_is_linear != self.min_is_linear;
        // Its anisotropy needs every filter to be linear.
        let stretches_points = self.anisotropy > 1 && self.mip == Filter::Point;
        let is_emulated =
            has_rare_address || blurs_cube_edges || switches_filter || stretches_points;
        match (is_emulated, self.needs_derivatives()) {
            (false, false) => Sampling::Hardware,
            (false, true) => Sampling::HardwareBiased,
            (true, false) => Sampling::OneTap,
            (true, true) => Sampling::Emulated,
        }
    }
}
