//! A frame: checked clears, copies and draws, and the state changes between them.
//!
//! May import `state`.

mod changes;
mod oddity;
mod transfer;

use changes::{ChangeLog, Changes};
pub(crate) use transfer::{SurfaceRect, TRANSFER_BYTES, Transfer};

use std::ops::Range;
use std::sync::{Arc, Mutex};

use crate::resource::{BufferSnapshot, Id, Tally, lock};
use crate::state::{State, TargetInfo};
use crate::types::{ClearFlags, Color, IndexFormat, Indices, Layout, PrimitiveType, Rect};

/// Everything that a [`Context`](crate::Context) was asked to draw between two calls of
/// [`finish_frame`](crate::Context::finish_frame).
///
/// It holds its resources as each draw saw them, so it can be sent to another thread, drawn more
/// than once, and drawn by any renderer.
pub struct Frame {
    pub(crate) context: Id,
    /// How many frames its context finished before it.
    pub(crate) number: u64,
    pub(crate) target: TargetInfo,
    pub(crate) gamma_ramp: Option<Arc<GammaRamp>>,
    pub(crate) log: Log,
    /// Takes the log back on drop, so that the next frame needs no new memory.
    pub(crate) spare: Arc<Mutex<Log>>,
}

pub(crate) type GammaRamp = [[u16; 256]; 3];

#[derive(Default)]
pub(crate) struct Log {
    pub steps: Vec<Step>,
    /// How many draws the steps hold.
    pub draws: usize,
    pub changes: ChangeLog,
    pub spans: Vec<Span>,
    pub snapshots: Vec<Arc<BufferSnapshot>>,
    /// Vertices copied from user memory or from a buffer in flux.
    pub vertices: Vec<u8>,
    /// Indices copied likewise.
    pub indices: Vec<u8>,
    /// Those that its queries wait for, in order.
    pub tallies: Vec<Tally>,
    pub oddities: Vec<oddity::Oddity>,
}

impl Log {
    pub fn bytes(&self) -> usize {
        size_of_val(&*self.steps)
            + self.changes.bytes()
            + size_of_val(&*self.spans)
            + self.vertices.len()
            + self.indices.len()
    }

    fn clear(&mut self, frame: u64) {
        empty_for_reuse(&mut self.steps, frame);
        self.changes.clear(frame);
        empty_for_reuse(&mut self.spans, frame);
        empty_for_reuse(&mut self.snapshots, frame);
        empty_for_reuse(&mut self.vertices, frame);
        empty_for_reuse(&mut self.indices, frame);
        self.oddities.clear();
        self.draws = 0;
        empty_for_reuse(&mut self.tallies, frame);
    }
}

pub(crate) struct Step {
    /// The changes up to here come before the action.
    pub changes_end: u32,
    pub action: Action,
}

pub(crate) enum Action {
    /// Replaces the whole state. A frame's first step is one of these.
    Load(Box<State>),
    Clear(Clear),
    Transfer(Box<Transfer>),
    Draw(Draw),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Clear {
    /// Not empty, and inside the target.
    pub rect: Rect,
    pub flags: ClearFlags,
    /// As it is to be stored.
    pub color: Color,
    pub depth: f32,
    pub stencil: u8,
}

impl Clear {
    pub fn of_color(rect: Rect, color: Color) -> Self {
        Self { rect, flags: ClearFlags::TARGET, color, depth: 0.0, stencil: 0 }
    }
}

/// Where bytes lie.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Source {
    /// In the frame's own vertices or indices.
    Inline,
    Snapshot(u32),
}

/// The vertices of one stream. The offset and the stride are multiples of 4.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Span {
    pub source: Source,
    pub offset: u32,
    pub stride: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct IndexSpan {
    pub source: Source,
    pub format: IndexFormat,
    pub offset: u32,
    /// The index that names the first vertex of each span.
    pub lowest: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Draw {
    pub kind: PrimitiveType,
    /// At least one.
    pub primitives: u32,
    /// The vertices in each span; every index names one of them.
    pub vertices: u32,
    /// One span follows for each stream of the layout. Draws that share them are of one mesh.
    pub first_span: u32,
    pub indices: Option<IndexSpan>,
    /// Above 1, a run of like draws with no change between them, as of sprites. They have no
    /// indices and one inline span each, and their vertices lie end to end.
    pub times: u32,
}

/// A draw together with the data that it refers to.
#[derive(Clone, Copy)]
pub(crate) struct Geometry<'a> {
    pub log: &'a Log,
    pub draw: &'a Draw,
    pub layout: &'a Layout,
    /// Which draw of its run.
    nth: u32,
}

impl<'a> Geometry<'a> {
    #[inline]
    pub fn new(log: &'a Log, draw: &'a Draw, layout: &'a Layout) -> Self {
        Self { log, draw, layout, nth: 0 }
    }

    /// Each draw of the run.
    pub fn run(self) -> impl Iterator<Item = Self> {
        (0..self.draw.times).map(move |nth| Self { nth, ..self })
    }

