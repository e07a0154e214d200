//! Vertex and index buffers.

use std::ops::Range;
use std::sync::{Arc, Mutex, MutexGuard};

use foldhash::HashMap;

use super::{Claim, Id, Owner, lock};
use crate::base::error::{Checked, check_end, check_limit, ensure};
use crate::base::limits::MAX_BUFFER_BYTES;
use crate::types::{IndexFormat, Indices};

/// Vertices of one [`Context`](crate::Context), in any layout.
///
/// Clones are the same buffer. It is freed once no handle, binding or frame refers to it.
#[doc(alias = "IDirect3DVertexBuffer9")]
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct VertexBuffer(pub(crate) Buffer);

/// Indices of one [`Context`](crate::Context).
///
/// Clones are the same buffer. It is freed once no handle, binding or frame refers to it.
#[doc(alias = "IDirect3DIndexBuffer9")]
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct IndexBuffer {
    pub(crate) buffer: Buffer,
    pub(crate) format: IndexFormat,
}

impl VertexBuffer {
    /// Its length in bytes.
    pub fn size(&self) -> u32 {
        self.0.len() as u32
    }

    /// A copy of its contents.
    pub fn to_bytes(&self) -> Vec<u8> {
        self.0.lock().current.bytes.clone()
    }
}

impl IndexBuffer {
    /// The width of its indices.
    pub fn format(&self) -> IndexFormat {
        self.format
    }

    /// Its length in bytes.
    pub fn size(&self) -> u32 {
        self.buffer.len() as u32
    }

    /// A copy of its contents.
    pub fn to_bytes(&self) -> Vec<u8> {
        self.buffer.lock().current.bytes.clone()
    }
}

#[derive(Clone)]
pub(crate) struct Buffer(Arc<Shared>);

struct Shared {
    claim: Claim,
    len: usize,
    storage: Mutex<Storage>,
}

pub(crate) struct Storage {
    pub current: Arc<BufferSnapshot>,
    /// Bytes that draws may still copy into frames before they share the whole buffer instead.
    copy_allowance: usize,
}

impl Storage {
    /// Whether a draw that reads `bytes` should copy them, which leaves the next write free to
    /// work in place. Once copies since the last write add up to the buffer's length, sharing it
    /// is cheaper, so either way the cost stays within twice the best.
    pub fn would_copy(&self, bytes: usize) -> bool {
        bytes <= self.copy_allowance
    }

    /// As [`Storage::would_copy`], for a draw that goes ahead.
    pub fn choose_copy(&mut self, bytes: usize) -> bool {
        let copies = self.would_copy(bytes);
        self.copy_allowance = if copies { self.copy_allowance - bytes } else { 0 };
        copies
    }
}

impl Buffer {
    /// `bytes` is only asked for once `len` has been checked.
    pub fn new(owner: &Owner, len: u64, bytes: impl FnOnce() -> Vec<u8>) -> Checked<Self> {
        ensure(len > 0, "the buffer is empty")?;
        check_limit("the size of the buffer", len, MAX_BUFFER_BYTES)?;
        let claim = owner.claim(len)?;
        let storage =
            Storage { current: Arc::new(BufferSnapshot::new(bytes())), copy_allowance: 0 };
        Ok(Self(Arc::new(Shared { claim, len: len as usize, storage: Mutex::new(storage) })))
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.0.len
    }

    pub fn check_owner(&self, owner: &Owner) -> Checked {
        owner.check(&self.0.claim, "buffer")
    }

    pub fn lock(&self) -> MutexGuard<'_, Storage> {
        lock(&self.0.storage)
    }

    /// Writes bytes. `charge` is asked for the old ones that must be kept for earlier draws.
    pub fn write(
        &self,
        offset: u64,
        data: &[u8],
        charge: impl FnOnce(usize) -> Checked,
    ) -> Checked {
        check_end("the buffer", offset + data.len() as u64, self.len())?;
        let mut storage = self.lock();
        if Arc::strong_count(&storage.current) > 1 {
            charge(self.len())?;
        }
        let snapshot = Arc::make_mut(&mut storage.current);
        snapshot.bytes[offset as usize..][..data.len()].copy_from_slice(data);
        snapshot.version = Id::unique();
        snapshot.index_bounds = Mutex::default();
        storage.copy_allowance = self.len();
        Ok(())
    }
}

impl PartialEq for Buffer {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for Buffer {}

impl std::fmt::Debug for Buffer {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{} bytes", self.len())
    }
}

/// A buffer as it was at one moment.
pub(crate) struct BufferSnapshot {
    pub version: Id,
    pub bytes: Vec<u8>,
    index_bounds: Mutex<HashMap<Range<usize>, (u32, u32)>>,
}

impl BufferSnapshot {
    fn new(bytes: Vec<u8>) -> Self {
        Self { version: Id::unique(), bytes, index_bounds: Mutex::default() }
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
        Self::new(self.bytes.clone())
    }
}
