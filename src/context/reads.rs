//! The vertices and indices that a draw reads: checking their ranges, and getting them into the frame.

use std::ops::Range;

use super::journal::{INDEX_BINDING, Journal};
use crate::base::error::{Checked, ErrorKind, check_end};
use crate::base::limits::MAX_VERTEX_SIZE;
use crate::frame::{IndexSpan, Source, Span};
use crate::resource::Buffer;
use crate::state::State;
use crate::types::{IndexFormat, Indices, UsedStream};

pub(super) fn saturate(count: usize) -> u32 {
    u32::try_from(count).unwrap_or(u32::MAX)
}

/// Vertices in the caller's memory, which stand in for stream 0.
#[derive(Clone, Copy)]
pub(crate) struct UserVertices<'a> {
    pub bytes: &'a [u8],
    pub stride: u32,
}

#[derive(Clone, Copy)]
pub(crate) enum IndexInput<'a> {
    None,
    User(Indices<'a>),
    Bound { start: u32 },
}

/// What a stride shorter than its vertex means.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Strides {
    MustFit,
    /// Vertices overlap, and what lies past the end of the data is 0.
    MayOverlap,
    /// The same, but 0 stands for the size of the vertex.
    ZeroIsPacked,
}

/// A copy of some of a buffer's bytes.
pub(super) fn copy_of(buffer: &Buffer, range: Range<usize>) -> Vec<u8> {
    buffer.lock().read(range).into_owned()
}

/// Where the vertices of one stream lie.
#[derive(Clone, Copy)]
pub(super) struct Stream<'a> {
    memory: Memory<'a>,
    used: UsedStream,
    offset: u32,
    pub stride: u32,
}

impl<'a> Stream<'a> {
    #[inline(always)]
    pub fn find(
        state: &'a State,
        user: Option<UserVertices<'a>>,
        used: UsedStream,
        strides: Strides,
    ) -> Checked<Self> {
        let UsedStream { stream, vertex_size } = used;
        let (memory, offset, mut stride) = match (user, &state.streams[stream as usize]) {
            (Some(user), _) if stream == 0 => (Memory::User(user.bytes), 0, user.stride),
            (_, Some(bound)) => (Memory::Buffer(&bound.buffer.0), bound.offset, bound.stride),
            _ => return Err(ErrorKind::invalid(format!("stream {stream} has no vertex buffer"))),
        };
        if stride < vertex_size {
            if strides == Strides::MustFit || stride == 0 && matches!(memory, Memory::User(_)) {
                return Err(ErrorKind::StrideTooShort { stream, stride, vertex_size });
            }
            if stride == 0 && strides == Strides::ZeroIsPacked {
                stride = vertex_size;
            }
        }
        Ok(Self { memory, used, offset, stride })
    }

    /// The bytes of a vertex that must exist.
    #[inline]
    fn own_bytes(self) -> u64 {
        self.stride.clamp(1, self.used.vertex_size).into()
    }

    /// How many vertices its buffer holds. The caller's memory sets no limit: it must be enough.
    pub fn capacity(self) -> u64 {
        match (self.memory.len() as u64).checked_sub(u64::from(self.offset) + self.own_bytes()) {
            _ if matches!(self.memory, Memory::User(_)) => u64::MAX,
            Some(rest) => rest.checked_div(self.stride.into()).map_or(u64::MAX, |last| last + 1),
            None => 0,
        }
    }

    #[inline(always)]
    pub fn read(self, first: u32, count: u64) -> Checked<StreamRead<'a>> {
        let Self { memory, used: stream, offset, stride } = self;
        let what = if let Memory::User(_) = memory { "vertex data" } else { "the vertex buffer" };
        let start = u64::from(first) * u64::from(stride) + u64::from(offset);
        let len = (count - 1) * u64::from(stride) + self.own_bytes();
        check_end(what, start.saturating_add(len), memory.len())?;
        Ok(StreamRead {
            memory,
            stream,
            start: start as usize,
            stride,
            count: saturate(count as usize),
        })
    }
}

#[derive(Clone, Copy)]
enum Memory<'a> {
    User(&'a [u8]),
    Buffer(&'a Buffer),
}

/// The vertices that a draw reads from one stream.
#[derive(Clone, Copy)]
pub(super) struct StreamRead<'a> {
    memory: Memory<'a>,
    stream: UsedStream,
    start: usize,
    stride: u32,
    count: u32,
}

impl Memory<'_> {
    #[inline]
    fn len(self) -> usize {
        match self {
            Self::User(bytes) => bytes.len(),
            Self::Buffer(buffer) => buffer.len(),
        }
    }

    #[inline(always)]
    fn with_bytes<T>(self, range: Range<usize>, read: impl FnOnce(&[u8]) -> T) -> T {
        match self {
            Self::User(bytes) => read(&bytes[range]),
            Self::Buffer(buffer) => read(&buffer.lock().read(range)),
        }
    }

    /// Whether a draw that reads a range of this may have to copy it into the frame.
    #[inline]
    fn may_be_copied(self, journal: &Journal, binding: usize, range: &Range<usize>) -> bool {
        match self {
            Self::User(_) => true,
            Self::Buffer(buffer) => {
                journal.pinned(binding).is_none() && buffer.lock().would_copy(range)
            }
        }
    }

    #[inline]
    fn source(self, journal: &mut Journal, binding: usize, range: &Range<usize>) -> Source {
        match self {
            Self::User(_) => Source::Inline,
            Self::Buffer(buffer) => journal.source(binding, buffer, range),
        }
    }
}

