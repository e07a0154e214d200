//! Clears, fills and copies.

use super::store::Store;
use crate::frame::{Clear, Transfer};
use crate::resource::{Texels, TextureSurface};
use crate::state::{DepthBuffer, State};
use crate::types::{ClearFlags, Rect, to_unorm8};

pub(super) fn clear(
    store: &mut Store,
    state: &State,
    surface: Option<&TextureSurface>,
    clear: &Clear,
) {
    for sample in 0..state.surface_info(surface).samples as usize {
        let depth = state.depth_buffer().filter(|_| clear.flags != ClearFlags::TARGET);
        store.surface(surface, depth, sample).clear(clear);
    }
}

pub(super) fn transfer(store: &mut Store, state: &State, transfer: &Transfer) {
    match transfer {
        Transfer::Write(snapshot) => store.write(snapshot),
        Transfer::Fill { to, color } => {
            clear(store, state, to.surface.as_ref(), &Clear::of_color(to.rect, *color))
        }
        Transfer::CopyDepth { from, to } => {
            let source = store.depths.get(DepthBuffer::of(from)).clone();
            store.depths.get(DepthBuffer::of(to)).copy_from(source);
        }
        Transfer::Stretch { from, to, is_linear } => {
            let info = state.surface_info(to.surface.as_ref());
            let mut pixels =
                stretch(&store.source(from.surface.as_ref()), from.rect, to.rect, *is_linear);
            pixels.iter_mut().filter(|_| !info.has_alpha).for_each(|pixel| pixel[3] = 255);
            for sample in 0..info.samples as usize {
                let surface = store.surface(to.surface.as_ref(), None, sample);
                for (y, row) in (to.rect.top..).zip(pixels.chunks(to.rect.width() as usize)) {
                    let start = surface.index((to.rect.left, y));
                    surface.color[start..][..row.len()].copy_from_slice(row);
                }
            }
        }
    }
}

/// Samples at the centre of each new pixel. The filter stops at the edge of the surface.
fn stretch(source: &Texels, from: Rect, to: Rect, is_linear: bool) -> Vec<[u8; 4]> {
    // Along one axis, for each new pixel: two texels, and the share of the second.
    let taps = |start: i32, old: u32, new: u32, side: u32| {
        let tap = move |pixel: u32| {
            let centre =
                f64::from(start) + (f64::from(pixel) + 0.5) * f64::from(old) / f64::from(new);
            let position = if is_linear { (centre - 0.5).max(0.0) } else { centre.floor() };
            ([0, 1].map(|step| (position as u32 + step).min(side - 1)), position.fract() as f32)
        };
        (0..new).map(tap)
    };
    let columns: Vec<_> = taps(from.left, from.width(), to.width(), source.size[0]).collect();
    let row = |([upper, lower], down): ([u32; 2], f32)| {
        columns.iter().map(move |&([left, right], across)| {
            let along = |y| source.get([left, y, 0]).lerp(source.get([right, y, 0]), across);
            to_unorm8(along(upper).lerp(along(lower), down))
        })
    };
    taps(from.top, from.height(), to.height(), source.size[1]).flat_map(row).collect()
}
