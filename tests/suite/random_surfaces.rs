//! Random copies, fills, writes and draws among targets, on both paths and through the recorder.
//!
//! Draws are rectangles on pixel edges, so the paths differ only by the rounding of filters.

use fastrand::Rng;
use fixfn::*;

use crate::support::*;

const SIDE: u32 = 16;

struct World {
    rng: Rng,
    context: Context,
    textures: Vec<Texture>,
    depths: Vec<DepthSurface>,
}

impl World {
    fn new(seed: u64) -> Result<Self> {
        let options = ContextOptions::default()
            .samples(if seed.is_multiple_of(5) { 4 } else { 1 })
            .target_alpha(!seed.is_multiple_of(3));
        let mut context = Context::with_options(SIDE, SIDE, options)?;
        context.set_fvf(Fvf::XYZRHW | Fvf::DIFFUSE | Fvf::SPECULAR | Fvf::TEX1)?;
        let plain = |side| TextureDescriptor::new(side, side, Format::A8R8G8B8);
        let textures = [
            plain(SIDE),
            plain(SIDE).levels(3),
            plain(SIDE).auto_mipmaps(),
            plain(SIDE).render_target().levels(2),
            plain(8).render_target().auto_mipmaps(),
            plain(8).samples(4),
            TextureDescriptor::new(32, 8, Format::X8R8G8B8).render_target(),
            TextureDescriptor::new(8, 8, Format::R5G6B5),
            TextureDescriptor::new(SIDE, 8, Format::Dxt1),
            TextureDescriptor::cube(8, Format::A8R8G8B8).levels(2),
            TextureDescriptor::cube(8, Format::A8R8G8B8).render_target().auto_mipmaps(),
        ];
        let textures =
            textures.into_iter().map(|it| context.create_texture(it)).collect::<Result<_>>()?;
        let depths = [(8, 1), (32, 1), (8, 4), (SIDE, 4)]
            .map(|(side, samples)| context.create_depth_surface(side, side, samples, true));
        let depths = depths
            .into_iter()
            .chain(context.main_depth_surface().map(Ok))
            .collect::<Result<_>>()?;
        Ok(Self { rng: Rng::with_seed(seed), context, textures, depths })
    }

    fn texture(&mut self) -> Texture {
        self.rng.choice(&self.textures).unwrap().clone()
    }

    /// A surface, and a rectangle whose sides are powers of two.
    fn place(&mut self) -> (Surface, Rect) {
        let texture = self.texture();
        let TextureDescriptor { kind, levels, auto_mipmaps, .. } = *texture.descriptor();
        let face = CubeFace::ALL[if kind == TextureKind::Cube { self.rng.usize(2..4) } else { 0 }];
        let level = if auto_mipmaps { 0 } else { self.rng.u32(..levels) };
        let (surface, [width, height, _]) = match self.rng.u8(..4) {
            0 => (Surface::MAIN, [SIDE; 3]),
            _ => (texture.surface(face, level), texture.descriptor().level_size(level)),
        };
        let whole = self.rng.u8(..4) == 0;
        let [(left, right), (top, bottom)] = [width, height].map(|side| {
            let length = side >> if whole { 0 } else { self.rng.u32(..3) };
            let start = self.rng.u32(..=side - length);
            (start as i32, (start + length) as i32)
        });
        (surface, Rect::new(left, top, right, bottom))
    }

    /// One call, which may well be refused.
    fn call(&mut self) -> Result<()> {
        let ((from, from_rect), (to, to_rect), texture, other) =
            (self.place(), self.place(), self.texture(), self.texture());
        let Self { rng, context, depths, .. } = self;
        let (color, depth) = (rng.u32(..), f32::from(rng.u8(1..8)) / 8.0);
        match rng.u8(..14) {
            0 | 1 => context.stretch_rect(
                &from,
                Some(from_rect),
                &to,
                Some(to_rect),
                [Filter::Point, Filter::Linear][rng.usize(..2)],
            ),
            2 => context.copy_rect(&from, Some(from_rect), &to, [to_rect.left, to_rect.top]),
            3 => context.color_fill(&to, Some(to_rect), Color(color)),
            4 | 5 => {
                context.write_surface(&to, Some(to_rect), &[(); 32 * 16].map(|()| rng.u32(..)), 128)
            }
            6 => context.update_texture(&texture, &other),
            7 | 8 => context.set_render_surface(&to),
            9 => context.set_depth_surface(depths.get(rng.usize(..=depths.len()))),
            10 => context.clear_rects(
                &[to_rect],
                ClearFlags::from_bits_truncate(rng.u32(1..4)),
                Color(color),
                depth + 1.0 / 16.0,
                0,
            ),
            _ => {
                context.set_render_state(RenderState::Z_ENABLE, rng.bool());
                context.set_sampler_state(0, SamplerState::MIP_FILTER, Filter::Point)?;
                context.set_sampler_state(0, SamplerState::MIP_MAP_LOD_BIAS, 0.25)?;
                context.set_texture(0, Some(&texture).filter(|_| rng.bool()))?;
                // No pixel's centre lies on the edge of a texel, or of a face.
                let mut quad = rectangle(to_rect, depth, color);
                for vertex in &mut quad {
                    let is_cube = texture.descriptor().kind == TextureKind::Cube;
                    vertex.coordinates = if is_cube {
                        [0.3, 1.0]
                    } else {
                        vertex.coordinates.map(|it| it + 1.0 / 256.0)
                    };
                }
                context.draw_vertices(PrimitiveType::TriangleStrip, &quad)
            }
        }
    }

