//! The live texture stages, and what each really reads.

use crate::base::limits::STAGES;
use crate::sdk::d3d9::{D3DTA_ALPHAREPLICATE, D3DTA_COMPLEMENT};
use crate::state::{StageState, State};
use crate::types::{TextureArg, TextureOp};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(u8)]
pub(crate) enum ArgSource {
    Diffuse,
    Current,
    Texture,
    Factor,
    Specular,
    Temp,
    Constant,
    /// `CURRENT` times the texel, after a `PREMODULATE`.
    Premodulated,
    /// An unbound texture, read by an alpha argument: (0, 0, 0, 1).
    Unbound,
    /// An unbound texture, read for a blend's implied alpha; also any argument that is not used.
    Zero,
}

impl ArgSource {
    pub const ALL: [Self; 10] = {
        use ArgSource::*;
        [Diffuse, Current, Texture, Factor, Specular, Temp, Constant, Premodulated, Unbound, Zero]
    };
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Arg {
    pub source: ArgSource,
    pub complement: bool,
    pub alpha_replicate: bool,
}

impl Arg {
    const UNUSED: Self = Self::plain(ArgSource::Zero);

    const fn plain(source: ArgSource) -> Self {
        Self { source, complement: false, alpha_replicate: false }
    }
}

/// An operation and its arguments 0, 1 and 2. A blend by an implied alpha finds it in argument 0.
///
/// `Disable`, `SelectArg2`, `Premodulate` and the bump operations have become `SelectArg1`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Combiner {
    pub op: TextureOp,
    pub args: [Arg; 3],
}

impl Combiner {
    const fn select(arg: Arg) -> Self {
        Self { op: TextureOp::SelectArg1, args: [Arg::UNUSED, arg, Arg::UNUSED] }
    }

    /// Whether a normalised combiner can have this operation.
    pub fn can_have(op: TextureOp) -> bool {
        use TextureOp::*;
        !matches!(op, Disable | SelectArg2 | Premodulate | BumpEnvMap | BumpEnvMapLuminance)
    }

    /// The arguments that an operation takes, once normalised.
    pub fn arg_range(op: TextureOp) -> std::ops::Range<usize> {
        match op {
            TextureOp::SelectArg1 => 1..2,
            _ if implied_alpha(op).is_some() || named_args(op)[0] => 0..3,
            _ => 1..3,
        }
    }
}

/// What the stage before does to this stage's texture.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Bump {
    None,
    Offset,
    OffsetAndLuminance,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Stage {
    pub color: Combiner,
    pub alpha: Combiner,
    pub writes_temp: bool,
    /// Whether its texture is bound and read.
    pub samples: bool,
    pub bump: Bump,
}

impl Stage {
    /// Leaves both registers as they are.
    pub const PASS: Self = {
        let keep = Combiner::select(Arg::plain(ArgSource::Current));
        Self { color: keep, alpha: keep, writes_temp: false, samples: false, bump: Bump::None }
    };

    #[inline]
    pub fn reads(&self, source: ArgSource) -> bool {
        self.color.args.iter().chain(&self.alpha.args).any(|arg| arg.source == source)
    }
}

/// Stages past the last live one are [`Stage::PASS`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Cascade {
    pub stages: [Stage; STAGES],
    count: u8,
}

impl std::hash::Hash for Cascade {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.live().hash(state);
    }
}

const COLOR_ARGS: [StageState<TextureArg>; 3] =
    [StageState::COLOR_ARG0, StageState::COLOR_ARG1, StageState::COLOR_ARG2];
const ALPHA_ARGS: [StageState<TextureArg>; 3] =
    [StageState::ALPHA_ARG0, StageState::ALPHA_ARG1, StageState::ALPHA_ARG2];

/// Which of the states `ARG0`, `ARG1` and `ARG2` an operation reads.
fn named_args(op: TextureOp) -> [bool; 3] {
    use TextureOp::*;
    match op {
        Disable | BumpEnvMap | BumpEnvMapLuminance => [false; 3],
        SelectArg1 | Premodulate => [false, true, false],
        SelectArg2 => [false, false, true],
        MultiplyAdd | Lerp => [true; 3],
        _ => [false, true, true],
    }
}

fn implied_alpha(op: TextureOp) -> Option<ArgSource> {
    match op {
        TextureOp::BlendDiffuseAlpha => Some(ArgSource::Diffuse),
        TextureOp::BlendTextureAlpha | TextureOp::BlendTextureAlphaPm => Some(ArgSource::Texture),
        TextureOp::BlendFactorAlpha => Some(ArgSource::Factor),
        TextureOp::BlendCurrentAlpha => Some(ArgSource::Current),
        _ => None,
    }
}

fn bump_of(op: TextureOp) -> Bump {
    match op {
        TextureOp::BumpEnvMap => Bump::Offset,
        TextureOp::BumpEnvMapLuminance => Bump::OffsetAndLuminance,
        _ => Bump::None,
    }
}

/// Whether a stage would be live, but that its colour operation reads an unbound texture.
pub(crate) fn lacks_its_texture(state: &State, stage: usize) -> bool {
    let mut named =
        named_args(state.stage(stage, StageState::COLOR_OP)).into_iter().zip(COLOR_ARGS);
    state.textures[stage].is_none()
        && named.any(|(is_read, arg)| {
            is_read && state.stage(stage, arg).source() == TextureArg::TEXTURE
        })
}

