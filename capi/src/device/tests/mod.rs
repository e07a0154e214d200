//! The rules, on the safe objects. Expected colours are those that each test put in.

mod copies;
mod draws;
mod locks;
mod presenting;
mod resources;

use std::rc::Rc;
use std::sync::Arc;

use fixfn::Color;

use super::*;
use crate::resources::*;
use crate::tools::Settings;

const SIDE: u32 = 16;
const RED: u32 = 0xffc0_2010;
const GREEN: u32 = 0xff20_c030;
const BLUE: u32 = 0xff10_30d0;
const BOTH: [Version; 2] = [Version::D3d8, Version::D3d9];
const FVF: u32 = D3DFVF_XYZRHW | D3DFVF_DIFFUSE | D3DFVF_TEX1;
const STRIDE: u32 = 28;

fn windowed() -> PresentParameters {
    PresentParameters {
        size: [SIDE; 2],
        format: D3DFMT_A8R8G8B8,
        swap_effect: D3DSWAPEFFECT_DISCARD,
        windowed: TRUE,
        has_depth: TRUE,
        depth_format: D3DFMT_D24S8,
        ..Default::default()
    }
}

fn on_cpu() -> Settings {
    Settings { draws_with_cpu: true, ..Default::default() }
}

fn open(version: Version, settings: Settings, mut parameters: PresentParameters) -> Result<Device> {
    let creation = Creation { device_type: D3DDEVTYPE_HAL, ..Default::default() };
    Device::new(Arc::new(Adapter::new(version, settings, None)), creation, &mut parameters)
}

/// On the CPU reference, which opens at once.
fn device(version: Version) -> Device {
    open(version, on_cpu(), windowed()).unwrap()
}

fn on_both_back_ends(parameters: PresentParameters) -> [Device; 2] {
    [on_cpu(), Settings::default()]
        .map(|settings| open(Version::D3d9, settings, parameters).unwrap())
}

fn code<T>(result: Result<T>) -> u32 {
    result.map_or_else(|refusal| refusal.code(), |_| S_OK)
}

fn part(edges: Edges) -> Option<Region> {
    Some(edges.into())
}

/// A strip of four vertices over the whole back buffer.
fn quad(color: u32) -> Vec<u8> {
    let corners = [[0.0f32, 0.0], [1.0, 0.0], [0.0, 1.0], [1.0, 1.0]].map(|[u, v]| {
        let [x, y] = [u, v].map(|along| along * SIDE as f32 - 0.5);
        [x, y, 0.5, 1.0, f32::from_bits(color), u, v]
    });
    bytemuck::cast_slice(&corners).to_vec()
}

impl Device {
    fn texture(&mut self, levels: u32, usage: u32, pool: u32) -> Rc<Texture> {
        let size = [SIDE, SIDE, 1];
        let description =
            Description::new(Kind::Texture, size, levels, usage, D3DFMT_A8R8G8B8, pool);
        self.engine.create_texture(description).unwrap()
    }

    fn surface(&mut self, usage: u32, format: u32, pool: u32) -> Surface {
        self.engine
            .create_texture(Description::surface([SIDE; 2], usage, format, pool))
            .unwrap()
            .into()
    }

    /// Locks, fills the region with a colour, and unlocks.
    fn paint(&mut self, surface: &Surface, region: Option<Region>, flags: u32, color: u32) {
        self.engine.lock(surface, region, flags).unwrap();
        for row in surface.layout().rows(region.unwrap_or(surface.layout().whole())) {
            let mut memory = surface.texture.memory.borrow_mut();
            bytemuck::cast_slice_mut(&mut memory.bytes().unwrap()[row]).fill(color);
        }
        self.engine.unlock(surface, false).unwrap();
    }

    /// The first word of a texel, through a lock.
    fn peek(&mut self, surface: &Surface, x: i32, y: i32) -> u32 {
        self.engine.lock(surface, None, D3DLOCK_READONLY).unwrap();
        self.engine.unlock(surface, false).unwrap();
        let offset = surface.layout().offset_of([x.into(), y.into(), 0]) as usize;
        bytemuck::pod_read_unaligned(
            &surface.texture.memory.borrow_mut().bytes().unwrap()[offset..][..4],
        )
    }

    fn draw_quad(&mut self, color: u32) {
        let vertices = quad(color);
        self.set_fvf(FVF).unwrap();
        self.engine.raw.set_render_state(D3DRS_ZENABLE, FALSE).unwrap();
        self.draw_user(D3DPT_TRIANGLESTRIP, 2, |_| Ok(&vertices[..]), STRIDE).unwrap();
    }

    /// The target's top left and bottom right pixels.
    fn corners(&mut self) -> [u32; 2] {
        let picture = self.engine.read(&self.target.clone()).unwrap();
        [0, SIDE - 1].map(|at| picture.pixel(at, at).map(|Color(color)| color).unwrap())
    }

    /// The top left and bottom right texels, as a draw sees them.
    fn sampled(&mut self, texture: &Rc<Texture>) -> [u32; 2] {
        self.set_texture(0, Some(texture.clone())).unwrap();
        self.draw_quad(u32::MAX);
        self.corners()
    }
}
