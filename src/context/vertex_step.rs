//! The CPU reference's vertex step, on its own: coordinates for one vertex, and `ProcessVertices`.

use glam::{Vec4, Vec4Swizzles};

use super::reads::{Stream, Strides, copy_of};
use crate::base::error::{Checked, Result, call, check_end, check_limit};
use crate::base::limits::{MAX_FRAME_BYTES, STAGES};
use crate::context::Context;
use crate::cpu::{StageCoordinates, Varyings, Vertex, VertexStep};
use crate::normalize::{CoordinateSource, Shape, VaryingSet, VertexFog, VertexKey};
use crate::resource::VertexBuffer;
use crate::sdk::mobile::to_fixed;
use crate::state::{RenderState, State};
use crate::types::*;

/// The key of a vertex step that gives everything, whatever the cascade reads.
fn full_key(state: &State, layout: &Layout, shape: Shape) -> VertexKey {
    let everything = VaryingSet {
        diffuse: true,
        specular: true,
        texture_factor: false,
        depth: true,
        clip_planes: 0,
        stages: u8::MAX,
    };
    VertexKey { skips_depth_clip: false, ..VertexKey::new(state, layout, shape, everything) }
}

/// # Vertices on the CPU
impl Context {
    /// The coordinates that each of the eight stages gets for one vertex, live or not.
    ///
    /// `vertex` is in the current vertex format; with several streams, their parts follow one
    /// another. Cylindrical wrapping needs a whole primitive, and is left out.
    ///
    /// ```
    /// use fixfn::glam::{Mat4, vec3, vec4};
    /// use fixfn::{Context, Fvf, StageState, TextureTransformFlags, Transform};
    ///
    /// let mut context = Context::new(1, 1)?;
    /// context.set_fvf(Fvf::XYZ | Fvf::TEX1)?;
    /// context.set_stage_state(0, StageState::TEXTURE_TRANSFORM_FLAGS, TextureTransformFlags::COUNT2)?;
    /// context.set_transform(Transform::texture(0), Mat4::from_translation(vec3(0.5, 0.0, 0.0)))?;
    ///
    /// // A set of two is padded to (u, v, 1, 0), so a translation in row 4 does nothing.
    /// let [stage, ..] = context.stage_coordinates(&[0.0f32, 0.0, 0.0, 0.25, 0.75])?;
    /// assert_eq!(stage.padded, Some(vec4(0.25, 0.75, 1.0, 0.0)));
    /// assert_eq!(stage.sampled(), vec3(0.25, 0.75, 0.0));
    /// # Ok::<(), fixfn::Error>(())
    /// ```
    ///
    /// # Errors
    /// If there is no vertex format, or the vertex is too short for it.
    pub fn stage_coordinates<V: bytemuck::NoUninit>(
        &self,
        vertex: &V,
    ) -> Result<[StageCoordinates; STAGES]> {
        call("Context::stage_coordinates", || {
            let (layout, bytes) = (self.state.checked_layout()?, bytemuck::bytes_of(vertex));
            let start_of = |slot: usize| {
                layout.streams[..slot]
                    .iter()
                    .map(|stream| stream.vertex_size as usize)
                    .sum::<usize>()
            };
            check_end("the vertex", start_of(layout.streams.len()) as u64, bytes.len())?;
            let vertex = Vertex::fetch(layout, |slot| &bytes[start_of(slot)..]);
            let key = full_key(&self.state, layout, Shape::Triangles);
            let step = VertexStep::new(&self.state, &key);
            Ok(std::array::from_fn(|stage| {
                let mut steps = step.coordinates(stage, &vertex);
                // Pre-transformed sets fill up from (0, 0, 0, 1).
                if layout.pretransformed && (1..4).contains(&steps.size) && !steps.projected {
                    steps.output.w = 1.0;
                }
                steps
            }))
        })
    }

    /// Transforms and lights `count` vertices of the bound streams, from `first` on, and writes
    /// them to `destination` in the format `fvf`, from its vertex `destination_first` on.
    ///
    /// Drawing the result gives the same picture, unless it needed clipping. Set n holds the
    /// output of stage n before the divide, and with vertex fog, the specular alpha is the factor.
    /// A position without rhw is on the screen all the same.
    ///
    /// # Errors
    /// If `fvf` is not valid, or a range runs past its buffer.
    #[doc(alias = "ProcessVertices")]
    pub fn process_vertices(
        &mut self,
        first: u32,
        count: u32,
        destination: &VertexBuffer,
        destination_first: u32,
        fvf: Fvf,
    ) -> Result<()> {
        call("ProcessVertices", || {
            let output = Output {
                buffer: destination,
                first: destination_first,
                format: &fvf.checked_declaration()?,
                copies: true,
            };
            self.process(first, count, output, Strides::MustFit)
        })
    }

