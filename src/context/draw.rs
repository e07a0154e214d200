//! The draw calls.

use bytemuck::NoUninit;

use super::Context;
use super::reads::{IndexInput, IndexRead, StreamRead, UserVertices, saturate};
use super::textures::bytes_of;
use crate::base::error::{Checked, ErrorKind, Result, call, check_limit, check_range};
use crate::base::limits::MAX_PRIMITIVES;
use crate::frame::{Action, Draw};
use crate::normalize::Cascade;
use crate::state::{State, TextureTarget};
use crate::types::{Indices, Layout, PrimitiveType};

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
    /// Mind that bare float literals are `f64`, and that a vertex holds `f32`.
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
            Ok(StreamRead::checked(&self.state, None, stream, first, count.into())?.to_vec())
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
