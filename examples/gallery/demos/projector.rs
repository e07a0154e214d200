//! A slide projector: each vertex's position, seen from the lens, is its coordinate on the slide.

use std::f32::consts::TAU;

use fixfn::glam::{IVec3, Mat4, Vec2, Vec3, camera::lh, vec3};
use fixfn::{
    AddressMode, Color, Context, Cull, Format, Fvf, Light, LightType, PrimitiveType, RenderState,
    Result, StageState, TexCoordIndex, TexGen, Texture, TextureDescriptor, TextureOp,
    TextureTransformFlags, Transform,
};

use super::{Demo, Entry, Shot};
use crate::camera::Camera;
use crate::mesh::{Mesh, Shape};
use crate::noise::{fractal, random};
use crate::paint::{self, ease, gradient, rgb};
use crate::stage_text::StageText;
use crate::states;

pub const ENTRY: Entry = Entry {
    name: "projector",
    title: "Slide projector: generated positions, divided at each pixel",
    toggle: [
        "D3DTTFF_COUNT3 | D3DTTFF_PROJECTED",
        "D3DTTFF_COUNT3: no divide, so the slide is skewed",
    ],
    camera: Camera::new(vec3(-0.35, 1.75, 0.6), 7.8, 0.17, 0.1),
    create,
};

const ROOM: Vec3 = vec3(5.0, 3.0, 4.0);
const LENS: Vec3 = vec3(-2.3, 1.25, -1.7);
const BEAM_ANGLE: f32 = 0.66;
/// The distance at which the divisor is 1.
const THROW: f32 = 7.0;

struct Projector {
    slide: Texture,
    /// The slide with the props' silhouettes on it, so that they cast shadows.
    shadowed_slide: Texture,
    wallpaper: Texture,
    boards: Texture,
    screen: Mesh,
    walls: Mesh,
    floor: Mesh,
    ball: Mesh,
    ring: Mesh,
    housing: Mesh,
    stand: Mesh,
}

/// A sunset over mountains, in a black mount.
fn slide(uv: Vec2) -> Vec3 {
    let mut color = gradient(&[0x3050d0, 0xc050b0, 0xff7050, 0xffd060], uv.y * 1.6);
    color = color.lerp(rgb(0xfffbd8), ease(0.125, 0.118, uv.distance(Vec2::new(0.45, 0.42))));
    for (range, tint) in [0xb0508c, 0x5048a0, 0x18809a, 0x20b088].into_iter().enumerate() {
        let ridge = 0.54
            + 0.1 * range as f32
            + 0.11 * fractal(vec3(uv.x * 5.0, 3.7 * range as f32, 0.0), 4);
        color =
            color.lerp(rgb(tint) + 0.9 * (uv.y - ridge).max(0.0), ease(0.0, 0.005, uv.y - ridge));
    }
    let outside = ((uv - 0.5).abs() - Vec2::new(0.42, 0.36)).max(Vec2::ZERO).length();
    color * ease(0.05, 0.035, outside)
}

fn wallpaper(uv: Vec2) -> Vec3 {
    let stripe = 0.95 + 0.05 * ease(-0.3, 0.3, (uv.x * 20.0 * TAU).sin());
    (Vec3::splat(0.86) * stripe).lerp(rgb(0x6a4c3a), ease(0.955, 0.96, uv.y))
}

fn boards(uv: Vec2) -> Vec3 {
    let across = uv.x * 20.0;
    let shade = random(IVec3::X * across as i32);
    let grain = fractal(vec3(uv.x * 150.0, uv.y * 9.0, shade * 40.0), 2);
    rgb(0xc8945e)
        * (0.75 + 0.25 * shade + 0.15 * grain)
        * (0.5 + 0.5 * ease(0.0, 0.1, across.fract()))
}

