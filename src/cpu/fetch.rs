//! Reading a vertex's elements.

use glam::{Vec3, Vec4};

use crate::types::{Attribute, Color, DeclType, Layout};

/// The attributes of one vertex.
pub(crate) struct Vertex([Option<Vec4>; Attribute::COUNT]);

impl Vertex {
    /// `stream` gives the vertex's bytes in each of the layout's streams.
    pub fn fetch<'a>(layout: &Layout, stream: impl Fn(usize) -> &'a [u8]) -> Self {
        Self(layout.placements.map(|placement| {
            placement.map(|at| {
                decode(
                    at.kind,
                    &stream(at.slot.into())[at.offset.into()..][..at.kind.size() as usize],
                )
            })
        }))
    }

    pub fn get(&self, attribute: Attribute) -> Option<Vec4> {
        self.0[attribute.index()]
    }

    /// 0 if the vertex lacks it.
    pub fn vec3(&self, attribute: Attribute) -> Vec3 {
        self.get(attribute).unwrap_or_default().truncate()
    }
}

fn decode(kind: DeclType, bytes: &[u8]) -> Vec4 {
    use DeclType::*;
    let word = |index: usize| u32::from_le_bytes(bytes.as_chunks().0[index]);
    let short = |index: usize| u16::from_le_bytes(bytes.as_chunks().0[index]);
    let ten_bits = |index: usize| word(0) << (22 - 10 * index);
    let component = |index: usize| match kind {
        Float1 | Float2 | Float3 | Float4 => f32::from_bits(word(index)),
        Color => self::Color(word(0)).to_vec4()[index],
        UByte4 => f32::from(bytes[index]),
        UByte4N => f32::from(bytes[index]) / 255.0,
        Short2 | Short4 => f32::from(short(index) as i16),
        Short2N | Short4N => (f32::from(short(index) as i16) / 32767.0).max(-1.0),
        UShort2N | UShort4N => f32::from(short(index)) / 65535.0,
        UDec3 => (ten_bits(index) >> 22) as f32,
        Dec3N => ((ten_bits(index) as i32 >> 22) as f32 / 511.0).max(-1.0),
        Half2 | Half4 => half::f16::from_bits(short(index)).to_f32(),
        Fixed1 | Fixed2 | Fixed3 | Fixed4 => crate::sdk::mobile::from_fixed(word(index) as i32),
    };
    Vec4::from_array(std::array::from_fn(|index| {
        if index < kind.components() as usize { component(index) } else { Vec4::W[index] }
    }))
}
