//! The WGSL generator. It writes structures, bindings and the two entry points; the rules that they
//! call are handwritten, in `shaders/`.
//!
//! One writer makes both kinds of shader. Given a key, it settles every choice and writes a
//! *generated* shader. Given only an interface, it writes the *general* one, which reads the key
//! from constants.
//!
//! May import `normalize`.

mod assembly;
mod choice;
mod colors;
mod constants;
mod coordinates;
mod dispatch;
mod fragment;
mod inputs;
mod library;
mod link;
mod object;
#[cfg(test)]
mod tests;
mod texel;
mod text;
mod vertex;
mod writer;

pub(crate) use choice::{Driver, TargetTraits};
pub(crate) use constants::{Block, ConstantSource, written_depths};
pub(crate) use library::screen_module;
pub(crate) use writer::Code;

use crate::base::limits::STAGES;
use crate::normalize::{FragmentKey, Sampling, Shape, VertexKey};
use crate::resource::TextureKind;
use crate::types::{Attribute, DeclType};
use link::Link;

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
    pub link: Link,
    pub pretransformed: bool,
    pub shape: Shape,
    /// It fetches whole primitives from storage buffers, and has no vertex buffers.
    pub assembles: bool,
    /// The buffer of objects is also a vertex buffer, which steps by instance.
    pub has_object_attributes: bool,
    /// It adds the constant part of the depth bias.
    pub biases_position: bool,
    /// As [`Driver::inlines_uniforms`].
    pub hides_modes: bool,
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

/// What a fragment shader takes and gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct FragmentInterface {
    pub link: Link,
    pub textures: [Option<TextureKind>; STAGES],
    pub writes_depth: bool,
    pub writes_linear: bool,
    pub discards: bool,
    /// The most that any stage needs. In a general shader, every stage samples so.
    pub sampling: Sampling,
    /// Bump maps, sRGB, affine texturing or table fog. A general shader has all of them, or none.
    pub has_rarities: bool,
    /// As [`Driver::inlines_uniforms`].
    pub hides_modes: bool,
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

/// A module of these entry points, followed by the handwritten functions that they call.
pub(crate) fn module(parts: &[&Code]) -> String {
    let own: String = parts.iter().map(|part| part.text.as_str()).collect();
    let mut text = own.clone() + "// Fixed-function rules.\n";
    library::append_used(&mut text, &own);
    text
}
