//! A 2D layer: blended quads, one call each, and another texture every 50.

use fixfn::wgpu::{self, BufferUsages};
use fixfn::{Blend, ClearFlags, Color, Fvf, PrimitiveType, RenderState, bytemuck};

use crate::Outcome;
use crate::rig::{BACKGROUND, Rig, Rival, SIZE, TEXTURES, textured_context, through_fixfn};

const RUN: usize = 50;

#[derive(Clone, Copy, bytemuck::NoUninit)]
#[repr(C)]
struct Vertex {
    position: [f32; 4],
    color: Color,
    uv: [f32; 2],
}

pub struct Sprites(Vec<[Vertex; 4]>);

impl Sprites {
    pub fn new(count: usize) -> Self {
        let mut random = fastrand::Rng::with_seed(1);
        let quad = |_| {
            let [x, y] = [(); 2].map(|()| random.u32(..SIZE - 6) as f32 - 0.5);
            let color = Color(random.u32(..));
            [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]].map(|uv @ [u, v]| Vertex {
                position: [x + 6.0 * u, y + 6.0 * v, 0.0, 1.0],
                color,
                uv,
            })
        };
        Self((0..count).map(quad).collect())
    }

    pub fn through_fixfn(&self) -> Outcome<Rival<'_>> {
        let (mut context, textures) = textured_context()?;
        context.set_render_state(RenderState::Z_ENABLE, false);
        context.set_render_state(RenderState::ALPHA_BLEND_ENABLE, true);
        context.set_render_state(RenderState::SRC_BLEND, Blend::SrcAlpha);
        context.set_render_state(RenderState::DEST_BLEND, Blend::InvSrcAlpha);
        context.set_fvf(Fvf::XYZRHW | Fvf::DIFFUSE | Fvf::TEX1)?;
        Ok(through_fixfn(move || {
            context.clear(ClearFlags::all(), BACKGROUND, 1.0, 0)?;
            for (run, texture) in self.0.chunks(RUN).zip(textures.iter().cycle()) {
                context.set_texture(0, Some(texture))?;
                for quad in run {
                    context.draw_vertices(PrimitiveType::TriangleFan, quad)?;
                }
            }
            Ok(context.finish_frame())
        }))
    }

    /// A sprite batcher: it gathers the quads, and draws each run with indices made beforehand.
    pub fn handwritten(&self, rig: &Rig) -> Rival<'_> {
        let alpha = wgpu::BlendState::ALPHA_BLENDING.color;
        let pipeline = rig.pipeline(
            include_str!("sprites.wgsl"),
            &[&wgpu::vertex_attr_array![0 => Float32x4, 1 => Unorm8x4, 2 => Float32x2]],
            Some(wgpu::BlendState { color: alpha, alpha }),
        );
        let groups = rig.texture_groups(&pipeline);
        let corners = |quad: u32| [1, 2, 0, 2, 3, 0].map(|corner| 4 * quad + corner);
        let indices: Vec<_> = (0..self.0.len() as u32).flat_map(corners).collect();
        let indices = rig.buffer(bytemuck::cast_slice(&indices), BufferUsages::INDEX);
        let vertices =
            rig.buffer(bytemuck::cast_slice(self.0.as_flattened()), BufferUsages::VERTEX);
        let mut batch: Vec<Vertex> = Vec::new();
        Box::new(move |rig, encoder| {
            let mut pass = rig.begin_pass(encoder);
            pass.set_pipeline(&pipeline);
            pass.set_vertex_buffer(0, vertices.slice(..));
            pass.set_index_buffer(indices.slice(..), wgpu::IndexFormat::Uint32);
            batch.clear();
            for (number, run) in self.0.chunks(RUN).enumerate() {
                let first = batch.len() as u32 / 4 * 6;
                run.iter().for_each(|quad| batch.extend_from_slice(quad));
                pass.set_bind_group(0, &groups[number % TEXTURES], &[]);
                pass.draw_indexed(first..batch.len() as u32 / 4 * 6, 0, 0..1);
            }
            rig.gpu.queue().write_buffer(&vertices, 0, bytemuck::cast_slice(&batch));
            Ok(())
        })
    }
}
