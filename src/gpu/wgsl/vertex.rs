//! Writes what happens to one vertex: its position, its fog, and the calls for the rest.

use super::VertexShader;
use super::constants::Constant as C;
use super::link::clip_groups;
use super::text::{emit, snake_case};
use super::writer::{Code, Flag, Side, Writer};
use crate::normalize::{Blending, VertexFog, VertexKey, matrix_index_scale};
use crate::types::Attribute;

impl VertexShader {
    pub fn write(&self) -> Code {
        let mut writer = Writer::new(Side::Vertex, self.interface.hides_modes);
        let w = &mut writer;
        self.interface.declare_vertex(w);
        self.declare_varyings(w);
        self.interface.link.declare(w, "VertexOutput", "@invariant ");
        if !self.interface.pretransformed {
            self.write_to_camera(w);
        }
        self.write_process_vertex(w);
        self.write_entry(w);
        writer.finish()
    }

    pub(super) fn flag(&self, constant: C, known: impl FnOnce(&VertexKey) -> bool) -> Flag {
        Flag::new(self.key.as_ref().map(known), constant)
    }

    fn declare_varyings(&self, w: &mut Writer) {
        emit!(w, "struct Varyings {{");
        emit!(w, "position: vec4f,");
        for (name, _) in self.interface.link.varyings() {
            emit!(w, "{name}: vec4f,");
        }
        if self.interface.pretransformed {
            emit!(w, "rhw: f32,");
        }
        w.close();
    }

    fn write_to_camera(&self, w: &mut Writer) {
        let vertex = &self.interface;
        emit!(w, "fn to_camera(in: Vertex) -> Camera {{");
        emit!(w, "var position = {};", vertex.vec3(Attribute::POSITION));
        emit!(w, "var normal = {};", vertex.vec3(Attribute::NORMAL));
        let tweens = self.flag(C::Tweens, |key| key.blending == Blending::Tween);
        w.when(tweens.only_if(vertex.has(Attribute::POSITION2)), |w| {
            let factor = w.read(C::TweenFactor);
            emit!(
                w,
                "position = tween(position, {}, {factor});",
                vertex.vec3(Attribute::POSITION2)
            );
            if vertex.has(Attribute::NORMAL) && vertex.has(Attribute::NORMAL2) {
                emit!(w, "normal = tween(normal, {}, {factor});", vertex.vec3(Attribute::NORMAL2));
            }
        });

        emit!(w, "var camera: Camera;");
        let can_blend = vertex.has(Attribute::WEIGHTS) || vertex.has(Attribute::MATRIX_INDICES);
        let blends = self.flag(C::BlendedMatrices, VertexKey::blends_matrices).only_if(can_blend);
        if blends != Flag::YES {
            emit!(w, "camera.position = rigid_position(position, {});", w.read(C::WorldView));
            if vertex.has(Attribute::NORMAL) {
                emit!(w, "camera.normal = rigid_normal(normal, {});", w.read(C::NormalMatrix));
            }
        }
        w.when(blends, |w| self.write_blending(w));

        let normalizes = self.flag(C::NormalizesNormals, |key| key.normalizes_normals);
        w.when(normalizes.only_if(vertex.has(Attribute::NORMAL)), |w| {
            emit!(w, "camera.normal = normalize_or_zero(camera.normal);")
        });
        emit!(w, "return camera;");
        w.close();
    }

    fn write_blending(&self, w: &mut Writer) {
        let vertex = &self.interface;
        let indexed = self.flag(C::IsIndexed, |key| {
            matches!(key.blending, Blending::Matrices { indexed: true, .. })
        });
        let indexed = w.condition(indexed.only_if(vertex.has(Attribute::MATRIX_INDICES)));
        let stored = vertex.vec4_or_zero(Attribute::MATRIX_INDICES);
        let scale = matrix_index_scale(vertex.inputs[Attribute::MATRIX_INDICES.index()]);
        emit!(w, "let indices = matrix_indices({stored}, {scale:?}, {indexed});");
        let count = match self.key.map(|key| key.blending) {
            Some(Blending::Matrices { weights, .. }) => format!("{weights}u"),
            _ => format!("{} - 1u", w.read(C::BlendedMatrices)),
        };
        let (weights, range) = (vertex.vec3(Attribute::WEIGHTS), w.read(C::BlendRange));
        emit!(w, "camera = blend_vertex(position, normal, {weights}, indices, {count}, {range});");
        w.reads_blend_matrices = true;
    }

