//! Writes the vertex entry point: for an assembled draw, what happens to a whole primitive.

use super::constants::Constant as C;
use super::link::Lanes;
use super::text::emit;
use super::writer::Writer;
use super::{VERTEX_ENTRY, VertexShader};
use crate::normalize::{CoordinateSource, Shape};
use crate::types::Attribute;

impl VertexShader {
    pub(super) fn write_entry(&self, w: &mut Writer) {
        let (shape, assembles) = (self.interface.shape, self.interface.assembles);
        if assembles {
            self.write_assemble_vertex(w);
        }
        let has_object = self.interface.declare_object(w);
        let vertex = if assembles { "@builtin(vertex_index) index: u32" } else { "in: Vertex" };
        let instance = if has_object { ", instance: Instance" } else { "" };
        emit!(w, "@vertex");
        emit!(w, "fn {VERTEX_ENTRY}({vertex}{instance}) -> VertexOutput {{");
        if has_object {
            emit!(w, "load_object(instance);");
        }
        if assembles {
            let corners = self.interface.corners();
            emit!(w, "let primitive = index / {corners}u;");
            emit!(w, "let corner = index % {corners}u;");
            emit!(w, "let first = {};", processed("0"));
            match shape {
                Shape::Triangles => emit!(w, "var out = {};", assembled("corner")),
                Shape::Lines | Shape::Edges => self.write_line(w),
                Shape::Points | Shape::Corners => self.write_point(w),
            }
        } else {
            emit!(w, "var out = process_vertex(in);");
            self.write_affine(w);
        }
        if self.interface.biases_position && shape.takes_depth_bias() {
            emit!(w, "out.position = biased_position(out.position, {});", w.read(C::VertexBias));
        }
        w.gap();
        emit!(w, "var sent: VertexOutput;");
        emit!(w, "sent.position = to_target(out.position, {});", w.read(C::TargetMapping));
        self.interface.link.send(w);
        emit!(w, "return sent;");
        w.close();
    }

    /// A vertex as its primitive needs it, given the provoking one.
    fn write_assemble_vertex(&self, w: &mut Writer) {
        let varyings = self.interface.link.set;
        emit!(w, "fn assemble_vertex(at: u32, first: Varyings) -> Varyings {{");
        emit!(w, "var out = process_vertex(fetch_vertex(at));");
        w.when(self.flag(C::IsFlat, |key| key.flat), |w| {
            if varyings.diffuse {
                emit!(w, "out.diffuse = flat_diffuse(first.diffuse);");
            }
            if varyings.specular {
                emit!(w, "out.specular = flat_specular(first.specular, out.specular.a);");
            }
        });
        for stage in varyings.stages() {
            let known = self.key.map(|key| u32::from(key.coordinates[stage].wrap.bits()));
            if known != Some(0) {
                let name = format!("coordinates{stage}");
                let mask = w.number(known, C::Wrap.at(stage));
                emit!(w, "out.{name} = wrap_cylindrically(out.{name}, first.{name}, {mask});");
            }
        }
        self.write_affine(w);
        emit!(w, "return out;");
        w.close();
    }

    fn write_affine(&self, w: &mut Writer) {
        let link = &self.interface.link;
        let is_affine = self.flag(C::IsAffine, |key| key.affine);
        w.when(is_affine.only_if(link.depth.contains(Lanes::CLIP_W)), |w| {
            for stage in link.set.stages() {
                emit!(w, "out.coordinates{stage} = to_affine(out.coordinates{stage}, out.depth);");
            }
        });
    }

    /// Declares `place` in the quad. A quad that stands for part of a triangle takes its winding,
    /// so that culling and two-sided stencil apply.
    fn write_quad_corner(&self, w: &mut Writer) {
        let mut is_clockwise = "true";
        if self.interface.shape.has_facing() {
            emit!(w, "let second = {};", processed("1"));
            emit!(w, "let third = {};", processed("2"));
            is_clockwise = "is_clockwise(first.position, second.position, third.position)";
        }
        emit!(w, "let place = quad_corner(corner, {is_clockwise});");
    }

    fn write_line(&self, w: &mut Writer) {
        let (link, is_edge) = (&self.interface.link, self.interface.shape == Shape::Edges);
        self.write_quad_corner(w);
        let (start, end) = if is_edge {
            ("quad_number(corner)", "edge_end(quad_number(corner))")
        } else {
            ("0", "1")
        };
        emit!(w, "let start = {};", assembled(start));
        emit!(w, "let end = {};", assembled(end));
        let last_pixel = w.condition(self.flag(C::LastPixel, |key| key.last_pixel));
        emit!(w, "let last_pixel = {last_pixel} && ends_strip(primitives[primitive]);");
        emit!(w, "let on_line = line_corner(start.position, end.position, place, last_pixel);");
        emit!(w, "var out = start;");
        emit!(w, "out.position = on_line.position;");
        let mut share = "on_line.share";
        if link.is_weighted {
            emit!(w, "let in_perspective = perspective_share({share}, start.rhw, end.rhw);");
            emit!(w, "out.rhw = in_perspective.y;");
            share = "in_perspective.x";
        }
        for (name, _) in link.varyings() {
            emit!(w, "out.{name} = towards(start.{name}, end.{name}, {share});");
        }
        if link.depth.contains(Lanes::EDGE_SLOPE) {
            let (corners, range) =
                ("first.position, second.position, third.position", w.read(C::DepthRange));
            emit!(w, "out.depth.w = triangle_slope({corners}, {range});");
        }
    }

    fn write_point(&self, w: &mut Writer) {
        let vertex = &self.interface;
        self.write_quad_corner(w);
        emit!(w, "var out = {};", assembled("quad_number(corner)"));
        emit!(w, "let in = fetch_vertex(primitives[primitive][quad_number(corner)]);");
        let sizes = w.read(C::PointSizes);
        emit!(w, "var size = {}.x;", vertex.vec4(Attribute::POINT_SIZE).unwrap_or(sizes.clone()));
        let scales = self.flag(C::ScalesPoints, |key| key.scales_points);
        w.when(scales.only_if(!vertex.pretransformed), |w| {
            emit!(w, "size = scale_point(size, to_camera(in), {});", w.read(C::PointScale));
        });
        emit!(w, "out.position = point_corner(out.position, point_side(size, {sizes}), place);");
        let is_sprite = self.flag(C::IsSprite, |key| {
            key.coordinates.iter().any(|stage| stage.source == CoordinateSource::Sprite)
        });
        w.when(is_sprite, |w| {
            for stage in vertex.link.set.stages() {
                emit!(w, "out.coordinates{stage} = sprite_coordinates(place);");
            }
        });
    }
}

fn processed(vertex: &str) -> String {
    format!("process_vertex(fetch_vertex(primitives[primitive][{vertex}]))")
}

fn assembled(vertex: &str) -> String {
    format!("assemble_vertex(primitives[primitive][{vertex}], first)")
}
