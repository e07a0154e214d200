//! What happens to one vertex: the twin of the generated `process_vertex`.

use glam::{Mat3A, Mat4, Vec2, Vec4, Vec4Swizzles};

use super::combiners::saturate;
use super::fetch::Vertex;
use super::fog::{fog_depth, fog_factor, fog_from_specular, fog_range};
use super::lighting::{LightSum, directional_light, point_light, spot_light};
use super::texgen::{texgen_normal, texgen_position, texgen_reflection, texgen_sphere_map};
use super::texture_transform::StageCoordinates;
use super::transform::*;
use crate::base::limits::{ACTIVE_LIGHTS, STAGES};
use crate::normalize::*;
use crate::state::{RenderState, State};
use crate::types::{Attribute, LightType, MaterialSource, TexGen};

/// What is interpolated over a primitive.
#[derive(Clone, Copy, Default)]
pub(crate) struct Varyings {
    /// (x·w, y·w, z, w), with x and y in pixels.
    pub position: Vec4,
    /// That of a pre-transformed vertex, and else 1.
    pub rhw: f32,
    pub diffuse: Vec4,
    pub specular: Vec4,
    /// The fog factor, the final depth times w, w, and the slope of an edge's triangle.
    pub depth: Vec4,
    pub clip_distances: [Vec4; 2],
    pub coordinates: [Vec4; STAGES],
    /// The coordinates before the matrix, which only a trace reads.
    pub sources: [Vec4; STAGES],
}

/// What is equal at both ends stays exactly so.
pub(super) fn towards(start: Vec4, end: Vec4, share: f32) -> Vec4 {
    start + (end - start) * share
}

impl Varyings {
    /// Each varying made from its values here and in `other`. The position and rhw stay.
    pub fn zip(&self, other: &Self, combine: impl Fn(Vec4, Vec4) -> Vec4) -> Self {
        use std::array::from_fn;
        Self {
            diffuse: combine(self.diffuse, other.diffuse),
            specular: combine(self.specular, other.specular),
            depth: combine(self.depth, other.depth),
            clip_distances: from_fn(|i| combine(self.clip_distances[i], other.clip_distances[i])),
            coordinates: from_fn(|i| combine(self.coordinates[i], other.coordinates[i])),
            sources: from_fn(|i| combine(self.sources[i], other.sources[i])),
            ..*self
        }
    }

    /// `share` of the way to `other`.
    pub fn towards(&self, other: &Self, share: f32) -> Self {
        Self {
            position: towards(self.position, other.position, share),
            rhw: self.rhw + (other.rhw - self.rhw) * share,
            ..self.zip(other, |start, end| towards(start, end, share))
        }
    }
}

/// The vertex step of one draw, with its numbers worked out.
pub(crate) struct VertexStep<'a> {
    pub(super) state: &'a State,
    pub(super) key: &'a VertexKey,
    world_view: Mat4,
    normal_matrix: Mat3A,
    blend_matrices: Vec<Mat4>,
    lights: Vec<(LightType, CameraLight)>,
    clip_planes: [Vec4; 8],
    depth_range: Vec2,
}

impl<'a> VertexStep<'a> {
    pub fn new(state: &'a State, key: &'a VertexKey) -> Self {
        let light_types = key.lighting.iter().flat_map(Lighting::light_types);
        Self {
            state,
            key,
            world_view: world_view(state),
            normal_matrix: normal_matrix(world_view(state)),
            blend_matrices: if key.blends_matrices() {
                blend_matrices(state).collect()
            } else {
                Vec::new()
            },
            lights: light_types
                .zip((0..ACTIVE_LIGHTS).map_while(|index| camera_light(state, index)))
                .collect(),
            clip_planes: if key.varyings.clip_planes > 0 {
                camera_clip_planes(state)
            } else {
                [Vec4::ZERO; 8]
            },
            depth_range: depth_range(state, key.pretransformed),
        }
    }

    pub(super) fn to_camera(&self, vertex: &Vertex) -> Camera {
        let (mut position, mut normal) =
            (vertex.vec3(Attribute::POSITION), vertex.vec3(Attribute::NORMAL));
        if self.key.blending == Blending::Tween {
            let factor = self.state.get(RenderState::TWEEN_FACTOR);
            position = tween(position, vertex.vec3(Attribute::POSITION2), factor);
            if self.key.reads(Attribute::NORMAL2) {
                normal = tween(normal, vertex.vec3(Attribute::NORMAL2), factor);
            }
        }
        let mut camera = match self.key.blending {
            Blending::Matrices { weights, indexed } => {
                let scale = matrix_index_scale(self.key.inputs[Attribute::MATRIX_INDICES.index()]);
                let stored = vertex.get(Attribute::MATRIX_INDICES).unwrap_or_default();
                let indices = matrix_indices(stored, scale, indexed);
                blend_vertex(
                    position,
                    normal,
                    vertex.vec3(Attribute::WEIGHTS),
                    indices,
                    weights.into(),
                    &self.blend_matrices,
                )
            }
            _ => Camera {
                position: rigid_position(position, self.world_view),
                normal: rigid_normal(normal, self.normal_matrix),
            },
        };
        if self.key.normalizes_normals {
            camera.normal = camera.normal.normalize_or_zero();
        }
        camera
    }

