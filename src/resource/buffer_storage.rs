//! A buffer's bytes, and how a draw gets them: by sharing a snapshot, or by copying its range.
//!
//! While a frame holds the snapshot, small writes go to pages beside it. Once none does they go into
//! it, and it notes their ranges, so that a back end need send only those.

use std::borrow::Cow;
use std::collections::{BTreeMap, VecDeque};
use std::ops::Range;
use std::sync::{Arc, Mutex};

use foldhash::HashMap;

use super::{Id, Watch, lock};
use crate::base::error::Checked;
use crate::types::{IndexFormat, Indices};

const PAGE: usize = 256;
/// Draws copy up to this many times the bytes that were just written.
const COPY_FACTOR: usize = 4;

pub(crate) struct Storage {
    snapshot: Arc<BufferSnapshot>,
    /// What is newer than the snapshot, by the first byte of each page.
    pages: BTreeMap<usize, Vec<u8>>,
    /// Bytes that draws may still copy because they were just written. Copying them leaves the next
    /// write free to work in place, and lets neighbouring draws merge.
    fresh_allowance: usize,
    /// Bytes that draws over the pages may still copy, before a new snapshot is the cheaper way.
    page_allowance: usize,
}

impl Storage {
    pub fn new(bytes: Vec<u8>) -> Self {
        let (page_allowance, (life, changes, index_bounds)) = (bytes.len(), Default::default());
        let snapshot =
            BufferSnapshot { buffer: Id::unique(), version: 0, bytes, life, changes, index_bounds };
        Self {
            snapshot: Arc::new(snapshot),
            pages: BTreeMap::new(),
            fresh_allowance: 0,
            page_allowance,
        }
    }

    #[inline]
    fn pages_over(&self, range: &Range<usize>) -> impl Iterator<Item = (&usize, &Vec<u8>)> {
        self.pages.range(range.start / PAGE * PAGE..range.end)
    }

    #[inline]
    fn is_paged(&self, range: &Range<usize>) -> bool {
        !self.pages.is_empty() && self.pages_over(range).next().is_some()
    }

    #[inline]
    pub fn read(&self, range: Range<usize>) -> Cow<'_, [u8]> {
        let mut bytes = Cow::from(&self.snapshot.bytes[range.clone()]);
        if self.is_paged(&range) {
            self.pages_over(&range).for_each(|(&start, page)| {
                copy_shared((start, page), (range.start, bytes.to_mut()))
            });
        }
        bytes
    }

    pub fn index_bounds(&self, format: IndexFormat, range: Range<usize>) -> (u32, u32) {
        match self.read(range.clone()) {
            Cow::Borrowed(_) => self.snapshot.index_bounds(format, range),
            Cow::Owned(bytes) => Indices::from_bytes(format, &bytes).bounds(),
        }
    }

    /// `charge` is asked for the bytes that earlier draws now keep alive.
    pub fn write(
        &mut self,
        offset: usize,
        data: &[u8],
        charge: impl FnOnce(usize) -> Checked,
    ) -> Checked {
        let (len, range, is_held) =
            (self.snapshot.bytes.len(), offset..offset + data.len(), self.is_held());
        if is_held && (self.pages.len() + 2) * PAGE + data.len() <= len / COPY_FACTOR {
            for start in (offset / PAGE * PAGE..range.end).step_by(PAGE) {
                let old = || self.snapshot.bytes[start..len.min(start + PAGE)].to_vec();
                copy_shared((offset, data), (start, self.pages.entry(start).or_insert_with(old)));
            }
        } else {
            charge(if is_held { len } else { 0 })?;
            self.fold_pages().write(offset, data);
        }
        self.fresh_allowance = len.min(self.fresh_allowance + COPY_FACTOR * data.len());
        Ok(())
    }

    fn is_held(&self) -> bool {
        Arc::strong_count(&self.snapshot) > 1
    }

    fn fold_pages(&mut self) -> &mut BufferSnapshot {
        let snapshot = Arc::make_mut(&mut self.snapshot);
        while let Some((start, page)) = self.pages.pop_first() {
            snapshot.write(start, &page);
        }
        self.page_allowance = snapshot.bytes.len();
        snapshot
    }

    /// Whether a draw that reads a range would copy it.
    #[inline]
    pub fn would_copy(&self, range: &Range<usize>) -> bool {
        let is_behind = self.is_paged(range) && self.is_held();
        range.len() <= if is_behind { self.page_allowance } else { self.fresh_allowance }
    }

    /// For a draw that goes ahead: a snapshot that holds its range, unless it is to copy that.
    #[inline]
    pub fn share(&mut self, range: &Range<usize>) -> Option<&Arc<BufferSnapshot>> {
        if self.would_copy(range) {
            for allowance in [&mut self.fresh_allowance, &mut self.page_allowance] {
                *allowance = allowance.saturating_sub(range.len());
            }
            return None;
        }
        if self.is_paged(range) || !self.is_held() {
            self.fold_pages();
        }
        self.fresh_allowance = 0;
        Some(&self.snapshot)
    }

    /// Whether the snapshot serves every range.
    pub fn is_whole(&self) -> bool {
        self.pages.is_empty()
    }
}

