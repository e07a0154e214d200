//! Whole primitives: flat shading, cylindrical wrapping, and lines and points as quads.

use glam::{Vec2, Vec3, Vec4, Vec4Swizzles};

use super::fetch::Vertex;
use super::texture_transform::{to_affine, wrap_cylindrically};
use super::transform::{Camera, weighted};
use super::vertex::{Varyings, VertexStep, towards};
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
    let weigh = |vertex: Varyings| vertex.zip(&vertex, |varying, _| weighted(varying, vertex.rhw));
    let mut emit =
        |triangle: [_; 3]| emit(if key.pretransformed { triangle.map(weigh) } else { triangle });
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
                let last_pixel = key.last_pixel && ends_strip(indices);
                quad(&|place| on_line(&vertices[0], &vertices[1], place, last_pixel))
            }
            Shape::Edges => {
                let slope =
                    triangle_slope(vertices.map(|vertex| vertex.position), step.depth_range());
                vertices.iter_mut().for_each(|vertex| vertex.depth.w = slope);
                for edge in 0..3 {
                    quad(&|place| {
                        on_line(&vertices[edge], &vertices[edge_end(edge)], place, false)
                    });
                }
            }
            Shape::Points | Shape::Corners => {
                for point in 0..if key.shape == Shape::Points { 1 } else { 3 } {
                    let size = step.point_size(&fetch(indices[point]));
                    quad(&|place| on_point(key, &vertices[point], size, place));
                }
            }
        }
    }
}

/// A vertex as its primitive needs it, given the provoking one.
fn assemble_vertex(key: &VertexKey, mut out: Varyings, first: &Varyings) -> Varyings {
    if key.flat {
        out.diffuse = flat_diffuse(first.diffuse);
        out.specular = flat_specular(first.specular, out.specular.w);
    }
    for stage in key.varyings.stages() {
        out.coordinates[stage] = wrap_cylindrically(
            out.coordinates[stage],
            first.coordinates[stage],
            key.coordinates[stage].wrap,
        );
        if key.affine {
            out.coordinates[stage] = to_affine(out.coordinates[stage], out.depth);
            out.sources[stage] = to_affine(out.sources[stage], out.depth);
        }
    }
    out
}

/// `first` is the colour of the provoking vertex.
fn flat_diffuse(first: Vec4) -> Vec4 {
    first
}

/// Specular alpha is interpolated all the same.
fn flat_specular(first: Vec4, own_alpha: f32) -> Vec4 {
    first.with_w(own_alpha)
}

fn edge_end(edge: usize) -> usize {
    (edge + 1) % 3
}

/// A line repeats its last vertex, unless a strip goes on from there: only the end takes LASTPIXEL.
fn ends_strip(vertices: [u32; 3]) -> bool {
    vertices[1] == vertices[2]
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

/// The larger change of the final depth over one pixel, along x or y.
fn triangle_slope([a, b, c]: [Vec4; 3], depth_range: Vec2) -> f32 {
    let across = a.xyw().cross(b.xyw());
    let plane = a.z * b.xyw().cross(c.xyw()) + b.z * c.xyw().cross(a.xyw()) + c.z * across;
    let volume = across.dot(c.xyw()).abs();
    let slope = plane.x.abs().max(plane.y.abs()) / volume;
    if volume == 0.0 { 0.0 } else { slope * (depth_range.y - depth_range.x) }
}

impl VertexStep<'_> {
    /// The side of a point in pixels.
    pub fn point_size(&self, vertex: &Vertex) -> f32 {
        let sizes: Vec3 = point_sizes(self.state);
        let mut size = vertex.get(Attribute::POINT_SIZE).map_or(sizes.x, |size| size.x);
        if self.key.scales_points {
            size = scale_point(size, self.to_camera(vertex), point_scale(self.state));
        }
        point_side(size, sizes)
    }
}

/// `scale` is the three terms, and the viewport's height.
fn scale_point(size: f32, camera: Camera, scale: Vec4) -> f32 {
    let distance = camera.position.xyz().length();
    scale.w * size
        / scale.xyz().dot(Vec3::new(1.0, distance, distance * distance)).max(1e-30).sqrt()
}

/// `sizes` is that of the state, the smallest and the largest.
fn point_side(size: f32, sizes: Vec3) -> f32 {
    size.max(sizes.y).min(sizes.z)
}

fn sprite_coordinates(corner: Vec2) -> Vec4 {
    corner.extend(0.0).extend(0.0)
}

fn point_corner(centre: Vec4, side: f32, corner: Vec2) -> Vec4 {
    centre + ((corner - 0.5) * side * centre.w).extend(0.0).extend(0.0)
}

fn on_point(key: &VertexKey, centre: &Varyings, side: f32, corner: Vec2) -> Varyings {
    let mut out = Varyings { position: point_corner(centre.position, side, corner), ..*centre };
    for stage in key
        .varyings
        .stages()
        .filter(|&stage| key.coordinates[stage].source == CoordinateSource::Sprite)
    {
        out.coordinates[stage] = sprite_coordinates(corner);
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

/// A share of a line's length on the screen as a share of its varyings, and the 1/w there, given
/// that at its ends. Varyings run on past the ends, but not so far that w would blow up.
fn perspective_share(on_screen: f32, start: f32, end: f32) -> (f32, f32) {
    let overshoot = 0.5 * start.min(end) / start.max(end);
    let held = on_screen.max(-overshoot).min(1.0 + overshoot);
    let rhw = (1.0 - held) * start + held * end;
    (held * end / rhw, rhw)
}

fn on_line(start: &Varyings, end: &Varyings, corner: Vec2, last_pixel: bool) -> Varyings {
    let (position, mut share) = line_corner(start.position, end.position, corner, last_pixel);
    let mut rhw = start.rhw;
    if start.rhw != end.rhw {
        (share, rhw) = perspective_share(share, start.rhw, end.rhw);
    }
    Varyings { position, rhw, ..start.towards(end, share) }
}

/// A corner of the parallelogram, one pixel across, that covers the pixels whose diamonds the line
/// leaves, and the share of `b` there. A line with no pixels gives the same point for every corner.
fn line_corner(a: Vec4, b: Vec4, corner: Vec2, last_pixel: bool) -> (Vec4, f32) {
    let part = clip_line(a, b);
    let [near, far] = [part.x, part.y].map(|share| towards(a, b, share));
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
        return (Vec4::W, 0.0);
    }

    let edge = if corner.x == 0.0 { first - 0.5 } else { last + 0.5 };
    let on_screen = (edge - along.x) / (along.y - along.x);
    let pixel = start + delta * on_screen + forward.perp() * (corner.y - 0.5);

    let share = part.x + (part.y - part.x) * perspective_share(on_screen, far.w, near.w).0;
    let [_, _, z, w] = towards(a, b, share).to_array();
    ((pixel * w).extend(z.max(0.0).min(w)).extend(w), share)
}
