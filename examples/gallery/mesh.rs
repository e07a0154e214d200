//! Meshes made from formulas.

use std::f32::consts::{PI, TAU};

use fixfn::glam::{Mat4, Vec2, Vec3, vec2, vec3};
use fixfn::{Context, Fvf, IndexBuffer, PrimitiveType, Result, Transform, VertexBuffer};

#[derive(Clone, Copy, bytemuck::NoUninit)]
#[repr(C)]
pub struct Vertex {
    pub position: Vec3,
    pub normal: Vec3,
    pub uv: Vec2,
}

/// Triangles in memory.
#[derive(Clone, Default)]
pub struct Shape {
    vertices: Vec<Vertex>,
    indices: Vec<u32>,
}

/// Triangles in a context's buffers.
pub struct Mesh {
    vertices: VertexBuffer,
    indices: IndexBuffer,
    triangles: u32,
}

/// The horizontal unit vector at a share of a turn, from -z towards +x.
pub fn around(turn: f32) -> Vec3 {
    let (sin, cos) = (turn * TAU).sin_cos();
    vec3(sin, 0.0, -cos)
}

impl Shape {
    /// A grid over the unit square. Seen from its front, u runs right and v down.
    pub fn surface([columns, rows]: [u32; 2], point: impl Fn(f32, f32) -> Vec3) -> Self {
        const STEP: f32 = 1e-3;
        let mut shape = Self::default();
        for (row, column) in
            (0..=rows).flat_map(|row| (0..=columns).map(move |column| (row, column)))
        {
            let (u, v) = (column as f32 / columns as f32, row as f32 / rows as f32);
            // A pole has no tangent, so the normal is taken just beside it.
            let inner = v.clamp(2.0 * STEP, 1.0 - 2.0 * STEP);
            let right = point(u + STEP, inner) - point(u - STEP, inner);
            let down = point(u, inner + STEP) - point(u, inner - STEP);
            let normal = right.cross(down).normalize_or(Vec3::Y);
            shape.vertices.push(Vertex { position: point(u, v), normal, uv: vec2(u, v) });
            if column < columns && row < rows {
                let (at, below) =
                    (row * (columns + 1) + column, (row + 1) * (columns + 1) + column);
                shape.indices.extend([at, at + 1, below, at + 1, below + 1, below]);
            }
        }
        shape
    }

    /// A rectangle that reaches `right` and `down` from its centre.
    pub fn panel(cells: u32, centre: Vec3, right: Vec3, down: Vec3) -> Self {
        Self::surface([cells; 2], |u, v| centre + right * (2.0 * u - 1.0) + down * (2.0 * v - 1.0))
    }

    /// A square in the plane y = 0.
    pub fn ground(cells: u32, reach: f32) -> Self {
        Self::panel(cells, Vec3::ZERO, Vec3::X * reach, Vec3::NEG_Z * reach)
    }

    pub fn cuboid(cells: u32, reach: Vec3) -> Self {
        let faces = [Vec3::AXES, Vec3::AXES.map(|axis| -axis)].concat();
        faces.into_iter().fold(Self::default(), |shape, normal| {
            let right = vec3(normal.y, normal.z, normal.x);
            shape.and(Self::panel(
                cells,
                normal * reach,
                right * reach,
                normal.cross(right) * reach,
            ))
        })
    }

    /// Turns a profile about the y axis. It gives radius and height, from the top down.
    pub fn lathe(cells: [u32; 2], profile: impl Fn(f32) -> Vec2) -> Self {
        Self::surface(cells, |u, v| around(u) * profile(v).x + Vec3::Y * profile(v).y)
    }

    /// As [`Shape::lathe`], for a profile of straight pieces.
    pub fn turned(segments: u32, profile: &[[f32; 2]]) -> Self {
        profile.windows(2).fold(Self::default(), |shape, ends| {
            shape.and(Self::lathe([segments, 1], |v| Vec2::from(ends[0]).lerp(ends[1].into(), v)))
        })
    }

    pub fn sphere(rows: u32, radius: f32) -> Self {
        Self::lathe([2 * rows, rows], |v| radius * Vec2::from((v * PI).sin_cos()))
    }

    pub fn torus(cells: [u32; 2], radius: f32, thickness: f32) -> Self {
        Self::lathe(cells, |v| Vec2::X * radius + thickness * Vec2::from((v * TAU).sin_cos()))
    }

    pub fn and(mut self, other: Self) -> Self {
        let first = self.vertices.len() as u32;
        self.indices.extend(other.indices.iter().map(|index| first + index));
        self.vertices.extend(other.vertices);
        self
    }

    pub fn map(mut self, change: impl Fn(&mut Vertex)) -> Self {
        self.vertices.iter_mut().for_each(change);
        self
    }

    pub fn transformed(self, matrix: Mat4) -> Self {
        let for_normals = matrix.inverse().transpose();
        self.map(|vertex| {
            vertex.position = matrix.transform_point3(vertex.position);
            vertex.normal = (for_normals * vertex.normal.extend(0.0)).truncate().normalize();
        })
    }

    pub fn at(self, x: f32, y: f32, z: f32) -> Self {
        self.map(|vertex| vertex.position += vec3(x, y, z))
    }

    pub fn inside_out(mut self) -> Self {
        self.indices.reverse();
        self.map(|vertex| vertex.normal = -vertex.normal)
    }

    pub fn upload(&self, context: &mut Context) -> Result<Mesh> {
        Ok(Mesh {
            vertices: context.create_vertex_buffer_with(&self.vertices)?,
            indices: context.create_index_buffer_with(&self.indices)?,
            triangles: self.indices.len() as u32 / 3,
        })
    }
}

impl Mesh {
    pub fn draw(&self, context: &mut Context, world: Mat4) -> Result<()> {
        context.set_transform(Transform::WORLD, world)?;
        context.set_fvf(Fvf::XYZ | Fvf::NORMAL | Fvf::TEX1)?;
        context.set_stream_source(0, Some(&self.vertices), 0, size_of::<Vertex>() as u32)?;
        context.set_indices(Some(&self.indices))?;
        context.draw_indexed_primitive(PrimitiveType::TriangleList, 0, 0, self.triangles)
    }
}
