//! A corridor as games lit them: a light map times the stone, fog, and point sprites for fire.

use std::f32::consts::PI;

use fixfn::glam::{IVec3, Mat4, Vec2, Vec3, vec2, vec3};
use fixfn::{
    AddressMode, ClearFlags, Color, Context, Fvf, PrimitiveType, RenderState, Result, StageState,
    TexCoordIndex, TexGen, Texture, TextureOp, TextureTransformFlags, Transform,
};

use super::{Demo, Entry, Shot};
use crate::camera::Camera;
use crate::mesh::{Mesh, Shape};
use crate::noise::{fractal, random};
use crate::paint::{self, ease, opaque, rgb};
use crate::stage_text::StageText;
use crate::states;

pub const ENTRY: Entry = Entry {
    name: "corridor",
    title: "Corridor: a light map, fog and point sprites",
    toggle: [
        "stage 1: D3DTOP_MODULATE2X by the light map",
        "stage 1: D3DTOP_DISABLE, no light map",
    ],
    camera: Camera {
        pitch_limits: [-0.6, 0.6],
        field_of_view: 1.0,
        ..Camera::new(vec3(0.0, 1.6, 0.0), 0.9, 0.16, -0.03)
    },
    create,
};

/// The corridor repeats one bay of this length.
const BAY: f32 = 5.0;
const HALF_WIDTH: f32 = 1.9;
const WALL_HEIGHT: f32 = 2.1;
const TORCHES: [Vec3; 2] = [vec3(-1.5, 1.75, BAY / 2.0), vec3(1.5, 1.75, BAY / 2.0)];
const FOG: Color = Color::rgb(26, 66, 88);

struct Corridor {
    stone: Texture,
    spark: Texture,
    /// Each with its light map, and how often the stone repeats on it.
    surfaces: Vec<(Mesh, Texture, Vec2)>,
    sconces: Mesh,
}

#[derive(Clone, Copy, bytemuck::NoUninit)]
#[repr(C)]
struct Sprite {
    position: Vec3,
    size: f32,
    color: Color,
}

fn stone(uv: Vec2) -> Vec3 {
    let row = (uv.y * 8.0).floor();
    let place = vec2(uv.x * 4.0 + row * 0.5, uv.y * 8.0);
    let tone = random(IVec3::new(place.x as i32 % 4, row as i32, 0));
    let grain = fractal((uv * 28.0).extend(tone * 30.0), 3);
    let within = place.fract();
    let to_joint = (within.min(1.0 - within) * vec2(2.0, 1.0)).min_element() + 0.04 * grain;
    rgb(0x988c80).lerp(rgb(0xc0b098), tone)
        * (1.0 + 0.28 * grain)
        * (0.3 + 0.7 * ease(0.01, 0.1, to_joint))
}

/// Up the left wall, over the vault and down the right wall, `inset` from their face.
fn section(along: f32, inset: f32) -> Vec3 {
    let (radius, from_top) = (HALF_WIDTH - inset, 2.0 * along - 1.0);
    let angle = from_top.clamp(-0.6, 0.6) / 0.6 * PI / 2.0;
    let drop = (from_top.abs() - 0.6).max(0.0) / 0.4 * WALL_HEIGHT;
    vec3(radius * angle.sin(), WALL_HEIGHT + radius * angle.cos() - drop, 0.0)
}

fn vault(u: f32, v: f32) -> Vec3 {
    section(v, 0.0) + Vec3::Z * BAY * (1.0 - u)
}

fn rib(u: f32, v: f32) -> Vec3 {
    let (sin, cos) = (u * PI).sin_cos();
    section(v, 0.3 * sin) + Vec3::Z * 0.3 * cos
}

fn floor(u: f32, v: f32) -> Vec3 {
    vec3(HALF_WIDTH * (2.0 * u - 1.0), 0.0, BAY * (1.0 - v))
}

/// Bakes the torches of this bay and its neighbours. Half grey leaves the stone as it is.
fn light_map(context: &mut Context, surface: fn(f32, f32) -> Vec3) -> Result<Texture> {
    paint::texture(context, [64; 2], |Vec2 { x: u, y: v }| {
        let point = surface(u, v);
        let normal =
            (surface(u + 0.002, v) - point).cross(surface(u, v + 0.002) - point).normalize();
        let torches = [-BAY, 0.0, BAY]
            .into_iter()
            .flat_map(|z| TORCHES.map(|torch| torch + vec3(0.0, 0.2, z)));
        let light = |torch: Vec3| {
            let facing = (torch - point).normalize().dot(normal).max(0.0);
            (0.15 + facing) / (0.6 + torch.distance(point).powi(3))
        };
        rgb(0x101e30) + rgb(0xffa050) * torches.map(light).sum::<f32>() * 0.8
    })
}

