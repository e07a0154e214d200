//! Text and pictures on top of a frame, drawn with pre-transformed vertices.

use fixfn::glam::{Vec2, Vec4};
use fixfn::{
    Color, Context, Format, Fvf, Image, PrimitiveType, RenderState, Result, Texture,
    TextureDescriptor,
};
use font8x8::legacy::BASIC_LEGACY;

use crate::states;

const GLYPH: f32 = 8.0;
const LINE: f32 = 12.0;
const MARGIN: f32 = 6.0;

#[derive(Clone, Copy, bytemuck::NoUninit)]
#[repr(C)]
struct Vertex {
    position: [f32; 4],
    color: Color,
    uv: Vec2,
}

pub struct Overlay {
    /// The ASCII glyphs, from top to bottom.
    font: Texture,
}

fn rectangle(corner: Vec2, size: Vec2, color: Color, [top, bottom]: [f32; 2]) -> [Vertex; 6] {
    [Vec2::ZERO, Vec2::X, Vec2::Y, Vec2::X, Vec2::ONE, Vec2::Y].map(|at| {
        // Direct3D's pixel centres lie on integers.
        let position = Vec4::from((corner + at * size - 0.5, 0.0, 1.0)).into();
        Vertex { position, color, uv: Vec2::new(at.x, top + at.y * (bottom - top)) }
    })
}

fn draw(context: &mut Context, texture: Option<&Texture>, vertices: &[Vertex]) -> Result<()> {
    context.reset();
    context.set_render_state(RenderState::Z_ENABLE, false);
    states::blend_by_alpha(context);
    context.set_fvf(Fvf::XYZRHW | Fvf::DIFFUSE | Fvf::TEX1)?;
    context.set_texture(0, texture)?;
    context.draw_vertices(PrimitiveType::TriangleList, vertices)
}

/// Text grows with the window.
fn scale(context: &Context) -> f32 {
    (context.width() / 900).min(context.height() / 500).max(1) as f32
}

impl Overlay {
    pub fn new(context: &mut Context) -> Result<Self> {
        let ink =
            |row: u8| (0..8).map(move |x| if row >> x & 1 == 1 { Color::WHITE } else { Color(0) });
        let texels: Vec<_> = BASIC_LEGACY.into_iter().flatten().flat_map(ink).collect();
        let descriptor = TextureDescriptor::new(8, 8 * 128, Format::A8R8G8B8);
        Ok(Self { font: context.create_texture_with(descriptor, &texels)? })
    }

    /// The height in pixels of a box of text.
    pub fn height(context: &Context, lines: usize) -> f32 {
        ((lines - 1) as f32 * LINE + GLYPH + 2.0 * MARGIN) * scale(context)
    }

    /// Draws lines of ASCII in a dark box.
    pub fn text(&self, context: &mut Context, corner: Vec2, lines: &[(&str, Color)]) -> Result<()> {
        let scale = scale(context);
        let columns = lines.iter().map(|(line, _)| line.len()).fold(0, usize::max);
        let size = Vec2::new(
            (columns as f32 * GLYPH + 2.0 * MARGIN) * scale,
            Self::height(context, lines.len()),
        );
        draw(context, None, &rectangle(corner, size, Color::rgba(0, 0, 0, 150), [0.0; 2]))?;

        let mut glyphs = Vec::new();
        for (row, &(line, color)) in lines.iter().enumerate() {
            for (column, code) in line.bytes().map(f32::from).enumerate() {
                let offset = Vec2::new(column as f32 * GLYPH, row as f32 * LINE) + MARGIN;
                let rows = [code / 128.0, (code + 1.0) / 128.0];
                glyphs.extend(rectangle(
                    corner + offset * scale,
                    Vec2::splat(GLYPH * scale),
                    color,
                    rows,
                ));
            }
        }
        draw(context, Some(&self.font), &glyphs)
    }

    /// Draws a picture pixel for pixel, without its alpha.
    pub fn picture(&self, context: &mut Context, corner: Vec2, picture: &Image) -> Result<()> {
        let descriptor =
            TextureDescriptor::new(picture.width(), picture.height(), Format::X8B8G8R8);
        let texture = context.create_texture_with(descriptor, picture.rgba())?;
        let size = Vec2::new(picture.width() as f32, picture.height() as f32);
        draw(context, Some(&texture), &rectangle(corner, size, Color::WHITE, [0.0, 1.0]))
    }
}
