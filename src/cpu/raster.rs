//! Clipping, culling, the fill rule and interpolation.

use glam::{I64Vec2, Vec2, Vec4, Vec4Swizzles};

use super::assembly::{plane_distances, snap};
use super::vertex::Varyings;
use crate::types::{Cull, Rect};

/// The steps in a pixel to which vertices snap.
const SUBPIXELS: i64 = 256;

/// Where the samples of a multisampled pixel lie, in sixteenths from its centre.
pub(super) const FOUR_SAMPLES: [[i64; 2]; 4] = [[-2, -6], [6, -2], [-6, 2], [2, 6]];

/// All that decides coverage and depth, beside the triangle.
#[derive(Clone, Copy)]
pub(super) struct Grid {
    pub cull: Cull,
    pub crop: Rect,
    pub depth_range: Vec2,
    /// Where in a pixel coverage and depth are taken. The varyings are those of its centre.
    pub sample: [i64; 2],
}

/// Two by two pixels of one triangle, in the order top left, top right, bottom left, bottom right.
/// Those that it does not cover are shaded too, because derivatives need them.
pub(super) struct Quad<'a> {
    left: i32,
    top: i32,
    pub covered: [bool; 4],
    pub clockwise: bool,
    pub depths: [f32; 4],
    vertices: [&'a Varyings; 3],
    /// The shares of the second and third vertex, with perspective.
    shares: [Vec2; 4],
}

impl Quad<'_> {
    pub fn pixel(&self, lane: usize) -> (i32, i32) {
        (self.left + (lane % 2) as i32, self.top + (lane / 2) as i32)
    }

    /// The lane of a pixel, if the triangle covers it here.
    pub fn lane_at(&self, x: i32, y: i32) -> Option<usize> {
        (0..4).find(|&lane| self.covered[lane] && self.pixel(lane) == (x, y))
    }

    #[inline]
    pub fn interpolate(&self, varying: impl Fn(&Varyings) -> Vec4) -> [Vec4; 4] {
        let [a, b, c] = self.vertices;
        let (a, b, c) = (varying(a), varying(b), varying(c));
        std::array::from_fn(|lane| {
            a + (b - a) * self.shares[lane].x + (c - a) * self.shares[lane].y
        })
    }
}

/// Roughly, the most pixels that a triangle can touch.
pub(super) fn bounding_area(triangle: &[Varyings; 3], crop: Rect) -> f32 {
    let whole = Vec2::new((crop.right - crop.left) as f32, (crop.bottom - crop.top) as f32);
    let [a, b, c] = triangle.each_ref().map(|vertex| vertex.position.xy() / vertex.position.w);
    (a.max(b).max(c) - a.min(b).min(c)).min(whole).element_product()
}

pub(super) fn rasterize(triangle: &[Varyings; 3], grid: Grid, mut visit: impl FnMut(&Quad)) {
    if !triangle.iter().all(|vertex| vertex.position.is_finite()) {
        return;
    }
    if triangle
        .iter()
        .flat_map(|vertex| plane_distances(vertex.position))
        .all(|distance| distance >= 0.0)
    {
        return fill(triangle.each_ref(), grid, &mut visit);
    }
    let polygon = (0..6).fold(triangle.to_vec(), clip);
    for next in 2..polygon.len() {
        fill([&polygon[0], &polygon[next - 1], &polygon[next]], grid, &mut visit);
    }
}

fn clip(polygon: Vec<Varyings>, plane: usize) -> Vec<Varyings> {
    let distance = |vertex: &Varyings| plane_distances(vertex.position)[plane];
    let mut clipped = Vec::with_capacity(polygon.len() + 1);
    for (start, end) in polygon.iter().zip(polygon.iter().cycle().skip(1)) {
        let starts_inside = distance(start) >= 0.0;
        if starts_inside {
            clipped.push(*start);
        }
        if starts_inside != (distance(end) >= 0.0) {
            // Always from the inner end, so that triangles which share the edge get one point.
            let (inner, outer) = if starts_inside { (start, end) } else { (end, start) };
            clipped
                .push(inner.towards(outer, distance(inner) / (distance(inner) - distance(outer))));
        }
    }
    clipped
}

/// One side of a triangle. Its value is positive on the inside.
struct Edge {
    start: I64Vec2,
    direction: I64Vec2,
    /// A pixel centre that lies on a top or a left edge is inside.
    is_top_left: bool,
}

