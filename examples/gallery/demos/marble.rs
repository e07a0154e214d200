//! Marble: positions look up a volume texture, so each shape is carved from one block.

use std::f32::consts::{PI, TAU};

use fixfn::glam::{Mat4, Vec3, vec2, vec3};
use fixfn::{
    AddressMode, Color, Context, Format, RenderState, Result, TexGen, Texture, TextureDescriptor,
    TextureTransformFlags,
};

use super::{Demo, Entry, Shot};
use crate::camera::Camera;
use crate::mesh::{Mesh, Shape};
use crate::noise::fractal;
use crate::paint::{self, ease, gradient, opaque, rgb};
use crate::stage_text::StageText;
use crate::states;
use crate::studio::Studio;

pub const ENTRY: Entry = Entry {
    name: "marble",
    title: "Marble: positions into a volume texture",
    toggle: ["D3DTTFF_COUNT3", "D3DTTFF_COUNT2: one slice, drawn out along z"],
    camera: Camera::new(vec3(0.0, 1.3, 0.0), 6.2, 0.0, 0.22),
    create,
};

const EDGE: u32 = 96;
/// The side of the block in the world.
const BLOCK: f32 = 2.4;

struct Marble {
    studio: Studio,
    block: Texture,
    /// Each with its place.
    carvings: [(Mesh, Vec3); 3],
}

fn stone(point: Vec3) -> Vec3 {
    let swirl = fractal(point * 3.5, 4);
    let layer = (point.dot(vec3(7.0, 9.0, 6.0)) + 5.5 * swirl).sin();
    let body = gradient(&[0x123c38, 0x5c9488, 0xd0dcd0, 0xf4f0e6, 0xfcf8f0], layer.abs().powf(0.7));
    body.lerp(rgb(0xb8843c), 0.7 * ease(0.045, 0.0, (swirl - 0.2).abs()))
}

fn vase() -> Shape {
    let radius = |v: f32| {
        let bulge = |at: f32, width: f32| (-((v - at) / width).powi(2)).exp();
        0.25 + 0.3 * bulge(0.0, 0.08) + 0.68 * bulge(0.52, 0.24) + 0.32 * bulge(1.0, 0.06)
    };
    let outside = Shape::lathe([64, 64], |v| vec2(radius(v), 2.9 * (1.0 - v)));
    let inside = Shape::lathe([64, 8], |v| vec2(0.5 * v, 2.9 - 0.4 * (v * PI / 2.0).cos()));
    outside.and(inside).and(Shape::torus([64, 10], 0.53, 0.055).at(0.0, 2.9, 0.0))
}

fn create(context: &mut Context) -> Result<Box<dyn Demo>> {
    let slice =
        |z| paint::texel_centres([EDGE; 2]).map(move |uv| uv.extend(z as f32 / EDGE as f32));
    let texels: Vec<_> = (0..EDGE).flat_map(slice).map(|point| opaque(stone(point))).collect();
    let descriptor = TextureDescriptor::volume(EDGE, EDGE, EDGE, Format::X8R8G8B8);
    let cube = Shape::cuboid(4, Vec3::splat(0.55)).transformed(Mat4::from_rotation_y(TAU / 20.0));
    Ok(Box::new(Marble {
        studio: Studio::new(context, &[0x6c3830, 0x381a1c, 0x120a0e], rgb(0x905848), 0.8)?,
        block: context.create_texture_with(descriptor, &texels)?,
        carvings: [
            (vase().upload(context)?, Vec3::ZERO),
            (Shape::sphere(32, 0.72).at(0.0, 0.72, 0.0).upload(context)?, vec3(-1.9, 0.0, -0.3)),
            (cube.at(0.0, 0.55, 0.0).upload(context)?, vec3(1.95, 0.0, -0.2)),
        ],
    }))
}

impl Demo for Marble {
    fn draw(&self, context: &mut Context, shot: Shot) -> Result<StageText> {
        self.studio.draw(context, |context| {
            states::sun(context, 0, vec3(0.6, -0.6, 0.6), rgb(0xd8d0c4))?;
            states::sun(context, 1, vec3(-0.9, -0.1, -0.3), rgb(0x905c48))?;
            context.set_render_state(RenderState::AMBIENT, Color::rgb(62, 58, 66));
            context.set_render_state(RenderState::SPECULAR_ENABLE, true);
            states::material(context, Vec3::ONE);
            context.set_texture(0, Some(&self.block))?;
            states::address(context, 0, AddressMode::Mirror)?;

            let flags = if shot.is_on {
                TextureTransformFlags::COUNT3
            } else {
                TextureTransformFlags::COUNT2
            };
            let to_block = Mat4::from_translation(vec3(0.5, 0.0, 0.5))
                * Mat4::from_scale(Vec3::splat(1.0 / BLOCK));
            for (mesh, place) in &self.carvings {
                let world = Mat4::from_translation(*place)
                    * Mat4::from_rotation_y(0.35 * shot.time + place.x);
                // Going back to model space makes the veins turn with the stone.
                let to_model = world.inverse() * states::camera_to_world(context)?;
                states::coordinates(context, 0, TexGen::Position, flags, to_block * to_model)?;
                mesh.draw(context, world)?;
            }
            StageText::read(context)
        })
    }
}