    fn frame(&mut self) -> Frame {
        let accepted = (0..40).filter(|_| self.call().is_ok()).count();
        assert!(accepted > 10);
        self.context.finish_frame()
    }

    fn surfaces(&self) -> impl Iterator<Item = Surface> {
        let of = |texture: &Texture| {
            let TextureDescriptor { kind, levels, auto_mipmaps, .. } = *texture.descriptor();
            let faces = &CubeFace::ALL[if kind == TextureKind::Cube { 2..4 } else { 0..1 }];
            let levels = 0..if auto_mipmaps { 1 } else { levels };
            levels
                .flat_map(|level| faces.iter().map(move |&face| texture.surface(face, level)))
                .collect::<Vec<_>>()
        };
        self.textures.iter().flat_map(of)
    }
}

#[test]
fn both_paths_agree_on_every_surface() -> Result<()> {
    let (mut gpu, first) = (open_with(PipelineMode::Generated), setting("FIXFN_FIRST_CASE", 0));
    for seed in first..first + setting("FIXFN_CASES", 100) / 2 {
        let (mut world, mut cpu) = (World::new(seed)?, CpuRenderer::new());
        for number in 0..3 {
            let frame = world.frame();
            let mut pairs = vec![(Surface::MAIN, cpu.render(&frame)?, gpu.render(&frame)?)];
            for surface in world.surfaces() {
                pairs.push((
                    surface.clone(),
                    cpu.read_surface(&surface)?,
                    gpu.renderer_mut().read_surface(&surface)?,
                ));
            }
            for (surface, expected, actual) in pairs {
                let comparison = Comparison::new(expected, actual)?;
                assert_eq!(
                    comparison.pixels_over(4),
                    0,
                    "seed {seed}, frame {number}, {surface:?}: {comparison}"
                );
            }
        }
    }
    Ok(())
}

#[test]
fn a_recording_replays_exactly() -> Result<(), Box<dyn std::error::Error>> {
    for seed in 0..setting("FIXFN_CASES", 100) {
        let (mut world, mut cpu) = (World::new(seed)?, CpuRenderer::new());
        // Depth is not carried over, so the earlier frame leaves none.
        world.context.set_render_state(RenderState::Z_WRITE_ENABLE, false);
        let (side, _) = world.place();
        world.context.stretch_rect(&Surface::MAIN, None, &side, None, Filter::Point).ok();
        world.context.color_fill(&side, Some(Rect::new(0, 0, 2, 2)), Color(0xff33_6699)).ok();
        let earlier = cpu.render(&world.context.finish_frame())?;
        world.context.set_render_state(RenderState::Z_WRITE_ENABLE, true);

        let query = world.context.begin_query()?;
        (0..40).for_each(|_| _ = world.call());
        world.context.end_query(&query)?;
        for (index, surface) in (0..SIDE as i32).zip(world.surfaces().collect::<Vec<_>>()) {
            let row = Rect::new(0, index, SIDE as i32 / 2, index + 1);
            world.context.stretch_rect(
                &surface,
                None,
                &Surface::MAIN,
                Some(row),
                Filter::Linear,
            )?;
        }
        let frame = world.context.finish_frame();
        let text = Recorder::new(&frame)
            .main_target(earlier)
            .surfaces(|surface| cpu.read_surface(surface))?
            .to_text()?;
        let replayed = CpuRenderer::new().render(&Scene::parse(&text)?.frame()?)?;
        let comparison = Comparison::new(cpu.render(&frame)?, replayed)?;
        assert_eq!(comparison.pixels_over(0), 0, "seed {seed}: {comparison}");
    }
    Ok(())
}