fn create(context: &mut Context) -> Result<Box<dyn Demo>> {
    let wall = |normal: Vec3| {
        Shape::panel(
            20,
            (Vec3::Y - normal) * ROOM,
            normal.cross(Vec3::Y) * ROOM,
            Vec3::NEG_Y * ROOM,
        )
    };
    let walls = wall(Vec3::X).and(wall(Vec3::NEG_X)).and(wall(Vec3::Z)).and(wall(Vec3::NEG_Z));
    let barrel =
        Shape::turned(24, &[[0.0, 0.0], [0.11, 0.0], [0.14, 0.03], [0.15, 0.0], [0.15, -0.3]])
            .transformed(Mat4::from_rotation_x(TAU / 4.0));
    let carousel =
        Shape::turned(32, &[[0.0, 0.24], [0.14, 0.24], [0.14, 0.3], [0.3, 0.3], [0.3, 0.16]]);
    let housing =
        Shape::cuboid(2, vec3(0.34, 0.17, 0.38)).and(carousel).at(0.0, 0.0, -0.62).and(barrel);
    let stand = [[0.0, 0.93], [0.56, 0.93], [0.56, 0.88], [0.06, 0.84], [0.06, 0.1], [0.4, 0.0]];
    Ok(Box::new(Projector {
        slide: paint::texture(context, [512; 2], slide)?,
        shadowed_slide: context.create_texture(
            TextureDescriptor::new(512, 512, Format::X8R8G8B8).render_target().auto_mipmaps(),
        )?,
        wallpaper: paint::texture(context, [256; 2], wallpaper)?,
        boards: paint::texture(context, [512, 128], boards)?,
        screen: Shape::panel(1, Vec3::Z * 0.5, Vec3::X, Vec3::NEG_Y).upload(context)?,
        walls: walls.upload(context)?,
        floor: Shape::panel(20, Vec3::ZERO, Vec3::X * ROOM, Vec3::NEG_Z * ROOM).upload(context)?,
        ball: Shape::sphere(20, 0.6)
            .at(0.0, 1.45, 0.0)
            .and(Shape::turned(
                32,
                &[
                    [0.0, 0.9],
                    [0.4, 0.9],
                    [0.4, 0.8],
                    [0.26, 0.72],
                    [0.26, 0.16],
                    [0.45, 0.1],
                    [0.45, 0.0],
                ],
            ))
            .upload(context)?,
        ring: Shape::torus([40, 14], 0.36, 0.11).upload(context)?,
        housing: housing.upload(context)?,
        stand: Shape::turned(24, &stand).at(LENS.x - 0.25, 0.0, LENS.z - 0.55).upload(context)?,
    }))
}

impl Demo for Projector {
    fn draw(&self, context: &mut Context, shot: Shot) -> Result<StageText> {
        let aim = vec3(0.7 + 1.5 * (0.45 * shot.time).sin(), 2.3, ROOM.z);
        let lens_view = lh::view::look_at_mat4(LENS, aim, Vec3::Y);
        let lens_projection = lh::proj::directx::perspective(BEAM_ANGLE, 1.35, 0.5, 20.0);
        self.draw_shadows(context, shot, lens_view, lens_projection)?;
        self.draw_dim_room(context, shot, lens_view.inverse())?;

        let stages = states::scoped(context, |context| {
            // The slide would also shine backwards. A spot light keeps it in front of the lens.
            let lamp = Light {
                kind: LightType::Spot,
                position: LENS.into(),
                direction: (aim - LENS).into(),
                range: 30.0,
                attenuation: [0.8, 0.0, 0.0],
                falloff: 1.0,
                theta: 1.4,
                phi: 2.0,
                ..Light::default()
            };
            context.set_light(0, &lamp)?;
            context.enable_light(0, true)?;
            context.set_render_state(RenderState::LIGHTING, true);
            states::material(context, Vec3::ONE);
            states::glow(context);

            let to_slide = states::CLIP_TO_TEXTURE * lens_projection * lens_view * (1.0 / THROW);
            let flags = TextureTransformFlags::COUNT3;
            let flags = if shot.is_on { flags.projected() } else { flags };
            states::coordinates(
                context,
                0,
                TexGen::Position,
                flags,
                to_slide * states::camera_to_world(context)?,
            )?;
            states::address(context, 0, AddressMode::Border)?;
            context.set_texture(0, Some(&self.slide))?;
            self.draw_props(context, shot)?;

            context.set_texture(0, Some(&self.shadowed_slide))?;
            context.set_stage_state(1, StageState::COLOR_OP, TextureOp::Modulate)?;
            context.set_stage_state(1, StageState::TEX_COORD_INDEX, TexCoordIndex::from_set(0))?;
            self.draw_room(context, 1)?;
            StageText::read(context)
        })?;
        draw_beam(context, lens_view.inverse())?;
        Ok(stages)
    }
}

