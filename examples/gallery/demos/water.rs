//! Bump-mapped water: a scrolling map of slopes displaces where the next stage reads a reflection.

use std::f32::consts::TAU;

use fixfn::glam::{Mat4, Vec2, Vec3, vec2, vec3};
use fixfn::{
    AddressMode, ClearFlags, Color, Context, Format, RenderState, Result, StageState, TexGen,
    Texture, TextureArg, TextureDescriptor, TextureOp, TextureTransformFlags, Transform,
};

use super::{Demo, Entry, Shot};
use crate::camera::Camera;
use crate::mesh::{Mesh, Shape, around};
use crate::noise::fractal;
use crate::paint::{self, opaque, rgb};
use crate::sky::{Sky, daylight};
use crate::stage_text::StageText;
use crate::states;

pub const ENTRY: Entry = Entry {
    name: "water",
    title: "Water: a scrolling bump map bends a reflection",
    toggle: ["D3DTSS_BUMPENVMAT00 = 0.035, 11 = 0.09", "D3DTSS_BUMPENVMAT = 0: a flat mirror"],
    camera: Camera {
        pitch_limits: [0.0, 1.0],
        ..Camera::new(vec3(0.0, 1.0, 0.0), 13.0, 0.0, 0.07)
    },
    create,
};

const SKY: [u32; 6] = [0xffb870, 0xf07868, 0x8c5890, 0x404880, 0x243060, 0x141c40];
const SUN: Vec3 = vec3(-0.22, 0.1, 1.0);
const LIGHTHOUSE: Vec3 = vec3(2.6, 0.55, 1.0);
const SEA_REACH: f32 = 200.0;

struct Water {
    sky: Sky,
    ripples: Texture,
    reflection: Texture,
    sea: Mesh,
    /// Each with its colour.
    land: Vec<(Mesh, Vec3)>,
    lamp: Mesh,
}

/// The slopes of a sum of waves. Whole frequencies make it tile.
fn ripples(context: &mut Context) -> Result<Texture> {
    let mut random = fastrand::Rng::with_seed(5);
    let mut wave = |_| (vec2(random.i32(-7..=7) as f32, random.i32(2..=15) as f32), random.f32());
    let waves: Vec<_> = (0..28).map(&mut wave).collect();
    let slope = |uv: Vec2| -> Vec2 {
        waves
            .iter()
            .map(|(wave, phase)| wave.normalize() * (TAU * (wave.dot(uv) + phase)).cos())
            .sum()
    };
    let texels: Vec<_> = paint::texel_centres([256; 2])
        .map(|uv| (slope(uv) * 14.0).to_array().map(|part| part as i8))
        .collect();
    context
        .create_texture_with(TextureDescriptor::new(256, 256, Format::V8U8).auto_mipmaps(), &texels)
}

fn island(x: f32, z: f32, radius: f32, height: f32) -> Shape {
    let point = |u, v: f32| {
        let flat = around(u) * v;
        let rough = 1.0 + 0.8 * fractal(flat * 3.0 + x, 4);
        flat * radius + Vec3::Y * height * rough * (0.5 + 0.5 * (v * TAU / 2.0).cos())
    };
    Shape::surface([56, 14], point).at(x, 0.0, z)
}

