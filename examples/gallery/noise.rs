//! Repeatable noise.

use fixfn::glam::{FloatExt, IVec3, Vec3};

/// A number from 0 to 1 for each cell of a lattice.
pub fn random(cell: IVec3) -> f32 {
    let mix = |hash: u32, part: i32| {
        let hash = (hash ^ part as u32).wrapping_mul(0x9e37_79b1);
        hash ^ hash >> 15
    };
    (mix(mix(mix(mix(1, cell.x), cell.y), cell.z), 0) >> 8) as f32 / (1 << 24) as f32
}

fn smooth(point: Vec3) -> f32 {
    let (cell, within) = (point.floor().as_ivec3(), point - point.floor());
    let weight = within * within * (3.0 - 2.0 * within);
    let corner = |x, y, z| random(cell + IVec3::new(x, y, z));
    let edge = |y, z| corner(0, y, z).lerp(corner(1, y, z), weight.x);
    let face = |z| edge(0, z).lerp(edge(1, z), weight.y);
    face(0).lerp(face(1), weight.z)
}

/// Layers of ever finer and fainter noise, from about -1 to 1.
pub fn fractal(point: Vec3, layers: u32) -> f32 {
    let layer = |scale: f32| (smooth(point * scale + 7.3 * scale) - 0.5) / scale;
    (0..layers).map(|index| layer((1 << index) as f32)).sum()
}
