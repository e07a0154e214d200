//! Draws: checking them, and putting their vertices and indices into the frame.

use bytemuck::NoUninit;

use super::Context;
use super::journal::{INDEX_BINDING, Journal};
use super::textures::bytes_of;
use crate::error::{Checked, ErrorKind, Result, call, check_end, check_limit, check_range};
use crate::frame::{Action, Draw, IndexSpan, Source, Span};
use crate::limits::{MAX_PRIMITIVES, MAX_VERTEX_SIZE};
use crate::normalize::Cascade;
use crate::resource::Buffer;
use crate::state::{State, TextureTarget};
use crate::types::{IndexFormat, Indices, Layout, PrimitiveType, UsedStream};

/// Vertices in the caller's memory, which stand in for stream 0.
#[derive(Clone, Copy)]
struct UserVertices<'a> {
    bytes: &'a [u8],
    stride: u32,
}

#[derive(Clone, Copy)]
enum IndexInput<'a> {
    None,
    User(Indices<'a>),
    Bound { start: u32 },
}

#[derive(Clone, Copy)]
enum Memory<'a> {
    User(&'a [u8]),
    Buffer(&'a Buffer),
}

/// The vertices that a draw reads from one stream.
#[derive(Clone, Copy)]
pub(crate) struct StreamRead<'a> {
    memory: Memory<'a>,
    stream: UsedStream,
    start: usize,
    stride: u32,
    count: u32,
}

/// # Draws
///
/// A draw is refused if it has no vertex format, reads past the end of its vertices or indices,
/// has a stride shorter than its vertex, samples its own target, or passes one of the
/// [`limits`](crate::limits). A draw of zero primitives does nothing.
impl Context {
    /// Draws from the bound streams.
    #[doc(alias = "DrawPrimitive")]
    pub fn draw_primitive(
        &mut self,
        kind: PrimitiveType,
        start_vertex: u32,
        primitives: u32,
    ) -> Result<()> {
        call("DrawPrimitive", || {
            self.draw(kind, primitives, start_vertex.into(), IndexInput::None, None)
        })
    }

    /// Draws from the bound streams and index buffer. `base_vertex` is added to every index.
    #[doc(alias = "DrawIndexedPrimitive")]
    pub fn draw_indexed_primitive(
        &mut self,
        kind: PrimitiveType,
        base_vertex: i32,
        start_index: u32,
        primitives: u32,
    ) -> Result<()> {
        let indices = IndexInput::Bound { start: start_index };
        call("DrawIndexedPrimitive", || {
            self.draw(kind, primitives, base_vertex.into(), indices, None)
        })
    }

    /// Draws vertex bytes from the caller's memory, in place of stream 0.
    #[doc(alias = "DrawPrimitiveUP")]
    pub fn draw_primitive_up(
        &mut self,
        kind: PrimitiveType,
        primitives: u32,
        vertices: &[u8],
        stride: u32,
    ) -> Result<()> {
        let vertices = UserVertices { bytes: vertices, stride };
        call("DrawPrimitiveUP", || self.draw(kind, primitives, 0, IndexInput::None, Some(vertices)))
    }

