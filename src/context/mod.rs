//! The Direct3D state machine. Every call is checked here, so a frame holds only valid work.
//!
//! May import `cpu`, whose vertex step `ProcessVertices` runs.

mod blocks;
mod buffers;
mod clear;
mod copies;
mod draw;
mod journal;
mod lenient;
mod reads;
mod settings;
mod targets;
mod textures;
mod vertex_step;

use std::sync::Arc;

pub use blocks::*;
pub(crate) use draw::DrawCall;
pub(crate) use reads::{IndexInput, Strides, UserVertices};
pub(crate) use textures::bytes_of;
pub(crate) use vertex_step::Output;

use crate::base::error::{Result, call, ensure};
use crate::frame::{Frame, GammaRamp};
use crate::picture::check_size;
use crate::resource::{DepthSurface, Id, OpenQueries, Owner, check_samples};
use crate::state::{Change, DepthBinding, State, TargetInfo};
use crate::types::{FvfCache, Quirks};
use journal::Journal;

/// How a [`Context`] starts. The default has a depth and stencil buffer, alpha, and no quirks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ContextOptions {
    depth_stencil: bool,
    target_alpha: bool,
    samples: u32,
    pub(crate) quirks: Quirks,
}

impl Default for ContextOptions {
    fn default() -> Self {
        Self { depth_stencil: true, target_alpha: true, samples: 1, quirks: Quirks::empty() }
    }
}

impl ContextOptions {
    /// Whether the main target has depth and stencil.
    #[doc(alias = "EnableAutoDepthStencil")]
    #[must_use]
    pub const fn depth_stencil(self, depth_stencil: bool) -> Self {
        Self { depth_stencil, ..self }
    }

    /// Whether the main target has alpha. Without it, as `X8R8G8B8`, blending reads alpha as 1.
    #[must_use]
    pub const fn target_alpha(self, target_alpha: bool) -> Self {
        Self { target_alpha, ..self }
    }

    /// The samples in a pixel of the main target: 1 or 4. A [`Canvas`](crate::Canvas) and the CPU
    /// reference follow it; a host's own views have the samples that their format says.
    #[doc(alias = "MultiSampleType")]
    #[must_use]
    pub const fn samples(self, samples: u32) -> Self {
        Self { samples, ..self }
    }

    /// The quirks to start with.
    #[must_use]
    pub const fn quirks(self, quirks: Quirks) -> Self {
        Self { quirks, ..self }
    }
}

/// A Direct3D 9 device with typed calls. It collects clears and draws into a [`Frame`].
///
/// Start with [`Context::new`]. It knows nothing of wgpu: a [`Renderer`](crate::Renderer) or the
/// [`CpuRenderer`](crate::CpuRenderer) draws its frames. For the SDK's own numbers, and for the
/// other dialects, see [`RawDevice`](crate::RawDevice).
///
/// ```
/// use fixfn::{Color, Context, CpuRenderer, Fvf, PrimitiveType, RenderState};
///
/// let mut context = Context::new(64, 64)?;
/// context.set_render_state(RenderState::LIGHTING, false);
/// context.set_fvf(Fvf::XYZ)?;
/// let triangle = [[-1.0f32, -1.0, 0.5], [0.0, 1.0, 0.5], [1.0, -1.0, 0.5]];
/// context.draw_vertices(PrimitiveType::TriangleList, &triangle)?;
///
/// let picture = CpuRenderer::new().render(&context.finish_frame())?;
/// assert_eq!(picture.pixel(32, 32), Some(Color::WHITE));
/// # Ok::<(), fixfn::Error>(())
/// ```
#[doc(alias = "IDirect3DDevice9")]
pub struct Context {
    id: Id,
    owner: Owner,
    pub(crate) state: State,
    journal: Journal,
    /// The state block being recorded, which takes the changes in place of the state.
    recording: Option<Recording>,
    /// A texture was written since the bound ones were last looked at.
    textures_are_stale: bool,
    declarations: FvfCache,
    main_depth: Option<DepthSurface>,
    queries: OpenQueries,
    gamma_ramp: Option<Arc<GammaRamp>>,
}

