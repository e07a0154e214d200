//! What happens to each vertex and each primitive.

use super::fragment::is_affine;
use super::{CoordinateSource, Coordinates, PixelFog, Shape, VaryingSet, tests_depth};
use crate::base::limits::{ACTIVE_LIGHTS, STAGES};
use crate::state::{RenderState, State};
use crate::types::*;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Blending {
    None,
    Tween,
    /// `weights + 1` world matrices: the first ones, or those that the vertex names.
    Matrices {
        weights: u8,
        indexed: bool,
    },
}

impl Blending {
    fn new(state: &State, layout: &Layout) -> Self {
        let indexed = state.get(RenderState::INDEXED_VERTEX_BLEND_ENABLE)
            && layout.has(Attribute::MATRIX_INDICES);
        match state.get(RenderState::VERTEX_BLEND) {
            _ if layout.pretransformed => Self::None,
            VertexBlend::Tweening if layout.has(Attribute::POSITION2) => Self::Tween,
            VertexBlend::Weights0 if indexed => Self::Matrices { weights: 0, indexed },
            blend @ (VertexBlend::Weights1 | VertexBlend::Weights2 | VertexBlend::Weights3)
                if layout.has(Attribute::WEIGHTS) =>
            {
                Self::Matrices { weights: blend.number() as u8, indexed }
            }
            _ => Self::None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Lighting {
    /// In the order of [`super::camera_light`], and then [`LightType::None`].
    pub lights: [LightType; ACTIVE_LIGHTS],
    pub specular: bool,
    /// For diffuse, ambient, specular and emissive. A vertex colour is named only if it exists.
    pub sources: [MaterialSource; 4],
}

impl Lighting {
    fn new(state: &State, layout: &Layout) -> Self {
        let specular = state.get(RenderState::SPECULAR_ENABLE);
        let source = |source_state| match state.get(source_state) {
            _ if !state.get(RenderState::COLOR_VERTEX) => MaterialSource::Material,
            MaterialSource::Color1 if layout.has(Attribute::DIFFUSE) => MaterialSource::Color1,
            MaterialSource::Color2 if layout.has(Attribute::SPECULAR) => MaterialSource::Color2,
            _ => MaterialSource::Material,
        };
        let sources = [
            source(RenderState::DIFFUSE_MATERIAL_SOURCE),
            source(RenderState::AMBIENT_MATERIAL_SOURCE),
            if specular {
                source(RenderState::SPECULAR_MATERIAL_SOURCE)
            } else {
                MaterialSource::Material
            },
            source(RenderState::EMISSIVE_MATERIAL_SOURCE),
        ];
        let lights = super::sorted_lights(state)
            .map(|light| light.map_or(LightType::None, |light| light.kind));
        Self { lights, specular, sources }
    }

    pub fn light_types(&self) -> impl Iterator<Item = LightType> {
        self.lights.into_iter().take_while(|&kind| kind != LightType::None)
    }
}

/// No mode is [`FogMode::None`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum VertexFog {
    /// The factor is 1.
    None,
    /// Of a pre-transformed vertex that lacks the colour, that is 0.
    SpecularAlpha,
    ByDepth(FogMode),
    ByRange(FogMode),
}

impl VertexFog {
    fn new(state: &State, layout: &Layout) -> Self {
        let mode = if layout.pretransformed {
            FogMode::None
        } else {
            state.get(RenderState::FOG_VERTEX_MODE)
        };
        match mode {
            _ if PixelFog::new(state) != PixelFog::FromVertices => Self::None,
            FogMode::None if layout.pretransformed || layout.has(Attribute::SPECULAR) => {
                Self::SpecularAlpha
            }
            FogMode::None => Self::None,
            _ if state.get(RenderState::RANGE_FOG_ENABLE) => Self::ByRange(mode),
            _ => Self::ByDepth(mode),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct VertexKey {
    /// The attributes that are read.
    pub inputs: [Option<DeclType>; Attribute::COUNT],
    pub varyings: VaryingSet,
    pub pretransformed: bool,
    /// Pre-transformed vertices are not clipped in z unless depth is tested.
    pub skips_depth_clip: bool,
    pub clamps_depth: bool,
    pub blending: Blending,
    pub normalizes_normals: bool,
    pub local_viewer: bool,
    pub lighting: Option<Lighting>,
    /// Unless lighting replaces it, the specular colour is the vertex's and not 0.
    pub passes_specular: bool,
    pub fog: VertexFog,
    /// [`Coordinates::ABSENT`] for stages without varyings.
    pub coordinates: [Coordinates; STAGES],
    pub affine: bool,
    pub shape: Shape,
    pub flat: bool,
    pub last_pixel: bool,
    pub scales_points: bool,
}

impl VertexKey {
    pub fn new(state: &State, layout: &Layout, shape: Shape, varyings: VaryingSet) -> Self {
        let is_lit = state.get(RenderState::LIGHTING) && !layout.pretransformed;
        let lights_specular = is_lit && state.get(RenderState::SPECULAR_ENABLE);
        let lighting =
            (is_lit && varyings.diffuse || lights_specular).then(|| Lighting::new(state, layout));
        let clears_specular = is_lit && state.quirks.contains(Quirks::LIGHTING_CLEARS_SPECULAR);
        let mut coordinates = [Coordinates::ABSENT; STAGES];
        for stage in varyings.stages() {
            coordinates[stage] = Coordinates::new(state, layout, shape, stage);
        }
        let mut key = Self {
            inputs: [None; Attribute::COUNT],
            varyings,
            pretransformed: layout.pretransformed,
            skips_depth_clip: layout.pretransformed && !tests_depth(state),
            clamps_depth: layout.pretransformed
                && state.quirks.contains(Quirks::CLAMP_PRETRANSFORMED_Z),
            blending: Blending::new(state, layout),
            normalizes_normals: false,
            local_viewer: false,
            lighting,
            passes_specular: varyings.specular
                && layout.has(Attribute::SPECULAR)
                && !lights_specular
                && !clears_specular,
            fog: VertexFog::new(state, layout),
            coordinates,
            affine: is_affine(state, shape) && varyings.stages != 0,
            shape,
            flat: false,
            last_pixel: shape == Shape::Lines && state.get(RenderState::LAST_PIXEL),
            scales_points: shape.draws_points()
                && !layout.pretransformed
                && state.get(RenderState::POINT_SCALE_ENABLE),
        };
        key.choose_inputs(layout);
        key.normalizes_normals =
            key.reads(Attribute::NORMAL) && state.get(RenderState::NORMALIZE_NORMALS);
        key.local_viewer = key.needs_viewer() && state.get(RenderState::LOCAL_VIEWER);
        let colors_vary =
            lighting.is_some() || key.reads(Attribute::DIFFUSE) || key.passes_specular;
        key.flat = colors_vary
            && shape != Shape::Points
            && state.get(RenderState::SHADE_MODE) == ShadeMode::Flat;
        key
    }

    fn choose_inputs(&mut self, layout: &Layout) {
        let sourced =
            |source| self.lighting.is_some_and(|lighting| lighting.sources.contains(&source));
        let needs_normal = self.has_lights() || self.generates(|mode| mode != TexGen::Position);
        let (weights, indexed) = match self.blending {
            Blending::Matrices { weights, indexed } => (weights, indexed),
            _ => (0, false),
        };
        let tweens = self.blending == Blending::Tween;
        let wanted = [
            (Attribute::POSITION, true),
            (Attribute::POSITION2, tweens),
            (Attribute::NORMAL, needs_normal),
            (Attribute::NORMAL2, needs_normal && tweens && layout.has(Attribute::NORMAL)),
            (Attribute::WEIGHTS, weights > 0),
            (Attribute::MATRIX_INDICES, indexed),
            (Attribute::POINT_SIZE, self.shape.draws_points()),
            (
                Attribute::DIFFUSE,
                self.varyings.diffuse && self.lighting.is_none() || sourced(MaterialSource::Color1),
            ),
            (
                Attribute::SPECULAR,
                self.passes_specular
                    || self.fog == VertexFog::SpecularAlpha
                    || sourced(MaterialSource::Color2),
            ),
        ];
        for (attribute, is_wanted) in wanted {
            self.inputs[attribute.index()] = layout.kind(attribute).filter(|_| is_wanted);
        }
        for stage in &self.coordinates {
            if let CoordinateSource::Set(set) = stage.source {
                self.inputs[Attribute::set(set).index()] = layout.kind(Attribute::set(set));
            }
        }
    }

    #[inline]
    pub fn reads(&self, attribute: Attribute) -> bool {
        self.inputs[attribute.index()].is_some()
    }

    #[inline]
    pub fn blends_matrices(&self) -> bool {
        matches!(self.blending, Blending::Matrices { .. })
    }

    fn has_lights(&self) -> bool {
        self.lighting.is_some_and(|lighting| lighting.lights[0] != LightType::None)
    }

    fn generates(&self, wanted: impl Fn(TexGen) -> bool) -> bool {
        self.coordinates
            .iter()
            .any(|stage| matches!(stage.source, CoordinateSource::Generated(mode) if wanted(mode)))
    }

    /// Whether highlights or reflections need the direction from the eye.
    pub fn needs_viewer(&self) -> bool {
        self.has_lights() && self.lighting.is_some_and(|lighting| lighting.specular)
            || self.generates(|mode| matches!(mode, TexGen::Reflection | TexGen::SphereMap))
    }

    /// Whether on any device a vertex must see the others of its primitive, or that becomes quads.
    pub fn needs_assembly(&self) -> bool {
        self.shape != Shape::Triangles
            || self.coordinates.iter().any(|stage| !stage.wrap.is_empty())
    }
}

/// What a vertex's matrix indices are multiplied by: bytes read as colours were divided by 255.
pub(crate) fn matrix_index_scale(kind: Option<DeclType>) -> f32 {
    if matches!(kind, Some(DeclType::Color | DeclType::UByte4N)) { 255.0 } else { 1.0 }
}
