//! Writes what happens at one pixel.

use super::constants::Constant as C;
use super::dispatch::{op_call, source_expression};
use super::text::{emit, snake_case};
use super::writer::{Code, Flag, Side, Writer, clip_groups};
use super::{FRAGMENT_ENTRY, FragmentShader, binding};
use crate::normalize::{
    ArgSource, Bump, Combiner, FragmentKey, KeyAction, PixelFog, Sampling, Stage, TextureKey,
};
use crate::resource::TextureKind;
use crate::types::{Compare, TextureOp};

impl FragmentShader {
    pub fn write(&self) -> Code {
        let mut writer = Writer::new(Side::Fragment);
        let w = &mut writer;
        self.declare_textures(w);
        w.varyings(self.interface.varyings);
        self.write_signature(w);
        self.write_registers(w);
        let stages = self
            .key
            .map_or(self.interface.varyings.stages().count(), |key| key.cascade.live().len());
        for stage in 0..stages {
            w.gap();
            emit!(w, "// Stage {stage}");
            self.write_texel(w, stage);
            match &self.key {
                Some(key) => write_stage(w, stage, &key.cascade.stages[stage]),
                None => write_general_stage(w, stage),
            }
        }
        w.gap();
        self.write_output(w);
        w.close();
        writer.finish()
    }

    fn flag(&self, constant: C, known: impl FnOnce(&FragmentKey) -> bool) -> Flag {
        Flag::new(self.key.as_ref().map(known), constant)
    }

    fn texture_flag(
        &self,
        constant: C,
        stage: usize,
        known: impl FnOnce(TextureKey) -> bool,
    ) -> Flag {
        Flag::new(self.key.map(|key| key.textures[stage].is_some_and(known)), constant.at(stage))
    }

    fn declare_textures(&self, w: &mut Writer) {
        for (stage, kind) in self.interface.textures.iter().enumerate() {
            let dimension = match kind {
                Some(TextureKind::D2) => "2d",
                Some(TextureKind::Cube) => "cube",
                Some(TextureKind::Volume) => "3d",
                None => continue,
            };
            let slot = binding::texture(stage);
            emit!(w, "@group(1) @binding({slot}) var texture{stage}: texture_{dimension}<f32>;");
            emit!(w, "@group(1) @binding({}) var sampler{stage}: sampler;", slot + 1);
            w.gap();
        }
    }

    fn write_signature(&self, w: &mut Writer) {
        if self.interface.writes_depth {
            emit!(w, "struct Output {{");
            emit!(w, "@location(0) color: vec4f,");
            emit!(w, "@builtin(frag_depth) depth: f32,");
            w.close();
        }
        let per_sample = if self.interface.per_sample {
            ", @builtin(sample_index) sample_index: u32"
        } else {
            ""
        };
        let result = if self.interface.writes_depth { "Output" } else { "@location(0) vec4f" };
        emit!(w, "@fragment");
        emit!(w, "fn {FRAGMENT_ENTRY}(in: Pixel{per_sample}) -> {result} {{");
    }

    fn write_registers(&self, w: &mut Writer) {
        let varyings = self.interface.varyings;
        for (is_present, name) in [(varyings.diffuse, "diffuse"), (varyings.specular, "specular")] {
            if is_present {
                emit!(w, "let {name} = saturate(in.{name});");
            }
        }
        match &self.key {
            Some(key) => {
                emit!(w, "var current{};", if varyings.diffuse { " = diffuse" } else { ": vec4f" });
                if key.cascade.reads(ArgSource::Temp)
                    || key.cascade.live().iter().any(|stage| stage.writes_temp)
                {
                    emit!(w, "var temp = vec4f(0.0);");
                }
            }
            None => emit!(
                w,
                "var registers = Registers(diffuse, specular, in.factor, diffuse, vec4f(0.0), vec4f(0.0), vec4f(0.0));"
            ),
        }
        if self.may_discard() {
            emit!(w, "var is_discarded = false;");
        }
    }

    fn may_discard(&self) -> bool {
        self.key.is_none_or(|key| {
            let is_keyed = key
                .textures
                .iter()
                .flatten()
                .any(|texture| texture.color_key == KeyAction::Discard);
            is_keyed || key.clip_planes > 0 || key.alpha_test != Compare::Always
        })
    }

