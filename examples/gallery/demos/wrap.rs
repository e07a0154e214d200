//! Cylindrical wrapping: from u = 0.96 to u = 0, the short way is forwards, through 1.

use std::f32::consts::TAU;

use fixfn::glam::{Mat4, Vec2, Vec3, vec2, vec3};
use fixfn::{AddressMode, Color, Context, RenderState, Result, SamplerState, Texture, WrapFlags};

use super::{Demo, Entry, Shot};
use crate::camera::Camera;
use crate::mesh::{Mesh, Shape, around};
use crate::noise::fractal;
use crate::paint::{self, ease, gradient, rgb};
use crate::stage_text::StageText;
use crate::states;
use crate::studio::Studio;

pub const ENTRY: Entry = Entry {
    name: "wrap",
    title: "Cylindrical wrapping: lanterns without a seam",
    toggle: [
        "D3DRS_WRAP0 = D3DWRAP_U",
        "D3DRS_WRAP0 = 0: the last strip runs back through the whole picture",
    ],
    camera: Camera::new(vec3(0.0, 1.25, 0.0), 6.2, 0.0, 0.17),
    create,
};

const SEGMENTS: u32 = 24;
/// The place and size of each lantern.
const LANTERNS: [(Vec3, f32); 3] =
    [(Vec3::ZERO, 1.0), (vec3(-2.35, 0.0, 0.7), 0.68), (vec3(2.2, 0.0, 0.2), 0.55)];

struct Lanterns {
    studio: Studio,
    panorama: Texture,
    shade: Mesh,
    frame: Mesh,
}

/// Hills and moons, which meet themselves at the left and right edges.
fn panorama(uv: Vec2) -> Vec3 {
    let mut color = gradient(&[0xe04838, 0xff9440, 0xffe8a0], uv.y * 1.7);
    let from_moon = vec2((((uv.x + 0.21) * 3.0).fract() - 0.5) * 1.05, uv.y - 0.27).length();
    color = color.lerp(
        rgb(0xfffcec),
        ease(0.115, 0.108, from_moon)
            + 0.35 * ease(0.25, 0.11, from_moon) * ease(0.108, 0.115, from_moon),
    );
    for (range, tint) in [0xf08858, 0xc84858, 0x7c2c60, 0x381c50].into_iter().enumerate() {
        let ridge = 0.5
            + 0.12 * range as f32
            + 0.15 * fractal(around(uv.x) * 2.0 + Vec3::Y * 3.3 * range as f32, 4);
        color =
            color.lerp(rgb(tint) + 0.7 * (uv.y - ridge).max(0.0), ease(0.0, 0.006, uv.y - ridge));
    }
    color
}

fn create(context: &mut Context) -> Result<Box<dyn Demo>> {
    // The last column of vertices has u = 0, as it would if it were shared with the first.
    let shade =
        Shape::turned(SEGMENTS, &[[1.0, 2.3], [1.0, 0.25]]).map(|vertex| vertex.uv.x %= 1.0);
    let lid =
        [[0.0, 2.62], [0.2, 2.6], [0.3, 2.5], [1.04, 2.4], [1.08, 2.36], [1.08, 2.28], [0.9, 2.28]];
    let foot = [[0.9, 0.27], [1.08, 0.27], [1.08, 0.16], [1.16, 0.08], [1.16, 0.0]];
    let handle = Shape::torus([24, 8], 0.18, 0.035)
        .transformed(Mat4::from_rotation_x(TAU / 4.0))
        .at(0.0, 2.76, 0.0);
    Ok(Box::new(Lanterns {
        studio: Studio::new(context, &[0x48285c, 0x20163a, 0x0a0818], rgb(0x703848), 0.4)?,
        panorama: paint::texture(context, [1024, 256], panorama)?,
        shade: shade.upload(context)?,
        frame: Shape::turned(64, &lid).and(Shape::turned(64, &foot)).and(handle).upload(context)?,
    }))
}

impl Demo for Lanterns {
    fn draw(&self, context: &mut Context, shot: Shot) -> Result<StageText> {
        // They swing to and fro, which keeps the seam in sight.
        let places = LANTERNS.map(|(place, size)| {
            let swing = 0.7 * (0.5 * shot.time + 0.25 * place.x).sin();
            Mat4::from_translation(place)
                * Mat4::from_rotation_y(swing)
                * Mat4::from_scale(Vec3::splat(size))
        });
        self.studio.draw(context, |context| {
            states::sun(context, 0, vec3(0.4, -0.5, 0.8), rgb(0xffe8d0))?;
            context.set_render_state(RenderState::AMBIENT, Color::rgb(110, 90, 110));
            context.set_render_state(RenderState::SPECULAR_ENABLE, true);
            states::material(context, rgb(0x6c4420));
            places.iter().try_for_each(|&place| self.frame.draw(context, place))?;

            context.set_render_state(RenderState::SPECULAR_ENABLE, false);
            context.set_render_state(RenderState::AMBIENT, Color::rgb(170, 150, 160));
            states::material(context, Vec3::ONE);
            context.set_render_state(
                RenderState::WRAP0,
                if shot.is_on { WrapFlags::U } else { WrapFlags::empty() },
            );
            context.set_sampler_state(0, SamplerState::ADDRESS_V, AddressMode::Clamp)?;
            context.set_texture(0, Some(&self.panorama))?;
            places.iter().try_for_each(|&place| self.shade.draw(context, place))?;
            StageText::read(context)
        })
    }
}
