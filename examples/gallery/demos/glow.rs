//! A glow: the lamps are drawn again to a texture, under the main target's depth, and copies blur them.

use std::f32::consts::TAU;

use fixfn::glam::{Mat4, Vec3, vec3};
use fixfn::{
    AddressMode, Blend, ClearFlags, Color, Context, Filter, Format, RenderState, Result,
    StageState, Surface, Texture, TextureArg, TextureDescriptor, TextureOp, Transform,
};

use super::{Demo, Entry, Shot};
use crate::camera::Camera;
use crate::mesh::{Mesh, Shape, around};
use crate::stage_text::StageText;
use crate::states;

pub const ENTRY: Entry = Entry {
    name: "glow",
    title: "A glow: shared depth, and StretchRect",
    toggle: [
        "SetDepthStencilSurface(main)",
        "SetDepthStencilSurface(NULL): the glow shines through the pillars",
    ],
    camera: Camera::new(vec3(0.0, 1.3, 0.0), 7.0, 0.3, 0.22),
    create,
};

const RINGS: [Color; 3] = [Color(0xffff_3c96), Color(0xff28_d2ff), Color(0xffff_b43c)];
/// How often the lamps' picture is halved. Each half from the second on adds a wider halo.
const HALVINGS: u32 = 5;

struct Glow {
    ring: Mesh,
    stone: Mesh,
    screen: Mesh,
    /// From the main target's size down. They are made again when that changes.
    layers: std::cell::RefCell<Vec<Texture>>,
}

fn create(context: &mut Context) -> Result<Box<dyn Demo>> {
    let pillar = Shape::turned(
        20,
        &[[0.0, 2.9], [0.4, 2.9], [0.4, 2.7], [0.28, 2.6], [0.3, 0.3], [0.45, 0.2], [0.45, 0.0]],
    );
    let stone = (0..6u8).fold(Shape::ground(24, 14.0), |stone, index| {
        let place = 2.7 * around(f32::from(index) / 6.0);
        stone.and(pillar.clone().at(place.x, 0.0, place.z))
    });
    Ok(Box::new(Glow {
        ring: Shape::torus([48, 8], 1.0, 0.055).upload(context)?,
        stone: stone.upload(context)?,
        screen: Shape::panel(1, Vec3::Z * 0.5, Vec3::X, Vec3::NEG_Y).upload(context)?,
        layers: Default::default(),
    }))
}

impl Glow {
    fn layers(&self, context: &mut Context) -> Result<Vec<Texture>> {
        let whole = TextureDescriptor::new(context.width(), context.height(), Format::X8R8G8B8);
        let mut layers = self.layers.borrow_mut();
        if layers
            .first()
            .is_none_or(|first| first.descriptor().level_size(0) != whole.level_size(0))
        {
            let create = |[width, height, _]: [u32; 3]| {
                context.create_texture(
                    TextureDescriptor::new(width, height, whole.format).render_target(),
                )
            };
            *layers = (0..=HALVINGS)
                .map(|level| whole.level_size(level))
                .map(create)
                .collect::<Result<_>>()?;
        }
        Ok(layers.clone())
    }

    fn draw_rings(&self, context: &mut Context, time: f32) -> Result<()> {
        states::scoped(context, |context| {
            context.set_render_state(RenderState::LIGHTING, false);
            context.set_stage_state(0, StageState::COLOR_OP, TextureOp::SelectArg1)?;
            context.set_stage_state(0, StageState::COLOR_ARG1, TextureArg::TFACTOR)?;
            for (index, color) in (0..3u8).map(f32::from).zip(RINGS) {
                let turn = Mat4::from_rotation_y(0.5 * time + index * TAU / 3.0)
                    * Mat4::from_rotation_x(1.0 + 0.3 * time + 0.4 * index);
                context.set_render_state(RenderState::TEXTURE_FACTOR, color);
                let world = Mat4::from_translation(Vec3::Y * 1.7)
                    * turn
                    * Mat4::from_scale(Vec3::splat(1.0 + 0.3 * index));
                self.ring.draw(context, world)?;
            }
            Ok(())
        })
    }
}

impl Demo for Glow {
    fn draw(&self, context: &mut Context, shot: Shot) -> Result<StageText> {
        let (layers, main_depth) = (self.layers(context)?, context.main_depth_surface());
        context.set_depth_surface(main_depth.as_ref())?;
        context.clear(ClearFlags::TARGET, Color::rgb(8, 8, 22), 1.0, 0)?;
        states::scoped(context, |context| {
            states::fog(context, Color::rgb(8, 8, 22), 0.09);
            states::material(context, vec3(0.7, 0.66, 0.8));
            states::sun(context, 0, vec3(0.4, -0.5, 0.6), vec3(0.16, 0.18, 0.32))?;
            let lamp = fixfn::Light {
                diffuse: [1.0, 0.55, 0.8, 0.0],
                attenuation: [0.6, 0.0, 0.09],
                ..fixfn::Light::point(Vec3::Y * 1.7, 30.0)
            };
            context.set_light(1, &lamp)?;
            context.enable_light(1, true)?;
            self.stone.draw(context, Mat4::IDENTITY)
        })?;
        self.draw_rings(context, shot.time)?;

        context.set_render_target(Some(&layers[0]))?;
        context.set_depth_surface(main_depth.as_ref().filter(|_| shot.is_on))?;
        context.clear(ClearFlags::TARGET, Color::BLACK, 1.0, 0)?;
        self.draw_rings(context, shot.time)?;
        for [larger, smaller] in layers.array_windows() {
            context.stretch_rect(
                &Surface::from(larger),
                None,
                &Surface::from(smaller),
                None,
                Filter::Linear,
            )?;
        }

        context.set_render_target(None)?;
        context.set_depth_surface(None)?;
        context.set_transform(Transform::VIEW, Mat4::IDENTITY)?;
        context.set_transform(Transform::PROJECTION, Mat4::IDENTITY)?;
        states::address(context, 0, AddressMode::Clamp)?;
        states::blend(context, Blend::One, Blend::One);
        for layer in &layers[2..] {
            context.set_texture(0, Some(layer))?;
            self.screen.draw(context, Mat4::IDENTITY)?;
        }
        context.set_depth_surface(main_depth.as_ref())?;
        StageText::read(context)
    }
}
