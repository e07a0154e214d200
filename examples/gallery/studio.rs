//! A backdrop and a polished floor, for demos of one object.

use fixfn::glam::{Mat4, Vec2, Vec3, vec2};
use fixfn::{AddressMode, Context, RenderState, Result, Texture, Transform};

use crate::mesh::{Mesh, Shape};
use crate::paint::{self, ease, gradient};
use crate::states;

const FLOOR_REACH: f32 = 9.0;

pub struct Studio {
    backdrop: Texture,
    screen: Mesh,
    pool_of_light: Texture,
    floor: Mesh,
}

impl Studio {
    /// The backdrop's colours run from its centre out. `shadow` is the radius of the floor's shade.
    pub fn new(context: &mut Context, backdrop: &[u32], floor: Vec3, shadow: f32) -> Result<Self> {
        let pool = |uv: Vec2| {
            let radius = (2.0 * uv - 1.0).length() * FLOOR_REACH;
            let light = (-0.07 * radius * radius).exp()
                * (0.25 + 0.75 * ease(0.3 * shadow, 1.3 * shadow, radius));
            (floor * (0.12 + light)).extend(0.72 * ease(FLOOR_REACH, 3.0, radius))
        };
        Ok(Self {
            backdrop: paint::texture(context, [128; 2], |uv| {
                gradient(backdrop, 1.35 * uv.distance(vec2(0.5, 0.4)))
            })?,
            screen: Shape::panel(1, Vec3::Z * 0.5, Vec3::X, Vec3::NEG_Y).upload(context)?,
            pool_of_light: paint::translucent(context, [256; 2], pool)?,
            floor: Shape::ground(1, FLOOR_REACH).upload(context)?,
        })
    }

    /// Draws the subject twice: under the floor as its reflection, and above it.
    pub fn draw<T>(
        &self,
        context: &mut Context,
        subject: impl Fn(&mut Context) -> Result<T>,
    ) -> Result<T> {
        states::scoped(context, |context| {
            context.set_render_state(RenderState::Z_ENABLE, false);
            context.set_transform(Transform::VIEW, Mat4::IDENTITY)?;
            context.set_transform(Transform::PROJECTION, Mat4::IDENTITY)?;
            context.set_texture(0, Some(&self.backdrop))?;
            states::address(context, 0, AddressMode::Clamp)?;
            self.screen.draw(context, Mat4::IDENTITY)
        })?;
        states::mirrored(context, &subject)?;
        states::scoped(context, |context| {
            states::blend_by_alpha(context);
            context.set_texture(0, Some(&self.pool_of_light))?;
            self.floor.draw(context, Mat4::IDENTITY)
        })?;
        subject(context)
    }
}
