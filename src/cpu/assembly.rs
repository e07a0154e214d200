//! Whole primitives: flat shading, cylindrical wrapping, and lines and points as quads.

use glam::{Vec2, Vec3, Vec4, Vec4Swizzles};

use super::fetch::Vertex;
use super::texture_transform::wrap_cylindrically;
use super::vertex::{Varyings, VertexStep};
use crate::frame::Geometry;
use crate::normalize::{CoordinateSource, Shape, VertexKey, point_scale, point_sizes};
use crate::types::Attribute;

/// How far from the origin, in pixels, a primitive is followed.
pub(super) const GUARD_BAND: f32 = 16384.0;

/// Hands out the triangles that a draw comes down to.
pub(super) fn for_each_triangle(
    step: &VertexStep,
    geometry: Geometry,
    mut emit: impl FnMut([Varyings; 3]),
) {
    let key = step.key;
    let fetch = |index: u32| Vertex::fetch(geometry.layout, |slot| geometry.vertex(slot, index));
    // Neighbouring primitives share most of their vertices.
    let mut recent: [Option<(u32, Varyings)>; 16] = [None; 16];
    let mut process = |index: u32| match &mut recent[index as usize % 16] {
        Some((held, varyings)) if *held == index => *varyings,
        slot => slot.insert((index, step.process_vertex(&fetch(index)))).1,
    };

    for indices in geometry.primitives() {
        let first = process(indices[0]);
        let mut vertices = indices.map(|index| assemble_vertex(key, process(index), &first));
        let clockwise =
            !key.shape.has_facing() || is_clockwise(vertices.map(|vertex| vertex.position));
        let mut quad = |corner: &dyn Fn(Vec2) -> Varyings| {
            for triangle in [[0, 1, 2], [3, 4, 5]] {
                emit(triangle.map(|index| corner(quad_corner(index, clockwise))));
            }
        };
        match key.shape {
            Shape::Triangles => emit(vertices),
            Shape::Lines => {
                quad(&|place| line_corner(&vertices[0], &vertices[1], place, key.last_pixel))
            }
            Shape::Edges => {
                let slope = triangle_slope(
                    vertices.map(|vertex| with_depth(vertex.position, vertex.depth)),
                );
                vertices.iter_mut().for_each(|vertex| vertex.depth.w = slope);
                for edge in 0..3 {
                    quad(&|place| {
                        line_corner(&vertices[edge], &vertices[(edge + 1) % 3], place, false)
                    });
                }
            }
            Shape::Points | Shape::Corners => {
                for point in 0..if key.shape == Shape::Points { 1 } else { 3 } {
                    let size = step.point_size(&fetch(indices[point]));
                    quad(&|place| point_corner(key, &vertices[point], size, place));
                }
            }
        }
    }
}

/// A vertex as its primitive needs it, given the provoking one.
fn assemble_vertex(key: &VertexKey, mut out: Varyings, first: &Varyings) -> Varyings {
    if key.flat {
        out.diffuse = first.diffuse;
        out.specular = first.specular.with_w(out.specular.w);
    }
    for stage in key.varyings.stages() {
        out.coordinates[stage] = wrap_cylindrically(
            out.coordinates[stage],
            first.coordinates[stage],
            key.coordinates[stage].wrap,
        );
        if key.affine {
            // The pixel step divides by w again, which leaves coordinates linear on screen.
            out.coordinates[stage] *= out.position.w;
            out.sources[stage] *= out.position.w;
        }
    }
    out
}

/// Where vertex `corner` of a quad's two triangles lies, from (0, 0) to (1, 1).
fn quad_corner(corner: usize, clockwise: bool) -> Vec2 {
    let place = [Vec2::ZERO, Vec2::X, Vec2::ONE, Vec2::ZERO, Vec2::ONE, Vec2::Y][corner];
    if clockwise { place } else { Vec2::new(place.y, place.x) }
}

/// Also right when a vertex is behind the eye.
fn is_clockwise([a, b, c]: [Vec4; 3]) -> bool {
    a.xyw().as_dvec3().cross(b.xyw().as_dvec3()).dot(c.xyw().as_dvec3()) > 0.0
}

/// A position with the final depth, from its varying, in place of z.
fn with_depth(position: Vec4, depth: Vec4) -> Vec4 {
    Vec4::new(position.x, position.y, depth.y, depth.z)
}

/// The larger change of z / w over one pixel, along x or y.
fn triangle_slope([a, b, c]: [Vec4; 3]) -> f32 {
    let across = a.xyw().cross(b.xyw());
    let plane = a.z * b.xyw().cross(c.xyw()) + b.z * c.xyw().cross(a.xyw()) + c.z * across;
    let volume = across.dot(c.xyw()).abs();
    if volume == 0.0 { 0.0 } else { plane.x.abs().max(plane.y.abs()) / volume }
}

