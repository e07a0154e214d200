//! The frame under construction.

use std::ops::Range;
use std::sync::{Arc, Mutex};

use foldhash::HashMap;

use crate::base::error::{Checked, check_limit};
use crate::base::limits::{MAX_FRAME_BYTES, MAX_FRAME_COPY_BYTES, STREAMS};
use crate::frame::{Action, Draw, Log, Source, Span, Step, TRANSFER_BYTES, Transfer};
use crate::resource::{Buffer, Id, TextureSurface, lock};
use crate::state::{Change, State};
use crate::types::{IndexFormat, PrimitiveType};

/// Past this many changes with no draw, a copy of the state is the shorter record.
const MOST_CHANGES_IN_A_ROW: usize = 1024;

/// The streams are bindings 0 to 15, and the index buffer is the next.
pub(super) const INDEX_BINDING: usize = STREAMS;

/// The kind and number of primitives, the base vertex and the first index.
pub(super) type MeshCall = (PrimitiveType, u32, i64, Option<u32>);

#[derive(Default)]
pub(super) struct Journal {
    pub log: Log,
    spare: Arc<Mutex<Log>>,
    /// Whether replaying the log gives the context's state. If not, the next step loads it whole.
    has_state: bool,
    /// The changes that come before the last step.
    settled_changes: usize,
    /// What steps hold outside the log's vectors.
    boxed_bytes: usize,
    copied_bytes: u64,
    /// The last step is a sound draw of packed vertices from the caller, and nothing has changed since.
    pub is_repeatable: bool,
    /// The snapshot that each binding is known to refer to, so that most draws take no lock.
    pinned: [Option<u32>; STREAMS + 1],
    snapshot_indices: HashMap<(Id, u64), u32>,
    /// The last range of the pinned index buffer that was drawn, and its lowest and highest index.
    last_indices: (Range<usize>, (u32, u32)),
    /// The last sound draw from buffers, while they and their bindings stay as they are.
    pub last_mesh: Option<(MeshCall, Draw)>,
}

impl Journal {
    pub fn is_empty(&self) -> bool {
        self.log.steps.is_empty()
    }

    /// Whether a step does more than write to a texture.
    pub fn has_drawn(&self) -> bool {
        self.log.steps.iter().any(|step| match &step.action {
            Action::Load(_) => false,
            Action::Transfer(transfer) => !matches!(**transfer, Transfer::Write(_)),
            Action::Clear(_) | Action::Draw(_) => true,
        })
    }

    #[inline(always)]
    pub fn push_change(&mut self, change: Change) {
        self.is_repeatable = false;
        if let Change::Declaration(_) = change {
            self.last_mesh = None;
        }
        if change.is_buffer_binding() {
            self.unpin_buffers();
        } else if self.log.changes.len() - self.settled_changes >= MOST_CHANGES_IN_A_ROW {
            self.forget_state();
        } else if self.has_state {
            self.log.changes.push(change);
        }
    }

    pub fn forget_state(&mut self) {
        self.log.changes.truncate(self.settled_changes);
        (self.has_state, self.is_repeatable) = (false, false);
        self.unpin_buffers();
    }

    pub fn unpin_buffers(&mut self) {
        self.pinned.fill(None);
        (self.last_indices, self.last_mesh) = Default::default();
    }

    /// Checks that one more step fits, with `bytes` of vertices and indices.
    #[inline]
    pub fn check_room(&self, bytes: u64) -> Checked {
        check_limit(
            "the size of the frame",
            (self.log.bytes() + self.boxed_bytes) as u64 + bytes,
            MAX_FRAME_BYTES,
        )
    }

    pub fn check_copy(&self, bytes: usize) -> Checked {
        let total = self.copied_bytes + bytes as u64;
        check_limit(
            "the bytes of rewritten resources that the frame keeps",
            total,
            MAX_FRAME_COPY_BYTES,
        )
    }

    /// Counts what the frame keeps because a resource is written after its earlier draws.
    pub fn charge_copy(&mut self, bytes: usize) -> Checked {
        if !self.is_empty() {
            self.check_copy(bytes)?;
            self.copied_bytes += bytes as u64;
        }
        Ok(())
    }

