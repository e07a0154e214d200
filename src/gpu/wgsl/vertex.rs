//! Writes what happens to one vertex.

use super::VertexShader;
use super::constants::Constant as C;
use super::text::{emit, snake_case};
use super::writer::{Code, Flag, Side, Writer, clip_groups};
use crate::base::limits::STAGES;
use crate::normalize::{
    Blending, CoordinateSource, Coordinates, Lighting, VertexFog, VertexKey, matrix_index_scale,
};
use crate::types::{Attribute, MaterialSource, TexGen};

/// In the order of [`Lighting::sources`].
const MATERIAL_COLORS: [C; 4] =
    [C::MaterialDiffuse, C::MaterialAmbient, C::MaterialSpecular, C::MaterialEmissive];

impl VertexShader {
    pub fn write(&self) -> Code {
        let mut writer = Writer::new(Side::Vertex);
        let w = &mut writer;
        self.interface.declare_vertex(w);
        w.varyings(self.interface.varyings);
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

    fn write_to_camera(&self, w: &mut Writer) {
        let vertex = &self.interface;
        emit!(w, "fn to_camera(in: Vertex) -> Camera {{");
        emit!(
            w,
            "var camera = Camera(vec4f({}, 1.0), {});",
            vertex.vec3(Attribute::POSITION),
            vertex.vec3(Attribute::NORMAL)
        );

        let tweens = self.flag(C::Tweens, |key| key.blending == Blending::Tween);
        w.when(tweens.only_if(vertex.has(Attribute::POSITION2)), |w| {
            let (second, factor) = (vertex.vec3(Attribute::POSITION2), w.read(C::TweenFactor));
            emit!(w, "camera.position = vec4f(mix(camera.position.xyz, {second}, {factor}), 1.0);");
            if vertex.has(Attribute::NORMAL) && vertex.has(Attribute::NORMAL2) {
                emit!(
                    w,
                    "camera.normal = mix(camera.normal, {}, {factor});",
                    vertex.vec3(Attribute::NORMAL2)
                );
            }
        });

        let blends = self.flag(C::BlendedMatrices, VertexKey::blends_matrices);
        match blends
            .only_if(vertex.has(Attribute::WEIGHTS) || vertex.has(Attribute::MATRIX_INDICES))
        {
            Flag::Known(false) => self.write_rigid_transform(w),
            Flag::Known(true) => self.write_blending(w),
            flag => {
                emit!(w, "if {} {{", w.condition(flag));
                self.write_blending(w);
                emit!(w, "}} else {{");
                self.write_rigid_transform(w);
                emit!(w, "}}");
            }
        }

        let normalizes = self.flag(C::NormalizesNormals, |key| key.normalizes_normals);
        w.when(normalizes.only_if(vertex.has(Attribute::NORMAL)), |w| {
            emit!(w, "camera.normal = normalize_or_zero(camera.normal);")
        });
        emit!(w, "return camera;");
        w.close();
    }

    fn write_rigid_transform(&self, w: &mut Writer) {
        emit!(w, "camera.position = {} * camera.position;", w.read(C::WorldView));
        if self.interface.has(Attribute::NORMAL) {
            emit!(w, "camera.normal = {} * camera.normal;", w.read(C::NormalMatrix));
        }
    }

    fn write_blending(&self, w: &mut Writer) {
        const IN_ORDER: &str = "vec4f(0.0, 1.0, 2.0, 3.0)";
        let vertex = &self.interface;
        let indexed = self.flag(C::IsIndexed, |key| {
            matches!(key.blending, Blending::Matrices { indexed: true, .. })
        });
        let indices = vertex.vec4(Attribute::MATRIX_INDICES).map_or(IN_ORDER.into(), |stored| {
            let scale = matrix_index_scale(vertex.inputs[Attribute::MATRIX_INDICES.index()]);
            w.either(
                indexed,
                &if scale == 1.0 { stored } else { format!("{stored} * {scale:?}") },
                IN_ORDER,
            )
        });
        let count = match self.key.map(|key| key.blending) {
            Some(Blending::Matrices { weights, .. }) => format!("{weights}u"),
            _ => format!("{} - 1u", w.read(C::BlendedMatrices)),
        };
        emit!(w, "let indices = {indices};");
        let (weights, range) = (vertex.vec3(Attribute::WEIGHTS), w.read(C::BlendRange));
        emit!(
            w,
            "camera = blend_vertex(camera.position, camera.normal, {weights}, indices, {count}, {range});"
        );
        w.reads_blend_matrices = true;
    }

    fn write_process_vertex(&self, w: &mut Writer) {
        let (vertex, varyings) = (&self.interface, self.interface.varyings);
        emit!(w, "fn process_vertex(in: Vertex) -> Varyings {{");
        emit!(w, "var out: Varyings;");
        if vertex.pretransformed {
            emit!(
                w,
                "out.position = from_pretransformed({});",
                vertex.vec4(Attribute::POSITION).unwrap_or_default()
            );
        } else {
            emit!(w, "let camera = to_camera(in);");
            emit!(
                w,
                "out.position = to_pixels({} * camera.position, {});",
                w.read(C::Projection),
                w.read(C::Viewport)
            );
            if self.key.is_none_or(|key| key.needs_viewer()) {
                let local_viewer = w.condition(self.flag(C::LocalViewer, |key| key.local_viewer));
                emit!(w, "let eye = eye_direction(camera.position.xyz, {local_viewer});");
            }
        }
        for group in clip_groups(varyings) {
            emit!(
                w,
                "out.clip_distances{group} = {} * camera.position;",
                w.read(C::ClipPlanes.at(group))
            );
        }
        if varyings.depth {
            self.write_fog(w);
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

    fn write_fog(&self, w: &mut Writer) {
        let specular_alpha = self
            .interface
            .vec4(Attribute::SPECULAR)
            .map_or("1.0".into(), |color| format!("saturate({color}.a)"));
        let (depth, range) = ("abs(camera.position.z)", "length(camera.position.xyz)");
        let factor = match self.key.map(|key| key.fog) {
            Some(VertexFog::None) => "1.0".into(),
            Some(VertexFog::SpecularAlpha) => specular_alpha,
            Some(VertexFog::ByDepth(mode)) => {
                format!("fog_{}({depth}, {})", snake_case(mode), w.read(C::VertexFog))
            }
            Some(VertexFog::ByRange(mode)) => {
                format!("fog_{}({range}, {})", snake_case(mode), w.read(C::VertexFog))
            }
            None => {
                emit!(
                    w,
                    "var fog = {};",
                    w.either(Flag::Read(C::FogsBySpecular.into()), &specular_alpha, "1.0")
                );
                w.when(
                    Flag::Read(C::VertexFogMode.into()).only_if(!self.interface.pretransformed),
                    |w| {
                        let distance = w.either(Flag::Read(C::FogsByRange.into()), range, depth);
                        emit!(
                            w,
                            "fog = general_fog({}, {distance}, {});",
                            w.read(C::VertexFogMode),
                            w.read(C::VertexFog)
                        );
                    },
                );
                "fog".into()
            }
        };
        emit!(w, "out.depth = depth_varying({factor}, out.position, {});", w.read(C::DepthRange));
    }

    /// A vertex colour, clamped unless its type already is.
    fn color(&self, attribute: Attribute) -> Option<String> {
        let is_packed =
            self.interface.inputs[attribute.index()] == Some(crate::types::DeclType::Color);
        self.interface
            .vec4(attribute)
            .map(|color| if is_packed { color } else { format!("saturate({color})") })
    }

    fn write_colors(&self, w: &mut Writer) {
        let varyings = self.interface.varyings;
        let is_lit = self
            .flag(C::IsLit, |key| key.lighting.is_some())
            .only_if(!self.interface.pretransformed);
        if varyings.texture_factor {
            emit!(w, "out.factor = {};", w.read(C::TextureFactor));
        }
        if varyings.diffuse && is_lit != Flag::YES {
            emit!(
                w,
                "out.diffuse = {};",
                self.color(Attribute::DIFFUSE).unwrap_or("vec4f(1.0)".into())
            );
        }
        if let Some(specular) = self.color(Attribute::SPECULAR) {
            w.when(self.flag(C::PassesSpecular, |key| key.passes_specular), |w| {
                emit!(w, "out.specular = {specular};")
            });
        }
        w.when(is_lit, |w| self.write_lighting(w, self.key.and_then(|key| key.lighting)));
    }

    fn write_lighting(&self, w: &mut Writer, known: Option<Lighting>) {
        let has_specular = Flag::new(known.map(|lighting| lighting.specular), C::LightsSpecular);
        let add = |w: &mut Writer, light: &str, incidence: &str| {
            emit!(w, "sum = add_light(sum, {light}, {incidence}, camera.normal);");
            w.when(has_specular, |w| {
                emit!(
                    w,
                    "sum = add_highlight(sum, {light}, {incidence}, camera.normal, eye, {});",
                    w.read(C::MaterialPower)
                );
            });
        };
        emit!(w, "var sum = LightSum({}, vec4f(0.0), vec4f(0.0));", w.read(C::Ambient));
        if let Some(lighting) = known {
            for (index, kind) in lighting.light_types().enumerate() {
                let light = w.read(C::Light.at(index));
                let position = if kind == crate::types::LightType::Directional {
                    ""
                } else {
                    ", camera.position.xyz"
                };
                emit!(w, "let incidence{index} = {}_light({light}{position});", snake_case(kind));
                add(w, &light, &format!("incidence{index}"));
            }
        } else {
            emit!(w, "for (var i = 0u; i < {}; i++) {{", w.read(C::LightCount));
            emit!(w, "let light = {}[i];", w.read(C::Lights));
            emit!(w, "let incidence = general_incidence(light, camera.position.xyz);");
            add(w, "light", "incidence");
            emit!(w, "}}");
        }

        let vertex_color = |attribute| self.color(attribute).unwrap_or("vec4f(0.0)".into());
        let (diffuse, specular) =
            (vertex_color(Attribute::DIFFUSE), vertex_color(Attribute::SPECULAR));
        let material = |w: &mut Writer, which: usize| match known
            .map(|lighting| lighting.sources[which])
        {
            Some(MaterialSource::Color1) => diffuse.clone(),
            Some(MaterialSource::Color2) => specular.clone(),
            Some(MaterialSource::Material) => w.read(MATERIAL_COLORS[which]),
            None => {
                let (sources, own) = (w.read(C::MaterialSources), w.read(MATERIAL_COLORS[which]));
                format!("general_material({sources}[{which}], {own}, {diffuse}, {specular})")
            }
        };
        if self.interface.varyings.diffuse {
            emit!(
                w,
                "out.diffuse = lit_diffuse(sum, {}, {}, {});",
                material(w, 0),
                material(w, 1),
                material(w, 3)
            );
        }
        w.when(has_specular, |w| emit!(w, "out.specular = lit_specular(sum, {});", material(w, 2)));
    }

    fn write_coordinates(&self, w: &mut Writer, stage: usize, coordinates: Coordinates) {
        const REFLECTION: &str = "reflection_vector(eye, camera.normal)";
        let Coordinates { source, size, count, divisor, .. } = coordinates;
        let mut value = match source {
            CoordinateSource::Absent | CoordinateSource::Sprite => return,
            CoordinateSource::Set(set) => {
                self.interface.vec4(Attribute::set(set)).unwrap_or_default()
            }
            CoordinateSource::Generated(TexGen::Normal) => "vec4f(camera.normal, 0.0)".into(),
            CoordinateSource::Generated(TexGen::Reflection) => format!("vec4f({REFLECTION}, 0.0)"),
            CoordinateSource::Generated(TexGen::SphereMap) => {
                format!("vec4f(sphere_map({REFLECTION}), 0.0)")
            }
            CoordinateSource::Generated(_) => "camera.position".into(),
        };
        let out = format!("out.coordinates{stage}");
        if count == 0 {
            value = format!("keep({value}, {size}u)");
        } else {
            emit!(w, "let source{stage} = {value};");
            value = format!(
                "transform_coordinates(source{stage}, {size}u, {}, {count}u)",
                w.read(C::TextureMatrix.at(stage))
            );
        }
        emit!(w, "{out} = {value};");
        if let Some(divisor @ 0..3) = divisor {
            emit!(w, "{out} = with_divisor({out}, {divisor}u);");
        }
    }

    fn write_general_coordinates(&self, w: &mut Writer, stage: usize) {
        let modes = format!("modes{stage}");
        emit!(w, "let {modes} = unpack_modes({});", w.read(C::CoordinateModes.at(stage)));
        emit!(w, "var source{stage} = vec4f(0.0);");
        for set in 0..STAGES as u8 {
            if let Some(value) = self.interface.vec4(Attribute::set(set)) {
                emit!(
                    w,
                    "source{stage} = select(source{stage}, {value}, {modes}.source == {set}u);"
                );
            }
        }
        let value = if self.interface.pretransformed {
            format!("with_divisor(keep(source{stage}, {modes}.size), {modes}.divisor)")
        } else {
            format!(
                "general_coordinates({modes}, source{stage}, camera, eye, {})",
                w.read(C::TextureMatrix.at(stage))
            )
        };
        emit!(w, "out.coordinates{stage} = {value};");
    }
}
