//! Writes what happens at one pixel.

use super::constants::Constant as C;
use super::dispatch::{op_call, source_expression};
use super::link::{Lanes, clip_groups};
use super::text::{emit, snake_case};
use super::writer::{Code, Flag, Side, Writer};
use super::{FRAGMENT_ENTRY, FragmentShader};
use crate::normalize::{ArgSource, Combiner, FragmentKey, PixelFog, Stage};
use crate::types::{Compare, TextureOp};

impl FragmentShader {
    pub fn write(&self) -> Code {
        let mut writer = Writer::new(Side::Fragment, self.interface.hides_modes);
        let (w, link) = (&mut writer, &self.interface.link);
        self.declare_textures(w);
        link.declare(w, "Pixel", "");
        self.write_signature(w);
        link.receive(w);
        self.write_registers(w);
        let stages = self.key.map_or(link.set.stages().count(), |key| key.cascade.live().len());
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

    pub(super) fn flag(&self, constant: C, known: impl FnOnce(&FragmentKey) -> bool) -> Flag {
        Flag::new(self.key.as_ref().map(known), constant)
    }

    fn write_signature(&self, w: &mut Writer) {
        if self.interface.writes_depth {
            emit!(w, "struct PixelOutput {{");
            emit!(w, "@location(0) color: vec4f,");
            emit!(w, "@builtin(frag_depth) depth: f32,");
            w.close();
        }
        let result = if self.interface.writes_depth { "PixelOutput" } else { "@location(0) vec4f" };
        emit!(w, "@fragment");
        emit!(w, "fn {FRAGMENT_ENTRY}(in: Pixel) -> {result} {{");
    }

    fn write_registers(&self, w: &mut Writer) {
        if let Some(FragmentKey { cascade, .. }) = &self.key {
            let has_diffuse = self.interface.link.set.diffuse;
            emit!(w, "var current{};", if has_diffuse { " = diffuse" } else { ": vec4f" });
            if cascade.reads(ArgSource::Temp) || cascade.live().iter().any(|it| it.writes_temp) {
                emit!(w, "var temp: vec4f;");
            }
        } else {
            let zeros = "vec4f(0.0), vec4f(0.0), vec4f(0.0)";
            emit!(w, "var registers = Registers(diffuse, specular, factor, diffuse, {zeros});");
        }
        if self.interface.discards {
            emit!(w, "var is_discarded = false;");
        }
    }

    fn write_output(&self, w: &mut Writer) {
        let link = &self.interface.link;
        if self.key.is_none() {
            emit!(w, "var current = registers.current;");
        }
        w.when(self.flag(C::AddsSpecular, |key| key.adds_specular), |w| {
            emit!(w, "current = add_specular(current, specular);")
        });
        if link.depth.contains(Lanes::DEPTH) {
            let is_edge = link.depth.contains(Lanes::EDGE_SLOPE);
            let slope = if is_edge { "depth.w" } else { "pixel_slope(pixel_depth(depth))" };
            emit!(w, "let bias = depth_offset({slope}, {});", w.read(C::DepthBias));
        }
        if let Some(factor) = self.fog_factor(w) {
            emit!(w, "current = apply_fog(current, {}, {factor});", w.read(C::FogColor));
        }
        if self.interface.discards {
            self.write_discard(w);
        }

        let encodes = self.flag(C::EncodesSrgb, |key| key.encodes_srgb);
        w.when(encodes.only_if(self.interface.has_rarities), |w| {
            emit!(w, "current = srgb_encode(current);")
        });
        let color = if self.interface.writes_linear { "srgb_decode(current)" } else { "current" };
        if !self.interface.writes_depth {
            return emit!(w, "return {color};");
        }
        // On Direct3D 12 and Metal, the position's depth is that of the centre for every sample.
        let written = w.read(C::WrittenDepths);
        let z = match link.is_per_sample {
            true => &format!("stored_depth(pixel_depth(depth), {written})"),
            false => "in.position.z",
        };
        emit!(w, "return PixelOutput({color}, biased_depth({z}, bias, {written}));");
    }

    fn fog_factor(&self, w: &mut Writer) -> Option<String> {
        let (from_vertices, depth, clip_w) =
            ("depth.x", "table_depth(depth, bias)", "table_w(depth)");
        let mut by_distance = |mode, distance| {
            format!("fog_{}({distance}, {})", snake_case(mode), w.read(C::TableFog))
        };
        Some(match self.key.map(|key| key.fog) {
            Some(PixelFog::None) => return None,
            Some(PixelFog::ByDepth(mode)) => by_distance(mode, depth),
            Some(PixelFog::ByW(mode)) => by_distance(mode, clip_w),
            None if self.interface.has_rarities => {
                let distance = w.either(Flag::Read(C::FogsByW.into()), clip_w, depth);
                let (mode, parameters) = (w.read(C::TableFogMode), w.read(C::TableFog));
                let by_table = format!("general_fog({mode}, {distance}, {parameters})");
                w.either(Flag::Read(C::TableFogMode.into()), &by_table, from_vertices)
            }
            Some(PixelFog::FromVertices) | None => from_vertices.into(),
        })
    }

    fn write_discard(&self, w: &mut Writer) {
        for group in clip_groups(self.interface.link.set) {
            emit!(w, "is_discarded |= is_clipped(clip_distances{group});");
        }
        let known = self.key.map(|key| key.alpha_test);
        if known != Some(Compare::Always) {
            let mode = known.map_or_else(|| w.read(C::AlphaTest), |mode| mode.to_string());
            let reference = w.read(C::AlphaReference);
            emit!(w, "is_discarded |= !passes_alpha_test({mode}, current, {reference});");
        }
        emit!(w, "if is_discarded {{");
        emit!(w, "discard;");
        emit!(w, "}}");
    }
}

fn write_stage(w: &mut Writer, index: usize, stage: &Stage) {
    let constant = stage.reads(ArgSource::Constant).then(|| w.read(C::StageColor.at(index)));
    let register = |name: &str| match name {
        "texel" => format!("texel{index}"),
        "constant" => constant.clone().unwrap_or_default(),
        _ => name.to_owned(),
    };
    let expression = |Combiner { op, args }: Combiner| {
        let [a0, a1, a2] = args.map(|arg| {
            let modifiers =
                [(arg.alpha_replicate, "alpha_replicate"), (arg.complement, "complement")];
            let source = source_expression(arg.source, register);
            let applied = modifiers.into_iter().filter(|modifier| modifier.0);
            applied.fold(source, |value, (_, modifier)| format!("{modifier}({value})"))
        });
        if op == TextureOp::SelectArg1 { a1 } else { op_call(op, [a0, a1, a2]) }
    };
    let (color, alpha) = (expression(stage.color), expression(stage.alpha));
    let destination = if stage.writes_temp { "temp" } else { "current" };
    emit!(w, "{destination} = stage_result({color}, {alpha});");
}

fn write_general_stage(w: &mut Writer, stage: usize) {
    emit!(w, "registers.texel = texel{stage};");
    emit!(w, "registers.constant = {};", w.read(C::StageColor.at(stage)));
    let (color, alpha) = (w.read(C::ColorModes.at(stage)), w.read(C::AlphaModes.at(stage)));
    let writes_temp = w.condition(Flag::Read(C::WritesTemp.at(stage)));
    emit!(w, "registers = general_stage({color}, {alpha}, {writes_temp}, registers);");
}
