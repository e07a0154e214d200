//! Sampling: levels, filters, address modes and cube faces.

use std::sync::Arc;

use glam::{Vec2, Vec3, Vec3Swizzles, Vec4};

use crate::normalize::Sampler;
use crate::resource::{Texels, TextureKind};
use crate::types::{AddressMode, Filter};

/// A texture as one stage of one draw samples it.
pub(super) struct Sampling {
    pub kind: TextureKind,
    /// The levels of each face.
    pub faces: Arc<Vec<Vec<Texels>>>,
    pub sampler: Sampler,
    pub border: Vec4,
    pub bias: f32,
}

/// The taps of one sample.
pub(super) struct Footprint {
    pub level: usize,
    /// The share of the next smaller level.
    pub blend: f32,
    pub is_linear: bool,
    /// The taps in each level, and the distance between them.
    pub taps: u32,
    step: Vec3,
}

impl Footprint {
    pub fn offset(&self, tap: u32) -> Vec3 {
        if self.taps == 1 {
            Vec3::ZERO
        } else {
            self.step * (tap as f32 - 0.5 * (self.taps - 1) as f32)
        }
    }
}

impl Sampling {
    /// `dx` and `dy` are the changes of the coordinates over one pixel.
    fn footprint(&self, dx: Vec3, dy: Vec3) -> Footprint {
        let sampler = &self.sampler;
        let [width, height, depth] = self.faces[0][0].size.map(|side| side as f32);
        let size = match self.kind {
            TextureKind::D2 => Vec3::new(width, height, 0.0),
            TextureKind::Cube => Vec3::splat(width),
            TextureKind::Volume => Vec3::new(width, height, depth),
        };
        let lengths = Vec2::new((dx * size).length(), (dy * size).length());
        let longer = lengths.x.max(lengths.y).max(1e-20);
        let taps = (longer / lengths.x.min(lengths.y).max(1.0) - 0.125)
            .ceil()
            .max(1.0)
            .min(sampler.anisotropy.into());
        let lod = (longer / taps).log2() + self.bias;
        let held = lod.max(sampler.first_level.into()).min(sampler.last_level.into());
        let level = if sampler.mip == Filter::Linear { held.floor() } else { (held - 0.5).ceil() };
        Footprint {
            level: level as usize,
            blend: if sampler.mip == Filter::Linear { held - level } else { 0.0 },
            is_linear: if lod > 0.0 || taps > 1.0 {
                sampler.min_is_linear
            } else {
                sampler.mag_is_linear
            },
            taps: taps as u32,
            step: if lengths.x >= lengths.y { dx } else { dy } / taps,
        }
    }

    /// The levels that a sample reads, where in them, and its taps.
    #[inline(always)]
    pub fn locate(&self, coordinates: Vec3, dx: Vec3, dy: Vec3) -> (&[Texels], Vec3, Footprint) {
        let direction = (self.kind == TextureKind::Cube).then(|| cube_direction(coordinates));
        let (face, place) = direction.map_or((0, coordinates), cube_face);
        let area = match direction {
            _ if !self.sampler.needs_derivatives() => Footprint {
                level: self.sampler.first_level.into(),
                blend: 0.0,
                is_linear: self.sampler.mag_is_linear,
                taps: 1,
                step: Vec3::ZERO,
            },
            Some(direction) => {
                self.footprint(cube_change(direction, dx), cube_change(direction, dy))
            }
            None => self.footprint(dx, dy),
        };
        (&self.faces[face], place, area)
    }

    #[inline]
    pub fn sample(&self, coordinates: Vec3, dx: Vec3, dy: Vec3) -> Vec4 {
        let (levels, place, area) = self.locate(coordinates, dx, dy);
        let in_level = |level: usize| {
            let tap = |n| self.tap(&levels[level], place + area.offset(n), area.is_linear);
            if area.taps == 1 {
                tap(0)
            } else {
                (0..area.taps).map(tap).sum::<Vec4>() / area.taps as f32
            }
        };
        if area.blend > 0.0 {
            in_level(area.level).lerp(in_level(area.level + 1), area.blend)
        } else {
            in_level(area.level)
        }
    }

