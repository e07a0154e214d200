//! A frame's changes of state. The common kinds take eight bytes, since a frame may hold millions.

use std::ops::Range;

use glam::Mat4;

use super::empty_for_reuse;
use crate::state::Change;
use crate::types::Slot;

#[derive(Clone, Copy)]
enum Entry {
    Render { state: u8, value: u32 },
    Stage { stage: u8, state: u8, value: u32 },
    Transform(Slot, u32),
    Other(u32),
}

#[derive(Default)]
pub(crate) struct ChangeLog {
    entries: Vec<Entry>,
    matrices: Vec<Mat4>,
    others: Vec<Change>,
}

/// The changes between two steps.
#[derive(Clone, Copy)]
pub(crate) struct Changes<'a>(&'a [Entry], &'a ChangeLog);

impl ChangeLog {
    #[inline]
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    #[inline]
    pub fn bytes(&self) -> usize {
        size_of_val(&*self.entries) + size_of_val(&*self.matrices) + size_of_val(&*self.others)
    }

    #[inline(always)]
    pub fn push(&mut self, change: Change) {
        self.entries.push(match change {
            Change::Render { state, value } => Entry::Render { state, value },
            Change::Stage { stage, state, value } => Entry::Stage { stage, state, value },
            Change::Transform(slot, matrix) => {
                self.matrices.push(matrix);
                Entry::Transform(slot, self.matrices.len() as u32 - 1)
            }
            other => {
                self.others.push(other);
                Entry::Other(self.others.len() as u32 - 1)
            }
        });
    }

    pub fn truncate(&mut self, len: usize) {
        for entry in self.entries.drain(len..) {
            match entry {
                Entry::Transform(_, at) => self.matrices.truncate(at as usize),
                Entry::Other(at) => self.others.truncate(at as usize),
                _ => {}
            }
        }
    }

    pub(super) fn clear(&mut self, frame: u64) {
        empty_for_reuse(&mut self.entries, frame);
        empty_for_reuse(&mut self.matrices, frame);
        empty_for_reuse(&mut self.others, frame);
    }

    #[inline]
    pub(super) fn get(&self, range: Range<usize>) -> Changes<'_> {
        Changes(&self.entries[range], self)
    }
}

impl Changes<'_> {
    #[inline(always)]
    pub fn for_each(self, mut visit: impl FnMut(&Change)) {
        let Self(entries, ChangeLog { matrices, others, .. }) = self;
        // These own nothing, and the compiler does not always see it.
        let bare = std::mem::ManuallyDrop::new;
        for &entry in entries {
            match entry {
                Entry::Render { state, value } => visit(&bare(Change::Render { state, value })),
                Entry::Stage { stage, state, value } => {
                    visit(&bare(Change::Stage { stage, state, value }))
                }
                Entry::Transform(slot, at) => {
                    visit(&bare(Change::Transform(slot, matrices[at as usize])))
                }
                Entry::Other(at) => visit(&others[at as usize]),
            }
        }
    }
}
