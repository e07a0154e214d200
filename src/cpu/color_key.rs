//! Colour keys. They are matched on texels, so a keyed stage fetches each texel and filters by itself.

use glam::{BVec3, UVec3, Vec3, Vec4};

use super::sampling::{Footprint, Sampling};
use crate::normalize::KeyBounds;
use crate::resource::TextureKind;

/// The texels of one sample so far, and their share of it.
#[derive(Default)]
struct KeyedSum {
    color: Vec4,
    weight: f32,
}

fn matches_key(texel: Vec4, key: &KeyBounds) -> bool {
    texel.cmpge(key.low).all() && texel.cmple(key.high).all()
}

/// The centre of one of the texels that a linear tap reads, and its weight. Bits 0, 1 and 2 of
/// `corner` take the farther one in x, y and z; of two axes, z is neither.
fn tap_corner(coordinates: Vec3, size: Vec3, axes: u32, corner: u32) -> (Vec3, f32) {
    let position = Vec3::select(coordinates.is_finite_mask(), coordinates, Vec3::ZERO) * size - 0.5;
    let first = position.floor();
    let is_farther = BVec3::new(corner & 1 != 0, corner & 2 != 0, corner & 4 != 0);
    let shares = Vec3::select(is_farther, position - first, 1.0 - (position - first));
    let weight = shares.x * shares.y * if axes == 3 { shares.z } else { 1.0 };
    ((first + Vec3::from(is_farther) + 0.5) / size, weight)
}

fn add_unkeyed(sum: &mut KeyedSum, texel: Vec4, weight: f32, key: &KeyBounds) {
    if !matches_key(texel, key) {
        sum.color += weight * texel;
        sum.weight += weight;
    }
}

/// A pixel whose nearest texel is keyed is dropped. In the others the remaining texels make up for
/// the keyed ones, so that no rim shows.
fn keyed_texel(sum: &KeyedSum, nearest: Vec4, key: &KeyBounds) -> (Vec4, bool) {
    if key.zeroes != 0.0 {
        return (sum.color, false);
    }
    (if sum.weight > 0.0 { sum.color / sum.weight } else { nearest }, matches_key(nearest, key))
}

fn nearest_level(area: &Footprint) -> usize {
    area.level + usize::from(area.blend > 0.5)
}

impl Sampling {
    /// The texel, and whether the pixel is discarded.
    pub fn sample_keyed(
        &self,
        key: &KeyBounds,
        coordinates: Vec3,
        dx: Vec3,
        dy: Vec3,
    ) -> (Vec4, bool) {
        let (levels, place, area) = self.locate(coordinates, dx, dy);
        let axes = if self.kind == TextureKind::Volume { 3 } else { 2 };
        let mut sum = KeyedSum::default();
        for (level, share) in [(area.level, 1.0 - area.blend), (area.level + 1, area.blend)] {
            let Some(level) = levels.get(level).filter(|_| share > 0.0) else { continue };
            let size = UVec3::from(level.size).as_vec3();
            for tap in (0..area.taps).map(|n| place + area.offset(n)) {
                for corner in 0..if area.is_linear { 1 << axes } else { 1 } {
                    let (centre, weight) = if area.is_linear {
                        tap_corner(tap, size, axes, corner)
                    } else {
                        (tap, 1.0)
                    };
                    let weight = weight * share / area.taps as f32;
                    add_unkeyed(&mut sum, self.tap(level, centre, false), weight, key);
                }
            }
        }
        keyed_texel(&sum, self.tap(&levels[nearest_level(&area)], place, false), key)
    }
}