    fn write_texel(&self, w: &mut Writer, stage: usize) {
        let Some(kind) = self.interface.textures[stage] else { return };
        let (place, texel) = (format!("place{stage}"), format!("texel{stage}"));
        let bump = |constant: C, wanted: fn(Bump) -> bool| {
            Flag::new(
                self.key.map(|key| wanted(key.cascade.stages[stage].bump)),
                constant.at(stage),
            )
            .only_if(stage > 0)
        };
        let bump_texel = match stage.checked_sub(1) {
            Some(before) if self.interface.textures[before].is_some() => format!("texel{before}"),
            _ => "vec4f(0.0)".into(),
        };

        let samples = self.texture_flag(C::Samples, stage, |_| true);
        if samples != Flag::YES {
            emit!(w, "var {texel} = vec4f(0.0);");
        }
        w.when(samples, |w| {
            let varying = format!("in.coordinates{stage}");
            let unprojected = w.either(
                self.flag(C::IsAffine, |key| key.affine),
                &format!("{varying}.xyz / in.depth.z"),
                &format!("{varying}.xyz"),
            );
            let is_projected =
                self.texture_flag(C::IsProjected, stage, |texture| texture.projected);
            emit!(
                w,
                "var {place} = {};",
                w.either(is_projected, &format!("project({varying})"), &unprojected)
            );
            w.when(bump(C::IsBumped, |bump| bump != Bump::None), |w| {
                emit!(
                    w,
                    "{place} = bump_offset({place}, {bump_texel}, {});",
                    w.read(C::BumpMatrix.at(stage))
                );
            });

            let declaration = if samples == Flag::YES { "var " } else { "" };
            emit!(w, "{declaration}{texel} = {};", self.sample(w, stage, kind, &place));
            let is_keyed = |w: &mut Writer| {
                format!(
                    "matches_key({texel}, {}, {})",
                    w.read(C::KeyLow.at(stage)),
                    w.read(C::KeyHigh.at(stage))
                )
            };
            w.when(
                self.texture_flag(C::KeyDiscards, stage, |texture| {
                    texture.color_key == KeyAction::Discard
                }),
                |w| {
                    emit!(w, "is_discarded |= {};", is_keyed(w));
                },
            );
            w.when(
                self.texture_flag(C::KeyZeroes, stage, |texture| {
                    texture.color_key == KeyAction::Zero
                }),
                |w| {
                    emit!(w, "{texel} = select({texel}, vec4f(0.0), {});", is_keyed(w));
                },
            );
            w.when(self.texture_flag(C::DecodesSrgb, stage, |texture| texture.decodes_srgb), |w| {
                emit!(w, "{texel} = srgb_decode({texel});");
            });
            w.when(bump(C::IsDimmed, |bump| bump == Bump::OffsetAndLuminance), |w| {
                emit!(
                    w,
                    "{texel} = bump_luminance({texel}, {bump_texel}, {});",
                    w.read(C::BumpLuminance.at(stage))
                );
            });
        });
    }

    /// How a stage samples.
    pub fn sampling(&self, stage: usize) -> Sampling {
        match self.key.and_then(|key| key.textures[stage]) {
            Some(texture) => texture.sampling,
            None if self.interface.emulates_sampling => Sampling::Emulated,
            None => Sampling::HardwareBiased,
        }
    }

    fn sample(&self, w: &mut Writer, stage: usize, kind: TextureKind, place: &str) -> String {
        let bound = format!("texture{stage}, sampler{stage}");
        let (suffix, place, swizzle) = match kind {
            TextureKind::D2 => ("2d", place.to_owned(), ".xy"),
            TextureKind::Cube => ("cube", format!("cube_direction({place})"), ""),
            TextureKind::Volume => ("volume", place.to_owned(), ""),
        };
        match self.sampling(stage) {
            Sampling::Hardware => format!("textureSample({bound}, {place}{swizzle})"),
            Sampling::HardwareBiased => format!(
                "textureSampleBias({bound}, {place}{swizzle}, {})",
                w.read(C::LodBias.at(stage))
            ),
            Sampling::OneTap => {
                let sampling = w.read(C::Sampling.at(stage));
                format!(
                    "tap_{suffix}({bound}, {sampling}, {place}, {sampling}.levels.x, {sampling}.mag_is_linear != 0u)"
                )
            }
            Sampling::Emulated => {
                format!(
                    "sample_{suffix}({bound}, {}, {place}, in.position.xy)",
                    w.read(C::Sampling.at(stage))
                )
            }
        }
    }

