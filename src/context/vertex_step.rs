//! The CPU reference's vertex step, on its own: coordinates for one vertex, and `ProcessVertices`.

use glam::{Vec4, Vec4Swizzles};

use crate::base::error::{Result, call, check_end, ensure};
use crate::base::limits::STAGES;
use crate::context::Context;
use crate::cpu::{StageCoordinates, Varyings, Vertex, VertexStep};
use crate::normalize::{Shape, VaryingSet, VertexFog, VertexKey};
use crate::resource::VertexBuffer;
use crate::state::State;
use crate::types::{Color, DeclType, DeclUsage, Fvf, Layout};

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
    ///
    /// # Errors
    /// If `fvf` is not `XYZRHW`, or a range runs past its buffer.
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
            let output = fvf.checked_declaration()?;
            ensure(output.0.pretransformed, "the destination's FVF must have D3DFVF_XYZRHW")?;
            if count == 0 {
                return Ok(());
            }
            let byte_of = |vertex: u64| vertex * u64::from(output.stride(0));
            check_end(
                "the destination",
                byte_of(u64::from(destination_first) + u64::from(count)),
                destination.size() as usize,
            )?;

            let (layout, streams) =
                (self.state.checked_layout()?, self.read_streams(first, count)?);
            let [key, point_key] =
                [Shape::Triangles, Shape::Points].map(|shape| full_key(&self.state, layout, shape));
            let [step, point_step] =
                [&key, &point_key].map(|key| VertexStep::new(&self.state, key));
            let mut bytes = Vec::new();
            for index in 0..count as usize {
                let vertex =
                    Vertex::fetch(layout, |slot| &streams[slot].0[index * streams[slot].1..]);
                let varyings = step.process_vertex(&vertex);
                for element in output.elements() {
                    let value = match (element.usage, element.usage_index) {
                        (DeclUsage::PointSize, _) => Vec4::splat(point_step.point_size(&vertex)),
                        (usage, index) => output_value(&varyings, key.fog, usage, index as usize),
                    };
                    match element.kind {
                        DeclType::Color => bytes.extend(Color::from_vec4(value).0.to_le_bytes()),
                        kind => bytes.extend(&bytemuck::bytes_of(&value)[..kind.size() as usize]),
                    }
                }
            }
            self.write_buffer(&destination.0, byte_of(destination_first.into()), &bytes)
        })
    }
}

fn output_value(vertex: &Varyings, fog: VertexFog, usage: DeclUsage, index: usize) -> Vec4 {
    match (usage, index) {
        (DeclUsage::TexCoord, _) => vertex.coordinates[index],
        (DeclUsage::Color, 0) => vertex.diffuse,
        (DeclUsage::Color, _) if fog == VertexFog::None => vertex.specular,
        (DeclUsage::Color, _) => vertex.specular.with_w(vertex.depth.x),
        _ => vertex.position.xy().extend(vertex.depth.y).extend(1.0) / vertex.position.w,
    }
}
