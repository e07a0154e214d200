//! The device: what each call does, and when Windows refused it. All of it is safe Rust.
//!
//! [`Engine`] is the lower half, which moves texels and ends frames: `engine`, `locks` and `copies`.
//! [`Device`] adds what is bound and presented. A call with no rule of its own goes from its entry
//! point straight to the library's `RawDevice`.
//!
//! Back buffers and the automatic depth surface are ordinary resources, so `Reset` can change them
//! at will. The library's main target is the front buffer.

mod bindings;
mod blocks;
mod copies;
mod cursor;
mod draws;
mod engine;
mod formats;
mod locks;
mod parameters;
mod queries;
mod states;
mod swap_chain;
mod targets;
#[cfg(test)]
mod tests;

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;

pub use blocks::StateBlock;
pub use draws::UserData;
pub use engine::Engine;
pub use parameters::PresentParameters;
pub use queries::Query;
pub use swap_chain::SwapChain;

use crate::adapter::Adapter;
use crate::com::{Identity, Object};
use crate::platform::{FullScreen, Window, fpu};
use crate::refusal::{Result, ensure_or};
use crate::resources::{Roster, Surface};
use crate::sdk::*;

/// `D3DDEVICE_CREATION_PARAMETERS`.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default)]
pub struct Creation {
    pub adapter: u32,
    pub device_type: u32,
    pub focus_window: Window,
    pub flags: u32,
}

/// Its fields are dropped in order: windows and resources first, and the wgpu device last.
pub struct Device {
    pub creation: Creation,
    pub chain: Rc<SwapChain>,
    other_chains: Roster<SwapChain>,
    full_screen: Option<(Window, Option<FullScreen>)>,
    automatic_depth: Option<Surface>,
    target: Surface,
    depth: Option<Surface>,
    pub bindings: bindings::Bindings,
    blocks: blocks::Blocks,
    formats: formats::VertexFormats,
    pub states: states::States,
    cursor: cursor::CursorState,
    gamma: Option<Box<GammaRamp>>,
    /// A `Reset` failed.
    needs_reset: bool,
    pub adapter: Arc<Adapter>,
    pub engine: Engine,
}

/// A device as a COM object.
pub struct DeviceObject {
    pub device: RefCell<Device>,
    identity: Identity,
}

impl Object for DeviceObject {
    fn identity(&self) -> &Identity {
        &self.identity
    }
}

impl From<Device> for DeviceObject {
    fn from(device: Device) -> Self {
        Self { device: device.into(), identity: Identity::default() }
    }
}

impl Device {
    /// `CreateDevice`. It fills in what the program left open in `given`.
    pub fn new(
        adapter: Arc<Adapter>,
        creation: Creation,
        given: &mut PresentParameters,
    ) -> Result<Self> {
        Adapter::check(creation.adapter, creation.device_type)?;
        let parameters = given.resolve(&adapter, creation.focus_window)?;
        let mut engine = Engine::new(&adapter, &parameters)?;
        let (back_buffers, automatic_depth) = parameters.create_buffers(&mut engine)?;
        let target = back_buffers[0].clone();
        let chain = Rc::new(SwapChain::new(parameters));
        chain.replace(parameters, back_buffers);
        let mut device = Self {
            creation,
            chain,
            other_chains: Roster::default(),
            full_screen: None,
            automatic_depth,
            target,
            depth: None,
            bindings: Default::default(),
            blocks: Default::default(),
            formats: Default::default(),
            states: Default::default(),
            cursor: Default::default(),
            gamma: None,
            needs_reset: false,
            adapter,
            engine,
        };
        device.start()?;
        let sets_precision = cfg!(target_pointer_width = "32") || device.version() == Version::D3d8;
        if sets_precision && creation.flags & D3DCREATE_FPU_PRESERVE == 0 {
            fpu::set_single_precision();
        }
        Ok(device)
    }

    pub fn version(&self) -> Version {
        self.engine.version
    }

    /// `TestCooperativeLevel`.
    pub fn check_cooperation(&self) -> Result {
        self.engine.backend.check()?;
        ensure_or(D3DERR_DEVICENOTRESET, !self.needs_reset, "the last Reset failed")
    }

    /// `Reset`. Even one that fails unbinds everything, and then only another can succeed.
    pub fn reset(&mut self, given: &mut PresentParameters) -> Result {
        self.needs_reset = true;
        self.engine.flush()?;
        self.restore_defaults()?;
        let code = match self.version() {
            Version::D3d8 => D3DERR_DEVICELOST,
            Version::D3d9 => D3DERR_INVALIDCALL,
        };
        let is_held = self.engine.holds_default_resources()
            || self.other_chains.iter().any(|chain| chain.identity().is_held());
        ensure_or(code, !is_held, "a resource in D3DPOOL_DEFAULT or a swap chain is still held")?;
        let parameters = given.resolve(&self.adapter, self.creation.focus_window)?;
        if self.engine.backend.check().is_err() {
            self.chain.leave_windows();
            self.engine.backend.reopen(parameters.window)?;
        }
        let (back_buffers, automatic_depth) = parameters.create_buffers(&mut self.engine)?;
        self.chain.replace(parameters, back_buffers);
        self.automatic_depth = automatic_depth;
        self.start()?;
        self.needs_reset = false;
        Ok(())
    }

    fn start(&mut self) -> Result {
        let parameters = self.chain.parameters();
        self.engine.use_front(&self.chain.front, parameters.size)?;
        self.restore_defaults()?;
        self.set_full_screen((!parameters.is_windowed()).then_some(parameters));
        Ok(())
    }

    fn restore_defaults(&mut self) -> Result {
        self.engine.raw.reset();
        self.engine.raw.set_gamma_ramp(self.gamma.as_deref());
        self.bindings = Default::default();
        self.blocks.recording = None;
        self.states = states::States::new(self.creation.flags);
        self.set_render_target(0, Some(self.chain.back_buffer(0)?))?;
        self.set_depth_surface(self.automatic_depth.clone())?;
        Ok(self.engine.raw.set_render_state(D3DRS_ZENABLE, self.depth.is_some().into())?)
    }

    fn set_full_screen(&mut self, parameters: Option<PresentParameters>) {
        if parameters.is_some() || self.full_screen.is_some() {
            let mode = parameters.map(|parameters| parameters.display_mode(&self.adapter));
            *self.adapter.full_screen_mode.lock() = mode;
        }
        let window = parameters.map(|parameters| parameters.window);
        if window != self.full_screen.as_ref().map(|(window, _)| *window) {
            let may_change = self.creation.flags & D3DCREATE_NOWINDOWCHANGES == 0;
            self.full_screen = None;
            self.full_screen = window
                .map(|window| (window, may_change.then(|| FullScreen::enter(window)).flatten()));
        }
        if let Some((_, Some(full_screen))) = &self.full_screen {
            full_screen.cover_monitor();
        }
    }
}

impl Drop for Device {
    fn drop(&mut self) {
        self.chain.leave_windows();
        self.set_full_screen(None);
    }
}