impl StreamRead<'_> {
    /// Appends the bare vertices, with 0 for what lies past the end of the data.
    pub fn pack_into(&self, packed: &mut Vec<u8>) {
        let size = self.stream.vertex_size as usize;
        self.memory.with_bytes(self.start..self.memory.len().min(self.range().end), |bytes| {
            for index in 0..self.count as usize {
                let (vertex, end) = (&bytes[index * self.stride as usize..], packed.len() + size);
                packed.extend_from_slice(&vertex[..size.min(vertex.len())]);
                packed.resize(end, 0);
            }
        });
    }

    #[inline]
    fn range(&self) -> Range<usize> {
        let last = self.start + (self.count as usize - 1) * self.stride as usize;
        self.start..last + self.stream.vertex_size as usize
    }

    /// The caller's stride if a GPU can use it, and otherwise that of the bare vertex.
    #[inline]
    fn stored_stride(&self) -> u32 {
        if self.stride.is_multiple_of(4)
            && (self.stream.vertex_size..=MAX_VERTEX_SIZE).contains(&self.stride)
        {
            self.stride
        } else {
            self.stream.vertex_size
        }
    }

    #[inline]
    fn needs_repacking(&self) -> bool {
        self.stored_stride() != self.stride || !self.start.is_multiple_of(4)
    }

    #[inline(always)]
    pub fn copied_bytes(&self, journal: &Journal) -> u64 {
        let copies = self.needs_repacking()
            || self.memory.may_be_copied(journal, self.stream.stream as usize, &self.range());
        if copies { (u64::from(self.count) + 1) * u64::from(self.stored_stride()) } else { 0 }
    }

    #[inline(always)]
    pub fn store(&self, journal: &mut Journal) {
        let stride = self.stored_stride();
        if !self.needs_repacking()
            && let source @ Source::Snapshot(_) =
                self.memory.source(journal, self.stream.stream as usize, &self.range())
        {
            return journal.log.spans.push(Span { source, offset: self.start as u32, stride });
        }
        // Starting at a multiple of the stride lets neighbouring draws share one binding.
        let stored = &mut journal.log.vertices;
        let offset = (stored.len() as u32).next_multiple_of(stride);
        stored.resize(offset as usize, 0);
        if stride == self.stride {
            self.memory.with_bytes(self.range(), |bytes| stored.extend_from_slice(bytes));
        } else {
            self.pack_into(stored);
        }
        journal.log.spans.push(Span { source: Source::Inline, offset, stride });
    }
}

/// The indices that a draw reads.
pub(super) struct IndexRead<'a> {
    memory: Memory<'a>,
    format: IndexFormat,
    range: Range<usize>,
    pub bounds: (u32, u32),
}

impl<'a> IndexRead<'a> {
    #[inline(always)]
    pub fn checked(
        state: &'a State,
        journal: &mut Journal,
        input: IndexInput<'a>,
        count: u32,
    ) -> Checked<Option<Self>> {
        let (memory, what, format, start) = match (input, &state.indices) {
            (IndexInput::None, _) => return Ok(None),
            (IndexInput::User(indices), _) => {
                (Memory::User(indices.bytes), "index data", indices.format, 0)
            }
            (IndexInput::Bound { start }, Some(bound)) => {
                (Memory::Buffer(&bound.buffer), "the index buffer", bound.format, start)
            }
            (IndexInput::Bound { .. }, None) => {
                return Err(ErrorKind::invalid("no index buffer is bound"));
            }
        };
        let byte_of = |index: u64| index * u64::from(format.size());
        let end = byte_of(u64::from(start) + u64::from(count));
        check_end(what, end, memory.len())?;
        let range = byte_of(start.into()) as usize..end as usize;
        let bounds = match (memory, journal.pinned(INDEX_BINDING)) {
            (Memory::User(bytes), _) => Indices::from_bytes(format, &bytes[range.clone()]).bounds(),
            (Memory::Buffer(_), Some(index)) => journal.index_bounds(index, format, range.clone()),
            (Memory::Buffer(buffer), None) => buffer.lock().index_bounds(format, range.clone()),
        };
        Ok(Some(Self { memory, format, range, bounds }))
    }

    pub fn with_indices<T>(&self, read: impl FnOnce(Indices) -> T) -> T {
        self.memory
            .with_bytes(self.range.clone(), |bytes| read(Indices::from_bytes(self.format, bytes)))
    }

    #[inline(always)]
    pub fn copied_bytes(&self, journal: &Journal) -> u64 {
        if self.memory.may_be_copied(journal, INDEX_BINDING, &self.range) {
            self.range.len() as u64
        } else {
            0
        }
    }

    #[inline(always)]
    pub fn store(self, journal: &mut Journal) -> IndexSpan {
        let source = self.memory.source(journal, INDEX_BINDING, &self.range);
        let mut offset = self.range.start;
        if source == Source::Inline {
            offset = journal.log.indices.len();
            self.memory
                .with_bytes(self.range, |bytes| journal.log.indices.extend_from_slice(bytes));
        }
        IndexSpan { source, format: self.format, offset: offset as u32, lowest: self.bounds.0 }
    }
}
