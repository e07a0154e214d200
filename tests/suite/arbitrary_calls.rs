//! Raw calls with arbitrary numbers: no panic, and nothing reaches wgpu's validation.

use fastrand::Rng;
use fixfn::*;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::support::*;

struct Session {
    device: RawDevice,
    rng: Rng,
    textures: Vec<Texture>,
    vertex_buffers: Vec<VertexBuffer>,
    index_buffers: Vec<IndexBuffer>,
    blocks: Vec<StateBlock>,
}

impl Session {
    /// Mostly below `usual`, and sometimes anything.
    fn number(&mut self, usual: u32) -> u32 {
        match self.rng.u8(..24) {
            0 => self.rng.u32(..),
            1 => [u32::MAX, 1 << 31, 0xffff, 256][self.rng.usize(..4)],
            _ => self.rng.u32(..usual),
        }
    }

    fn numbers<const N: usize>(&mut self, usual: [u32; N]) -> [u32; N] {
        usual.map(|usual| self.number(usual))
    }

    fn float(&mut self) -> f32 {
        match self.rng.u8(..30) {
            0 => f32::from_bits(self.rng.u32(..)),
            1 => [f32::NAN, f32::INFINITY, f32::NEG_INFINITY, f32::MAX, f32::MIN_POSITIVE]
                [self.rng.usize(..5)],
            2..6 => 0.0,
            6..9 => self.rng.f32() * 16.0,
            _ => self.rng.f32() * 2.0 - 0.7,
        }
    }

    fn floats<const N: usize>(&mut self) -> [f32; N] {
        [(); N].map(|()| self.float())
    }

    fn value(&mut self) -> u32 {
        match self.rng.u8(..6) {
            0 => self.float().to_bits(),
            1 => self.number(5) << 16 | self.number(3),
            2 => self.number(5) | 256,
            3 => self.number(28),
            _ => self.number(6),
        }
    }

    fn bytes(&mut self, len: usize) -> Vec<u8> {
        (0..len.div_ceil(4)).flat_map(|_| self.float().to_le_bytes()).take(len).collect()
    }

    fn indices(&mut self) -> Vec<u16> {
        (0..self.rng.usize(..16)).map(|_| self.rng.u16(..6)).collect()
    }

    fn rect(&mut self) -> Rect {
        let [left, top, right, bottom] = self.numbers([8, 8, 20, 20]).map(u32::cast_signed);
        Rect::new(left, top, right, bottom)
    }

    fn create(&mut self) -> Result<()> {
        let format = if self.rng.bool() {
            self.rng.choice(Format::ALL).unwrap().number()
        } else {
            self.number(24)
        };
        // Nothing near the limits, which would only be slow.
        let [width, height, depth] =
            self.numbers([10, 10, 4]).map(|side| if side > 9 { side | 0x1_0000 } else { side });
        let (levels, usage) =
            (self.number(3), self.rng.choice([0, 0, 1, 1, 0x400, 0x401]).unwrap());
        self.textures.push(match self.rng.u8(..4) {
            0 => self.device.create_cube_texture(width, levels, usage, format)?,
            1 => self.device.create_volume_texture(width, height, depth, levels, usage, format)?,
            _ => self.device.create_texture(width, height, levels, usage, format)?,
        });
        let (len, indices) = (self.rng.usize(..900), self.indices());
        let bytes = self.bytes(len);
        self.vertex_buffers.push(self.device.context_mut().create_vertex_buffer_with(&bytes)?);
        self.index_buffers.push(self.device.context_mut().create_index_buffer_with(&indices)?);
        Ok(())
    }

