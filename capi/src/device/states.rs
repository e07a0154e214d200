//! States that the library does not keep, and those that Windows checked more than it does.

use fixfn::limits::MAX_STAGES;
use fixfn::{Color, Palette};

use super::Device;
use crate::refusal::{OrInvalid, Result, ensure, ensure_or};
use crate::sdk::*;

/// Apart from the scene, these are only remembered.
#[derive(Default)]
pub struct States {
    pub is_in_scene: bool,
    pub processes_in_software: bool,
    pub patch_segments: f32,
    /// `D3DCLIPSTATUS9`: the union and the intersection.
    pub clip_status: [u32; 2],
}

impl States {
    pub(super) fn new(creation_flags: u32) -> Self {
        Self {
            processes_in_software: creation_flags & D3DCREATE_SOFTWARE_VERTEXPROCESSING != 0,
            clip_status: [0, u32::MAX],
            ..Self::default()
        }
    }
}

/// 256 of `PALETTEENTRY`: red, green, blue, and the flags that hold alpha.
type Entries = [[u8; 4]; 256];

impl Device {
    /// `BeginScene` and `EndScene`. Draws do not need a scene.
    pub fn set_in_scene(&mut self, is_in_scene: bool) -> Result {
        let was_in_scene = std::mem::replace(&mut self.states.is_in_scene, is_in_scene);
        ensure(was_in_scene != is_in_scene, "BeginScene and EndScene must take turns")
    }

    pub fn set_software_processing(&mut self, is_on: bool) -> Result {
        let is_mixed = self.creation.flags & D3DCREATE_MIXED_VERTEXPROCESSING != 0;
        let is_same = is_on == self.states.processes_in_software;
        ensure(is_mixed || is_same, "only a device of mixed vertex processing can switch")?;
        self.states.processes_in_software = is_on;
        Ok(())
    }

    #[inline]
    pub fn set_light(&mut self, index: u32, light: Light) -> Result {
        let is_known = (D3DLIGHT_POINT..=D3DLIGHT_DIRECTIONAL).contains(&light.kind);
        ensure(is_known, format_args!("{} is no type of light", light.kind))?;
        let grows =
            light.kind != D3DLIGHT_DIRECTIONAL && light.attenuation.iter().any(|&term| term < 0.0);
        ensure(!grows, "an attenuation is negative")?;
        Ok(self.engine.raw.set_light(index, &light.into())?)
    }

    pub fn light(&self, index: u32) -> Result<Light> {
        self.engine.raw.light(index).map(Light::from).or_invalid("the light was never set")
    }

    /// `GetLightEnable`, where Windows says 128 for true.
    pub fn light_switch(&self, index: u32) -> Result<u32> {
        self.light(index).map(|_| if self.engine.raw.is_light_enabled(index) { 128 } else { 0 })
    }

    #[inline]
    pub fn set_viewport(&mut self, viewport: fixfn::Viewport) -> Result {
        if self.version() == Version::D3d8 {
            let [width, height, _] = self.target.layout().size;
            let fits = viewport.x.saturating_add(viewport.width) <= width
                && viewport.y.saturating_add(viewport.height) <= height;
            ensure(fits, "the viewport overhangs the target")?;
        }
        self.engine.raw.set_viewport(viewport);
        Ok(())
    }

    pub fn set_palette(&mut self, number: u32, entries: &Entries) -> Result {
        let colors = entries.map(|[red, green, blue, alpha]| Color::rgba(red, green, blue, alpha));
        Ok(self.engine.raw.set_palette_entries(number, &Palette::new(colors))?)
    }

    pub fn palette(&self, number: u32) -> Result<Entries> {
        let palette =
            self.engine.raw.palette_entries(number).or_invalid("the palette was never set")?;
        Ok(palette.colors().map(Color::to_rgba))
    }

    pub fn gamma_ramp(&self) -> GammaRamp {
        self.gamma.as_deref().copied().unwrap_or_else(identity_ramp)
    }

    pub fn set_gamma_ramp(&mut self, ramp: GammaRamp) {
        self.gamma = (ramp != identity_ramp()).then(|| Box::new(ramp));
        self.engine.raw.set_gamma_ramp(self.gamma.as_deref());
    }

    /// `ValidateDevice`. Every cascade takes one pass.
    pub fn validate(&self) -> Result<u32> {
        let raw = &self.engine.raw;
        if self.version() == Version::D3d9 {
            for stage in 0..MAX_STAGES {
                for filter in [D3DSAMP_MINFILTER, D3DSAMP_MAGFILTER] {
                    let exists = raw.sampler_state(stage, filter)? != D3DTEXF_NONE;
                    let reason = "only the mip filter can be D3DTEXF_NONE";
                    ensure_or(D3DERR_UNSUPPORTEDTEXTUREFILTER, exists, reason)?;
                }
            }
        }
        let uses_depth =
            raw.render_state(D3DRS_ZENABLE)? | raw.render_state(D3DRS_STENCILENABLE)? != 0;
        let reason = "the depth surface is smaller than the target, or has other samples";
        ensure_or(
            D3DERR_CONFLICTINGRENDERSTATE,
            !uses_depth || self.depth_covers_target(),
            reason,
        )?;
        Ok(1)
    }
}

fn identity_ramp() -> GammaRamp {
    [std::array::from_fn(|level| level as u16 * 0x101); 3]
}
