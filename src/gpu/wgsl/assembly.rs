//! Writes the vertex entry point: for an assembled draw, what happens to a whole primitive.

use super::constants::Constant as C;
use super::text::emit;
use super::writer::{Writer, varying_names};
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
        emit!(w, "fn {VERTEX_ENTRY}({vertex}{instance}) -> Varyings {{");
        if has_object {
            emit!(w, "load_object(instance);");
        }
        if assembles {
            let corners = self.interface.corners();
            emit!(w, "let primitive = index / {corners}u;");
            emit!(w, "let corner = index % {corners}u;");
            emit!(w, "let first = process_vertex(fetch_vertex(primitives[primitive][0]));");
            match shape {
                Shape::Triangles => emit!(w, "var out = {};", assembled("corner")),
                Shape::Lines | Shape::Edges => self.write_line(w),
                Shape::Points | Shape::Corners => self.write_point(w),
            }
        } else {
            emit!(w, "var out = process_vertex(in);");
            self.write_affine(w);
        }
        emit!(w, "out.position = to_target(out.position, {});", w.read(C::TargetMapping));
        emit!(w, "return out;");
        w.close();
    }

    /// A vertex as its primitive needs it, given the provoking one.
    fn write_assemble_vertex(&self, w: &mut Writer) {
        let varyings = self.interface.varyings;
        emit!(w, "fn assemble_vertex(at: u32, first: Varyings) -> Varyings {{");
        emit!(w, "var out = process_vertex(fetch_vertex(at));");
        w.when(self.flag(C::IsFlat, |key| key.flat), |w| {
            if varyings.diffuse {
                emit!(w, "out.diffuse = first.diffuse;");
            }
            if varyings.specular {
                emit!(w, "out.specular = vec4f(first.specular.rgb, out.specular.a);");
            }
        });
        for stage in varyings.stages() {
            let known = self.key.map(|key| u32::from(key.coordinates[stage].wrap.bits()));
            if known != Some(0) {
                let (name, mask) =
                    (format!("coordinates{stage}"), w.number(known, C::Wrap.at(stage)));
                emit!(w, "out.{name} = wrap_cylindrically(out.{name}, first.{name}, {mask});");
            }
        }
        if !self.interface.shape.draws_points() {
            self.write_affine(w);
        }
        emit!(w, "return out;");
        w.close();
    }

    /// The pixel step divides by w again, which leaves coordinates linear on screen.
    fn write_affine(&self, w: &mut Writer) {
        w.when(self.flag(C::IsAffine, |key| key.affine), |w| {
            for stage in self.interface.varyings.stages() {
                emit!(w, "out.coordinates{stage} *= out.position.w;");
            }
        });
    }

    /// Declares `place` in the quad. A quad that stands for part of a triangle takes its winding,
    /// so that culling and two-sided stencil apply.
    fn write_quad_corner(&self, w: &mut Writer) {
        if !self.interface.shape.has_facing() {
            emit!(w, "let place = quad_corner(corner, true);");
            return;
        }
        for (name, vertex) in [("second", 1), ("third", 2)] {
            emit!(w, "let {name} = process_vertex(fetch_vertex(primitives[primitive][{vertex}]));");
        }
        emit!(
            w,
            "let place = quad_corner(corner % 6u, is_clockwise(first.position, second.position, third.position));"
        );
    }

    fn write_line(&self, w: &mut Writer) {
        let is_edge = self.interface.shape == Shape::Edges;
        self.write_quad_corner(w);
        emit!(w, "let start = {};", assembled(if is_edge { "corner / 6u" } else { "0" }));
        emit!(w, "let end = {};", assembled(if is_edge { "(corner / 6u + 1u) % 3u" } else { "1" }));
        let last_pixel = w.condition(self.flag(C::LastPixel, |key| key.last_pixel));
        emit!(w, "let on_line = line_corner(start.position, end.position, place, {last_pixel});");
        emit!(w, "var out = start;");
        emit!(w, "out.position = on_line.position;");
        for name in varying_names(self.interface.varyings) {
            emit!(w, "out.{name} += (end.{name} - start.{name}) * on_line.share;");
        }
        if is_edge && self.interface.varyings.depth {
            emit!(
                w,
                "out.depth.w = triangle_slope(with_depth(first.position, first.depth), with_depth(second.position, second.depth), with_depth(third.position, third.depth));"
            );
        }
    }

    fn write_point(&self, w: &mut Writer) {
        let vertex = &self.interface;
        self.write_quad_corner(w);
        emit!(w, "var out = {};", assembled("corner / 6u"));
        emit!(w, "let in = fetch_vertex(primitives[primitive][corner / 6u]);");
        let sizes = w.read(C::PointSizes);
        emit!(w, "var size = {}.x;", vertex.vec4(Attribute::POINT_SIZE).unwrap_or(sizes.clone()));
        w.when(
            self.flag(C::ScalesPoints, |key| key.scales_points).only_if(!vertex.pretransformed),
            |w| {
                emit!(
                    w,
                    "size = scale_point(size, to_camera(in).position.xyz, {});",
                    w.read(C::PointScale)
                );
            },
        );
        emit!(w, "out.position = point_corner(out.position, size, {sizes}.yz, place);");
        let is_sprite = self.flag(C::IsSprite, |key| {
            key.coordinates.iter().any(|stage| stage.source == CoordinateSource::Sprite)
        });
        w.when(is_sprite, |w| {
            for stage in vertex.varyings.stages() {
                emit!(w, "out.coordinates{stage} = vec4f(place, 0.0, 0.0);");
            }
        });
    }
}

fn assembled(vertex: &str) -> String {
    format!("assemble_vertex(primitives[primitive][{vertex}], first)")
}
