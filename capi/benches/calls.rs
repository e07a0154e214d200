//! What a call through a vtable costs, against the same call on `RawDevice`.
//!
//! Batches of the three take turns, and each figure is the median over the turns. Frames are ended between
//! batches, outside the timing.

#![expect(unsafe_code, reason = "it calls as C does")]

#[macro_use]
#[path = "../tests/support/mod.rs"]
mod support;

use std::hint::black_box;
use std::time::Instant;

use fixfn::d3d9::*;
use fixfn::{Dialect, RawDevice};
use support::*;

const BATCH: u32 = 2000;
const BATCHES: usize = 101;
/// It has no area, so that drawing it between the batches is quick.
const TRIANGLE: [u8; 36] = [0; 36];
const MATRIX: [[f32; 4]; 4] = [[1.0; 4]; 4];

struct Direct {
    device: RawDevice,
    textures: [fixfn::Texture; 2],
    buffers: [fixfn::VertexBuffer; 2],
}

#[derive(Clone, Copy)]
struct Through {
    device: Com,
    textures: [Com; 2],
    buffers: [Com; 2],
}

impl Direct {
    fn new() -> fixfn::Result<Self> {
        let mut device = RawDevice::new(Dialect::D3d9, 16, 16)?;
        let mut texture = || device.create_texture(8, 8, 2, 0, D3DFMT_A8R8G8B8);
        let textures = [texture()?, texture()?];
        let buffers = [device.create_vertex_buffer(36)?, device.create_vertex_buffer(36)?];
        Ok(Self { device, textures, buffers })
    }
}

impl Through {
    fn new(flags: u32) -> Self {
        let device = Com::device(flags);
        let buffer = || get!(out => device, CREATE_VERTEX_BUFFER, 36, 0, 0, 0, out, NONE);
        let textures = [device.texture(MANAGED), device.texture(MANAGED)];
        Self { device, textures, buffers: [buffer(), buffer()] }
    }
}

/// Nanoseconds for each call. A call gets 0 and 1 in turn, so that it always changes something.
fn time(mut call: impl FnMut(usize) -> bool) -> f64 {
    let start = Instant::now();
    assert!((0..BATCH as usize).all(|turn| call(black_box(turn & 1))));
    start.elapsed().as_secs_f64() * 1e9 / f64::from(BATCH)
}

struct Rig(Direct, [Through; 2]);

impl Rig {
    fn compare(
        &mut self,
        name: &str,
        direct: impl Fn(&mut Direct, usize) -> fixfn::Result<()>,
        through: impl Fn(&Through, usize) -> u32,
    ) -> fixfn::Result<()> {
        let mut times = [const { Vec::new() }; 3];
        for _ in 0..BATCHES {
            self.0.device.set_fvf(D3DFVF_XYZ)?;
            self.0.device.set_stream_source(0, Some(&self.0.buffers[0]), 0, 12)?;
            times[0].push(time(|turn| direct(black_box(&mut self.0), turn).is_ok()));
            drop(self.0.device.finish_frame());
            for (side, times) in self.1.iter().zip(&mut times[1..]) {
                ok!(side.device, SET_FVF, D3DFVF_XYZ);
                ok!(side.device, SET_STREAM_SOURCE, 0, side.buffers[0], 0, 12);
                times.push(time(|turn| through(black_box(side), turn) == 0));
                ok!(side.device, PRESENT, NONE, NONE, NONE, NONE);
            }
        }
        let extra = |side: usize| {
            times[side].iter().zip(&times[0]).map(|(time, direct)| time - direct).collect()
        };
        let [direct, plain, threaded] =
            [times[0].clone(), extra(1), extra(2)].map(|mut times: Vec<f64>| {
                times.sort_by(f64::total_cmp);
                times[BATCHES / 2]
            });
        println!("{name:<22}{direct:>10.1}{plain:>+10.1}{threaded:>+15.1}");
        Ok(())
    }
}

fn main() -> fixfn::Result<()> {
    let mut rig = Rig(Direct::new()?, [Through::new(0), Through::new(MULTITHREADED)]);
    println!("{:<22}{:>10}{:>10}{:>15}", "ns a call", "RawDevice", "vtable", "multithreaded");
    rig.compare(
        "SetRenderState",
        |side, turn| side.device.set_render_state(D3DRS_LIGHTING, turn as u32),
        |side, turn| call!(side.device, SET_RENDER_STATE, D3DRS_LIGHTING, turn as u32),
    )?;
    rig.compare(
        "SetTextureStageState",
        |side, turn| side.device.set_texture_stage_state(0, D3DTSS_COLORARG1, turn as u32),
        |side, turn| call!(side.device, SET_TEXTURE_STAGE_STATE, 0, D3DTSS_COLORARG1, turn as u32),
    )?;
    let matrices = [MATRIX, Default::default()];
    rig.compare(
        "SetTransform",
        |side, turn| side.device.set_transform(D3DTS_WORLD, matrices[turn]),
        |side, turn| call!(side.device, SET_TRANSFORM, D3DTS_WORLD, &raw const matrices[turn]),
    )?;
    rig.compare(
        "SetTexture",
        |side, turn| side.device.set_texture(0, Some(&side.textures[turn])),
        |side, turn| call!(side.device, SET_TEXTURE, 0, side.textures[turn]),
    )?;
    rig.compare(
        "SetStreamSource",
        |side, turn| side.device.set_stream_source(0, Some(&side.buffers[turn]), 0, 12),
        |side, turn| call!(side.device, SET_STREAM_SOURCE, 0, side.buffers[turn], 0, 12),
    )?;
    let fvfs = [D3DFVF_XYZ | D3DFVF_TEX1, D3DFVF_XYZ];
    rig.compare(
        "SetFVF",
        |side, turn| side.device.set_fvf(fvfs[turn]),
        |side, turn| call!(side.device, SET_FVF, fvfs[turn]),
    )?;
    rig.compare(
        "DrawPrimitive",
        |side, _| side.device.draw_primitive(D3DPT_TRIANGLELIST, 0, 1),
        |side, _| call!(side.device, DRAW_PRIMITIVE, D3DPT_TRIANGLELIST, 0, 1),
    )?;
    rig.compare(
        "DrawPrimitiveUP",
        |side, _| side.device.draw_primitive_up(D3DPT_TRIANGLELIST, 1, &TRIANGLE, 12),
        |side, _| {
            call!(side.device, DRAW_PRIMITIVE_UP, D3DPT_TRIANGLELIST, 1, TRIANGLE.as_ptr(), 12)
        },
    )?;
    rig.compare(
        "Lock, Unlock and draw",
        |side, _| {
            side.device.write_vertex_buffer(&side.buffers[0], 0, &TRIANGLE)?;
            side.device.draw_primitive(D3DPT_TRIANGLELIST, 0, 1)
        },
        |side, _| {
            let mut memory = std::ptr::null_mut::<[u8; 36]>();
            ok!(side.buffers[0], LOCK, 0, 36, &raw mut memory, 0);
            // SAFETY: the lock is of that many bytes.
            unsafe { memory.write(TRIANGLE) };
            ok!(side.buffers[0], UNLOCK);
            call!(side.device, DRAW_PRIMITIVE, D3DPT_TRIANGLELIST, 0, 1)
        },
    )
}