/// Copies what two runs of bytes, each with its start, have in common.
fn copy_shared((from, source): (usize, &[u8]), (to, destination): (usize, &mut Vec<u8>)) {
    let (start, end) = (from.max(to), (from + source.len()).min(to + destination.len()));
    destination[start - to..end - to].copy_from_slice(&source[start - from..end - from]);
}

/// A buffer as it was at one moment.
pub(crate) struct BufferSnapshot {
    pub buffer: Id,
    /// The number of writes that led to it.
    pub version: u64,
    pub bytes: Vec<u8>,
    /// All snapshots of one buffer share it.
    life: Arc<()>,
    /// What the last writes covered, the last one last.
    changes: VecDeque<Range<u32>>,
    index_bounds: Mutex<HashMap<Range<usize>, (u32, u32)>>,
}

impl BufferSnapshot {
    fn write(&mut self, offset: usize, data: &[u8]) {
        self.bytes[offset..][..data.len()].copy_from_slice(data);
        if self.changes.len() > self.bytes.len() / PAGE {
            self.changes.pop_front();
        }
        self.changes.push_back(offset as u32..(offset + data.len()) as u32);
        self.version += 1;
        self.index_bounds.get_mut().unwrap_or_else(std::sync::PoisonError::into_inner).clear();
    }

    /// The ranges in which it differs from an earlier version, in order and well apart, unless it has
    /// forgotten them.
    pub fn changes_since(&self, version: u64) -> Option<Vec<Range<usize>>> {
        let first =
            self.changes.len().checked_sub(self.version.checked_sub(version)?.try_into().ok()?)?;
        let mut ranges: Vec<_> =
            self.changes.range(first..).map(|it| it.start as usize..it.end as usize).collect();
        ranges.sort_unstable_by_key(|range| range.start);
        ranges.dedup_by(|next, last| {
            let is_near = next.start <= last.end + PAGE;
            last.end = if is_near { last.end.max(next.end) } else { last.end };
            is_near
        });
        Some(ranges)
    }

    pub fn watch(&self) -> Watch {
        Watch::new(&self.life)
    }

    /// The lowest and highest index in a range of bytes. Long ranges are scanned once.
    #[inline]
    pub fn index_bounds(&self, format: IndexFormat, range: Range<usize>) -> (u32, u32) {
        const SHORT_RANGE: usize = 256;
        const MOST_REMEMBERED: usize = 1 << 14;
        let indices = Indices::from_bytes(format, &self.bytes[range.clone()]);
        if range.len() <= SHORT_RANGE {
            return indices.bounds();
        }
        let mut known = lock(&self.index_bounds);
        if known.len() >= MOST_REMEMBERED {
            known.clear();
        }
        *known.entry(range).or_insert_with(|| indices.bounds())
    }
}

impl Clone for BufferSnapshot {
    fn clone(&self) -> Self {
        let (bytes, life, changes) = (self.bytes.clone(), self.life.clone(), self.changes.clone());
        Self { bytes, life, changes, index_bounds: Mutex::default(), ..*self }
    }
}
