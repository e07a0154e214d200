//! The raw calls: each SDK's own numbers, translated onto the one state machine.
//!
//! May import `context`.

mod direct3d7;
mod draws;
mod fixed;
mod forwarded;
mod fvf;
mod resources;
mod routes;
mod spare;
mod states;
mod surfaces;
mod tokens;

pub use draws::{Strided, StridedVertices};
pub(crate) use routes::{Place, Table};

use foldhash::HashMap;

use crate::base::error::{Checked, ErrorKind, Result, call, check_range};
use crate::base::limits::STAGES;
use crate::context::{Context, ContextOptions, StateBlock, StateBlockType};
use crate::frame::Frame;
use crate::resource::Palette;
use crate::sdk::{Names, d3d7, d3d8, d3d9, extended, mobile};
use crate::state::RenderState;
use crate::types::{FvfCache, Quirks, known};

/// A version of Direct3D, with its own numbers, defaults and limits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Dialect {
    /// Direct3D 9, with the constants of [`d3d9`].
    #[default]
    D3d9,
    /// Direct3D 8, with the constants of [`d3d8`].
    D3d8,
    /// Direct3D 7, with the constants of [`d3d7`].
    D3d7,
    /// Direct3D Mobile, with the constants of [`mobile`].
    Mobile,
    /// Direct3D 9 with what only the others have: colour keys, a texture's own palette, affine
    /// texturing and 16.16 vertex elements. Recordings that need any of these use it.
    Extended,
}

impl Dialect {
    const fn title(self) -> &'static str {
        match self {
            Self::D3d9 => "Direct3D 9",
            Self::D3d8 => "Direct3D 8",
            Self::D3d7 => "Direct3D 7",
            Self::Mobile => "Direct3D Mobile",
            Self::Extended => "extended Direct3D 9",
        }
    }

    /// Its constants; the first list is its SDK's.
    pub(crate) const fn names(self) -> &'static [Names] {
        match self {
            Self::D3d9 => &[d3d9::NAMES],
            Self::D3d8 => &[d3d8::NAMES],
            Self::D3d7 => &[d3d7::NAMES],
            Self::Mobile => &[mobile::NAMES],
            Self::Extended => &[d3d9::NAMES, extended::NAMES],
        }
    }

    #[cold]
    fn lacks(self, what: impl ToString) -> ErrorKind {
        ErrorKind::NotInDialect { dialect: self.title(), what: what.to_string() }
    }

    /// Refuses `what`, unless this is one of the dialects that have it.
    #[inline]
    fn require(self, having: &[Self], what: &str) -> Checked {
        let has_it =
            having.contains(&self) || self == Self::Extended && having.contains(&Self::D3d9);
        if has_it { Ok(()) } else { Err(self.lacks(what)) }
    }

    #[inline]
    fn check_stage(self, stage: u32) -> Checked<u8> {
        if self == Self::Mobile && stage >= mobile::STAGES {
            return Err(self
                .lacks(format_args!("stage {stage}: its stages are 0 to {}", mobile::STAGES - 1)));
        }
        check_range("stage", stage, 0, STAGES as u32 - 1).map(|()| stage as u8)
    }
}

impl std::fmt::Display for Dialect {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(self.title())
    }
}

/// A [`Context`] that takes the numbers which a port's source already has.
///
/// What Direct3D let pass succeeds, and [`Frame::warnings`] reports it. Any other state or call that
/// the dialect lacks is refused with an error that names the dialect.
/// A value that no dialect names is stored as it is, as Direct3D did, and getters give it back.
///
/// Start with [`RawDevice::new`]. Calls take Direct3D 9's arguments, in its order. A slice stands for
/// a pointer and its count, and buffers need no usage or pool.
///
/// ```
/// use fixfn::{Dialect, RawDevice, d3d7, d3d9};
///
/// let mut device = RawDevice::new(Dialect::D3d9, 640, 480)?;
/// device.set_render_state(137, 0)?;
/// assert_eq!(device.render_state(d3d9::D3DRS_LIGHTING)?, 0);
///
/// let mut device = RawDevice::new(Dialect::D3d7, 640, 480)?;
/// device.set_texture_stage_state(0, d3d7::D3DTSS_COLOROP, d3d9::D3DTOP_LERP)?;
/// let warning = device.finish_frame().warnings()[0].to_string();
/// assert!(warning.starts_with("SetTextureStageState: Direct3D 7 has no D3DTOP_LERP"));
/// let error = device.set_render_state(d3d9::D3DRS_BLENDOP, 1).unwrap_err();
/// assert_eq!(error.to_string(), "SetRenderState: Direct3D 7 has no render state 171 (D3DRS_BLENDOP)");
/// # Ok::<(), fixfn::Error>(())
/// ```
#[doc(
    alias = "IDirect3DDevice7",
    alias = "IDirect3DDevice8",
    alias = "IDirect3DDevice9",
    alias = "IDirect3DMobileDevice"
)]
pub struct RawDevice {
    context: Context,
    dialect: Dialect,
    routes: &'static routes::Routes,
    declarations: FvfCache,
    palettes: HashMap<u32, Palette>,
    spare: spare::Spare,
}