fn create(context: &mut Context) -> Result<Box<dyn Demo>> {
    let mut surface = |point: fn(f32, f32) -> Vec3, cells, repeats| {
        Result::Ok((
            Shape::surface(cells, point).upload(context)?,
            light_map(context, point)?,
            repeats,
        ))
    };
    let surfaces = vec![
        surface(vault, [1, 40], vec2(2.0, 4.0))?,
        surface(rib, [6, 40], vec2(0.25, 3.0))?,
        surface(floor, [1, 1], vec2(1.0, 1.0))?,
    ];
    let sconce = |torch: Vec3| {
        let bowl = Shape::turned(
            12,
            &[[0.0, 0.0], [0.17, 0.0], [0.12, -0.12], [0.03, -0.18], [0.02, -0.5], [0.0, -0.55]],
        );
        let arm = Shape::cuboid(1, vec3(0.2, 0.02, 0.02)).at(0.2 * torch.x.signum(), -0.35, 0.0);
        bowl.and(arm).at(torch.x, torch.y, torch.z)
    };
    let spark = |uv: Vec2| Vec3::splat(ease(0.5, 0.0, uv.distance(Vec2::splat(0.5))).powi(2));
    Ok(Box::new(Corridor {
        stone: paint::texture(context, [512; 2], stone)?,
        spark: paint::texture(context, [64; 2], spark)?,
        surfaces,
        sconces: sconce(TORCHES[0]).and(sconce(TORCHES[1])).upload(context)?,
    }))
}

/// A halo, flames and drifting embers for each torch of a bay.
fn fire(bay: Vec3, number: i32, time: f32) -> Vec<Sprite> {
    let mut sprites = Vec::new();
    for (side, torch) in (0..).zip(TORCHES.map(|torch| torch + bay)) {
        let halo = vec3(-0.2 * torch.x.signum(), 0.2, 0.0);
        sprites.push(Sprite { position: torch + halo, size: 1.1, color: Color::rgb(70, 36, 12) });
        for index in 0..44 {
            let [x, z, phase] =
                [0, 1, 2].map(|part| random(IVec3::new(index, 3 * side + part, number)));
            let is_flame = index < 26;
            let age = (phase + time * if is_flame { 1.5 } else { 0.2 }).fract();
            let (spread, rise, size) = if is_flame {
                (0.2 * (1.0 - age), 0.55, 0.3 * (1.1 - age))
            } else {
                (2.6 * age, 1.5, 0.05)
            };
            let position = torch + vec3((x - 0.5) * spread, 0.04 + rise * age, (z - 0.5) * spread);
            let color = paint::gradient(&[0xffb850, 0xff7018, 0xb03008, 0x000000], age);
            sprites.push(Sprite { position, size, color: opaque(color) });
        }
    }
    sprites
}

impl Demo for Corridor {
    fn draw(&self, context: &mut Context, shot: Shot) -> Result<StageText> {
        let walked = (0.8 * shot.time + 0.3) / BAY;
        let bays =
            (-6..7).map(|bay| (Vec3::Z * BAY * (bay as f32 - walked.fract()), bay + walked as i32));
        context.clear(ClearFlags::TARGET, FOG, 1.0, 0)?;
        states::fog(context, FOG, 0.075);

        let stages = states::scoped(context, |context| {
            context.set_texture(0, Some(&self.stone))?;
            let operation = if shot.is_on { TextureOp::Modulate2x } else { TextureOp::Disable };
            context.set_stage_state(1, StageState::COLOR_OP, operation)?;
            context.set_stage_state(1, StageState::TEX_COORD_INDEX, TexCoordIndex::from_set(0))?;
            states::address(context, 1, AddressMode::Clamp)?;
            for (mesh, light_map, repeats) in &self.surfaces {
                let tiling = Mat4::from_scale(repeats.extend(1.0));
                states::coordinates(
                    context,
                    0,
                    TexGen::PassThrough,
                    TextureTransformFlags::COUNT2,
                    tiling,
                )?;
                context.set_texture(1, Some(light_map))?;
                bays.clone()
                    .try_for_each(|(place, _)| mesh.draw(context, Mat4::from_translation(place)))?;
            }
            StageText::read(context)
        })?;
        states::scoped(context, |context| {
            states::sun(context, 0, vec3(0.0, 0.3, 1.0), rgb(0x30241c))?;
            states::material(context, Vec3::ONE);
            bays.clone().try_for_each(|(place, _)| {
                self.sconces.draw(context, Mat4::from_translation(place))
            })
        })?;

        // Added light fades to black in fog, not to the fog's colour.
        context.set_render_state(RenderState::FOG_COLOR, Color::BLACK);
        states::glow(context);
        context.set_render_state(RenderState::POINT_SPRITE_ENABLE, true);
        context.set_render_state(RenderState::POINT_SCALE_ENABLE, true);
        context.set_render_state(RenderState::POINT_SCALE_A, 0.0);
        context.set_render_state(RenderState::POINT_SCALE_C, 1.0);
        context.set_texture(0, Some(&self.spark))?;
        context.set_transform(Transform::WORLD, Mat4::IDENTITY)?;
        context.set_fvf(Fvf::XYZ | Fvf::PSIZE | Fvf::DIFFUSE)?;
        let sprites: Vec<_> =
            bays.flat_map(|(place, number)| fire(place, number, shot.time)).collect();
        context.draw_vertices(PrimitiveType::PointList, &sprites)?;
        Ok(stages)
    }
}