impl Context {
    /// A context whose main target has this size, alpha, depth and stencil.
    ///
    /// # Errors
    /// If a side is 0 or above [`MAX_TEXTURE_SIZE`](crate::limits::MAX_TEXTURE_SIZE).
    #[doc(alias = "CreateDevice")]
    pub fn new(width: u32, height: u32) -> Result<Self> {
        Self::with_options(width, height, ContextOptions::default())
    }

    /// A context with options.
    ///
    /// # Errors
    /// As [`Context::new`].
    pub fn with_options(width: u32, height: u32, options: ContextOptions) -> Result<Self> {
        call("CreateDevice", || check_size(width, height).and(check_samples(options.samples)))?;
        let owner = Owner::default();
        let target = TargetInfo {
            width,
            height,
            samples: options.samples,
            has_alpha: options.target_alpha,
            has_depth: options.depth_stencil,
        };
        Ok(Self {
            id: Id::unique(),
            main_depth: target
                .has_depth
                .then(|| DepthSurface::main(&owner, [width, height], target.samples)),
            queries: OpenQueries::default(),
            gamma_ramp: None,
            owner,
            state: State::new(target, options.quirks),
            journal: Journal::default(),
            recording: None,
            textures_are_stale: false,
            declarations: FvfCache::default(),
        })
    }

    /// The width of the main target.
    pub fn width(&self) -> u32 {
        self.state.main_target.width
    }

    /// The height of the main target.
    pub fn height(&self) -> u32 {
        self.state.main_target.height
    }

    /// Gives the main target a new size, between frames. If it is the current target, the
    /// viewport and scissor become the whole of it. All other state and every resource stay.
    ///
    /// # Errors
    /// If a side is out of range, or the frame already has a clear or a draw.
    pub fn resize(&mut self, width: u32, height: u32) -> Result<()> {
        call("Context::resize", || {
            check_size(width, height)?;
            ensure(
                !self.journal.has_drawn(),
                "the frame has draws for the old size; call finish_frame first",
            )
        })?;
        self.state.main_target = TargetInfo { width, height, ..self.state.main_target };
        self.journal.forget_state();
        if let Some(depth) = &mut self.main_depth {
            let new = DepthSurface::main(&self.owner, [width, height], depth.samples());
            if self.state.depth == DepthBinding::Surface(std::mem::replace(depth, new.clone())) {
                self.state.depth = DepthBinding::Surface(new);
            }
        }
        if self.state.target.is_none() {
            self.cover_target();
        }
        Ok(())
    }

    /// Gives every state its default, unbinds everything and drops a state block being recorded.
    /// Resources, quirks, open queries, the gamma ramp and the frame so far stay.
    #[doc(alias = "Reset")]
    pub fn reset(&mut self) {
        self.state = State {
            tally: self.state.tally.take(),
            ..State::new(self.state.main_target, self.state.quirks)
        };
        self.recording = None;
        self.journal.forget_state();
    }

    /// Ends the frame and starts an empty one. The state carries over.
    #[doc(alias = "EndScene", alias = "Present")]
    #[must_use = "a frame shows nothing until a renderer draws it"]
    pub fn finish_frame(&mut self) -> Frame {
        self.refresh_textures();
        let ((log, spare), number) = (self.journal.finish(), self.owner.finish_frame());
        self.renew_tally();
        Frame {
            context: self.id,
            number,
            target: self.state.main_target,
            gamma_ramp: self.gamma_ramp.clone(),
            log,
            spare,
        }
    }

    /// The one way in for settings: to the state block being recorded, or else to the state.
    #[inline(always)]
    pub(crate) fn set(&mut self, change: Change) {
        match &mut self.recording {
            Some(recording) => recording.push(change),
            None => self.apply(change),
        }
    }

    #[inline(always)]
    pub(crate) fn apply(&mut self, change: Change) {
        if self.state.apply(&change) {
            self.journal.push_change(change);
        }
    }
}

impl std::fmt::Debug for Context {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Context({}x{})", self.width(), self.height())
    }
}
