//! Single steps, which need no device.

use std::hint::black_box;
use std::time::Instant;

use fixfn::{
    Canvas, Context, Format, Fvf, RenderState, ShaderKey, ShaderSet, StageState, TexCoordIndex,
    TexGen, TextureDescriptor, TextureOp, TextureTransformFlags,
};

use crate::Outcome;
use crate::rig::median;

pub fn run() -> Outcome {
    let mut context = lit_context(1)?;
    time("a call that changes nothing", 100_000, || {
        black_box(&mut context).set_render_state(RenderState::LIGHTING, black_box(true));
    });
    for stages in [1, 2, 8] {
        let context = lit_context(stages)?;
        let key = || ShaderKey::new(black_box(&context), Canvas::FORMAT);
        time(&format!("key, {stages} of 8 stages"), 10_000, key);
        let key = key()?;
        time(&format!("WGSL, {stages} of 8 stages"), 20, || ShaderSet::new(black_box(key)));
    }
    Ok(())
}

fn lit_context(stages: u32) -> fixfn::Result<Context> {
    let mut context = Context::new(64, 64)?;
    context.set_fvf(Fvf::XYZ | Fvf::NORMAL | Fvf::TEX1)?;
    context.enable_light(0, true)?;
    let texture = context.create_texture(TextureDescriptor::new(4, 4, Format::A8R8G8B8))?;
    let (index, flags) =
        (TexCoordIndex::generated(TexGen::Reflection), TextureTransformFlags::COUNT3.projected());
    for stage in 0..stages {
        context.set_texture(stage, Some(&texture))?;
        context.set_stage_state(stage, StageState::COLOR_OP, TextureOp::Modulate)?;
        context.set_stage_state(stage, StageState::TEX_COORD_INDEX, index)?;
        context.set_stage_state(stage, StageState::TEXTURE_TRANSFORM_FLAGS, flags)?;
    }
    Ok(context)
}

fn time<T>(name: &str, repeats: u32, mut step: impl FnMut() -> T) {
    let batch = |_| {
        let start = Instant::now();
        (0..repeats).for_each(|_| drop(black_box(step())));
        start.elapsed()
    };
    let seconds = median((0..21).map(batch)).as_secs_f64() / f64::from(repeats);
    println!("{name}: {:.3} us", seconds * 1e6);
}
