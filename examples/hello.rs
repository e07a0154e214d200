//! The smallest complete program: a textured triangle, drawn without a window to `hello.png`.

use fixfn::{
    ClearFlags, Color, Context, Format, Frame, Fvf, Headless, PrimitiveType, RenderState,
    TextureDescriptor,
};

#[derive(Clone, Copy, bytemuck::NoUninit)]
#[repr(C)]
struct Vertex {
    position: [f32; 3],
    diffuse: Color,
    uv: [f32; 2],
}

const TRIANGLE: [Vertex; 3] = [
    Vertex { position: [-0.8, -0.7, 0.5], diffuse: Color::rgb(255, 0, 0), uv: [0.0, 4.0] },
    Vertex { position: [0.0, 0.8, 0.5], diffuse: Color::rgb(0, 255, 0), uv: [2.0, 0.0] },
    Vertex { position: [0.8, -0.7, 0.5], diffuse: Color::rgb(0, 0, 255), uv: [4.0, 4.0] },
];
const BACKGROUND: Color = Color::rgb(24, 32, 48);

fn frame() -> fixfn::Result<Frame> {
    let mut context = Context::new(256, 256)?;
    let checker = TextureDescriptor::new(2, 2, Format::L8);
    let checker = context.create_texture_with(checker, &[255u8, 160, 160, 255])?;

    context.clear(ClearFlags::all(), BACKGROUND, 1.0, 0)?;
    context.set_render_state(RenderState::LIGHTING, false);
    // By default, stage 0 multiplies its texture by the diffuse colour.
    context.set_texture(0, Some(&checker))?;
    context.set_fvf(Fvf::XYZ | Fvf::DIFFUSE | Fvf::TEX1)?;
    context.draw_vertices(PrimitiveType::TriangleList, &TRIANGLE)?;
    Ok(context.finish_frame())
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    Headless::new()?.render(&frame()?)?.save_png("hello.png")?;
    println!("hello.png");
    Ok(())
}

#[test]
fn the_triangle_is_textured_and_matches_the_reference() -> fixfn::Result<()> {
    let comparison = Headless::new()?.compare(&frame()?)?;
    // A pixel centre on the border of two texels may take either.
    assert!(comparison.pixels_over(2) < 200, "{comparison}");
    assert_eq!(comparison.actual().pixel(0, 0), Some(BACKGROUND));

    // The corners' colours add up to 255 everywhere, which leaves the texel.
    for (x, texel) in [(116, 160), (140, 255)] {
        let [red, green, blue, _] = comparison.actual().pixel(x, 134).unwrap().to_rgba();
        assert!((u32::from(red) + u32::from(green) + u32::from(blue)).abs_diff(texel) <= 3);
    }
    Ok(())
}