    #[inline]
    pub fn spans(self) -> &'a [Span] {
        &self.log.spans[(self.draw.first_span + self.nth) as usize..][..self.layout.streams.len()]
    }

    /// The bytes of one vertex in one stream.
    #[inline]
    pub fn vertex(self, slot: usize, vertex: u32) -> &'a [u8] {
        let span = self.spans()[slot];
        let bytes = match span.source {
            Source::Inline => &self.log.vertices,
            Source::Snapshot(index) => &self.log.snapshots[index as usize].bytes,
        };
        &bytes[(span.offset + vertex * span.stride) as usize..]
            [..self.layout.streams[slot].vertex_size as usize]
    }

    #[inline]
    pub fn indices(self) -> Option<(Indices<'a>, u32)> {
        self.draw.indices.map(|span| {
            let bytes = match span.source {
                Source::Inline => &self.log.indices,
                Source::Snapshot(index) => &self.log.snapshots[index as usize].bytes,
            };
            let len = self.draw.kind.vertex_count(self.draw.primitives) as usize
                * span.format.size() as usize;
            (Indices::from_bytes(span.format, &bytes[span.offset as usize..][..len]), span.lowest)
        })
    }

    /// The vertices of each primitive, the provoking one first.
    #[inline]
    pub fn primitives(self) -> impl Iterator<Item = [u32; 3]> + 'a {
        let (Draw { kind, primitives, .. }, indices) = (*self.draw, self.indices());
        (0..self.draw.primitives).map(move |primitive| match indices {
            Some((indices, lowest)) => {
                let [a, b, c] = kind.corners(primitive, primitives);
                [indices.get(a) - lowest, indices.get(b) - lowest, indices.get(c) - lowest]
            }
            None => kind.corners(primitive, primitives),
        })
    }
}

/// A step, as [`Frame::replay`] hands it out.
pub(crate) enum Event<'a> {
    Clear(&'a Clear),
    Transfer(&'a Transfer),
    Draw(Geometry<'a>),
}

/// What happened to the state since the last event.
#[derive(Clone, Copy)]
pub(crate) enum Delta<'a> {
    Replaced,
    Changed(Changes<'a>),
}

/// Empties a vector that the next frame will fill again. Now and then, it also gives back the
/// memory that this frame did not need.
pub(crate) fn empty_for_reuse<T>(items: &mut Vec<T>, frame: u64) {
    // Odd, because two logs take turns.
    const TRIM_PERIOD: u64 = 63;
    if (frame + 1).is_multiple_of(TRIM_PERIOD) {
        items.shrink_to_fit();
    }
    items.clear();
}

impl Frame {
    /// The width of the main target that it was made for.
    pub fn width(&self) -> u32 {
        self.target.width
    }

    /// The height of the main target that it was made for.
    pub fn height(&self) -> u32 {
        self.target.height
    }

    /// The number of its draws. Draws of zero primitives do not count.
    pub fn draw_count(&self) -> usize {
        self.log.draws
    }

    /// Each step, with the changes that come before it.
    pub(crate) fn steps(&self) -> impl Iterator<Item = (Changes<'_>, &Action)> {
        let mut range: Range<usize> = 0..0;
        self.log.steps.iter().map(move |step| {
            range = range.end..step.changes_end as usize;
            (self.log.changes.get(range.clone()), &step.action)
        })
    }

    /// Visits each clear, transfer and draw with the state at its call.
    pub(crate) fn replay<E>(
        &self,
        mut visit: impl FnMut(&State, Event<'_>) -> Result<(), E>,
    ) -> Result<(), E> {
        self.replay_runs(|state, _, event| match event {
            Event::Draw(first) => first.run().try_for_each(|it| visit(state, Event::Draw(it))),
            other => visit(state, other),
        })
    }

    /// The same, but a run of draws is one visit, and each is told what has changed since the last.
    #[inline]
    pub(crate) fn replay_runs<E>(
        &self,
        mut visit: impl FnMut(&State, Delta<'_>, Event<'_>) -> Result<(), E>,
    ) -> Result<(), E> {
        let Some(Step { action: Action::Load(first), .. }) = self.log.steps.first() else {
            return Ok(());
        };
        let mut state = State::clone(first);
        let mut is_replaced = true;
        for (changes, action) in self.steps().skip(1) {
            changes.for_each(
                #[inline(always)]
                |change| _ = state.apply(change),
            );
            let event = match (action, &state.declaration) {
                (Action::Load(loaded), _) => {
                    state.clone_from(loaded);
                    is_replaced = true;
                    continue;
                }
                (Action::Clear(clear), _) => Event::Clear(clear),
                (Action::Transfer(transfer), _) => Event::Transfer(transfer),
                (Action::Draw(draw), Some(declaration)) => {
                    Event::Draw(Geometry::new(&self.log, draw, &declaration.0))
                }
                (Action::Draw(_), None) => {
                    unreachable!("the context refuses a draw without a vertex format")
                }
            };
            let delta = if std::mem::take(&mut is_replaced) {
                Delta::Replaced
            } else {
                Delta::Changed(changes)
            };
            visit(&state, delta, event)?;
        }
        Ok(())
    }

    /// Visits each draw with the state at its call.
    pub(crate) fn for_each_draw(&self, mut visit: impl FnMut(&State, Geometry<'_>)) {
        let Ok(()) = self.replay::<std::convert::Infallible>(|state, event| {
            if let Event::Draw(geometry) = event {
                visit(state, geometry);
            }
            Ok(())
        });
    }
}

impl Drop for Frame {
    fn drop(&mut self) {
        self.log.clear(self.number);
        std::mem::swap(&mut self.log, &mut lock(&self.spare));
    }
}

impl std::fmt::Debug for Frame {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Frame({}x{}, {} draws)", self.width(), self.height(), self.draw_count())
    }
}