    /// Draws indices and vertex bytes from the caller's memory.
    #[doc(alias = "DrawIndexedPrimitiveUP")]
    pub fn draw_indexed_primitive_up<'a>(
        &mut self,
        kind: PrimitiveType,
        primitives: u32,
        indices: impl Into<Indices<'a>>,
        vertices: &[u8],
        stride: u32,
    ) -> Result<()> {
        self.draw_indexed_user(
            kind,
            primitives,
            indices.into(),
            UserVertices { bytes: vertices, stride },
        )
    }

    /// Draws every whole primitive in a slice of vertices, with the size of `V` as the stride.
    pub fn draw_vertices<V: NoUninit>(
        &mut self,
        kind: PrimitiveType,
        vertices: &[V],
    ) -> Result<()> {
        let primitives = kind.primitive_count(saturate(vertices.len()));
        self.draw_primitive_up(kind, primitives, bytes_of(vertices), saturate(size_of::<V>()))
    }

    /// Draws every whole primitive in a slice of indices, with the size of `V` as the stride.
    pub fn draw_indexed_vertices<'a, V: NoUninit>(
        &mut self,
        kind: PrimitiveType,
        indices: impl Into<Indices<'a>>,
        vertices: &[V],
    ) -> Result<()> {
        let indices = indices.into();
        let vertices = UserVertices { bytes: bytes_of(vertices), stride: saturate(size_of::<V>()) };
        self.draw_indexed_user(
            kind,
            kind.primitive_count(saturate(indices.count())),
            indices,
            vertices,
        )
    }

    fn draw_indexed_user(
        &mut self,
        kind: PrimitiveType,
        primitives: u32,
        indices: Indices,
        vertices: UserVertices,
    ) -> Result<()> {
        call("DrawIndexedPrimitiveUP", || {
            self.draw(kind, primitives, 0, IndexInput::User(indices), Some(vertices))
        })
    }

    #[inline(always)]
    fn draw(
        &mut self,
        kind: PrimitiveType,
        primitives: u32,
        base_vertex: i64,
        indices: IndexInput,
        user: Option<UserVertices>,
    ) -> Checked {
        if primitives == 0 {
            return Ok(());
        }
        check_limit("the number of primitives", primitives.into(), MAX_PRIMITIVES.into())?;
        self.refresh_textures();
        let (state, journal) = (&self.state, &mut self.journal);
        let layout = state.checked_layout()?;
        if let Some(target) = &state.target {
            check_feedback(state, target)?;
        }

        let count = kind.vertex_count(primitives) as u32;
        let indices = IndexRead::checked(state, journal, indices, count)?;
        let (lowest, highest) = indices.as_ref().map_or((0, count - 1), |read| read.bounds);
        let first = base_vertex + i64::from(lowest);
        check_range("the base vertex plus the lowest index", first, 0, u32::MAX)?;
        let vertices = u64::from(highest - lowest) + 1;
        let first = first as u32;

        // Nothing is stored until every stream has been checked.
        let (head, rest) = (
            StreamRead::checked(state, user, layout.streams[0], first, vertices)?,
            &layout.streams[1..],
        );
        let mut copied = indices.as_ref().map_or(0, |read| read.copied_bytes(journal));
        for &stream in rest {
            copied +=
                StreamRead::checked(state, user, stream, first, vertices)?.copied_bytes(journal);
        }
        journal.check_room(copied + head.copied_bytes(journal))?;

        let first_span = journal.log.spans.len() as u32;
        head.store(journal);
        for &stream in rest {
            StreamRead::checked(state, user, stream, first, vertices)?.store(journal);
        }
        let indices = indices.map(|read| read.store(journal));
        journal.push_step(
            state,
            Action::Draw(Draw { kind, primitives, vertices: vertices as u32, first_span, indices }),
        );
        Ok(())
    }

    /// The bound streams' vertices `first..first + count`, one run of bytes and stride a stream.
    pub(crate) fn read_streams(&self, first: u32, count: u32) -> Checked<Vec<(Vec<u8>, usize)>> {
        let copy = |&stream| {
            let read = StreamRead::checked(&self.state, None, stream, first, count.into())?;
            let bytes = read.memory.with_bytes(|bytes| bytes[read.start..][..read.len()].to_vec());
            Ok((bytes, read.stride as usize))
        };
        self.state.checked_layout()?.streams.iter().map(copy).collect()
    }
}

impl State {
    #[inline]
    pub(crate) fn checked_layout(&self) -> Checked<&Layout> {
        match &self.declaration {
            Some(declaration) => Ok(&declaration.0),
            None => Err(ErrorKind::invalid(
                "there is no vertex format; set an FVF or a declaration first",
            )),
        }
    }
}

fn saturate(count: usize) -> u32 {
    u32::try_from(count).unwrap_or(u32::MAX)
}

/// Games leave their target bound to stages that they do not use, so only a live stage counts.
fn check_feedback(state: &State, target: &TextureTarget) -> Checked {
    for (stage, bound) in state.textures.iter().enumerate() {
        if bound.as_ref().is_some_and(|bound| bound.texture == target.snapshot.texture)
            && Cascade::new(state).samples(stage)
        {
            return Err(ErrorKind::TargetIsSampled { stage: stage as u32 });
        }
    }
    Ok(())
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
    fn with_bytes<T>(self, read: impl FnOnce(&[u8]) -> T) -> T {
        match self {
            Self::User(bytes) => read(bytes),
            Self::Buffer(buffer) => read(&buffer.lock().current.bytes),
        }
    }

    /// Whether a draw that reads `len` bytes of this may have to copy them into the frame.
    #[inline]
    fn may_be_copied(self, journal: &Journal, binding: usize, len: usize) -> bool {
        match self {
            Self::User(_) => true,
            Self::Buffer(buffer) => {
                journal.pinned(binding).is_none() && buffer.lock().would_copy(len)
            }
        }
    }

    #[inline]
    fn source(self, journal: &mut Journal, binding: usize, len: usize) -> Source {
        match self {
            Self::User(_) => Source::Inline,
            Self::Buffer(buffer) => journal.source(binding, buffer, len),
        }
    }
}

