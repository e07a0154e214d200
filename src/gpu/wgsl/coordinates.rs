//! Writes each stage's coordinates at a vertex.

use super::VertexShader;
use super::constants::Constant as C;
use super::text::{emit, snake_case};
use super::writer::Writer;
use crate::base::limits::STAGES;
use crate::normalize::{CoordinateSource, Coordinates};
use crate::types::{Attribute, TexGen};

impl VertexShader {
    pub(super) fn write_coordinates(&self, w: &mut Writer, stage: usize, coordinates: Coordinates) {
        let Coordinates { source, size, count, divisor, .. } = coordinates;
        let source = match source {
            CoordinateSource::Absent | CoordinateSource::Sprite => return,
            CoordinateSource::Set(set) => self.interface.vec4_or_zero(Attribute::set(set)),
            CoordinateSource::Generated(mode @ (TexGen::Reflection | TexGen::SphereMap)) => {
                format!("texgen_{}(camera, eye)", snake_case(mode))
            }
            CoordinateSource::Generated(mode) => format!("texgen_{}(camera)", snake_case(mode)),
        };
        let out = format!("out.coordinates{stage}");
        if count == 0 {
            emit!(w, "{out} = keep({source}, {size}u);");
        } else {
            let matrix = w.read(C::TextureMatrix.at(stage));
            emit!(w, "{out} = transform_coordinates({source}, {size}u, {matrix}, {count}u);");
        }
        if let Some(divisor @ 0..3) = divisor {
            emit!(w, "{out} = with_divisor({out}, {divisor}u);");
        }
    }

    pub(super) fn write_general_coordinates(&self, w: &mut Writer, stage: usize) {
        let (modes, source) = (format!("modes{stage}"), format!("source{stage}"));
        emit!(w, "let {modes} = unpack_modes({});", w.read(C::CoordinateModes.at(stage)));
        emit!(w, "var {source} = vec4f(0.0);");
        for set in 0..STAGES as u8 {
            if let Some(value) = self.interface.vec4(Attribute::set(set)) {
                emit!(w, "{source} = select({source}, {value}, {modes}.source == {set}u);");
            }
        }
        let value = if self.interface.pretransformed {
            format!("with_divisor(keep({source}, {modes}.size), {modes}.divisor)")
        } else {
            let matrix = w.read(C::TextureMatrix.at(stage));
            format!("general_coordinates({modes}, {source}, camera, eye, {matrix})")
        };
        emit!(w, "out.coordinates{stage} = {value};");
    }
}
