//! Vertex and index buffers.

use std::cell::{Cell, RefCell};
use std::ops::Range;

use fixfn::{IndexBuffer, RawDevice, VertexBuffer};

use super::Priority;
use super::memory::Memory;
use crate::com::{Identity, Object};
use crate::refusal::{Result, ensure};
use crate::sdk::*;

pub struct Buffer {
    pub size: u32,
    pub usage: u32,
    pub pool: u32,
    pub format: u32,
    pub fvf: u32,
    pub stored: StoredBuffer,
    pub priority: Priority,
    pub memory: RefCell<Memory>,
    /// `ProcessVertices` wrote to the stored copy, and the memory lacks it.
    is_processed: Cell<bool>,
    locks: Cell<u32>,
    /// The start and end of the bytes that the stored copy lacks.
    dirty: Cell<[usize; 2]>,
    /// How many of them were sent, draw by draw, since the last lock.
    sent: Cell<usize>,
    identity: Identity,
}

#[derive(Clone, Copy)]
pub enum Contents {
    Vertices { fvf: u32 },
    Indices { format: u32 },
}

pub enum StoredBuffer {
    Vertices(VertexBuffer),
    Indices(IndexBuffer),
}

impl Object for Buffer {
    fn identity(&self) -> &Identity {
        &self.identity
    }
}

impl Buffer {
    pub fn new(
        raw: &mut RawDevice,
        size: u32,
        usage: u32,
        pool: u32,
        contents: Contents,
    ) -> Result<Self> {
        ensure(pool < D3DPOOL_SCRATCH, format_args!("a buffer cannot be in pool {pool}"))?;
        let of_textures = D3DUSAGE_RENDERTARGET | D3DUSAGE_DEPTHSTENCIL | D3DUSAGE_AUTOGENMIPMAP;
        ensure(usage & of_textures == 0, format_args!("usage {usage:#x} is for textures"))?;
        let is_dynamic = usage & D3DUSAGE_DYNAMIC != 0;
        ensure(!is_dynamic || pool != D3DPOOL_MANAGED, "a managed buffer cannot be dynamic")?;
        let (stored, format, fvf) = match contents {
            Contents::Vertices { fvf } => {
                (StoredBuffer::Vertices(raw.create_vertex_buffer(size)?), D3DFMT_VERTEXDATA, fvf)
            }
            Contents::Indices { format } => {
                (StoredBuffer::Indices(raw.create_index_buffer(size, format)?), format, 0)
            }
        };
        let (is_processed, locks, dirty, sent, identity) = Default::default();
        let (priority, memory) = (Priority::new(pool), Memory::new(size as usize).into());
        Ok(Self {
            size,
            usage,
            pool,
            format,
            fvf,
            stored,
            priority,
            memory,
            is_processed,
            locks,
            dirty,
            sent,
            identity,
        })
    }

    pub fn kind(&self) -> u32 {
        match self.stored {
            StoredBuffer::Vertices(_) => D3DRTYPE_VERTEXBUFFER,
            StoredBuffer::Indices(_) => D3DRTYPE_INDEXBUFFER,
        }
    }

    #[inline]
    pub fn vertices(&self) -> Option<&VertexBuffer> {
        match &self.stored {
            StoredBuffer::Vertices(buffer) => Some(buffer),
            StoredBuffer::Indices(_) => None,
        }
    }

    #[inline]
    pub fn indices(&self) -> Option<&IndexBuffer> {
        match &self.stored {
            StoredBuffer::Indices(buffer) => Some(buffer),
            StoredBuffer::Vertices(_) => None,
        }
    }

    /// Locks may nest. A size of 0 reaches to the end, and no flag is ever refused.
    #[inline]
    pub fn lock(&self, offset: u32, size: u32, flags: u32) -> Result<*mut u8> {
        ensure(offset <= self.size, "the lock starts past the end of the buffer")?;
        if self.is_processed.get() {
            self.read_back()?;
        }
        let mut memory = self.memory.borrow_mut();
        // A new buffer is dirty all over, whatever its first lock says.
        let is_whole = !memory.was_used() || flags & D3DLOCK_DISCARD != 0;
        let pointer = memory.pointer(offset as isize)?;
        // Only a managed buffer has a second copy, which a read-only lock would leave alone.
        if is_whole || flags & D3DLOCK_READONLY == 0 || self.pool != D3DPOOL_MANAGED {
            let [start, end] = match size {
                _ if is_whole => [0, self.size],
                0 => [offset, self.size],
                _ => [offset, offset.saturating_add(size).min(self.size)],
            }
            .map(|edge| edge as usize);
            let [first, last] = if self.is_dirty() { self.dirty.get() } else { [start, end] };
            self.dirty.set([first.min(start), last.max(end)]);
            self.sent.set(0);
        }
        self.locks.set(self.locks.get().saturating_add(1));
        Ok(pointer)
    }

    /// After `ProcessVertices`. A program that holds a lock sees the result at once.
    pub fn note_processed(&self) -> Result {
        self.is_processed.set(true);
        if self.locks.get() > 0 { self.read_back() } else { Ok(()) }
    }

    #[cold]
    fn read_back(&self) -> Result {
        if let Some(vertices) = self.vertices() {
            self.memory.borrow_mut().bytes()?.copy_from_slice(&vertices.to_bytes());
        }
        self.is_processed.set(false);
        Ok(())
    }

    #[inline]
    pub fn unlock(&self) {
        self.locks.set(self.locks.get().saturating_sub(1));
    }

    #[inline]
    pub fn is_dirty(&self) -> bool {
        let [start, end] = self.dirty.get();
        start < end
    }

    /// The bytes to send before a draw that reads `read`.
    ///
    /// Programs lock all of a large dynamic buffer to write a few vertices, and draw from buffers
    /// that are still locked. Those send only what is read, until that adds up to all that is dirty.
    #[inline]
    pub fn take_dirty(&self, read: impl FnOnce() -> Range<usize>) -> Range<usize> {
        const WORTH_PARTING: usize = 1024;
        let ([start, end], is_locked) = (self.dirty.get(), self.locks.get() > 0);
        let changes_often = self.usage & D3DUSAGE_DYNAMIC != 0 || self.pool == D3DPOOL_SYSTEMMEM;
        if is_locked || changes_often && self.sent.get() + WORTH_PARTING < end - start {
            let read = read();
            let part = read.start.clamp(start, end)..read.end.clamp(start, end);
            if is_locked || part != (start..end) {
                self.sent.set(self.sent.get().saturating_add(part.len()));
                return part;
            }
        }
        self.dirty.take();
        start..end
    }
}