    fn use_resources(&mut self) -> Result<()> {
        let texture = self.rng.choice(&self.textures).cloned();
        let (vertices, indices) = (
            self.rng.choice(&self.vertex_buffers).cloned(),
            self.rng.choice(&self.index_buffers).cloned(),
        );
        let ([a, b, c, d, e], face) = (
            self.numbers([2, 3, 6, 6, 120]),
            CubeFace::ALL[self.rng.usize(..12).saturating_sub(6)],
        );
        let (data, more_indices) = (self.bytes(600), self.indices());
        let (device, choice) = (&mut self.device, self.rng.u8(..15));
        match (choice, &texture, &vertices, &indices) {
            (0, ..) => device.set_texture(e, texture.as_ref()),
            (1..4, ..) => device.set_texture(a, texture.as_ref()),
            (4, ..) => device.set_stream_source(a, vertices.as_ref(), c, b.wrapping_mul(4)),
            (5, ..) => device.set_stream_source(a, vertices.as_ref(), c, e),
            (6, ..) => device.set_indices_with_base(indices.as_ref(), a),
            (7, Some(texture), ..) => device.context_mut().set_render_target_face(texture, face),
            (8, Some(texture), ..) => device.context_mut().write_texture(
                texture,
                TextureRegion::level(a).face(face).rect(a, b, c, d).row_pitch(e),
                &data,
            ),
            (9, Some(texture), ..) => device.context_mut().write_texture(
                texture,
                TextureRegion::level(a).face(face).row_pitch(e).slice_pitch(e.wrapping_mul(d)),
                &data,
            ),
            (10, Some(texture), ..) => {
                device.set_color_key(texture, Some(ColorKey { low: c, high: e }))
            }
            (11, _, Some(vertices), _) => {
                device.context_mut().write_vertex_buffer(vertices, e, &data[..c as usize % 600])
            }
            (12, _, _, Some(indices)) => {
                device.context_mut().write_index_buffer(indices, a, &more_indices)
            }
            (13, _, Some(vertices), _) => {
                let fvf = [0x1e4, 0x112, 0x40, e][d as usize % 4];
                device.process_vertices(a, c, b, vertices, fvf, d)
            }
            _ => device.context_mut().set_render_target(None),
        }
    }

    fn set_vertex_format(&mut self) -> Result<()> {
        if self.rng.u8(..4) > 0 {
            let fvf = self.rng.u32(..)
                & self.rng.choice([0x0000_01c7, 0x000f_03f6, 0x0503_02dd, u32::MAX]).unwrap();
            return self.device.set_fvf(fvf);
        }
        if self.device.dialect() == Dialect::D3d8 && self.rng.bool() {
            let mut token = |_| match self.numbers([8, 17, 8]) {
                [0, stream, _] => d3d8::D3DVSD_STREAM(stream % 2),
                [1, count, _] => d3d8::D3DVSD_SKIP(count),
                [2..8, register, kind] => d3d8::D3DVSD_REG(register, kind),
                [any, ..] => any,
            };
            let start = [d3d8::D3DVSD_STREAM(0), d3d8::D3DVSD_REG(0, 2)];
            let tokens: Vec<_> = start.into_iter().chain((0..4).map(&mut token)).collect();
            let declaration = self.device.create_vertex_shader(&tokens)?;
            self.device.set_vertex_declaration(&declaration);
            return Ok(());
        }
        let mut elements: Vec<_> =
            (0..self.rng.u8(..5)).map(|_| self.numbers([2, 12, 17, 1, 14, 2])).collect();
        elements.push([0, 0, self.number(17), 0, self.rng.choice([0, 9]).unwrap(), 0]);
        elements.truncate(self.number(20) as usize);
        elements.iter_mut().for_each(|element| element[1] = element[1].wrapping_mul(4));
        let declaration = self.device.create_vertex_declaration(&elements)?;
        self.device.set_vertex_declaration(&declaration);
        Ok(())
    }

    fn draw(&mut self) -> Result<()> {
        let ([kind, start, count, base], stride) = (
            self.numbers([7, 3, 5, 3]),
            self.rng.choice([0, 56, 56, 56]).unwrap() + self.number(20) % 4000,
        );
        let (vertices, indices) = (self.bytes(1200), self.indices());
        match self.rng.u8(..5) {
            0 => self.device.draw_primitive(kind, start, count),
            1 => self.device.draw_indexed_primitive(
                kind,
                base.cast_signed(),
                start,
                count,
                start,
                count,
            ),
            2 => self.device.draw_indexed_primitive_up(
                kind,
                0,
                0,
                count,
                bytemuck::cast_slice(&indices),
                self.rng.choice([27, 101, 102]).unwrap(),
                &vertices,
                stride,
            ),
            _ => self.device.draw_primitive_up(kind, count, &vertices, stride),
        }
    }

