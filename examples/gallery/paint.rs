//! Textures made from formulas.

use fixfn::glam::{Vec2, Vec3, Vec4, vec2, vec3};
use fixfn::{Color, Context, CubeFace, Format, Result, Texture, TextureDescriptor};

/// A colour from `0xRRGGBB`.
pub const fn rgb(hex: u32) -> Vec3 {
    let [_, red, green, blue] = hex.to_be_bytes();
    vec3(red as f32 / 255.0, green as f32 / 255.0, blue as f32 / 255.0)
}

pub fn opaque(color: Vec3) -> Color {
    Color::from_vec4(color.extend(1.0))
}

/// Rises smoothly from 0 at `from` to 1 at `to`, which may be the smaller.
pub fn ease(from: f32, to: f32, value: f32) -> f32 {
    let share = ((value - from) / (to - from)).clamp(0.0, 1.0);
    share * share * (3.0 - 2.0 * share)
}

/// The colour at 0 to 1 along evenly spaced stops.
pub fn gradient(stops: &[u32], at: f32) -> Vec3 {
    let place = at.clamp(0.0, 1.0) * (stops.len() - 1) as f32;
    let first = (place as usize).min(stops.len() - 2);
    rgb(stops[first]).lerp(rgb(stops[first + 1]), place - first as f32)
}

/// The coordinates of each texel's centre, in reading order.
pub fn texel_centres([width, height]: [u32; 2]) -> impl Iterator<Item = Vec2> {
    let size = vec2(width as f32, height as f32);
    (0..width * height).map(move |at| (vec2((at % width) as f32, (at / width) as f32) + 0.5) / size)
}

/// A 2D texture with alpha and mip maps.
pub fn translucent(
    context: &mut Context,
    size: [u32; 2],
    color: impl Fn(Vec2) -> Vec4,
) -> Result<Texture> {
    let texels: Vec<_> = texel_centres(size).map(|uv| Color::from_vec4(color(uv))).collect();
    let descriptor = TextureDescriptor::new(size[0], size[1], Format::A8R8G8B8).auto_mipmaps();
    context.create_texture_with(descriptor, &texels)
}

/// An opaque 2D texture with mip maps.
pub fn texture(
    context: &mut Context,
    size: [u32; 2],
    color: impl Fn(Vec2) -> Vec3,
) -> Result<Texture> {
    translucent(context, size, |uv| color(uv).extend(1.0))
}

/// A cube texture with mip maps, from the colour in each direction.
pub fn cube(context: &mut Context, edge: u32, color: impl Fn(Vec3) -> Vec3) -> Result<Texture> {
    let direction = |face, Vec2 { x: right, y: down }| match face {
        CubeFace::PositiveX => vec3(1.0, -down, -right),
        CubeFace::NegativeX => vec3(-1.0, -down, right),
        CubeFace::PositiveY => vec3(right, 1.0, down),
        CubeFace::NegativeY => vec3(right, -1.0, -down),
        CubeFace::PositiveZ => vec3(right, -down, 1.0),
        CubeFace::NegativeZ => vec3(-right, -down, -1.0),
    };
    let directions = CubeFace::ALL.into_iter().flat_map(|face| {
        texel_centres([edge; 2]).map(move |uv| direction(face, 2.0 * uv - 1.0).normalize())
    });
    let texels: Vec<_> = directions.map(|direction| opaque(color(direction))).collect();
    context.create_texture_with(
        TextureDescriptor::cube(edge, Format::X8R8G8B8).auto_mipmaps(),
        &texels,
    )
}
