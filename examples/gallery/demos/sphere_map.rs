//! A sphere map: one picture of a lit ball gives any shape its material, with no light at all.

use std::f32::consts::TAU;

use fixfn::glam::{Mat4, Vec2, Vec3, vec3};
use fixfn::{AddressMode, Context, Result, StageState, TexCoordIndex, TexGen, Texture};

use super::{Demo, Entry, Shot};
use crate::camera::Camera;
use crate::mesh::{Mesh, Shape, around};
use crate::paint::{self, ease, gradient, rgb};
use crate::stage_text::StageText;
use crate::states;
use crate::studio::Studio;

pub const ENTRY: Entry = Entry {
    name: "sphere-map",
    title: "Sphere map: gold and gems from pictures of a ball",
    toggle: ["D3DTSS_TCI_SPHEREMAP", "D3DTSS_TCI_PASSTHRU: the mesh's own coordinates"],
    camera: Camera::new(vec3(0.0, 1.3, 0.0), 6.2, 0.0, 0.2),
    create,
};

const GOLD: [u32; 5] = [0x241002, 0x7a4208, 0xd8921c, 0xffd060, 0xfff4c0];
const PEARL: [u32; 4] = [0x504860, 0xb8a0b8, 0xe0e0f0, 0xfff8f4];
const RUBY: [u32; 4] = [0x180208, 0x700a20, 0xd82040, 0xff8078];
const JADE: [u32; 4] = [0x02180f, 0x08583c, 0x20b07c, 0xa0f4c8];

struct SphereMap {
    studio: Studio,
    gold: Texture,
    gems: [Texture; 3],
    rope: Mesh,
    bead: Mesh,
}

/// A polished ball under two lamps. Up is towards larger v.
fn ball(context: &mut Context, tones: &[u32]) -> Result<Texture> {
    paint::texture(context, [256; 2], |uv| {
        let across = (2.0 * uv - 1.0).clamp_length_max(0.999);
        let normal = across.extend(-(1.0 - across.length_squared()).sqrt());
        let ray = Vec3::Z.reflect(normal);
        let lamp =
            |towards: Vec3, size: f32| ease(size, 0.6 * size, ray.distance(towards.normalize()));
        let above = ease(-0.12, 0.02, ray.y + 0.08 * (5.0 * ray.x).sin());
        let room = above * (0.8 - 0.4 * ray.y) + (1.0 - above) * (0.08 - 0.42 * ray.y);
        gradient(tones, room)
            + 0.8 * lamp(vec3(-0.6, 0.7, -0.5), 0.42)
            + vec3(0.3, 0.4, 0.5) * lamp(vec3(0.9, 0.25, -0.1), 0.3)
    })
}

/// A ring whose three-lobed section twists as it goes round.
fn rope(u: f32, v: f32) -> Vec3 {
    let thickness = 0.3 + 0.075 * (TAU * (3.0 * v + 7.0 * u)).cos();
    let section = thickness * Vec2::from((v * TAU).sin_cos());
    around(u) * (1.1 + section.x) + Vec3::Y * section.y
}

fn create(context: &mut Context) -> Result<Box<dyn Demo>> {
    Ok(Box::new(SphereMap {
        studio: Studio::new(context, &[0x1c5058, 0x0e2832, 0x050c14], rgb(0x2c7078), 1.0)?,
        gold: ball(context, &GOLD)?,
        gems: [ball(context, &PEARL)?, ball(context, &RUBY)?, ball(context, &JADE)?],
        rope: Shape::surface([160, 42], rope).upload(context)?,
        bead: Shape::sphere(16, 1.0).upload(context)?,
    }))
}

impl Demo for SphereMap {
    fn draw(&self, context: &mut Context, shot: Shot) -> Result<StageText> {
        self.studio.draw(context, |context| {
            let mode = if shot.is_on { TexGen::SphereMap } else { TexGen::PassThrough };
            context.set_stage_state(
                0,
                StageState::TEX_COORD_INDEX,
                TexCoordIndex::generated(mode),
            )?;
            states::address(context, 0, AddressMode::Clamp)?;

            let centre = Mat4::from_translation(Vec3::Y * 1.55);
            let turn =
                Mat4::from_rotation_y(0.45 + 0.4 * shot.time) * Mat4::from_rotation_x(TAU / 4.0);
            context.set_texture(0, Some(&self.gold))?;
            self.rope.draw(context, centre * turn)?;
            context.set_texture(0, Some(&self.gems[0]))?;
            self.bead.draw(context, centre * Mat4::from_scale(Vec3::splat(0.48)))?;
            for (index, gem) in self.gems.iter().cycle().take(9).enumerate() {
                let place =
                    around((index as f32 + 0.5) / 9.0 - 0.02 * shot.time) * 2.2 + Vec3::Y * 0.26;
                context.set_texture(0, Some(gem))?;
                self.bead.draw(
                    context,
                    Mat4::from_translation(place) * Mat4::from_scale(Vec3::splat(0.26)),
                )?;
            }
            StageText::read(context)
        })
    }
}
