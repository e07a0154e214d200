//! Vertex attributes in WGSL. Floats arrive as floats, and all else as words for `fetch.wgsl`.

use super::text::{emit, snake_case};
use super::writer::Writer;
use super::{VertexInterface, binding};
use crate::types::{Attribute, DeclType};

fn name(attribute: Attribute) -> String {
    const NAMES: [&str; 9] = [
        "position",
        "normal",
        "diffuse",
        "specular",
        "weights",
        "matrix_indices",
        "position2",
        "normal2",
        "point_size",
    ];
    let set = || format!("set{}", attribute.index() - NAMES.len());
    NAMES.get(attribute.index()).map_or_else(set, |&name| name.to_owned())
}

fn wgsl_type(words: u32, scalar: char) -> String {
    if words == 1 { format!("{scalar}32") } else { format!("vec{words}{scalar}") }
}

pub(super) fn input_type(kind: DeclType) -> String {
    wgsl_type(kind.size() / 4, if kind.is_float() { 'f' } else { 'u' })
}

impl VertexInterface {
    pub(super) fn has(&self, attribute: Attribute) -> bool {
        self.inputs[attribute.index()].is_some()
    }

    /// An attribute of `in` as a `vec4f`, if the vertex has it.
    pub(super) fn vec4(&self, attribute: Attribute) -> Option<String> {
        let value = format!("in.{}", name(attribute));
        Some(match self.inputs[attribute.index()]? {
            DeclType::Float1 => format!("vec4f({value}, 0.0, 0.0, 1.0)"),
            DeclType::Float2 => format!("vec4f({value}, 0.0, 1.0)"),
            DeclType::Float3 => format!("vec4f({value}, 1.0)"),
            DeclType::Float4 => value,
            kind => format!("decode_{}({value})", snake_case(kind)),
        })
    }

    pub(super) fn vec4_or_zero(&self, attribute: Attribute) -> String {
        self.vec4(attribute).unwrap_or("vec4f(0.0)".into())
    }

    /// An attribute of `in` as a `vec3f`; 0 if the vertex lacks it.
    pub(super) fn vec3(&self, attribute: Attribute) -> String {
        match self.inputs[attribute.index()] {
            Some(DeclType::Float3) => format!("in.{}", name(attribute)),
            _ => self.vec4(attribute).map_or("vec3f(0.0)".into(), |value| value + ".xyz"),
        }
    }

    /// Declares `Vertex`, and for an assembled draw `fetch_vertex`.
    pub(super) fn declare_vertex(&self, w: &mut Writer) {
        emit!(w, "struct Vertex {{");
        for (location, (attribute, kind)) in self.attributes().enumerate() {
            let binding =
                if self.assembles { String::new() } else { format!("@location({location}) ") };
            emit!(w, "{binding}{}: {},", name(attribute), input_type(kind));
        }
        w.close();
        if !self.assembles {
            return;
        }

        emit!(w, "@group(0) @binding({}) var<storage> words: array<u32>;", binding::VERTEX_WORDS);
        emit!(
            w,
            "@group(0) @binding({}) var<storage> primitives: array<array<u32, 3>>;",
            binding::PRIMITIVES
        );
        w.gap();
        emit!(w, "fn fetch_vertex(at: u32) -> Vertex {{");
        emit!(w, "var fetched: Vertex;");
        let mut next = 0;
        for (attribute, kind) in self.attributes() {
            let count = kind.size() / 4;
            let words: Vec<_> =
                (next..next + count).map(|word| format!("words[at + {word}u]")).collect();
            let mut value = words.join(", ");
            if count > 1 {
                value = format!("{}({value})", wgsl_type(count, 'u'));
            }
            if kind.is_float() {
                value = format!("bitcast<{}>({value})", input_type(kind));
            }
            emit!(w, "fetched.{} = {value};", name(attribute));
            next += count;
        }
        emit!(w, "return fetched;");
        w.close();
    }
}
