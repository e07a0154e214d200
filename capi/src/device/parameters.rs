//! What a program asks of a swap chain.

use super::Engine;
use crate::adapter::{Adapter, formats};
use crate::platform::Window;
use crate::refusal::{OrInvalid, Result, ensure};
use crate::resources::{Description, Surface};
use crate::sdk::*;

const MOST_BACK_BUFFERS: u32 = 3;

/// `D3DPRESENT_PARAMETERS`, as Direct3D 9 lays it out.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default)]
pub struct PresentParameters {
    pub size: [u32; 2],
    pub format: u32,
    pub count: u32,
    pub multisample: u32,
    pub quality: u32,
    pub swap_effect: u32,
    pub window: Window,
    pub windowed: u32,
    pub has_depth: u32,
    pub depth_format: u32,
    pub flags: u32,
    pub refresh_rate: u32,
    pub interval: u32,
}

impl PresentParameters {
    pub fn is_windowed(&self) -> bool {
        self.windowed != 0
    }

    /// Checks them, and gives them with nothing left open. The program's own learn what Windows
    /// told them: the count, and in Direct3D 9 the size and the format.
    pub(super) fn resolve(&mut self, adapter: &Adapter, focus_window: Window) -> Result<Self> {
        let mut resolved =
            Self { count: self.count.max(1), window: self.window.or(focus_window), ..*self };
        resolved.check_swapping(adapter.version)?;
        if !self.is_windowed() {
            let is_mode = !self.size.contains(&0) && adapter.allows_full_screen(self.size);
            ensure(is_mode, format_args!("{}x{} is no display mode", self.size[0], self.size[1]))?;
        } else if self.size.contains(&0) {
            let window =
                resolved.window.size().or_invalid("a side is 0, and no window gives it")?;
            resolved.size = [0, 1].map(|axis| match self.size[axis] {
                0 => window[axis].max(1),
                side => side,
            });
        }
        if self.is_windowed() && self.format == D3DFMT_UNKNOWN {
            resolved.format = adapter.desktop().format;
        }
        let (format, fits) = (resolved.format, formats::shown_as(resolved.format).is_some());
        ensure(fits, format_args!("format {format} cannot be a back buffer"))?;
        let sides = 1..=fixfn::limits::MAX_TEXTURE_SIZE;
        ensure(
            resolved.size.iter().all(|side| sides.contains(side)),
            "the back buffer is too large",
        )?;
        self.count = resolved.count;
        if adapter.version == Version::D3d9 {
            (self.size, self.format) = (resolved.size, resolved.format);
        }
        Ok(resolved)
    }

    fn check_swapping(&self, version: Version) -> Result {
        let Self { swap_effect, count, interval, .. } = *self;
        let last =
            if version == Version::D3d8 { D3DSWAPEFFECT_COPY_VSYNC } else { D3DSWAPEFFECT_COPY };
        let is_effect = (D3DSWAPEFFECT_DISCARD..=last).contains(&swap_effect);
        ensure(is_effect, format_args!("{swap_effect} is no swap effect"))?;
        let most = if swap_effect >= D3DSWAPEFFECT_COPY { 1 } else { MOST_BACK_BUFFERS };
        ensure(count <= most, format_args!("there are {count} back buffers, but at most {most}"))?;
        let can_resolve =
            self.multisample == D3DMULTISAMPLE_NONE || swap_effect == D3DSWAPEFFECT_DISCARD;
        ensure(can_resolve, "multisampling needs D3DSWAPEFFECT_DISCARD")?;
        let is_interval = matches!(interval, 0 | 1 | 2 | 4 | 8 | D3DPRESENT_INTERVAL_IMMEDIATE);
        ensure(is_interval, format_args!("{interval:#x} is no presentation interval"))
    }

    /// The refreshes that each picture stays for; with 0 it waits for none.
    pub(super) fn refreshes(&self, version: Version) -> u32 {
        match self.interval {
            _ if version == Version::D3d8 && self.is_windowed() => {
                (self.swap_effect == D3DSWAPEFFECT_COPY_VSYNC).into()
            }
            D3DPRESENT_INTERVAL_IMMEDIATE => 0,
            interval => interval.max(1).ilog2() + 1,
        }
    }

    pub(super) fn display_mode(&self, adapter: &Adapter) -> DisplayMode {
        let format = formats::shown_as(self.format).unwrap_or(self.format);
        DisplayMode { size: self.size, format, ..adapter.desktop() }
    }

    fn create(
        &self,
        engine: &mut Engine,
        usage: u32,
        format: u32,
        is_lockable: bool,
    ) -> Result<Surface> {
        let Self { size, multisample, quality, .. } = *self;
        let plain = Description::surface(size, usage, format, D3DPOOL_DEFAULT);
        Ok(engine
            .create_texture(Description { multisample, quality, is_lockable, ..plain })?
            .into())
    }

    pub(super) fn create_back_buffers(&self, engine: &mut Engine) -> Result<Vec<Surface>> {
        let is_lockable = self.flags & D3DPRESENTFLAG_LOCKABLE_BACKBUFFER != 0;
        (0..self.count)
            .map(|_| self.create(engine, D3DUSAGE_RENDERTARGET, self.format, is_lockable))
            .collect()
    }

    /// The back buffers and the automatic depth surface.
    pub(super) fn create_buffers(
        &self,
        engine: &mut Engine,
    ) -> Result<(Vec<Surface>, Option<Surface>)> {
        let depth = (self.has_depth != 0)
            .then(|| self.create(engine, D3DUSAGE_DEPTHSTENCIL, self.depth_format, false));
        Ok((self.create_back_buffers(engine)?, depth.transpose()?))
    }
}
