//! The WGSL generator. It writes structures, bindings and the two entry points; the rules that they
//! call are handwritten, in `shaders/`.
//!
//! One writer makes both kinds of shader. Given a key, it settles every choice and writes a
//! *generated* shader. Given only an interface, it writes the *general* one, which reads the key
//! from constants.
//!
//! May import `normalize`.

mod assembly;
mod constants;
mod dispatch;
mod fragment;
mod inputs;
mod library;
mod object;
#[cfg(test)]
mod tests;
mod text;
mod vertex;
mod writer;

pub(crate) use constants::{Block, ConstantSource, written_depths};
pub(crate) use library::screen_module;
pub(crate) use writer::Code;

use crate::base::limits::{CLIP_PLANES, STAGES};
use crate::normalize::{DrawKey, FragmentKey, Shape, VaryingSet, VertexKey};
use crate::resource::TextureKind;
use crate::types::{Attribute, DeclType, Layout};

pub(crate) const VERTEX_ENTRY: &str = "vertex_main";
pub(crate) const FRAGMENT_ENTRY: &str = "fragment_main";

/// The bindings of group 0.
pub(crate) mod binding {
    pub const VERTEX_UNIFORMS: u32 = 0;
    pub const FRAGMENT_UNIFORMS: u32 = 1;
    pub const OBJECTS: u32 = 2;
    pub const BLEND_MATRICES: u32 = 3;
    /// For assembled draws: the attributes that the shader reads, packed, vertex after vertex.
    pub const VERTEX_WORDS: u32 = 4;
    /// For assembled draws: three places in the words for each primitive.
    pub const PRIMITIVES: u32 = 5;

    /// The bytes that each uniform binding can see. The largest general shader needs less.
    pub const UNIFORM_WINDOW: u64 = 2560;

    /// In group 1, a stage's texture. Its sampler is the next binding.
    pub const fn texture(stage: usize) -> u32 {
        2 * stage as u32
    }
}

/// What a vertex shader takes and gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct VertexInterface {
    pub inputs: [Option<DeclType>; Attribute::COUNT],
    pub varyings: VaryingSet,
    pub pretransformed: bool,
    pub shape: Shape,
    /// It fetches whole primitives from storage buffers, and has no vertex buffers.
    pub assembles: bool,
    /// The buffer of objects is also a vertex buffer, which steps by instance.
    pub has_object_attributes: bool,
}

impl VertexInterface {
    /// The attributes that are read. Their shader locations count from 0 in this order.
    pub fn attributes(&self) -> impl Iterator<Item = (Attribute, DeclType)> + Clone + '_ {
        Attribute::all().filter_map(|attribute| Some((attribute, self.inputs[attribute.index()]?)))
    }

    /// The vertices that an assembled draw has for each primitive.
    pub fn corners(&self) -> u32 {
        match self.shape {
            Shape::Triangles => 3,
            Shape::Lines | Shape::Points => 6,
            Shape::Edges | Shape::Corners => 18,
        }
    }
}

/// What the host's target asks of a fragment shader.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct TargetTraits {
    /// It expects linear light.
    pub is_linear: bool,
    pub is_multisampled: bool,
    pub has_depth: bool,
}

/// What a fragment shader takes and gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct FragmentInterface {
    pub varyings: VaryingSet,
    pub textures: [Option<TextureKind>; STAGES],
    pub writes_depth: bool,
    /// It runs for each sample, so that each gets its own depth.
    pub per_sample: bool,
    pub writes_linear: bool,
    /// Some stage does what a WebGPU sampler cannot. In a general shader, all stages then can.
    pub emulates_sampling: bool,
}

/// All that the text of a vertex shader depends on. Without a key, it is the general one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct VertexShader {
    pub interface: VertexInterface,
    key: Option<VertexKey>,
}

/// All that the text of a fragment shader depends on. Without a key, it is the general one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct FragmentShader {
    pub interface: FragmentInterface,
    pub key: Option<FragmentKey>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Shaders {
    pub vertex: VertexShader,
    pub fragment: FragmentShader,
}

impl Shaders {
    pub fn generated(key: &DrawKey, target: TargetTraits) -> Self {
        let VertexKey { inputs, varyings, pretransformed, shape, .. } = key.vertex;
        let assembles = key.vertex.needs_assembly();
        let writes_depth = key.fragment.biases_depth && target.has_depth;
        Self {
            vertex: VertexShader {
                interface: VertexInterface {
                    inputs,
                    varyings,
                    pretransformed,
                    shape,
                    assembles,
                    has_object_attributes: true,
                },
                key: Some(key.vertex),
            },
            fragment: FragmentShader {
                interface: FragmentInterface {
                    varyings,
                    textures: key.fragment.textures.map(|texture| Some(texture?.kind)),
                    writes_depth,
                    per_sample: writes_depth && target.is_multisampled,
                    writes_linear: target.is_linear,
                    emulates_sampling: key
                        .fragment
                        .textures
                        .iter()
                        .flatten()
                        .any(|texture| !texture.sampling.is_hardware()),
                },
                key: Some(key.fragment),
            },
        }
    }

    /// The general shaders that can draw `key`, and most of its neighbours.
    ///
    /// There is one for 2, one for 4 and one for 8 stages: a software driver runs every stage of a
    /// shader whether or not it branches round it.
    pub fn general(key: &DrawKey, layout: &Layout, target: TargetTraits) -> Self {
        let Self {
            vertex: VertexShader { interface: vertex, .. },
            fragment: FragmentShader { interface: fragment, .. },
        } = Self::generated(key, target);
        let stages = key.fragment.cascade.live().len().next_power_of_two().max(2);
        let varyings = VaryingSet {
            diffuse: true,
            specular: true,
            texture_factor: true,
            depth: true,
            clip_planes: if vertex.pretransformed { 0 } else { CLIP_PLANES as u8 },
            stages: u8::MAX >> (STAGES - stages),
        };
        let mut inputs = layout.placements.map(|placement| Some(placement?.kind));
        if !vertex.shape.draws_points() {
            inputs[Attribute::POINT_SIZE.index()] = None;
        }
        let textures = std::array::from_fn(|stage| {
            (stage < stages).then(|| fragment.textures[stage].unwrap_or_default())
        });
        Self {
            vertex: VertexShader {
                interface: VertexInterface { inputs, varyings, ..vertex },
                key: None,
            },
            fragment: FragmentShader {
                interface: FragmentInterface { varyings, textures, ..fragment },
                key: None,
            },
        }
    }
}

/// A module of these entry points, followed by the handwritten functions that they call.
pub(crate) fn module(parts: &[&Code]) -> String {
    let own: String = parts.iter().map(|part| part.text.as_str()).collect();
    let mut text = own.clone() + "// Fixed-function rules.\n";
    library::append_used(&mut text, &own);
    text
}
