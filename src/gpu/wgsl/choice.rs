//! Which shaders draw a key: what is left to the rasterizer, and what the shaders do themselves.

use super::link::{Lanes, Link};
use super::{FragmentInterface, FragmentShader, Shaders, VertexInterface, VertexShader};
use crate::base::limits::{CLIP_PLANES, STAGES};
use crate::normalize::*;
use crate::resource::TextureKind;
use crate::types::{Attribute, Compare, Layout};

/// What the host's target asks of a fragment shader.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct TargetTraits {
    /// It expects linear light.
    pub is_linear: bool,
    pub is_multisampled: bool,
    pub has_depth: bool,
}

/// What shaders may leave to a device, and what they must spare it. The default suits any.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Driver {
    /// Its pipelines are ours, so they can hold the scale of a slope bias.
    pub biases_slopes: bool,
    /// It can take a flat varying from a triangle's first vertex.
    pub provokes_first: bool,
    pub interpolates_linearly: bool,
    /// It compiles a shader again for each value of a uniform that decides a branch.
    pub inlines_uniforms: bool,
}

/// Early depth tests need a fragment shader that leaves depth alone. So it writes depth only for a
/// bias too large to add to vertices, or a slope that the rasterizer does not see.
fn biases_pixels(key: &DrawKey, driver: Driver) -> bool {
    let sees_slope = driver.biases_slopes && key.vertex.shape == Shape::Triangles;
    key.bias.is_large || key.bias.slope_bits != 0 && !sees_slope
}

fn coordinate_lanes(texture: TextureKey) -> Lanes {
    let mut lanes = Lanes::X | Lanes::Y;
    lanes.set(Lanes::Z, texture.kind != TextureKind::D2);
    lanes.set(Lanes::W, texture.projected);
    lanes
}

/// `reads_depth` is for a fragment shader that works out the depth bias.
fn depth_lanes(key: &DrawKey, reads_depth: bool) -> Lanes {
    let mut lanes = match key.fragment.fog {
        PixelFog::FromVertices => Lanes::FOG,
        PixelFog::ByW(_) => Lanes::CLIP_W,
        _ => Lanes::empty(),
    };
    if key.fragment.affine {
        lanes |= Lanes::CLIP_W;
    }
    if reads_depth {
        lanes |= Lanes::DEPTH;
        lanes.set(Lanes::EDGE_SLOPE, key.vertex.shape == Shape::Edges);
    }
    lanes
}

/// Whether a key has what most general shaders leave out, to compile sooner.
fn has_rarities(key: &FragmentKey) -> bool {
    key.affine
        || key.encodes_srgb
        || matches!(key.fog, PixelFog::ByDepth(_) | PixelFog::ByW(_))
        || key.textures.iter().flatten().any(|texture| texture.decodes_srgb)
        || key.cascade.live().iter().any(|stage| stage.bump != Bump::None)
}

impl Shaders {
    pub fn generated(key: &DrawKey, target: TargetTraits, driver: Driver) -> Self {
        let VertexKey { inputs, varyings, pretransformed, shape, flat, .. } = key.vertex;
        let textures = || key.fragment.textures.iter().flatten();
        let assembles = key.vertex.needs_assembly() || flat && !driver.provokes_first;
        let writes_depth = target.has_depth && biases_pixels(key, driver);
        let link = Link {
            set: varyings,
            coordinates: key
                .fragment
                .textures
                .map(|it| it.map_or(Lanes::empty(), coordinate_lanes)),
            depth: depth_lanes(
                key,
                writes_depth || matches!(key.fragment.fog, PixelFog::ByDepth(_)),
            ),
            is_weighted: pretransformed,
            is_linear: pretransformed && driver.interpolates_linearly,
            is_flat: flat && !assembles,
            is_per_sample: writes_depth && target.is_multisampled,
        };
        let vertex = VertexInterface {
            inputs,
            link,
            pretransformed,
            shape,
            assembles,
            biases_position: key.fragment.biases_depth && !writes_depth,
            has_object_attributes: true,
            hides_modes: false,
        };
        let fragment = FragmentInterface {
            link,
            textures: key.fragment.textures.map(|texture| Some(texture?.kind)),
            sampling: textures().map(|it| it.sampling).max().unwrap_or(Sampling::Hardware),
            discards: key.fragment.clip_planes > 0
                || key.fragment.alpha_test != Compare::Always
                || textures().any(|texture| texture.color_key == KeyAction::Discard),
            writes_depth,
            writes_linear: target.is_linear,
            has_rarities: has_rarities(&key.fragment),
            hides_modes: false,
        };
        Self {
            vertex: VertexShader { interface: vertex, key: Some(key.vertex) },
            fragment: FragmentShader { interface: fragment, key: Some(key.fragment) },
        }
    }

    /// The general shaders that can draw `key`, and most of its neighbours.
    ///
    /// There is one for 2, one for 4 and one for 8 stages: a software driver runs every stage of a
    /// shader whether or not it branches round it.
    pub fn general(key: &DrawKey, layout: &Layout, target: TargetTraits, driver: Driver) -> Self {
        let generated = Self::generated(key, target, driver);
        let (vertex, fragment) = (generated.vertex.interface, generated.fragment.interface);
        let stages = key.fragment.cascade.live().len().next_power_of_two().max(2);
        let set = VaryingSet {
            diffuse: true,
            specular: true,
            texture_factor: true,
            depth: true,
            clip_planes: if key.fragment.clip_planes > 0 { CLIP_PLANES as u8 } else { 0 },
            stages: u8::MAX >> (STAGES - stages),
        };
        let depth = Lanes::FOG | depth_lanes(key, fragment.writes_depth || fragment.has_rarities);
        let link = Link { set, coordinates: [Lanes::all(); STAGES], depth, ..vertex.link };
        let mut inputs = layout.placements.map(|placement| Some(placement?.kind));
        if !vertex.shape.draws_points() {
            inputs[Attribute::POINT_SIZE.index()] = None;
        }
        let textures = std::array::from_fn(|stage| {
            (stage < stages).then(|| fragment.textures[stage].unwrap_or_default())
        });
        let sampling = match fragment.sampling {
            Sampling::Keyed => Sampling::Keyed,
            Sampling::OneTap | Sampling::Emulated => Sampling::Emulated,
            _ => Sampling::HardwareBiased,
        };
        let (hides_modes, biases_position) = (driver.inlines_uniforms, !fragment.writes_depth);
        let vertex = VertexInterface { inputs, link, biases_position, hides_modes, ..vertex };
        let fragment = FragmentInterface { link, textures, sampling, hides_modes, ..fragment };
        Self {
            vertex: VertexShader { interface: vertex, key: None },
            fragment: FragmentShader { interface: fragment, key: None },
        }
    }
}
