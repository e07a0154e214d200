//! The state of the texture stages in words.

use fixfn::limits::MAX_STAGES;
use fixfn::{Context, Result, StageState, TexGen, TextureKind, TextureOp};

/// One line for each active stage, read back from the context.
pub struct StageText(Vec<String>);

impl StageText {
    pub fn read(context: &Context) -> Result<Self> {
        let mut lines = Vec::new();
        for stage in 0..MAX_STAGES {
            let operation = context.stage_state(stage, StageState::COLOR_OP)?;
            let texture = context.texture(stage)?.filter(|_| operation != TextureOp::Disable);
            let Some(texture) = texture.map(|texture| texture.descriptor()) else { break };
            let index = context.stage_state(stage, StageState::TEX_COORD_INDEX)?;
            let source = match index.mode {
                TexGen::PassThrough => format!("set {}", index.index),
                mode => mode.to_string().replace("D3DTSS_", ""),
            };
            let flags = context.stage_state(stage, StageState::TEXTURE_TRANSFORM_FLAGS)?;
            let transform = flags.to_string().replace("D3DTTFF_", "");
            let [width, height, depth] = texture.level_size(0);
            let size = match texture.kind {
                TextureKind::Cube => format!("cube {width}"),
                TextureKind::Volume => format!("{width}x{height}x{depth}"),
                _ => format!("{width}x{height}"),
            };
            lines.push(format!("stage {stage}: {operation}, {size}, {source}, {transform}"));
        }
        Ok(Self(lines))
    }

    pub fn lines(&self) -> impl Iterator<Item = &str> {
        self.0.iter().map(String::as_str)
    }
}