fn create(context: &mut Context) -> Result<Box<dyn Demo>> {
    let tower = |profile: &[[f32; 2]]| {
        Shape::turned(20, profile).at(LIGHTHOUSE.x, LIGHTHOUSE.y, LIGHTHOUSE.z)
    };
    let band = |index: u8| {
        tower(&[index + 1, index].map(f32::from).map(|level| [0.5 - 0.04 * level, 0.55 * level]))
    };
    let gallery = tower(&[[0.0, 2.87], [0.46, 2.87], [0.46, 2.8], [0.3, 2.72]]);
    let roof = tower(&[[0.0, 3.62], [0.36, 3.25], [0.0, 3.25]]);
    let far_islands = (0..9u8).map(f32::from).fold(Shape::default(), |shape, index| {
        let place = around(index / 9.0 + 0.005) * (55.0 + 12.0 * (2.4 * index).sin());
        shape.and(island(place.x * 1.3, place.z, 16.0, 3.6 + (1.7 * index).sin()))
    });
    let rocks = island(LIGHTHOUSE.x, LIGHTHOUSE.z, 2.6, 0.85)
        .and(island(-4.6, 2.0, 1.2, 0.6))
        .and(island(5.4, 3.0, 1.6, 0.7));
    let land = [
        (band(0).and(band(2)).and(band(4)), 0xfff8f0),
        (band(1).and(band(3)).and(roof), 0xe03028),
        (gallery, 0x303040),
        (rocks.and(far_islands), 0x54485c),
    ];
    let land = land.iter().map(|(shape, color)| Ok((shape.upload(context)?, rgb(*color))));
    let land = land.collect::<Result<_>>()?;
    let reflection = TextureDescriptor::new(640, 512, Format::X8R8G8B8).render_target();
    Ok(Box::new(Water {
        sky: Sky::new(context, |direction| daylight(direction, &SKY, rgb(0xffa890), SUN))?,
        ripples: ripples(context)?,
        reflection: context.create_texture(reflection)?,
        sea: Shape::ground(8, SEA_REACH)
            .map(|vertex| vertex.uv *= SEA_REACH / 3.5)
            .upload(context)?,
        land,
        lamp: tower(&[[0.23, 3.25], [0.23, 2.87]]).upload(context)?,
    }))
}

impl Demo for Water {
    fn draw(&self, context: &mut Context, shot: Shot) -> Result<StageText> {
        states::mirrored(context, |context| {
            context.set_render_target(Some(&self.reflection))?;
            context.clear(ClearFlags::all(), Color::BLACK, 1.0, 0)?;
            self.draw_scenery(context)?;
            context.set_render_target(None)
        })?;
        states::scoped(context, |context| self.draw_scenery(context))?;

        // A set of two elements is translated by the matrix's third row.
        let scroll = Mat4 {
            z_axis: (vec3(0.012, 0.035, 0.0) * shot.time).fract().extend(0.0),
            ..Mat4::IDENTITY
        };
        context.set_texture(0, Some(&self.ripples))?;
        states::coordinates(
            context,
            0,
            TexGen::PassThrough,
            TextureTransformFlags::COUNT2,
            scroll,
        )?;
        context.set_stage_state(0, StageState::COLOR_OP, TextureOp::BumpEnvMap)?;
        if shot.is_on {
            context.set_stage_state(0, StageState::BUMP_ENV_MAT00, 0.035)?;
            context.set_stage_state(0, StageState::BUMP_ENV_MAT11, 0.09)?;
        }

        let to_screen = states::CLIP_TO_TEXTURE * context.transform(Transform::PROJECTION)?;
        context.set_texture(1, Some(&self.reflection))?;
        states::coordinates(
            context,
            1,
            TexGen::Position,
            TextureTransformFlags::COUNT3.projected(),
            to_screen,
        )?;
        states::address(context, 1, AddressMode::Clamp)?;
        context.set_stage_state(1, StageState::COLOR_OP, TextureOp::Modulate)?;
        context.set_stage_state(1, StageState::COLOR_ARG2, TextureArg::TFACTOR)?;
        context.set_render_state(RenderState::TEXTURE_FACTOR, Color::rgb(205, 195, 205));
        self.sea.draw(context, Mat4::IDENTITY)?;
        StageText::read(context)
    }
}

impl Water {
    fn draw_scenery(&self, context: &mut Context) -> Result<()> {
        self.sky.draw(context)?;
        self.lamp.draw(context, Mat4::IDENTITY)?;
        states::sun(context, 0, vec3(1.0, -0.35, 0.0), rgb(0xffb070))?;
        context.set_render_state(RenderState::AMBIENT, Color::rgb(112, 100, 140));
        states::fog(context, opaque(rgb(0xb86c80)), 0.016);
        for (mesh, color) in &self.land {
            states::material(context, *color);
            mesh.draw(context, Mat4::IDENTITY)?;
        }
        Ok(())
    }
}
