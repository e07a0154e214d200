//! The WGSL for each operation and argument source: spelt out in a generated shader, and gathered
//! into one function for the general one.

use glam::UVec4;

use super::text::{Text, emit, snake_case};
use crate::normalize::{Arg, ArgSource, Combiner};
use crate::sdk::d3d9::{D3DTA_ALPHAREPLICATE, D3DTA_COMPLEMENT};
use crate::types::TextureOp;

/// A call of an operation on those of the three arguments that it takes.
pub(super) fn op_call(op: TextureOp, args: [String; 3]) -> String {
    use TextureOp::*;
    let name = match op {
        BlendDiffuseAlpha | BlendTextureAlpha | BlendFactorAlpha | BlendCurrentAlpha => {
            "blend_by_alpha".into()
        }
        _ => snake_case(op),
    };
    format!("op_{name}({})", args[Combiner::arg_range(op)].join(", "))
}

/// `register` spells the variable for one of the names in `Registers`.
pub(super) fn source_expression(source: ArgSource, register: impl Fn(&str) -> String) -> String {
    match source {
        ArgSource::Texture => register("texel"),
        ArgSource::Premodulated => {
            format!("premodulated({}, {})", register("current"), register("texel"))
        }
        ArgSource::Unbound => "vec4f(0.0, 0.0, 0.0, 1.0)".into(),
        ArgSource::Zero => "vec4f(0.0)".into(),
        _ => register(&snake_case(source)),
    }
}

/// A combiner as `general_combiner` reads it.
pub(super) fn combiner_modes(combiner: Combiner) -> UVec4 {
    let [a0, a1, a2] = combiner.args.map(|Arg { source, complement, alpha_replicate }| {
        source as u32
            | (u32::from(complement) * D3DTA_COMPLEMENT)
            | (u32::from(alpha_replicate) * D3DTA_ALPHAREPLICATE)
    });
    UVec4::new(combiner.op.number(), a0, a1, a2)
}

/// It has no branch: drivers take many times longer to compile a `switch` of this size.
fn selecting_function(
    signature: &str,
    selector: &str,
    cases: impl Iterator<Item = (String, String)>,
) -> String {
    let mut text = Text::default();
    emit!(text, "fn {signature} -> vec4f {{");
    emit!(text, "var chosen = vec4f(0.0);");
    for (label, value) in cases {
        emit!(text, "chosen = select(chosen, {value}, {selector} == {label});");
    }
    emit!(text, "return chosen;");
    emit!(text, "}}");
    text.code.trim_end().to_owned()
}

pub(super) fn functions() -> [String; 2] {
    let ops = TextureOp::ALL.iter().filter(|&&op| Combiner::can_have(op));
    let ops = ops.map(|&op| (op.to_string(), op_call(op, ["a0", "a1", "a2"].map(String::from))));
    let sources = ArgSource::ALL.into_iter();
    let sources = sources.map(|source| {
        (
            format!("{}u", source as u32),
            source_expression(source, |name| format!("registers.{name}")),
        )
    });
    [
        selecting_function("general_op(op: u32, a0: vec4f, a1: vec4f, a2: vec4f)", "op", ops),
        selecting_function(
            "general_arg_source(source: u32, registers: Registers)",
            "source",
            sources,
        ),
    ]
}