    fn write_output(&self, w: &mut Writer) {
        if self.key.is_none() {
            emit!(w, "var current = registers.current;");
        }
        w.when(self.flag(C::AddsSpecular, |key| key.adds_specular), |w| {
            emit!(w, "current = add_specular(current, specular);")
        });
        if self.interface.writes_depth
            || self.key.is_none_or(|key| matches!(key.fog, PixelFog::ByDepth(_)))
        {
            emit!(w, "let bias = depth_offset(in.depth, {});", w.read(C::DepthBias));
        }
        self.write_fog(w);

        for group in clip_groups(self.interface.varyings) {
            emit!(w, "is_discarded |= any(in.clip_distances{group} < vec4f(0.0));");
        }
        self.write_alpha_test(w);
        if self.may_discard() {
            emit!(w, "if is_discarded {{");
            emit!(w, "discard;");
            emit!(w, "}}");
        }

        w.when(self.flag(C::EncodesSrgb, |key| key.encodes_srgb), |w| {
            emit!(w, "current = srgb_encode(current);")
        });
        let color = if self.interface.writes_linear { "srgb_decode(current)" } else { "current" };
        if self.interface.writes_depth {
            emit!(
                w,
                "return Output({color}, biased_depth(in.position.z, bias, {}));",
                w.read(C::WrittenDepths)
            );
        } else {
            emit!(w, "return {color};");
        }
    }

    fn write_fog(&self, w: &mut Writer) {
        let (from_vertices, depth, clip_w) =
            ("in.depth.x", "pixel_depth(in.depth) + bias", "in.depth.z");
        let factor = match self.key.map(|key| key.fog) {
            Some(PixelFog::None) => return,
            Some(PixelFog::FromVertices) => from_vertices.into(),
            Some(PixelFog::ByDepth(mode)) => {
                format!("fog_{}({depth}, {})", snake_case(mode), w.read(C::TableFog))
            }
            Some(PixelFog::ByW(mode)) => {
                format!("fog_{}({clip_w}, {})", snake_case(mode), w.read(C::TableFog))
            }
            None => {
                emit!(w, "var fog = {from_vertices};");
                w.when(Flag::Read(C::TableFogMode.into()), |w| {
                    let distance = w.either(Flag::Read(C::FogsByW.into()), clip_w, depth);
                    emit!(
                        w,
                        "fog = general_fog({}, {distance}, {});",
                        w.read(C::TableFogMode),
                        w.read(C::TableFog)
                    );
                });
                "fog".into()
            }
        };
        emit!(w, "current = apply_fog(current, {}, {factor});", w.read(C::FogColor));
    }

    fn write_alpha_test(&self, w: &mut Writer) {
        let fails_if = match self.key.map(|key| key.alpha_test) {
            Some(Compare::Always) => return,
            Some(Compare::Never) => return emit!(w, "is_discarded = true;"),
            Some(Compare::Less) => ">=",
            Some(Compare::Equal) => "!=",
            Some(Compare::LessEqual) => ">",
            Some(Compare::Greater) => "<=",
            Some(Compare::NotEqual) => "==",
            Some(Compare::GreaterEqual) => "<",
            None => {
                let (mode, reference) = (w.read(C::AlphaTest), w.read(C::AlphaReference));
                return emit!(
                    w,
                    "is_discarded |= !general_compare({mode}, alpha_byte(current), {reference});"
                );
            }
        };
        emit!(w, "is_discarded |= alpha_byte(current) {fails_if} {};", w.read(C::AlphaReference));
    }
}

fn write_stage(w: &mut Writer, index: usize, stage: &Stage) {
    let constant = if stage.reads(ArgSource::Constant) {
        w.read(C::StageColor.at(index))
    } else {
        String::new()
    };
    let register = |name: &str| match name {
        "texel" => format!("texel{index}"),
        "factor" => "in.factor".into(),
        "constant" => constant.clone(),
        _ => name.to_owned(),
    };
    let expression = |Combiner { op, args }: Combiner| {
        let [a0, a1, a2] = args.map(|arg| {
            let value = source_expression(arg.source, register)
                + if arg.alpha_replicate { ".aaaa" } else { "" };
            if arg.complement { format!("(1.0 - {value})") } else { value }
        });
        if op == TextureOp::SelectArg1 { a1 } else { op_call(op, [a0, a1, a2]) }
    };
    let (color, alpha) = (expression(stage.color), expression(stage.alpha));
    let result = if color == alpha { color } else { format!("vec4f({color}.rgb, {alpha}.a)") };
    emit!(w, "{} = saturate({result});", if stage.writes_temp { "temp" } else { "current" });
}

fn write_general_stage(w: &mut Writer, stage: usize) {
    emit!(w, "registers.texel = texel{stage};");
    emit!(w, "registers.constant = {};", w.read(C::StageColor.at(stage)));
    let (color, alpha) = (w.read(C::ColorModes.at(stage)), w.read(C::AlphaModes.at(stage)));
    emit!(
        w,
        "registers = general_stage({color}, {alpha}, {}, registers);",
        w.condition(Flag::Read(C::WritesTemp.at(stage)))
    );
}
