//! Chrome: the reflected eye ray looks up a cube texture.

use std::f32::consts::{PI, TAU};

use fixfn::glam::{Mat4, Vec2, Vec3, vec3};
use fixfn::{Context, Result, TexGen, Texture, TextureTransformFlags};

use super::{Demo, Entry, Shot};
use crate::camera::Camera;
use crate::mesh::{Mesh, Shape, around};
use crate::paint::{self, ease, opaque, rgb};
use crate::sky::{Sky, daylight};
use crate::stage_text::StageText;
use crate::states;

pub const ENTRY: Entry = Entry {
    name: "chrome",
    title: "Chrome: reflection vectors into a cube texture",
    toggle: [
        "D3DTSS_TCI_CAMERASPACEREFLECTIONVECTOR",
        "D3DTSS_TCI_CAMERASPACENORMAL: the sky is painted on",
    ],
    camera: Camera::new(vec3(0.0, 1.65, 0.0), 6.4, 0.3, 0.08),
    create,
};

const SKY: [u32; 5] = [0xf4e4d4, 0x9cc8ee, 0x4c90dc, 0x2860b8, 0x183c88];
const HEIGHT: f32 = 1.85;
const FLOOR_REACH: f32 = 80.0;
const HAZE: f32 = 0.035;

struct Chrome {
    sky: Sky,
    reflections: Texture,
    tiles: Texture,
    floor: Mesh,
    knot: Mesh,
    ball: Mesh,
}

/// Squares of one unit.
fn tiles(point: Vec2) -> Vec3 {
    let wave = (point.x * PI).sin() * (point.y * PI).sin();
    rgb(0x201820).lerp(rgb(0xf09858), ease(-0.02, 0.02, wave))
}

fn sky(direction: Vec3) -> Vec3 {
    daylight(direction, &SKY, Vec3::ONE, vec3(-0.6, 0.5, -0.6))
}

/// The sky, and below it the floor as the knot sees it.
fn surroundings(direction: Vec3) -> Vec3 {
    if direction.y >= 0.0 {
        return sky(direction);
    }
    let hit = direction * HEIGHT / -direction.y;
    rgb(SKY[0]).lerp(tiles(Vec2::new(hit.x, hit.z) / 2.0), (-(HAZE * hit.length()).powi(2)).exp())
}

/// A tube along a trefoil.
fn knot(u: f32, v: f32) -> Vec3 {
    let outward =
        |u: f32| around(2.0 * u) * (3.0 * TAU * u).cos() + Vec3::Y * (3.0 * TAU * u).sin();
    let path = |u: f32| around(2.0 * u) * 0.95 + outward(u) * 0.45;
    let side = outward(u).cross(path(u + 0.005) - path(u - 0.005)).normalize();
    path(u) + 0.29 * (outward(u) * (v * TAU).cos() + side * (v * TAU).sin())
}

fn create(context: &mut Context) -> Result<Box<dyn Demo>> {
    let floor = Shape::ground(1, FLOOR_REACH).map(|vertex| vertex.uv *= FLOOR_REACH / 2.0);
    Ok(Box::new(Chrome {
        sky: Sky::new(context, |direction| sky(direction.with_y(direction.y.abs())))?,
        reflections: paint::cube(context, 128, surroundings)?,
        tiles: paint::translucent(context, [256; 2], |uv| tiles(2.0 * uv).extend(0.8))?,
        floor: floor.upload(context)?,
        knot: Shape::surface([200, 28], knot).upload(context)?,
        ball: Shape::sphere(24, 0.55).upload(context)?,
    }))
}

impl Demo for Chrome {
    fn draw(&self, context: &mut Context, shot: Shot) -> Result<StageText> {
        self.sky.draw(context)?;
        states::mirrored(context, |context| self.draw_metal(context, shot))?;
        states::scoped(context, |context| self.draw_floor(context))?;
        self.draw_metal(context, shot)
    }
}

impl Chrome {
    fn draw_metal(&self, context: &mut Context, shot: Shot) -> Result<StageText> {
        let mode = if shot.is_on { TexGen::Reflection } else { TexGen::Normal };
        // The vector is in camera space, and the cube stands still in the world.
        let to_world = states::camera_to_world_direction(context)?;
        states::coordinates(context, 0, mode, TextureTransformFlags::COUNT3, to_world)?;
        context.set_texture(0, Some(&self.reflections))?;

        let turn = Mat4::from_rotation_y(0.4 * shot.time)
            * Mat4::from_rotation_x(1.35)
            * Mat4::from_rotation_y(0.25 * shot.time);
        self.knot.draw(context, Mat4::from_translation(Vec3::Y * HEIGHT) * turn)?;
        for phase in [0.27, 0.66] {
            let place = around(phase + 0.03 * shot.time) * 2.7 + Vec3::Y * 0.55;
            self.ball.draw(context, Mat4::from_translation(place))?;
        }
        StageText::read(context)
    }

    fn draw_floor(&self, context: &mut Context) -> Result<()> {
        states::fog(context, opaque(rgb(SKY[0])), HAZE);
        states::blend_by_alpha(context);
        context.set_texture(0, Some(&self.tiles))?;
        self.floor.draw(context, Mat4::IDENTITY)
    }
}