    fn write_process_vertex(&self, w: &mut Writer) {
        let (vertex, varyings) = (&self.interface, self.interface.link.set);
        emit!(w, "fn process_vertex(in: Vertex) -> Varyings {{");
        emit!(w, "var out: Varyings;");
        if vertex.pretransformed {
            let position = vertex.vec4_or_zero(Attribute::POSITION);
            emit!(w, "out.position = from_pretransformed({position});");
            emit!(w, "out.rhw = usable_rhw({position});");
            w.when(self.flag(C::ClampsDepth, |key| key.clamps_depth), |w| {
                emit!(w, "out.position = clamp_depth(out.position);")
            });
        } else {
            emit!(w, "let camera = to_camera(in);");
            let (projection, viewport) = (w.read(C::Projection), w.read(C::Viewport));
            emit!(w, "out.position = to_pixels(camera.position, {projection}, {viewport});");
            if self.key.is_none_or(|key| key.needs_viewer()) {
                let local_viewer = w.condition(self.flag(C::LocalViewer, |key| key.local_viewer));
                emit!(w, "let eye = eye_direction(camera.position, {local_viewer});");
            }
        }
        for group in clip_groups(varyings) {
            let planes = w.read(C::ClipPlanes.at(group));
            emit!(w, "out.clip_distances{group} = clip_distances(camera.position, {planes});");
        }
        if varyings.depth {
            let (fog, range) = (self.fog_factor(w), w.read(C::DepthRange));
            let rhw = if vertex.pretransformed { "out.rhw" } else { "1.0" };
            emit!(w, "out.depth = depth_varying({fog}, out.position, {rhw}, {range});");
        }
        let skips_depth_clip = self.flag(C::SkipsDepthClip, |key| key.skips_depth_clip);
        w.when(skips_depth_clip.only_if(vertex.pretransformed), |w| {
            emit!(w, "out.position = skip_depth_clip(out.position);")
        });
        w.gap();
        self.write_colors(w);
        w.gap();
        for stage in varyings.stages() {
            match &self.key {
                Some(key) => self.write_coordinates(w, stage, key.coordinates[stage]),
                None => self.write_general_coordinates(w, stage),
            }
        }
        emit!(w, "return out;");
        w.close();
    }

    fn fog_factor(&self, w: &mut Writer) -> String {
        let (depth, range) = ("fog_depth(camera)", "fog_range(camera)");
        let by_specular =
            format!("fog_from_specular({})", self.interface.vec4_or_zero(Attribute::SPECULAR));
        let mut by_distance = |mode, distance| {
            format!("fog_{}({distance}, {})", snake_case(mode), w.read(C::VertexFog))
        };
        match self.key.map(|key| key.fog) {
            Some(VertexFog::None) => "1.0".into(),
            Some(VertexFog::SpecularAlpha) => by_specular,
            Some(VertexFog::ByDepth(mode)) => by_distance(mode, depth),
            Some(VertexFog::ByRange(mode)) => by_distance(mode, range),
            None => {
                let fog = w.either(Flag::Read(C::FogsBySpecular.into()), &by_specular, "1.0");
                emit!(w, "var fog = {fog};");
                let has_mode = Flag::Read(C::VertexFogMode.into());
                w.when(has_mode.only_if(!self.interface.pretransformed), |w| {
                    let distance = w.either(Flag::Read(C::FogsByRange.into()), range, depth);
                    let (mode, parameters) = (w.read(C::VertexFogMode), w.read(C::VertexFog));
                    emit!(w, "fog = general_fog({mode}, {distance}, {parameters});");
                });
                "fog".into()
            }
        }
    }
}
