//! The render target and the depth surface.

use super::Device;
use crate::refusal::{OrInvalid, Refusal, Result, ensure};
use crate::resources::Surface;
use crate::sdk::*;

/// Direct3D 9 numbers four targets, of which there is only the first.
const TARGET_SLOTS: u32 = 4;

fn check_target(surface: &Surface) -> Result {
    ensure(surface.description().has(D3DUSAGE_RENDERTARGET), "the surface is no render target")
}

fn check_depth(surface: &Surface) -> Result {
    ensure(surface.description().has(D3DUSAGE_DEPTHSTENCIL), "the surface is no depth surface")
}

fn covers(depth: &Surface, target: &Surface) -> bool {
    depth.layout().whole().contains(target.layout().whole())
        && depth.description().multisample == target.description().multisample
}

impl Device {
    /// Direct3D 9's `SetRenderTarget`. Engines unbind all the further ones without asking the caps.
    pub fn set_render_target(&mut self, slot: u32, surface: Option<Surface>) -> Result {
        if slot > 0 {
            return ensure(
                slot < TARGET_SLOTS && surface.is_none(),
                "there is only one render target",
            );
        }
        let surface = surface.or_invalid("the first render target cannot be null")?;
        check_target(&surface)?;
        self.engine.raw.set_render_surface(&surface.stored()?)?;
        self.target = surface;
        Ok(())
    }

    pub fn set_depth_surface(&mut self, surface: Option<Surface>) -> Result {
        surface.as_ref().map_or(Ok(()), check_depth)?;
        let stored = surface.as_ref().and_then(|surface| surface.texture.stored_depth());
        self.engine.raw.set_depth_surface(stored.as_ref())?;
        self.depth = surface;
        Ok(())
    }

    /// Direct3D 8's `SetRenderTarget`. A null target stays as it is, and a null depth is unbound.
    pub fn set_targets(&mut self, target: Option<Surface>, depth: Option<Surface>) -> Result {
        let drawn = target.as_ref().unwrap_or(&self.target);
        check_target(drawn)?;
        let fits = depth.as_ref().is_none_or(|depth| covers(depth, drawn));
        ensure(fits, "the depth surface is smaller than the target, or has other samples")?;
        self.set_depth_surface(depth)?;
        if target.is_some() { self.set_render_target(0, target) } else { Ok(()) }
    }

    pub fn render_target(&self, slot: u32) -> Result<Surface> {
        match slot {
            0 => Ok(self.target.clone()),
            1..TARGET_SLOTS => Err(Refusal::new(D3DERR_NOTFOUND, "no target is bound there")),
            _ => Err(Refusal::invalid("there is only one render target")),
        }
    }

    pub fn depth_surface(&self) -> Result<Surface> {
        self.depth.clone().ok_or_else(|| Refusal::new(D3DERR_NOTFOUND, "no depth surface is bound"))
    }

    pub(super) fn depth_covers_target(&self) -> bool {
        self.depth.as_ref().is_none_or(|depth| covers(depth, &self.target))
    }
}