    fn call(&mut self) -> Result<()> {
        let ([stage, render, stage_state, sampler, small], value) =
            (self.numbers([3, 260, 35, 15, 8]), self.value());
        let (matrix, rect, [x, y, width, height]) =
            (self.floats::<16>(), self.rect(), self.numbers([6, 6, 20, 20]));
        let [min_z, max_z, ..] = matrix;
        match self.rng.u8(..64) {
            0..18 => self.device.set_render_state(render, value),
            18..26 => self.device.set_texture_stage_state(stage, stage_state, value),
            26..30 => self.device.set_sampler_state(stage, sampler, value),
            30 => self.device.set_transform(
                self.rng.choice([small, 16 + small % 9, 256 + small % 300]).unwrap(),
                matrix,
            ),
            31 if value % 3 == 0 => self.device.multiply_transform(small, matrix),
            31 => self.device.set_clip_plane(small, [min_z, max_z, matrix[2], matrix[3]]),
            32 => {
                let (kind, [range, falloff, theta, phi]) =
                    (LightType::ALL[self.rng.usize(..4)], self.floats());
                let light = Light {
                    kind,
                    diffuse: self.floats(),
                    direction: self.floats(),
                    attenuation: self.floats(),
                    range,
                    falloff,
                    theta,
                    phi,
                    ..Light::default()
                };
                self.device.set_light(small, &light).and(self.device.light_enable(small, value > 0))
            }
            33 => {
                let material = bytemuck::cast(self.floats::<17>());
                self.device.set_material(&material)
            }
            34 => {
                self.device.context_mut().set_viewport(Viewport {
                    x,
                    y,
                    width,
                    height,
                    min_z,
                    max_z,
                });
                self.device.set_scissor_rect(rect)
            }
            35 => self.device.clear(
                Some(&[rect][..]).filter(|_| value % 2 == 0),
                small,
                value,
                min_z,
                value,
            ),
            36 => self
                .device
                .set_palette_entries(small, &Palette::new([Color(value); 256]))
                .and(self.device.set_current_texture_palette(stage)),
            37 => match self.rng.choice(&self.blocks).filter(|_| small > 1) {
                Some(block) => self.device.apply_state_block(block),
                None => {
                    self.device.context_mut().begin_state_block()?;
                    let _ = self.call();
                    self.device.context_mut().end_state_block().map(|block| self.blocks.push(block))
                }
            },
            38..41 => self.create(),
            41..50 => self.use_resources(),
            50..55 => self.set_vertex_format(),
            _ => self.draw(),
        }
    }
}

fn session(seed: u64) -> Frame {
    let mut rng = Rng::with_seed(seed);
    let dialect = rng
        .choice([
            Dialect::D3d9,
            Dialect::Extended,
            Dialect::Extended,
            Dialect::D3d8,
            Dialect::D3d7,
            Dialect::Mobile,
        ])
        .unwrap();
    let options = ContextOptions::default()
        .depth_stencil(rng.u8(..5) > 0)
        .target_alpha(rng.bool())
        .quirks(Quirks::from_bits_truncate(rng.u32(..) & rng.u32(..)));
    let device = RawDevice::with_options(dialect, rng.u32(1..20), rng.u32(1..20), options).unwrap();
    let mut session = Session {
        device,
        rng,
        textures: Vec::new(),
        vertex_buffers: Vec::new(),
        index_buffers: Vec::new(),
        blocks: Vec::new(),
    };
    for _ in 0..300 {
        if let Err(error) = session.call() {
            assert!(error.to_string().starts_with(error.call()));
        }
    }
    session.device.finish_frame()
}

fn config(cases: u64) -> ProptestConfig {
    let (cases, rng_seed) = (
        (cases * setting("FIXFN_CASES", 100) / 100) as u32,
        RngSeed::Fixed(setting("FIXFN_FIRST_CASE", 0)),
    );
    ProptestConfig {
        cases,
        rng_seed,
        max_shrink_iters: 0,
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

#[test]
fn the_reference_draws_any_frame_and_its_recording_alike() {
    proptest!(config(300), |(seed: u64)| {
        let frame = session(seed);
        let picture = CpuRenderer::new().render(&frame).unwrap();
        let replayed = parse(&Recorder::new(&frame).to_text().unwrap()).frame().unwrap_or_else(|error| panic!("{error}"));
        prop_assert_eq!(CpuRenderer::new().render(&replayed).unwrap(), picture);
        prop_assert_eq!(frame.explain().len(), frame.draw_count());
        let is_placed = |it: &Warning| it.first_draw < frame.draw_count() + usize::from(it.call.is_some());
        prop_assert!(frame.warnings().iter().all(is_placed));
        prop_assert!(frame.explain_pixel(0, 0).is_ok());
    });
}

/// wgpu panics on a validation error.
#[test]
fn the_gpu_draws_any_frame() {
    for (pipelines, cases) in [(PipelineMode::Generated, 16), (PipelineMode::General, 1)] {
        let gpu = std::cell::RefCell::new(open_with(pipelines));
        proptest!(config(cases), |(seed: u64)| {
            let frame = session(seed);
            prop_assert_eq!(gpu.borrow_mut().render(&frame).unwrap().width(), frame.width());
        });
    }
}