impl Edge {
    fn new(start: I64Vec2, end: I64Vec2) -> Self {
        let direction = end - start;
        Self {
            start,
            direction,
            is_top_left: direction.y < 0 || (direction.y == 0 && direction.x > 0),
        }
    }

    #[inline]
    fn value(&self, point: I64Vec2) -> i64 {
        self.direction.perp_dot(point - self.start)
    }

    /// Its values at the four pixels of a quad.
    #[inline]
    fn quad_values(&self, left: i32, top: i32) -> [i64; 4] {
        let first = self.value(I64Vec2::new(left.into(), top.into()) * SUBPIXELS);
        let step = self.direction.perp() * SUBPIXELS;
        [first, first + step.x, first + step.y, first + step.x + step.y]
    }

    #[inline]
    fn admits(&self, value: i64) -> bool {
        value + i64::from(self.is_top_left) > 0
    }
}

fn fill(mut vertices: [&Varyings; 3], grid: Grid, visit: &mut impl FnMut(&Quad)) {
    if !vertices.iter().all(|vertex| vertex.position.w > 0.0 && vertex.position.is_finite()) {
        return;
    }
    let Grid { cull, crop, depth_range, sample } = grid;
    // Rounding in the clipper can leave a huge triangle's points outside the guard band.
    let reach = Vec2::splat(2.0 * super::assembly::GUARD_BAND);
    let to_grid = |position: Vec4| {
        (snap((position.xy() / position.w).max(-reach).min(reach)) * SUBPIXELS as f32).as_i64vec2()
    };
    let mut points = vertices.map(|vertex| to_grid(vertex.position));
    let area = Edge::new(points[0], points[1]).value(points[2]);
    let clockwise = area > 0;
    if area == 0 || cull == if clockwise { Cull::Clockwise } else { Cull::CounterClockwise } {
        return;
    }
    if !clockwise {
        vertices.swap(1, 2);
        points.swap(1, 2);
    }

    // Edge i lies opposite vertex i, so its value is that vertex's weight.
    let edges = [1, 2, 0].map(|start| Edge::new(points[start], points[(start + 1) % 3]));
    let inverse_w = vertices.map(|vertex| 1.0 / vertex.position.w);
    let [z0, z1, z2] = vertices.map(|vertex| vertex.position.z / vertex.position.w);
    let inverse_area = 1.0 / area.abs() as f32;
    let low =
        points[0].min(points[1]).min(points[2]).div_euclid(I64Vec2::splat(SUBPIXELS)).as_ivec2();
    let high =
        points[0].max(points[1]).max(points[2]).div_euclid(I64Vec2::splat(SUBPIXELS)).as_ivec2()
            + 1;
    let sample = I64Vec2::from(sample) * (SUBPIXELS / 16);
    let to_sample = edges.each_ref().map(|edge| edge.direction.perp_dot(sample));
    let bounds = crop
        .intersect(Rect::new(low.x, low.y, high.x, high.y).grown((sample != I64Vec2::ZERO).into()));
    if bounds.is_empty() {
        return;
    }

    for top in (bounds.top & !1..bounds.bottom).step_by(2) {
        for left in (bounds.left & !1..bounds.right).step_by(2) {
            let values: [_; 3] = std::array::from_fn(|edge| edges[edge].quad_values(left, top));
            let covered = std::array::from_fn(|lane| {
                (0..3).all(|edge| edges[edge].admits(values[edge][lane] + to_sample[edge]))
                    && bounds.contains(left + lane as i32 % 2, top + lane as i32 / 2)
            });
            if covered == [false; 4] {
                continue;
            }
            let (depths, shares) = Default::default();
            let mut quad = Quad { left, top, covered, clockwise, depths, vertices, shares };
            for (lane, depth) in quad.depths.iter_mut().enumerate() {
                let weight = |vertex: usize| values[vertex][lane] as f32 * inverse_area;
                let (b0, b1, b2) = (weight(0), weight(1), weight(2));
                let at_sample = |vertex: usize| {
                    (values[vertex][lane] + to_sample[vertex]) as f32 * inverse_area
                };
                let z = z0 + at_sample(1) * (z1 - z0) + at_sample(2) * (z2 - z0);
                *depth = depth_range.x + z * (depth_range.y - depth_range.x);
                let shares = Vec2::new(b1 * inverse_w[1], b2 * inverse_w[2]);
                quad.shares[lane] = shares / (b0 * inverse_w[0] + shares.x + shares.y);
            }
            visit(&quad);
        }
    }
}