/// Render-state slots past every SDK's numbers, for what a dialect binds. State blocks cover them.
mod slot {
    /// Whether `TEXTUREMAPBLEND` still decides stage 0's alpha by the texture's format.
    pub const ALPHA_FOLLOWS_FORMAT: u8 = 253;
    /// The number of the current palette, plus one.
    pub const PALETTE: u8 = 254;
    pub const BASE_VERTEX: u8 = 255;
}

impl RawDevice {
    /// A device with a dialect's defaults.
    ///
    /// # Errors
    /// As [`Context::new`].
    #[doc(alias = "CreateDevice")]
    pub fn new(dialect: Dialect, width: u32, height: u32) -> Result<Self> {
        Self::with_options(dialect, width, height, ContextOptions::default())
    }

    /// A device with options. The dialect adds the quirks that are its own rules.
    ///
    /// # Errors
    /// As [`Context::new`].
    pub fn with_options(
        dialect: Dialect,
        width: u32,
        height: u32,
        options: ContextOptions,
    ) -> Result<Self> {
        let context = Context::with_options(width, height, options)?;
        let mut device = Self {
            context,
            dialect,
            routes: dialect.routes(),
            declarations: FvfCache::default(),
            palettes: HashMap::default(),
            spare: spare::Spare::default(),
        };
        device.set_quirks(options.quirks);
        device.reset();
        Ok(device)
    }

    pub(crate) fn set_quirks(&mut self, quirks: Quirks) {
        let own = if self.dialect == Dialect::Mobile {
            Quirks::WRAP_FORCES_REPEAT | Quirks::LIGHTING_CLEARS_SPECULAR
        } else {
            Quirks::empty()
        };
        self.context.set_quirks(quirks | own);
    }

    /// Its dialect.
    pub fn dialect(&self) -> Dialect {
        self.dialect
    }

    /// The state machine behind it.
    pub fn context(&self) -> &Context {
        &self.context
    }

    /// The state machine behind it. Its typed calls are not held to the dialect.
    pub fn context_mut(&mut self) -> &mut Context {
        &mut self.context
    }

    /// As [`Context::finish_frame`].
    #[must_use = "a frame shows nothing until a renderer draws it"]
    pub fn finish_frame(&mut self) -> Frame {
        self.context.finish_frame()
    }

    /// As [`Context::reset`], but to this dialect's defaults.
    #[doc(alias = "Reset")]
    pub fn reset(&mut self) {
        self.context.reset();
        self.spare = spare::Spare::default();
        match self.dialect {
            Dialect::D3d8 => self.context.set_render_state(RenderState::POINT_SIZE_MIN, 0.0),
            Dialect::D3d7 => self.reset_direct3d7(),
            Dialect::Mobile => {
                self.context.set_render_state(RenderState::TEXTURE_PERSPECTIVE, false)
            }
            Dialect::D3d9 | Dialect::Extended => {}
        }
    }

    /// As [`Context::create_state_block`], with a `D3DSBT_` number.
    #[doc(alias = "CreateStateBlock")]
    pub fn create_state_block(&self, kind: u32) -> Result<StateBlock> {
        let kind = call("CreateStateBlock", || {
            known("type of state block", kind, StateBlockType::from_number)
        })?;
        Ok(self.context.create_state_block(kind))
    }

    /// As [`Context::apply_state_block`]. In Direct3D 7, `D3DTBLEND_MODULATE` also follows the
    /// format of a texture that the block binds.
    #[doc(alias = "ApplyStateBlock")]
    pub fn apply_state_block(&mut self, block: &StateBlock) -> Result<()> {
        self.context.apply_state_block(block)?;
        self.follow_texture_format();
        Ok(())
    }
}

impl std::fmt::Debug for RawDevice {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_tuple("RawDevice").field(&self.dialect).field(&self.context).finish()
    }
}
