//! One draw: its triangles through the rasterizer, the pixel step and the output step.

use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::merger::OutputStep;
use super::pixel::PixelStep;
use super::raster::{FOUR_SAMPLES, Grid};
use super::store::Store;
use super::surface::Surface;
use super::{Fate, PixelTrace, Varyings, VertexStep, assembly, raster};
use crate::frame::Geometry;
use crate::normalize::{DrawKey, Shape};
use crate::resource::lock;
use crate::state::State;
use crate::types::{Cull, Rect};

/// The triangles that threads share out at a time.
const BATCH: usize = 256;
/// The rows that a thread takes at a time.
const BAND: i32 = 16;
/// A batch whose bounding boxes hold fewer pixels is not worth a thread.
const WORTH_THREADS: f32 = 16384.0;

/// Watches one pixel of the main target while a frame is drawn.
pub(crate) struct Probe<'a> {
    pub x: i32,
    pub y: i32,
    /// Gets the number of the draw, its state and its key.
    pub report: &'a mut dyn FnMut(usize, &State, &DrawKey, PixelTrace),
}

/// All that happens to a triangle once it is on screen.
struct Filler<'a> {
    pixel_step: PixelStep<'a>,
    output_step: OutputStep,
    grid: Grid,
    /// The samples that have passed every test.
    passed: AtomicU64,
}

/// Gives the samples that passed. `probe` comes with the number of the draw, and sees one sample.
pub(super) fn draw(
    store: &mut Store,
    state: &State,
    geometry: Geometry,
    threads: usize,
    mut probe: Option<(&mut Probe, usize)>,
) -> u64 {
    let crop = state.crop();
    if crop.is_empty() {
        return 0;
    }
    let key = DrawKey::new(state, geometry.layout, Shape::new(state, geometry.draw.kind));
    let vertex_step = VertexStep::new(state, &key.vertex);
    let mut filler = Filler {
        pixel_step: PixelStep::new(state, &key, store),
        output_step: OutputStep::new(state, &key),
        grid: Grid {
            cull: key.output.cull,
            crop,
            depth_range: vertex_step.depth_range(),
            sample: [0; 2],
        },
        passed: AtomicU64::new(0),
    };
    let samples = if state.target_info().samples > 1 { &FOUR_SAMPLES[..] } else { &[[0; 2]] };
    for (index, &sample) in samples.iter().enumerate() {
        if key.output.masked_samples >> index & 1 != 0 {
            continue;
        }
        filler.grid.sample = sample;
        let depth = state
            .depth_buffer()
            .filter(|_| key.output.depth.is_some() || key.output.stencil.is_some());
        let (mut surface, mut probe, mut batch) =
            (store.surface(state.target.as_ref(), depth, index), probe.take(), Vec::new());
        assembly::for_each_triangle(&vertex_step, geometry, |triangle| match &mut probe {
            Some((Probe { x, y, report }, number)) => {
                if let Some(trace) = filler.trace_if_culled(&triangle, *x, *y) {
                    report(*number, state, &key, trace);
                }
                filler.fill(&mut surface, &triangle, Some((*x, *y)), &mut |trace| {
                    report(*number, state, &key, trace)
                });
            }
            None => {
                batch.push(triangle);
                if batch.len() == BATCH {
                    filler.fill_batch(&mut surface, &batch, threads);
                    batch.clear();
                }
            }
        });
        filler.fill_batch(&mut surface, &batch, threads);
    }
    filler.passed.into_inner()
}

impl Filler<'_> {
    fn fill(
        &self,
        surface: &mut Surface,
        triangle: &[Varyings; 3],
        watched: Option<(i32, i32)>,
        report: &mut dyn FnMut(PixelTrace),
    ) {
        let (crop, mut passed) = (self.grid.crop.intersect(surface.rect()), 0);
        raster::rasterize(triangle, Grid { crop, ..self.grid }, |quad| {
            let mut trace = watched.and_then(|(x, y)| quad.lane_at(x, y)).map(PixelTrace::new);
            let pixels = self.pixel_step.shade(quad, trace.as_mut());
            for (lane, pixel) in pixels.into_iter().enumerate() {
                let trace = trace.as_mut().filter(|trace| trace.lane == lane);
                if let Some(pixel) = pixel {
                    passed += u64::from(self.output_step.write(surface, quad, lane, pixel, trace));
                }
            }
            trace.into_iter().for_each(&mut *report);
        });
        self.passed.fetch_add(passed, Relaxed);
    }

    /// A trace that says so, if the triangle would cover a pixel but is culled.
    fn trace_if_culled(&self, triangle: &[Varyings; 3], x: i32, y: i32) -> Option<PixelTrace> {
        let cull = match self.grid.cull {
            Cull::None => return None,
            Cull::Clockwise => Cull::CounterClockwise,
            Cull::CounterClockwise => Cull::Clockwise,
        };
        let (crop, mut trace) = (self.grid.crop.intersect(Rect::new(x, y, x + 1, y + 1)), None);
        raster::rasterize(triangle, Grid { cull, crop, ..self.grid }, |_| {
            trace = Some(PixelTrace { fate: Some(Fate::Culled), ..PixelTrace::default() });
        });
        trace
    }

    /// Each band of rows gets the triangles in order, so threads do not change the picture.
    fn fill_batch(&self, surface: &mut Surface, triangles: &[[Varyings; 3]], threads: usize) {
        let fill_all = |surface: &mut Surface| {
            triangles.iter().for_each(|triangle| self.fill(surface, triangle, None, &mut drop));
        };
        let pixels =
            || triangles.iter().map(|triangle| raster::bounding_area(triangle, self.grid.crop));
        if threads == 1 || pixels().sum::<f32>() < WORTH_THREADS {
            return fill_all(surface);
        }
        let bands = Mutex::new(surface.bands(BAND));
        let work =
            || std::iter::from_fn(|| lock(&bands).next()).for_each(|mut band| fill_all(&mut band));
        std::thread::scope(|scope| {
            for _ in 1..threads {
                // If a thread cannot start, the others take its bands.
                _ = std::thread::Builder::new()
                    .name("fixfn rasterizer".into())
                    .spawn_scoped(scope, work);
            }
            work();
        });
    }
}
