//! Toon shading: the texture matrix takes the dot product of normal and light, and a ramp steps it.

use std::f32::consts::{PI, TAU};

use fixfn::glam::{IVec3, Mat4, Vec3, Vec4, vec2, vec3};
use fixfn::{
    AddressMode, ClearFlags, Color, Context, Filter, Format, RenderState, Result, SamplerState,
    StageState, TexGen, Texture, TextureArg, TextureDescriptor, TextureTransformFlags,
};

use super::{Demo, Entry, Shot};
use crate::camera::Camera;
use crate::mesh::{Mesh, Shape};
use crate::noise::random;
use crate::stage_text::StageText;
use crate::states;

pub const ENTRY: Entry = Entry {
    name: "toon",
    title: "Toon shading: normals into a 1D ramp",
    toggle: [
        "D3DSAMP_MAGFILTER = D3DTEXF_POINT",
        "D3DSAMP_MAGFILTER = D3DTEXF_LINEAR: the bands melt",
    ],
    camera: Camera { pitch_limits: [-1.3, 1.3], ..Camera::new(Vec3::ZERO, 7.5, 0.0, 0.1) },
    create,
};

/// From facing away from the light to facing it.
const RAMP: [Color; 4] = [Color(0xff50_4484), Color(0xff50_4484), Color(0xffb8_a4c8), Color::WHITE];
const INK: Color = Color(0xff14_0c28);
const INK_WIDTH: f32 = 0.03;

struct Toon {
    ramp: Texture,
    rocket: Vec<Part>,
    flame: Vec<Part>,
    planets: Vec<Part>,
    stars: Mesh,
}

struct Part {
    color: Color,
    surface: Mesh,
    /// A swollen copy with its far side showing.
    outline: Mesh,
}

fn parts(
    context: &mut Context,
    shapes: impl IntoIterator<Item = (Shape, u32)>,
) -> Result<Vec<Part>> {
    let part = |(shape, color): (Shape, u32)| {
        let surface = shape.upload(context)?;
        let swollen = shape.map(|vertex| vertex.position += vertex.normal * INK_WIDTH);
        Ok(Part {
            color: Color(0xff00_0000 | color),
            surface,
            outline: swollen.inside_out().upload(context)?,
        })
    };
    shapes.into_iter().map(part).collect()
}

fn rocket() -> [(Shape, u32); 5] {
    let hull = |from: f32, to: f32| {
        Shape::lathe([40, 16], move |v| {
            let along = from + v * (to - from);
            vec2(0.68 * (along * PI).sin().max(0.0).powf(0.75), 1.9 - 3.6 * along)
        })
    };
    let fins = (0..4u8).fold(Shape::default(), |fins, index| {
        let fin = Mat4::from_rotation_y((f32::from(index) + 0.5) * TAU / 4.0)
            * Mat4::from_translation(vec3(0.74, -0.95, 0.0))
            * Mat4::from_rotation_z(0.5)
            * Mat4::from_scale(vec3(0.27, 0.7, 0.09));
        fins.and(Shape::sphere(14, 1.0).transformed(fin))
    });
    let porthole =
        |shape: Shape| shape.transformed(Mat4::from_rotation_x(TAU / 4.0)).at(0.0, 0.35, -0.64);
    let glass = Shape::sphere(12, 0.28).transformed(Mat4::from_scale(vec3(1.0, 0.55, 1.0)));
    [
        (hull(0.24, 0.86), 0xfff6e4),
        (hull(0.0, 0.24).and(fins), 0xff4a48),
        (porthole(Shape::torus([32, 12], 0.3, 0.07)), 0xffc838),
        (porthole(glass), 0x58d8ff),
        (Shape::torus([32, 12], 0.28, 0.13).at(0.0, -1.24, 0.0), 0x8890b0),
    ]
}

fn create(context: &mut Context) -> Result<Box<dyn Demo>> {
    let flame = Shape::lathe([24, 16], |v| vec2(0.5 * (v * PI).sin() * (1.1 - v), -1.4 * v));
    let ring = Mat4::from_rotation_z(0.35)
        * Mat4::from_rotation_x(-0.25)
        * Mat4::from_scale(vec3(1.0, 0.25, 1.0));
    let planets = [
        (Shape::sphere(24, 1.15).at(-3.4, 1.1, 3.0), 0xffa040),
        (Shape::torus([56, 12], 1.8, 0.24).transformed(ring).at(-3.4, 1.1, 3.0), 0xffe8a0),
        (Shape::sphere(24, 1.0).at(3.3, -1.5, 1.5), 0x48dcb4),
        (Shape::sphere(16, 0.3).at(4.0, 0.3, 1.5), 0xff9cd0),
    ];
    let stars = (0..700).fold(Shape::default(), |stars, index| {
        let [x, y, z, size] = [0, 1, 2, 3].map(|part| random(IVec3::new(index, part, 0)));
        let place = (vec3(x, y, z) - 0.5).normalize() * 30.0;
        stars.and(Shape::sphere(3, 0.04 + 0.11 * size * size).at(place.x, place.y, place.z))
    });
    Ok(Box::new(Toon {
        ramp: context.create_texture_with(TextureDescriptor::new(4, 1, Format::X8R8G8B8), &RAMP)?,
        rocket: parts(context, rocket())?,
        flame: parts(context, [(flame, 0xffd030)])?,
        planets: parts(context, planets)?,
        stars: stars.upload(context)?,
    }))
}

impl Demo for Toon {
    fn draw(&self, context: &mut Context, shot: Shot) -> Result<StageText> {
        context.clear(ClearFlags::TARGET, Color::rgb(44, 58, 128), 1.0, 0)?;
        self.stars.draw(context, Mat4::from_rotation_z(0.02 * shot.time))?;

        // u = (normal . light + 1) / 2
        let light = vec3(-0.75, 0.6, -0.45).normalize();
        let to_ramp =
            Mat4::from_cols((light / 2.0).extend(0.5), Vec4::ZERO, Vec4::ZERO, Vec4::ZERO)
                .transpose();
        let matrix = to_ramp * states::camera_to_world_direction(context)?;
        states::coordinates(context, 0, TexGen::Normal, TextureTransformFlags::COUNT1, matrix)?;
        states::address(context, 0, AddressMode::Clamp)?;
        for filter in [SamplerState::MAG_FILTER, SamplerState::MIN_FILTER] {
            context.set_sampler_state(
                0,
                filter,
                if shot.is_on { Filter::Point } else { Filter::Linear },
            )?;
        }
        context.set_texture(0, Some(&self.ramp))?;
        context.set_stage_state(0, StageState::COLOR_ARG2, TextureArg::TFACTOR)?;

        let flight = Mat4::from_translation(vec3(0.3, 0.25 + 0.12 * (1.3 * shot.time).sin(), 0.0))
            * Mat4::from_rotation_z(-0.7 + 0.08 * shot.time.sin())
            * Mat4::from_rotation_y(0.7 * shot.time - 0.2);
        let flicker = Mat4::from_translation(Vec3::Y * -1.25)
            * Mat4::from_scale(vec3(1.0, 1.0 + 0.12 * (19.0 * shot.time).sin(), 1.0));
        for (parts, world) in [
            (&self.planets, Mat4::IDENTITY),
            (&self.rocket, flight),
            (&self.flame, flight * flicker),
        ] {
            for part in parts {
                context.set_render_state(RenderState::TEXTURE_FACTOR, part.color);
                part.surface.draw(context, world)?;
                context.set_render_state(RenderState::TEXTURE_FACTOR, INK);
                part.outline.draw(context, world)?;
            }
        }
        StageText::read(context)
    }
}