impl Projector {
    fn draw_props(&self, context: &mut Context, shot: Shot) -> Result<()> {
        self.ball.draw(context, Mat4::from_translation(vec3(1.5, 0.0, 2.5)))?;
        let tumble = Mat4::from_rotation_y(0.8 * shot.time + 0.5) * Mat4::from_rotation_x(1.1);
        self.ring.draw(context, Mat4::from_translation(vec3(-1.3, 1.8, 2.4)) * tumble)
    }

    fn draw_room(&self, context: &mut Context, stage: u32) -> Result<()> {
        context.set_texture(stage, Some(&self.boards))?;
        self.floor.draw(context, Mat4::IDENTITY)?;
        context.set_texture(stage, Some(&self.wallpaper))?;
        self.walls.draw(context, Mat4::IDENTITY)
    }

    fn draw_shadows(
        &self,
        context: &mut Context,
        shot: Shot,
        view: Mat4,
        projection: Mat4,
    ) -> Result<()> {
        states::scoped(context, |context| {
            context.set_render_target(Some(&self.shadowed_slide))?;
            context.set_render_state(RenderState::Z_ENABLE, false);
            context.set_transform(Transform::VIEW, Mat4::IDENTITY)?;
            context.set_transform(Transform::PROJECTION, Mat4::IDENTITY)?;
            context.set_texture(0, Some(&self.slide))?;
            self.screen.draw(context, Mat4::IDENTITY)?;

            // With lighting on and no light, the props are black.
            context.set_render_state(RenderState::LIGHTING, true);
            context.set_texture(0, None)?;
            context.set_transform(Transform::VIEW, view)?;
            context.set_transform(Transform::PROJECTION, projection)?;
            self.draw_props(context, shot)?;
            context.set_render_target(None)
        })
    }

    fn draw_dim_room(&self, context: &mut Context, shot: Shot, lens_to_world: Mat4) -> Result<()> {
        states::scoped(context, |context| {
            states::sun(context, 0, vec3(-0.5, -0.6, 0.5), rgb(0x181c30))?;
            let night_light = Light {
                kind: LightType::Point,
                diffuse: [0.6, 0.4, 0.28, 1.0],
                position: [-1.6, 2.6, -3.0],
                range: 30.0,
                attenuation: [0.6, 0.0, 0.08],
                ..Light::default()
            };
            context.set_light(1, &night_light)?;
            context.enable_light(1, true)?;
            context.set_render_state(RenderState::AMBIENT, Color::rgb(26, 28, 46));
            states::material(context, Vec3::ONE);
            self.draw_props(context, shot)?;
            self.housing.draw(context, lens_to_world)?;
            self.stand.draw(context, Mat4::IDENTITY)?;
            self.draw_room(context, 0)
        })
    }
}

/// Dust in the light: nested cones that fade from the lens.
fn draw_beam(context: &mut Context, lens_to_world: Mat4) -> Result<()> {
    #[derive(Clone, Copy, bytemuck::NoUninit)]
    #[repr(C)]
    struct Vertex(Vec3, Color);

    states::glow(context);
    context.set_render_state(RenderState::CULL_MODE, Cull::None);
    context.set_fvf(Fvf::XYZ | Fvf::DIFFUSE)?;
    context.set_transform(Transform::WORLD, lens_to_world)?;
    for radius in [0.5, 0.7, 0.9, 1.05, 1.2] {
        let rim = (0..=24).map(|step| Vec2::from_angle(step as f32 * TAU / 24.0) * radius);
        let mut fan = vec![Vertex(Vec3::NEG_Z * 0.15, Color::rgb(24, 20, 17))];
        fan.extend(rim.map(|point| Vertex(point.extend(3.6), Color::BLACK)));
        context.draw_vertices(PrimitiveType::TriangleFan, &fan)?;
    }
    Ok(())
}