    pub fn push_transfer(&mut self, state: &State, transfer: Transfer) {
        self.boxed_bytes += TRANSFER_BYTES - size_of::<Step>();
        self.push(state, Action::Transfer(Box::new(transfer)));
    }

    /// Makes a draw one more of the last step's run, if it is just like that one.
    #[inline(always)]
    pub fn repeat_draw(
        &mut self,
        kind: PrimitiveType,
        primitives: u32,
        vertices: &[u8],
        stride: u32,
    ) -> bool {
        if self.is_repeatable
            && self.log.bytes() + self.boxed_bytes + vertices.len() <= MAX_FRAME_BYTES as usize
            && let Some(Step { action: Action::Draw(last), .. }) = self.log.steps.last_mut()
            && let Some(&span) = self.log.spans.last()
            && (last.kind, last.primitives, span.stride) == (kind, primitives, stride)
            && let Some(bytes) = vertices.get(..(last.vertices * span.stride) as usize)
        {
            self.log.spans.push(Span { offset: self.log.vertices.len() as u32, ..span });
            self.log.vertices.extend_from_slice(bytes);
            (last.times, self.log.draws) = (last.times + 1, self.log.draws + 1);
            return true;
        }
        false
    }

    #[inline(always)]
    pub fn push_draw(&mut self, state: &State, draw: Draw) {
        self.push_step(state, Action::Draw(draw));
        self.log.draws += 1;
    }

    /// Adds a clear or a draw.
    #[inline(always)]
    pub fn push_step(&mut self, state: &State, action: Action) {
        if let Some(TextureSurface { snapshot, face, level }) = &state.target {
            snapshot.texture.mark_drawn(*face, *level);
        }
        self.push(state, action);
    }

    #[inline(always)]
    fn push(&mut self, state: &State, action: Action) {
        (self.settled_changes, self.is_repeatable) = (self.log.changes.len(), false);
        let changes_end = self.settled_changes as u32;
        if !self.has_state {
            self.load(state, changes_end);
        }
        self.log.steps.push(Step { changes_end, action });
    }

    #[cold]
    fn load(&mut self, state: &State, changes_end: u32) {
        let lights = state.lights.len() * size_of::<crate::types::Light>();
        self.boxed_bytes += size_of::<State>() + size_of_val(&*state.worlds) + lights;
        self.log.steps.push(Step { changes_end, action: Action::Load(Box::new(state.clone())) });
        self.has_state = true;
    }

    /// The snapshot that a binding refers to, if the frame is known to hold it.
    #[inline]
    pub fn pinned(&self, binding: usize) -> Option<u32> {
        self.pinned[binding]
    }

    /// The lowest and highest index in some bytes of the pinned index buffer.
    #[inline]
    pub fn index_bounds(
        &mut self,
        pinned: u32,
        format: IndexFormat,
        range: Range<usize>,
    ) -> (u32, u32) {
        if self.last_indices.0 != range {
            let bounds = self.log.snapshots[pinned as usize].index_bounds(format, range.clone());
            self.last_indices = (range, bounds);
        }
        self.last_indices.1
    }

    /// Where a draw that reads a range of a buffer will find it. An inline one is yet to be copied.
    #[inline]
    pub fn source(&mut self, binding: usize, buffer: &Buffer, range: &Range<usize>) -> Source {
        if let Some(index) = self.pinned[binding] {
            return Source::Snapshot(index);
        }
        let mut storage = buffer.lock();
        let Some(snapshot) = storage.share(range) else { return Source::Inline };
        let index = *self
            .snapshot_indices
            .entry((snapshot.buffer, snapshot.version))
            .or_insert_with(|| {
                self.log.snapshots.push(snapshot.clone());
                self.log.snapshots.len() as u32 - 1
            });
        self.pinned[binding] = storage.is_whole().then_some(index);
        Source::Snapshot(index)
    }

    /// Gives the frame's log, and where that goes once the frame is dropped.
    pub fn finish(&mut self) -> (Log, Arc<Mutex<Log>>) {
        self.forget_state();
        (self.settled_changes, self.boxed_bytes, self.copied_bytes) = (0, 0, 0);
        self.snapshot_indices.clear();
        let log = std::mem::replace(&mut self.log, std::mem::take(&mut lock(&self.spare)));
        (log, self.spare.clone())
    }
}