    /// One point or linear sample of one level.
    #[inline]
    pub fn tap(&self, level: &Texels, coordinates: Vec3, is_linear: bool) -> Vec4 {
        let modes = self.sampler.address;
        let (xs, across) = neighbours(modes[0], coordinates.x, level.size[0], is_linear);
        let (ys, down) = neighbours(modes[1], coordinates.y, level.size[1], is_linear);
        let slice = |z| {
            let first = self.texel(level, xs[0], ys[0], z);
            if !is_linear {
                return first;
            }
            let upper = first.lerp(self.texel(level, xs[1], ys[0], z), across);
            let lower = self.texel(level, xs[0], ys[1], z);
            upper.lerp(lower.lerp(self.texel(level, xs[1], ys[1], z), across), down)
        };
        if self.kind != TextureKind::Volume {
            return slice(Some(0));
        }
        let (zs, deep) = neighbours(modes[2], coordinates.z, level.size[2], is_linear);
        if is_linear { slice(zs[0]).lerp(slice(zs[1]), deep) } else { slice(zs[0]) }
    }

    #[inline(always)]
    fn texel(&self, level: &Texels, x: Option<u32>, y: Option<u32>, z: Option<u32>) -> Vec4 {
        match (x, y, z) {
            (Some(x), Some(y), Some(z)) => level.get([x, y, z]),
            _ => self.border,
        }
    }
}

/// Along one axis: the two texels, unless they are border, and the share of the second.
/// A coordinate that is not finite counts as 0.
#[inline(always)]
fn neighbours(
    mode: AddressMode,
    coordinate: f32,
    size: u32,
    is_linear: bool,
) -> ([Option<u32>; 2], f32) {
    let coordinate = if coordinate.is_finite() { coordinate } else { 0.0 };
    let position = (coordinate * size as f32 - if is_linear { 0.5 } else { 0.0 }).clamp(-1e9, 1e9);
    let first = floor(position);
    let second = if is_linear { address(mode, first + 1, size as i32) } else { None };
    ([address(mode, first, size as i32), second], position - first as f32)
}

/// `f32::floor` is a library call on baseline x86-64.
#[inline]
fn floor(value: f32) -> i32 {
    let truncated = value as i32;
    truncated - i32::from(truncated as f32 > value)
}

/// The texel that a tap reads, unless it reads the border.
#[inline(always)]
fn address(mode: AddressMode, index: i32, size: i32) -> Option<u32> {
    if (0..size).contains(&index) {
        return Some(index as u32);
    }
    let texel = match mode {
        AddressMode::Wrap if size & (size - 1) == 0 => index & (size - 1),
        AddressMode::Wrap => index.rem_euclid(size),
        AddressMode::Mirror => index.rem_euclid(2 * size).min((-1 - index).rem_euclid(2 * size)),
        AddressMode::Clamp => index.clamp(0, size - 1),
        AddressMode::MirrorOnce => index.max(-1 - index).min(size - 1),
        AddressMode::Border => return None,
    };
    Some(texel as u32)
}

/// No direction at all counts as +X.
fn cube_direction(direction: Vec3) -> Vec3 {
    if direction == Vec3::ZERO || !direction.is_finite() { Vec3::X } else { direction }
}

/// The axis of the face that a direction meets; z wins a tie, then y.
#[inline]
fn cube_axis(direction: Vec3) -> usize {
    let size = direction.abs();
    if size.z >= size.x.max(size.y) { 2 } else { usize::from(size.y >= size.x) }
}

/// How far a change of direction moves across the face, whose side counts as 1.
#[inline]
fn cube_change(direction: Vec3, change: Vec3) -> Vec3 {
    let axis = cube_axis(direction);
    (change - direction * change[axis] / direction[axis]) * 0.5 / direction[axis].abs()
}

/// The face that a direction meets, and where.
#[inline]
fn cube_face(direction: Vec3) -> (usize, Vec3) {
    let axis = cube_axis(direction);
    let face = 2 * axis + usize::from(direction[axis] < 0.0);
    let place = match face {
        0 => -direction.zy(),
        1 => direction.zy() * Vec2::new(1.0, -1.0),
        2 => direction.xz(),
        3 => direction.xz() * Vec2::new(1.0, -1.0),
        4 => direction.xy() * Vec2::new(1.0, -1.0),
        _ => -direction.xy(),
    };
    (face, ((place / direction[axis].abs() + 1.0) / 2.0).extend(0.0))
}