    pub(crate) fn process(
        &mut self,
        first: u32,
        count: u32,
        output: Output,
        strides: Strides,
    ) -> Checked {
        let stride = output.format.stride(0) as usize;
        if count == 0 || stride == 0 {
            return Ok(());
        }
        let start = u64::from(output.first) * stride as u64;
        let end = start + u64::from(count) * stride as u64;
        check_end("the destination", end, output.buffer.size() as usize)?;

        let layout = self.state.checked_layout()?;
        let mut streams = vec![Vec::new(); layout.streams.len()];
        for (packed, &used) in streams.iter_mut().zip(&layout.streams) {
            let read = Stream::find(&self.state, None, used, strides)?.read(first, count.into())?;
            check_limit(
                "the size of the vertices",
                u64::from(count) * u64::from(used.vertex_size),
                MAX_FRAME_BYTES,
            )?;
            read.pack_into(packed);
        }
        // Vertex fog is worked out whatever the table mode.
        let mut state = self.state.clone();
        state.render[usize::from(RenderState::FOG_TABLE_MODE.slot())] = FogMode::None.number();
        let [key, point_key] =
            [Shape::Triangles, Shape::Points].map(|shape| full_key(&state, layout, shape));
        let [step, point_step] = [&key, &point_key].map(|key| VertexStep::new(&state, key));

        let mut bytes = copy_of(&output.buffer.0, start as usize..end as usize);
        for (index, written) in bytes.chunks_mut(stride).enumerate() {
            let size = |slot: usize| layout.streams[slot].vertex_size as usize;
            let vertex = Vertex::fetch(layout, |slot| &streams[slot][index * size(slot)..]);
            let varyings = step.process_vertex(&vertex);
            let alpha = specular_alpha(&state, &key, &vertex, varyings.depth.x);
            for element in output.format.elements() {
                let nth = element.usage_index as usize;
                let (value, is_copy) = match (element.usage, nth) {
                    (DeclUsage::Position | DeclUsage::PositionT, _) => {
                        (on_screen(&state, &key, &varyings), false)
                    }
                    (DeclUsage::Normal, _) => {
                        (vertex.get(Attribute::NORMAL).unwrap_or_default(), true)
                    }
                    (DeclUsage::PointSize, _) => {
                        (Vec4::splat(point_step.point_size(&vertex)), !point_key.scales_points)
                    }
                    (DeclUsage::Color, 0) => (varyings.diffuse, key.lighting.is_none()),
                    (DeclUsage::Color, _) => (
                        alpha.map_or(varyings.specular, |a| varyings.specular.with_w(a)),
                        alpha.is_none(),
                    ),
                    (DeclUsage::TexCoord, _) => (
                        varyings.coordinates[nth],
                        key.coordinates[nth].count == 0
                            && !matches!(
                                key.coordinates[nth].source,
                                CoordinateSource::Generated(_)
                            ),
                    ),
                    _ => continue,
                };
                if output.copies || !is_copy {
                    encode(value, element.kind, &mut written[element.offset as usize..]);
                }
            }
        }
        self.write_buffer(&output.buffer.0, start, &bytes)
    }
}

/// Where processed vertices go.
pub(crate) struct Output<'a> {
    pub buffer: &'a VertexBuffer,
    pub first: u32,
    pub format: &'a VertexDeclaration,
    /// Whether fields that no step changes are written too.
    pub copies: bool,
}

/// The viewport's depth range counts as it was given, and nothing is clamped.
fn on_screen(state: &State, key: &VertexKey, &Varyings { position, rhw, .. }: &Varyings) -> Vec4 {
    let (screen, Viewport { min_z, max_z, .. }) =
        (position.xyz().extend(rhw) / position.w, state.viewport);
    if key.pretransformed { screen } else { screen.with_z(min_z + screen.z * (max_z - min_z)) }
}

/// The fog factor, or else the material's. Otherwise the vertex keeps its own.
fn specular_alpha(state: &State, key: &VertexKey, vertex: &Vertex, fog: f32) -> Option<f32> {
    if let VertexFog::ByDepth(_) | VertexFog::ByRange(_) = key.fog {
        return Some(fog);
    }
    let [_, _, source, _] = key.lighting.filter(|lighting| lighting.specular)?.sources;
    match source {
        MaterialSource::Material => Some(state.material.specular[3]),
        MaterialSource::Color1 => vertex.get(Attribute::DIFFUSE).map(|color| color.w),
        MaterialSource::Color2 => vertex.get(Attribute::SPECULAR).map(|color| color.w),
    }
}

fn encode(value: Vec4, kind: DeclType, bytes: &mut [u8]) {
    let words = match kind {
        DeclType::Color => [Color::from_vec4(value).0; 4],
        _ if kind.is_float() => value.to_array().map(f32::to_bits),
        _ => value.to_array().map(|number| to_fixed(number).cast_unsigned()),
    };
    let size = kind.size() as usize;
    bytes[..size].copy_from_slice(&bytemuck::bytes_of(&words)[..size]);
}
