//! The library's device and the back end, and when a frame goes from one to the other.

use std::cell::RefCell;
use std::ops::Range;
use std::rc::{Rc, Weak};

use fixfn::limits::MAX_RESOURCE_BYTES;
use fixfn::{ContextOptions, ErrorKind, Image, RawDevice};

use super::{PresentParameters, Query};
use crate::adapter::Adapter;
use crate::backend::{Backend, Front};
use crate::com::Object;
use crate::refusal::Result;
use crate::resources::*;
use crate::sdk::*;

/// About what the library keeps for a clear or a draw, with the state changes before it.
const STEP_BYTES: usize = 256;
/// A frame that has grown to this is drawn, so that one which is never presented stays small.
const FLUSH_BYTES: usize = 32 << 20;

pub struct Engine {
    pub raw: RawDevice,
    pub version: Version,
    textures: Roster<Texture>,
    buffers: Roster<Buffer>,
    /// A bound resource may have bytes that its stored copy lacks.
    pub(super) is_stale: bool,
    /// Occlusion queries that were begun and not ended.
    pub(super) counting: Vec<(Weak<Query>, fixfn::Query)>,
    /// The rough size of the frame so far.
    collected: usize,
    pub(super) backend: Backend,
}

impl Engine {
    pub(super) fn new(adapter: &Adapter, parameters: &PresentParameters) -> Result<Self> {
        let Adapter { version, ref settings, .. } = *adapter;
        let options = ContextOptions::default()
            .depth_stencil(false)
            .target_alpha(false)
            .quirks(settings.quirks);
        let [width, height] = parameters.size;
        Ok(Self {
            raw: RawDevice::with_options(version.dialect(), width, height, options)?,
            version,
            textures: Roster::default(),
            buffers: Roster::default(),
            is_stale: false,
            counting: Vec::new(),
            collected: 0,
            backend: Backend::open(settings, adapter.host.clone(), parameters.window)?,
        })
    }

    /// Adds a step with `bytes` of data to the frame. A frame with no room for it is drawn first.
    #[inline(always)]
    pub(super) fn step<T>(
        &mut self,
        bytes: usize,
        mut call: impl FnMut(&mut RawDevice) -> fixfn::Result<T>,
    ) -> Result<T> {
        if self.collected > FLUSH_BYTES && !self.backend.is_recording() {
            self.flush()?;
        }
        loop {
            match call(&mut self.raw) {
                Ok(value) => {
                    self.collected = self.collected.saturating_add(bytes + STEP_BYTES);
                    return Ok(value);
                }
                Err(error) => self.make_room(error)?,
            }
        }
    }

    #[cold]
    fn make_room(&mut self, error: fixfn::Error) -> Result {
        let is_full = matches!(error.kind(), ErrorKind::LimitExceeded { .. }) && self.collected > 0;
        if is_full { self.flush() } else { Err(error.into()) }
    }

    /// Draws the frame so far.
    pub(super) fn flush(&mut self) -> Result {
        if self.collected > 0 { self.finish(false) } else { Ok(()) }
    }

    pub(super) fn finish(&mut self, presents: bool) -> Result {
        for (_, released) in self.counting.extract_if(.., |(query, _)| query.strong_count() == 0) {
            drop(self.raw.end_query(&released));
        }
        self.collected = 0;
        self.backend.draw(&self.raw.finish_frame(), presents)
    }

    /// Makes the library's main target a swap chain's front buffer.
    pub(super) fn use_front(&mut self, front: &Rc<RefCell<Front>>, size: [u32; 2]) -> Result {
        let context = self.raw.context();
        if !Rc::ptr_eq(front, &self.backend.front) || size != [context.width(), context.height()] {
            self.flush()?;
            self.raw.context_mut().resize(size[0], size[1])?;
            self.backend.front = front.clone();
        }
        Ok(())
    }

    /// Draws the frame so far, and waits for a surface's pixels.
    pub(super) fn read(&mut self, surface: &Surface) -> Result<Image> {
        self.flush()?;
        Ok(self.backend.read(&surface.stored()?)?)
    }

    pub fn create_texture(&mut self, description: Description) -> Result<Rc<Texture>> {
        let version = self.version;
        let texture = self.allocate(|raw| Texture::new(raw, version, description))?;
        Ok(self.textures.add(texture))
    }

    pub fn create_buffer(
        &mut self,
        size: u32,
        usage: u32,
        pool: u32,
        contents: Contents,
    ) -> Result<Rc<Buffer>> {
        let buffer = self.allocate(|raw| Buffer::new(raw, size, usage, pool, contents))?;
        Ok(self.buffers.add(buffer))
    }

    /// The frame so far keeps the resources that it uses, also after their release.
    fn allocate<T>(&mut self, make: impl Fn(&mut RawDevice) -> Result<T>) -> Result<T> {
        match make(&mut self.raw) {
            Err(refusal) if refusal.code() == D3DERR_OUTOFVIDEOMEMORY => {
                self.flush().and_then(|()| make(&mut self.raw))
            }
            made => made,
        }
    }

    pub(super) fn holds_default_resources(&self) -> bool {
        let is_held =
            |pool, object: &dyn Object| pool == D3DPOOL_DEFAULT && object.identity().is_held();
        self.textures.iter().any(|texture| is_held(texture.description.pool, &*texture))
            || self.buffers.iter().any(|buffer| is_held(buffer.pool, &*buffer))
    }

    /// `GetAvailableTextureMem`: what is left of the library's limit, in whole megabytes.
    pub fn available_memory(&self) -> u32 {
        let stored =
            self.textures.iter().filter(|texture| texture.description.pool <= D3DPOOL_MANAGED);
        let used = stored
            .map(|texture| texture.bytes())
            .chain(self.buffers.iter().map(|buffer| buffer.size.into()));
        // Programs keep the answer in an `int`.
        MAX_RESOURCE_BYTES.saturating_sub(used.sum()).min(i32::MAX as u64) as u32 & !0xf_ffff
    }

    /// `EvictManagedResources`: the next draw sees each texture's memory, dirty or not.
    pub fn evict_managed(&mut self) {
        let managed =
            self.textures.iter().filter(|texture| texture.description.pool == D3DPOOL_MANAGED);
        for texture in managed {
            texture.surfaces().for_each(|surface| surface.mark_dirty(surface.layout().whole()));
        }
        self.is_stale = true;
    }

    #[inline]
    pub fn lock_buffer(
        &mut self,
        buffer: &Buffer,
        offset: u32,
        size: u32,
        flags: u32,
    ) -> Result<*mut u8> {
        self.is_stale = true;
        buffer.lock(offset, size, flags)
    }

    /// Brings the stored copy up to date for a draw that reads `read`.
    #[inline]
    pub(super) fn send_buffer(
        &mut self,
        buffer: &Buffer,
        read: impl FnOnce() -> Range<usize>,
    ) -> Result {
        if !buffer.is_dirty() {
            return Ok(());
        }
        let range = buffer.take_dirty(read);
        if range.is_empty() {
            return Ok(());
        }
        let mut memory = buffer.memory.borrow_mut();
        let (offset, bytes) = (range.start as u32, &memory.bytes()?[range]);
        self.step(bytes.len(), |raw| match &buffer.stored {
            StoredBuffer::Vertices(stored) => raw.write_vertex_buffer(stored, offset, bytes),
            StoredBuffer::Indices(stored) => raw.write_index_buffer(stored, offset, bytes),
        })
    }
}
