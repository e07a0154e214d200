//! A glyph cache: small writes to a texture, each followed by a draw, at two sizes of texture.

use fixfn::{Format, Fvf, PrimitiveType, TextureDescriptor, TextureRegion};

use crate::Outcome;
use crate::rig::{Rig, Rival, SIZE, through_fixfn};

const WRITES: u32 = 2_000;
const CELL: u32 = 16;

pub fn run() -> Outcome {
    let timings = Rig::new()?.race([glyphs(2048)?, glyphs(256)?])?;
    let [large, small] = timings.map(|timing| timing.whole.as_secs_f64() * 1e3);
    println!(
        "{WRITES} glyphs, 2048 against 256 square: median_ms {large:.1} / {small:.1} = {:.2}x",
        large / small
    );
    Ok(())
}

fn glyphs(side: u32) -> Outcome<Rival<'static>> {
    let (mut context, mut random) = (fixfn::Context::new(SIZE, SIZE)?, fastrand::Rng::with_seed(1));
    let sheet = context.create_texture(TextureDescriptor::new(side, side, Format::A8R8G8B8))?;
    context.set_texture(0, Some(&sheet))?;
    context.set_fvf(Fvf::XYZRHW | Fvf::TEX1)?;
    Ok(through_fixfn(move || {
        for _ in 0..WRITES {
            let [u, v, x, y] =
                [side, side, SIZE, SIZE].map(|side| CELL * random.u32(..side / CELL));
            let texels = [random.u32(..); (CELL * CELL) as usize];
            context.write_texture(
                &sheet,
                TextureRegion::level(0).rect(u, v, CELL, CELL),
                &texels,
            )?;
            let corner = |[right, down]: [u32; 2]| {
                let [x, y, u, v] = [x + right, y + down, u + right, v + down].map(|at| at as f32);
                [x - 0.5, y - 0.5, 0.0, 1.0, u / side as f32, v / side as f32]
            };
            context.draw_vertices(
                PrimitiveType::TriangleStrip,
                &[[0, 0], [CELL, 0], [0, CELL], [CELL, CELL]].map(corner),
            )?;
        }
        Ok(context.finish_frame())
    }))
}
