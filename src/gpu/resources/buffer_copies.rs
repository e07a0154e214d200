//! The device's copies of vertex and index buffers.

use std::borrow::Cow;
use std::ops::Range;

use foldhash::HashMap;
use wgpu::BufferUsages as Usages;

use super::users::{UseToken, Users};
use crate::base::error::Checked;
use crate::gpu::device::{Gpu, RendererStats};
use crate::resource::{BufferSnapshot, Id, Watch};

/// The frames for which a copy that is not the latest is kept: as many as a host has in flight.
const SPARE_FRAMES: u64 = 4;
const SPARE_COPIES: usize = 3;

struct Copy {
    buffer: wgpu::Buffer,
    version: u64,
    users: Users,
    last_frame: u64,
}

#[derive(Default)]
pub(crate) struct BufferCopies {
    /// Each buffer's, with the one that was used last at the end.
    entries: HashMap<Id, (Watch, Vec<Copy>)>,
    frame: u64,
}

impl BufferCopies {
    pub fn begin_frame(&mut self) {
        self.frame += 1;
        self.entries.retain(|_, (watch, copies)| {
            let spares = &copies[..copies.len().saturating_sub(1)];
            let stale = spares
                .iter()
                .take_while(|copy| copy.last_frame + SPARE_FRAMES < self.frame)
                .count();
            copies.drain(..stale.max(spares.len().saturating_sub(SPARE_COPIES)));
            watch.is_alive()
        });
    }

    pub fn len(&self) -> usize {
        self.entries.values().map(|(_, copies)| copies.len()).sum()
    }

    /// A buffer that holds a snapshot, and then `padding` bytes more. Only the ranges that were
    /// written since the last version are sent.
    pub fn get(
        &mut self,
        gpu: &Gpu,
        snapshot: &BufferSnapshot,
        usage: Usages,
        padding: u32,
        token: &UseToken,
        stats: &mut RendererStats,
    ) -> Checked<wgpu::Buffer> {
        let (_, copies) =
            self.entries.entry(snapshot.buffer).or_insert_with(|| (snapshot.watch(), Vec::new()));
        let size = (snapshot.bytes.len() as u64 + u64::from(padding)).next_multiple_of(4);
        let serves = |copy: &Copy| {
            copy.buffer.size() >= size
                && (copy.version == snapshot.version || copy.users.are_gone())
        };
        let found = copies
            .iter()
            .enumerate()
            .filter(|(_, copy)| serves(copy))
            .max_by_key(|(_, copy)| copy.version == snapshot.version);
        let (mut copy, changes) = match found.map(|(index, _)| index) {
            Some(index) => {
                let changes = snapshot.changes_since(copies[index].version);
                (copies.remove(index), changes)
            }
            None => {
                let buffer = gpu.buffer("fixfn buffer", size, usage | Usages::COPY_SRC)?;
                stats.objects_created += 1;
                // What has not changed is copied on the device, from a version that is still in use.
                let is_slight = |changes: &Vec<Range<usize>>| {
                    changes.iter().map(Range::len).sum::<usize>() < snapshot.bytes.len() / 4
                };
                let changes = copies.last().and_then(|old| {
                    let changes = snapshot.changes_since(old.version).filter(is_slight)?;
                    let shared = size.min(old.buffer.size());
                    gpu.submit("fixfn buffer", |encoder| {
                        encoder.copy_buffer_to_buffer(&old.buffer, 0, &buffer, 0, shared)
                    });
                    Some(changes)
                });
                (Copy { buffer, version: 0, users: Users::default(), last_frame: 0 }, changes)
            }
        };
        for range in changes.as_deref().unwrap_or(std::slice::from_ref(&(0..snapshot.bytes.len())))
        {
            stats.uploaded_bytes += send(gpu, &copy.buffer, &snapshot.bytes, range);
        }
        (copy.version, copy.last_frame) = (snapshot.version, self.frame);
        copy.users.add(token);
        Ok(copies.push_mut(copy).buffer.clone())
    }
}

/// The queue writes whole words.
fn send(gpu: &Gpu, buffer: &wgpu::Buffer, bytes: &[u8], range: &Range<usize>) -> u64 {
    let (start, end) = (range.start / 4 * 4, range.end.next_multiple_of(4));
    let mut words = Cow::from(&bytes[start..end.min(bytes.len())]);
    if end > bytes.len() {
        words.to_mut().resize(end - start, 0);
    }
    gpu.queue.write_buffer(buffer, start as u64, &words);
    words.len() as u64
}