impl<'a> StreamRead<'a> {
    #[inline(always)]
    fn checked(
        state: &'a State,
        user: Option<UserVertices<'a>>,
        stream: UsedStream,
        first: u32,
        count: u64,
    ) -> Checked<Self> {
        let (memory, what, offset, stride) = match (user, &state.streams[stream.stream as usize]) {
            (Some(user), _) if stream.stream == 0 => {
                (Memory::User(user.bytes), "vertex data", 0, user.stride)
            }
            (_, Some(bound)) => {
                (Memory::Buffer(&bound.buffer.0), "the vertex buffer", bound.offset, bound.stride)
            }
            _ => {
                return Err(ErrorKind::invalid(format!(
                    "stream {} has no vertex buffer",
                    stream.stream
                )));
            }
        };
        if stride < stream.vertex_size {
            return Err(ErrorKind::StrideTooShort {
                stream: stream.stream,
                stride,
                vertex_size: stream.vertex_size,
            });
        }
        let start = u64::from(first) * u64::from(stride) + u64::from(offset);
        let len = (count - 1) * u64::from(stride) + u64::from(stream.vertex_size);
        check_end(what, start.saturating_add(len), memory.len())?;
        Ok(Self { memory, stream, start: start as usize, stride, count: saturate(count as usize) })
    }

    #[inline]
    fn len(&self) -> usize {
        (self.count as usize - 1) * self.stride as usize + self.stream.vertex_size as usize
    }

    /// The caller's stride if a GPU can use it, and otherwise that of the bare vertex.
    #[inline]
    fn stored_stride(&self) -> u32 {
        if self.stride.is_multiple_of(4) && self.stride <= MAX_VERTEX_SIZE {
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
    fn copied_bytes(&self, journal: &Journal) -> u64 {
        let copies = self.needs_repacking()
            || self.memory.may_be_copied(journal, self.stream.stream as usize, self.len());
        if copies { (u64::from(self.count) + 1) * u64::from(self.stored_stride()) } else { 0 }
    }

    #[inline(always)]
    fn store(&self, journal: &mut Journal) {
        let stride = self.stored_stride();
        if !self.needs_repacking()
            && let source @ Source::Snapshot(_) =
                self.memory.source(journal, self.stream.stream as usize, self.len())
        {
            return journal.log.spans.push(Span { source, offset: self.start as u32, stride });
        }
        // Starting at a multiple of the stride lets neighbouring draws share one binding.
        let stored = &mut journal.log.vertices;
        let offset = (stored.len() as u32).next_multiple_of(stride);
        stored.resize(offset as usize, 0);
        self.memory.with_bytes(|bytes| {
            let bytes = &bytes[self.start..][..self.len()];
            if stride == self.stride {
                stored.extend_from_slice(bytes);
            } else {
                bytes
                    .chunks(self.stride as usize)
                    .for_each(|vertex| stored.extend_from_slice(&vertex[..stride as usize]));
            }
        });
        journal.log.spans.push(Span { source: Source::Inline, offset, stride });
    }
}

/// The indices that a draw reads.
struct IndexRead<'a> {
    memory: Memory<'a>,
    format: IndexFormat,
    range: std::ops::Range<usize>,
    bounds: (u32, u32),
}

impl<'a> IndexRead<'a> {
    #[inline(always)]
    fn checked(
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
            (Memory::Buffer(buffer), None) => {
                buffer.lock().current.index_bounds(format, range.clone())
            }
        };
        Ok(Some(Self { memory, format, range, bounds }))
    }

    #[inline(always)]
    fn copied_bytes(&self, journal: &Journal) -> u64 {
        if self.memory.may_be_copied(journal, INDEX_BINDING, self.range.len()) {
            self.range.len() as u64
        } else {
            0
        }
    }

    #[inline(always)]
    fn store(self, journal: &mut Journal) -> IndexSpan {
        let source = self.memory.source(journal, INDEX_BINDING, self.range.len());
        let mut offset = self.range.start;
        if source == Source::Inline {
            offset = journal.log.indices.len();
            self.memory
                .with_bytes(|bytes| journal.log.indices.extend_from_slice(&bytes[self.range]));
        }
        IndexSpan { source, format: self.format, offset: offset as u32, lowest: self.bounds.0 }
    }
}