    pub fn process_vertex(&self, vertex: &Vertex) -> Varyings {
        let (state, key) = (self.state, self.key);
        let camera = self.to_camera(vertex);
        let (mut position, rhw) = match vertex.get(Attribute::POSITION) {
            Some(position) if key.pretransformed => {
                (from_pretransformed(position), usable_rhw(position))
            }
            _ => (to_pixels(camera.position, state.projection, viewport_mapping(state)), 1.0),
        };
        if key.clamps_depth {
            position = clamp_depth(position);
        }
        let distances = |first: usize| clip_distances(camera.position, &self.clip_planes[first..]);
        let (diffuse, specular) = self.colors(vertex, camera);
        let mut out = Varyings {
            position: if key.skips_depth_clip { skip_depth_clip(position) } else { position },
            diffuse,
            specular,
            rhw,
            depth: depth_varying(self.fog(vertex, camera), position, rhw, self.depth_range),
            clip_distances: [distances(0), distances(4)],
            ..Varyings::default()
        };
        for stage in key.varyings.stages() {
            let steps = self.coordinates_at(stage, vertex, camera);
            (out.sources[stage], out.coordinates[stage]) = (steps.source, steps.output);
        }
        out
    }

    fn fog(&self, vertex: &Vertex, camera: Camera) -> f32 {
        let parameters = || fog_parameters(self.state, false);
        match self.key.fog {
            VertexFog::None => 1.0,
            VertexFog::SpecularAlpha => {
                fog_from_specular(vertex.get(Attribute::SPECULAR).unwrap_or_default())
            }
            VertexFog::ByDepth(mode) => fog_factor(mode, fog_depth(camera), parameters()),
            VertexFog::ByRange(mode) => fog_factor(mode, fog_range(camera), parameters()),
        }
    }

    fn colors(&self, vertex: &Vertex, camera: Camera) -> (Vec4, Vec4) {
        let diffuse = vertex.get(Attribute::DIFFUSE).map_or(Vec4::ONE, saturate);
        let specular = vertex.get(Attribute::SPECULAR).map_or(Vec4::ZERO, saturate);
        let passed_specular = if self.key.passes_specular { specular } else { Vec4::ZERO };
        let Some(lighting) = self.key.lighting else { return (diffuse, passed_specular) };

        let (position, material) = (camera.position.xyz(), &self.state.material);
        let eye = eye_direction(camera.position, self.key.local_viewer);
        let mut sum = LightSum {
            ambient: self.state.get(RenderState::AMBIENT).to_vec4(),
            ..LightSum::default()
        };
        for (kind, light) in &self.lights {
            let incidence = match kind {
                LightType::Point => point_light(light, position),
                LightType::Spot => spot_light(light, position),
                _ => directional_light(light),
            };
            sum.add_light(light, incidence, camera.normal);
            if lighting.specular {
                sum.add_highlight(light, incidence, camera.normal, eye, material.power);
            }
        }
        let own = [material.diffuse, material.ambient, material.specular, material.emissive];
        let [md, ma, ms, me] = std::array::from_fn(|which| match lighting.sources[which] {
            MaterialSource::Material => Vec4::from(own[which]),
            MaterialSource::Color1 => diffuse,
            MaterialSource::Color2 => specular,
        });
        (
            sum.lit_diffuse(md, ma, me),
            if lighting.specular { sum.lit_specular(ms) } else { passed_specular },
        )
    }

    pub fn coordinates(&self, stage: usize, vertex: &Vertex) -> StageCoordinates {
        self.coordinates_at(stage, vertex, self.to_camera(vertex))
    }

    fn coordinates_at(&self, stage: usize, vertex: &Vertex, camera: Camera) -> StageCoordinates {
        let modes = self.key.coordinates[stage];
        let eye = || eye_direction(camera.position, self.key.local_viewer);
        let source = match modes.source {
            CoordinateSource::Absent | CoordinateSource::Sprite => Vec4::ZERO,
            CoordinateSource::Set(set) => vertex.get(Attribute::set(set)).unwrap_or_default(),
            CoordinateSource::Generated(TexGen::Normal) => texgen_normal(camera),
            CoordinateSource::Generated(TexGen::Reflection) => texgen_reflection(camera, eye()),
            CoordinateSource::Generated(TexGen::SphereMap) => texgen_sphere_map(camera, eye()),
            CoordinateSource::Generated(_) => texgen_position(camera),
        };
        StageCoordinates::new(source, modes, self.state.texture_matrices[stage])
    }

    pub(super) fn depth_range(&self) -> Vec2 {
        self.depth_range
    }
}