impl Cascade {
    pub fn new(state: &State) -> Self {
        let is_live = |&stage: &usize| {
            state.stage(stage, StageState::COLOR_OP) != TextureOp::Disable
                && !lacks_its_texture(state, stage)
        };
        let count = (0..STAGES).take_while(is_live).count();
        let mut stages = [Stage::PASS; STAGES];
        for (index, stage) in stages[..count].iter_mut().enumerate() {
            *stage = StageReader { state, index }.stage(index + 1 == count);
        }
        // A bump stage samples only if the next one does, and may itself follow another.
        for index in (1..count).rev() {
            let bump = bump_of(state.stage(index - 1, StageState::COLOR_OP));
            if stages[index].samples && bump != Bump::None {
                stages[index].bump = bump;
                stages[index - 1].samples = state.textures[index - 1].is_some();
            }
        }
        Self { stages, count: count as u8 }
    }

    #[inline]
    pub fn live(&self) -> &[Stage] {
        &self.stages[..usize::from(self.count)]
    }

    pub fn samples(&self, stage: usize) -> bool {
        self.stages[stage].samples
    }

    #[inline]
    pub fn reads(&self, source: ArgSource) -> bool {
        self.live().iter().any(|stage| stage.reads(source))
    }

    /// Whether the diffuse colour is read, by name or as the first value of `CURRENT`.
    pub fn reads_diffuse(&self) -> bool {
        self.reads(ArgSource::Diffuse) || self.count == 0 || self.stages[0].writes_temp
    }
}

#[derive(Clone, Copy)]
struct StageReader<'a> {
    state: &'a State,
    index: usize,
}

impl StageReader<'_> {
    fn stage(self, is_last: bool) -> Stage {
        let color_op = self.state.stage(self.index, StageState::COLOR_OP);
        let alpha_op = self.state.stage(self.index, StageState::ALPHA_OP);
        let keep = |source| Combiner::select(Arg::plain(self.canonical(source)));
        if bump_of(color_op) != Bump::None {
            return Stage {
                color: keep(ArgSource::Current),
                alpha: keep(ArgSource::Current),
                ..Stage::PASS
            };
        }
        let writes_temp = !is_last
            && self.state.stage(self.index, StageState::RESULT_ARG).source() == TextureArg::TEMP;
        let color = self.combiner(StageState::COLOR_OP, COLOR_ARGS);
        let alpha = match alpha_op {
            _ if color_op == TextureOp::DotProduct3 => color,
            TextureOp::Disable if self.index == 0 => keep(ArgSource::Diffuse),
            TextureOp::Disable | TextureOp::BumpEnvMap | TextureOp::BumpEnvMapLuminance => {
                keep(if writes_temp { ArgSource::Temp } else { ArgSource::Current })
            }
            TextureOp::DotProduct3 => self.combiner(StageState::ALPHA_OP, ALPHA_ARGS),
            _ => {
                let Combiner { op, args } = self.combiner(StageState::ALPHA_OP, ALPHA_ARGS);
                Combiner { op, args: args.map(|arg| Arg { alpha_replicate: false, ..arg }) }
            }
        };
        let stage = Stage { color, alpha, writes_temp, ..Stage::PASS };
        Stage {
            samples: stage.reads(ArgSource::Texture) || stage.reads(ArgSource::Premodulated),
            ..stage
        }
    }

    fn is_bound(self) -> bool {
        self.state.textures[self.index].is_some()
    }

    /// At stage 0, `CURRENT` is the diffuse colour.
    fn canonical(self, source: ArgSource) -> ArgSource {
        if source == ArgSource::Current && self.index == 0 { ArgSource::Diffuse } else { source }
    }

    /// Whether the stage before really ran `PREMODULATE` for colour, or for alpha.
    fn follows_premodulate(self, op_state: StageState<TextureOp>) -> bool {
        self.index.checked_sub(1).is_some_and(|before| {
            let color_op = self.state.stage(before, StageState::COLOR_OP);
            let alpha_op_is_ignored =
                color_op == TextureOp::DotProduct3 || bump_of(color_op) != Bump::None;
            self.state.stage(before, op_state) == TextureOp::Premodulate && !alpha_op_is_ignored
        })
    }

    fn combiner(
        self,
        op_state: StageState<TextureOp>,
        arg_states: [StageState<TextureArg>; 3],
    ) -> Combiner {
        let op = self.state.stage(self.index, op_state);
        let premodulated = self.is_bound() && self.follows_premodulate(op_state);
        let named = named_args(op);
        let mut args: [Arg; 3] = std::array::from_fn(|position| match named[position] {
            true => self.arg(self.state.stage(self.index, arg_states[position]), premodulated),
            false => Arg::UNUSED,
        });
        match implied_alpha(op) {
            Some(ArgSource::Texture) if !self.is_bound() => args[0] = Arg::plain(ArgSource::Zero),
            Some(source) => args[0] = Arg::plain(self.canonical(source)),
            None => {}
        }
        match op {
            TextureOp::Premodulate => Combiner::select(args[1]),
            TextureOp::SelectArg2 => Combiner::select(args[2]),
            _ => Combiner { op, args },
        }
    }

    fn arg(self, arg: TextureArg, premodulated: bool) -> Arg {
        let source = match arg.source() {
            TextureArg::DIFFUSE => ArgSource::Diffuse,
            TextureArg::TEXTURE if self.is_bound() => ArgSource::Texture,
            TextureArg::TEXTURE => ArgSource::Unbound,
            TextureArg::TFACTOR => ArgSource::Factor,
            TextureArg::SPECULAR => ArgSource::Specular,
            TextureArg::TEMP => ArgSource::Temp,
            TextureArg::CONSTANT => ArgSource::Constant,
            _ if premodulated => ArgSource::Premodulated,
            _ => self.canonical(ArgSource::Current),
        };
        let has = |modifier: u32| arg.number() & modifier != 0;
        Arg {
            source,
            complement: has(D3DTA_COMPLEMENT),
            alpha_replicate: has(D3DTA_ALPHAREPLICATE),
        }
    }
}
