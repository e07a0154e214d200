//! Vertex and index buffers.

use std::sync::{Arc, Mutex, MutexGuard};

use super::buffer_storage::Storage;
use super::{Claim, Owner, lock};
use crate::base::error::{Checked, check_end, check_limit, ensure};
use crate::base::limits::MAX_BUFFER_BYTES;
use crate::types::IndexFormat;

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
        self.0.lock().read(0..self.0.len()).into_owned()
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
        self.buffer.lock().read(0..self.buffer.len()).into_owned()
    }
}

#[derive(Clone)]
pub(crate) struct Buffer(Arc<Shared>);

struct Shared {
    claim: Claim,
    len: usize,
    storage: Mutex<Storage>,
}

impl Buffer {
    /// `bytes` is only asked for once `len` has been checked.
    pub fn new(owner: &Owner, len: u64, bytes: impl FnOnce() -> Vec<u8>) -> Checked<Self> {
        ensure(len > 0, "the buffer is empty")?;
        check_limit("the size of the buffer", len, MAX_BUFFER_BYTES)?;
        let claim = owner.claim(len)?;
        let storage = Storage::new(bytes());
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
        self.lock().write(offset as usize, data, charge)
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
