//! How a vertex shader gets the constants that each draw has its own copy of.
//!
//! They come as attributes of the instance while there are locations to spare, which is faster, and
//! the rest from the same buffer bound as storage.

use super::constants::Field;
use super::inputs::input_type;
use super::text::emit;
use super::writer::{ObjectAttribute, Writer};
use super::{VertexInterface, binding};
use crate::types::DeclType;

/// WebGPU's default limit.
const LOCATIONS: usize = 16;

/// The type and number of the attributes that can carry a constant.
fn columns(field: Field) -> Option<(DeclType, usize)> {
    match field.wgsl_type() {
        "mat4x4f" => Some((DeclType::Float4, 4)),
        "mat3x3f" => Some((DeclType::Float3, 3)),
        "vec4f" => Some((DeclType::Float4, 1)),
        "f32" => Some((DeclType::Float1, 1)),
        _ => None,
    }
}

impl VertexInterface {
    /// Declares `object`, `Instance` and `load_object` for what has been read so far, and says
    /// whether that is anything.
    pub(super) fn declare_object(&self, w: &mut Writer) -> bool {
        let block = w.block(true);
        if block.size() == 0 {
            return false;
        }
        w.structure("Object", &block);
        emit!(w, "var<private> object: Object;");
        w.gap();

        let mut location = if self.assembles { 0 } else { self.attributes().count() };
        let mut values = Vec::new();
        emit!(w, "struct Instance {{");
        for &(field, offset) in block.members() {
            let name = field.name();
            let Some((kind, count)) = columns(field)
                .filter(|(_, count)| self.has_object_attributes && location + count <= LOCATIONS)
            else {
                w.reads_objects = true;
                values.push(format!("objects[in.index].{name}"));
                continue;
            };
            let mut parts = Vec::new();
            for column in 0..count {
                let part = if count == 1 { name.clone() } else { format!("{name}_{column}") };
                emit!(w, "@location({location}) {part}: {},", input_type(kind));
                let offset = offset + 16 * column;
                w.object_attributes.push(ObjectAttribute { location, offset, kind });
                parts.push(format!("in.{part}"));
                location += 1;
            }
            let parts = parts.join(", ");
            values.push(if count == 1 { parts } else { format!("{}({parts})", field.wgsl_type()) });
        }
        if w.reads_objects {
            emit!(w, "@builtin(instance_index) index: u32,");
        }
        w.close();
        if w.reads_objects {
            emit!(
                w,
                "@group(0) @binding({}) var<storage> objects: array<Object>;",
                binding::OBJECTS
            );
            w.gap();
        }

        emit!(w, "fn load_object(in: Instance) {{");
        for ((field, _), value) in block.members().iter().zip(values) {
            emit!(w, "object.{} = {value};", field.name());
        }
        w.close();
        true
    }
}
