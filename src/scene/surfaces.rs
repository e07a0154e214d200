//! Making a scene's calls about targets, copies and queries.

use foldhash::HashMap;

use super::call::{DepthName, Slot, SurfaceCall, SurfaceName};
use crate::base::error::{ErrorKind, Result, call};
use crate::dialect::RawDevice;
use crate::resource::{CubeFace, DepthSurface, Query, Surface, Texture};

/// What those calls have made, beside textures.
#[derive(Default)]
pub(super) struct Surfaces {
    depths: HashMap<Slot, DepthSurface>,
    queries: HashMap<Slot, Query>,
}

impl Surfaces {
    pub fn make(
        &mut self,
        device: &mut RawDevice,
        textures: &mut HashMap<Slot, Texture>,
        scene_call: &SurfaceCall,
        is_repeat: bool,
    ) -> Result<()> {
        use SurfaceCall::*;
        let surface = |name: &'static str, SurfaceName { texture, face, level }: SurfaceName| {
            call(name, || {
                texture.map_or(Ok(Surface::MAIN), |slot| {
                    Ok(textures[&slot].surface(CubeFace::checked(face)?, level))
                })
            })
        };
        let main_depth = device.main_depth_surface();
        let depth = |name: &'static str, depth: DepthName| {
            let found = depth.map_or(main_depth.as_ref(), |slot| self.depths.get(&slot));
            call(name, || {
                found.ok_or_else(|| ErrorKind::invalid("the scene's target has no depth surface"))
            })
        };
        match *scene_call {
            CreateTarget(..) | CreateDepth(..) if is_repeat => Ok(()),
            CreateTarget(slot, [width, height, format, samples]) => device
                .create_render_target(width, height, format, samples)
                .map(|made| _ = textures.insert(slot, made)),
            CreateDepth(slot, [width, height, format, samples]) => device
                .create_depth_surface(width, height, format, samples)
                .map(|made| _ = self.depths.insert(slot, made)),
            SetTarget(target) => device.set_render_surface(&surface("SetRenderTarget", target)?),
            SetDepth(name) => device.set_depth_surface(
                name.map(|name| depth("SetDepthStencilSurface", name)).transpose()?,
            ),
            CopyDepth(from, to) => {
                device.copy_depth_surface(depth("StretchRect", from)?, depth("StretchRect", to)?)
            }
            Write(to, rect, ref data) => {
                let to = surface("WriteRect", to)?;
                call("WriteRect", || device.context_mut().write_rect(&to, Some(rect), data, None))
            }
            Fill(to, rect, color) => {
                device.color_fill(&surface("ColorFill", to)?, Some(rect), color)
            }
            Stretch([(from, from_rect), (to, to_rect)], filter) => {
                let (from, to) = (surface("StretchRect", from)?, surface("StretchRect", to)?);
                device.stretch_rect(&from, Some(from_rect), &to, Some(to_rect), filter)
            }
            Copy(name, [from, to], ref rects) => device
                .copy_rects(&surface(name, from)?, &surface(name, to)?, rects)
                .map_err(|error| error.renamed(name)),
            UpdateTexture(from, to) => device.update_texture(&textures[&from], &textures[&to]),
            BeginQuery(slot) => {
                device.begin_query().map(|query| _ = self.queries.insert(slot, query))
            }
            EndQuery(slot) => device.end_query(&self.queries[&slot]),
            SetGammaRamp(ref ramp) => {
                device.set_gamma_ramp(ramp.as_ref().and_then(|ramp| ramp.as_chunks().0.as_array()));
                Ok(())
            }
        }
    }
}
