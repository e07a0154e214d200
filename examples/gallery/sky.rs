//! A cube texture as the sky.

use fixfn::glam::{Mat4, Vec3, vec3};
use fixfn::{Context, Cull, RenderState, Result, TexGen, Texture, TextureTransformFlags};

use crate::mesh::{Mesh, Shape};
use crate::noise::fractal;
use crate::paint::{self, ease, gradient};
use crate::states;

pub struct Sky {
    cube: Texture,
    walls: Mesh,
}

/// The colour of a sky with clouds and a sun. `stops` run from the horizon up.
pub fn daylight(direction: Vec3, stops: &[u32], cloud: Vec3, sun: Vec3) -> Vec3 {
    let height = direction.y.max(0.0);
    let mut color = gradient(stops, height.powf(0.6));
    let from_sun = direction.distance(sun.normalize());
    if height > 0.0 {
        let overhead = vec3(direction.x, 0.0, 1.8 * direction.z) / (height + 0.12);
        let cover = ease(0.0, 0.55, fractal(overhead * 0.8, 4)) * ease(0.0, 0.1, height);
        color = color.lerp(cloud * (1.1 - 0.07 * from_sun), 0.8 * cover);
    }
    let glare = 0.55 * (-6.0 * from_sun).exp() + ease(0.045, 0.025, from_sun);
    color + vec3(1.0, 0.8, 0.5) * glare * ease(0.0, 0.04, height)
}

impl Sky {
    pub fn new(context: &mut Context, color: impl Fn(Vec3) -> Vec3) -> Result<Self> {
        let walls = Shape::cuboid(1, Vec3::splat(100.0)).upload(context)?;
        Ok(Self { cube: paint::cube(context, 256, color)?, walls })
    }

    /// Covers the target, and leaves its depth alone.
    pub fn draw(&self, context: &mut Context) -> Result<()> {
        states::scoped(context, |context| {
            context.set_render_state(RenderState::Z_ENABLE, false);
            context.set_render_state(RenderState::CULL_MODE, Cull::None);
            context.set_texture(0, Some(&self.cube))?;
            let to_world = states::camera_to_world_direction(context)?;
            states::coordinates(
                context,
                0,
                TexGen::Position,
                TextureTransformFlags::COUNT3,
                to_world,
            )?;
            let eye = states::camera_to_world(context)?.w_axis.truncate();
            self.walls.draw(context, Mat4::from_translation(eye))
        })
    }
}