impl VertexStep<'_> {
    /// The side of a point in pixels.
    pub fn point_size(&self, vertex: &Vertex) -> f32 {
        let sizes: Vec3 = point_sizes(self.state);
        let mut size = vertex.get(Attribute::POINT_SIZE).map_or(sizes.x, |size| size.x);
        if self.key.scales_points {
            size =
                scale_point(size, self.to_camera(vertex).position.xyz(), point_scale(self.state));
        }
        size.max(sizes.y).min(sizes.z)
    }
}

/// `scale` is the three terms, and the viewport's height.
fn scale_point(size: f32, position: Vec3, scale: Vec4) -> f32 {
    let distance = position.length();
    scale.w * size
        / scale.xyz().dot(Vec3::new(1.0, distance, distance * distance)).max(1e-30).sqrt()
}

fn point_corner(key: &VertexKey, centre: &Varyings, side: f32, corner: Vec2) -> Varyings {
    let mut out = *centre;
    out.position += ((corner - 0.5) * side * centre.position.w).extend(0.0).extend(0.0);
    for stage in key
        .varyings
        .stages()
        .filter(|&stage| key.coordinates[stage].source == CoordinateSource::Sprite)
    {
        out.coordinates[stage] = corner.extend(0.0).extend(0.0);
        out.sources[stage] = out.coordinates[stage];
    }
    out
}

/// How far inside the near and far planes and the guard band a position lies.
pub(super) fn plane_distances(position: Vec4) -> [f32; 6] {
    let [x, y, z, w] = position.to_array();
    [z, w - z, GUARD_BAND * w + x, GUARD_BAND * w - x, GUARD_BAND * w + y, GUARD_BAND * w - y]
}

/// The part of a line, from 0 to 1, that lies inside every plane.
fn clip_line(a: Vec4, b: Vec4) -> Vec2 {
    let mut part = Vec2::new(0.0, 1.0);
    for (at_start, at_end) in plane_distances(a).into_iter().zip(plane_distances(b)) {
        let crossing = at_start / (at_start - at_end);
        match (at_start < 0.0, at_end < 0.0) {
            (true, true) => return Vec2::new(1.0, 0.0),
            (true, false) => part.x = part.x.max(crossing),
            (false, true) => part.y = part.y.min(crossing),
            (false, false) => {}
        }
    }
    part
}

pub(super) fn snap(pixels: Vec2) -> Vec2 {
    (pixels * 256.0 + 0.5).floor() / 256.0
}

fn is_in_diamond(point: Vec2) -> bool {
    (point - (point + 0.5).floor()).abs().element_sum() < 0.5
}

/// A corner of the parallelogram, one pixel across, that covers the pixels whose diamonds the line
/// leaves. A line with no pixels gives the same point for every corner.
fn line_corner(a: &Varyings, b: &Varyings, corner: Vec2, last_pixel: bool) -> Varyings {
    let part = clip_line(a.position, b.position);
    let [near, far] = [part.x, part.y].map(|share| a.position + (b.position - a.position) * share);
    let (start, end) = (snap(near.xy() / near.w), snap(far.xy() / far.w));

    let delta = end - start;
    let forward = if delta.x.abs() >= delta.y.abs() {
        Vec2::X * delta.x.signum()
    } else {
        Vec2::Y * delta.y.signum()
    };
    let along = Vec2::new(start.dot(forward), end.dot(forward));
    let nearest = (along + 0.5).floor();
    let first = if is_in_diamond(start) { nearest.x } else { along.x.ceil() };
    let last = match (last_pixel, is_in_diamond(end)) {
        (true, _) => nearest.y,
        (false, true) => nearest.y - 1.0,
        (false, false) => along.y.floor(),
    };
    if !(part.x < part.y && near.w > 0.0 && far.w > 0.0 && along.x < along.y && first <= last) {
        return Varyings { position: Vec4::W, ..Varyings::default() };
    }

    let edge = if corner.x == 0.0 { first - 0.5 } else { last + 0.5 };
    let on_screen = (edge - along.x) / (along.y - along.x);
    let pixel = start + delta * on_screen + forward.perp() * (corner.y - 0.5);

    // Varyings run on past the ends, but not so far that w would blow up.
    let overshoot = 0.5 * near.w.min(far.w) / near.w.max(far.w);
    let held = on_screen.max(-overshoot).min(1.0 + overshoot);
    let share = part.x + (part.y - part.x) * held * near.w / (far.w + (near.w - far.w) * held);
    let mut out = a.towards(b, share);
    let w = out.position.w;
    out.position = (pixel * w).extend(out.position.z.max(0.0).min(w)).extend(w);
    out
}
