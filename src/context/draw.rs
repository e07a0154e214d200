//! The draw calls.

use bytemuck::NoUninit;

use super::Context;
use super::journal::MeshCall;
use super::reads::{IndexInput, IndexRead, Stream, Strides, UserVertices, saturate};
use super::textures::bytes_of;
use crate::base::error::{Checked, ErrorKind, Result, call, check_limit, check_range};
use crate::base::limits::MAX_PRIMITIVES;
use crate::frame::Draw;
use crate::normalize::Cascade;
use crate::resource::TextureSurface;
use crate::state::State;
use crate::types::{Attribute, Indices, Layout, PrimitiveType, UsedStream};

/// What any of the draw calls asks for.
#[derive(Clone, Copy)]
pub(crate) struct DrawCall<'a> {
    pub kind: PrimitiveType,
    pub primitives: u32,
    pub base_vertex: i64,
    pub indices: IndexInput<'a>,
    pub user: Option<UserVertices<'a>>,
}

impl DrawCall<'_> {
    /// What tells it from other draws of the same buffers, unless it reads the caller's memory.
    #[inline(always)]
    fn of_mesh(self) -> Option<MeshCall> {
        let start = match (self.indices, self.user) {
            (IndexInput::None, None) => None,
            (IndexInput::Bound { start }, None) => Some(start),
            _ => return None,
        };
        Some((self.kind, self.primitives, self.base_vertex, start))
    }
}

/// # Draws
///
/// A draw is refused if it has no vertex format, reads past the end of its vertices or indices,
/// has a stride shorter than its vertex, samples its own target, or passes one of the
/// [`limits`](crate::limits). A draw of zero primitives does nothing.
/// [`RawDevice`](crate::RawDevice) lets most of these pass, as Direct3D did.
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
            let (base_vertex, indices) = (start_vertex.into(), IndexInput::None);
            self.draw(DrawCall { kind, primitives, base_vertex, indices, user: None })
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
            self.draw(DrawCall {
                kind,
                primitives,
                base_vertex: base_vertex.into(),
                indices,
                user: None,
            })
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
        let (indices, user) = (IndexInput::None, Some(UserVertices { bytes: vertices, stride }));
        call("DrawPrimitiveUP", || {
            self.draw(DrawCall { kind, primitives, base_vertex: 0, indices, user })
        })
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
            let (indices, user) = (IndexInput::User(indices), Some(vertices));
            self.draw(DrawCall { kind, primitives, base_vertex: 0, indices, user })
        })
    }

    #[inline(always)]
    pub(super) fn draw(&mut self, call: DrawCall) -> Checked {
        if let (IndexInput::None, Some(user), false) =
            (call.indices, call.user, self.textures_are_stale)
            && self.journal.repeat_draw(call.kind, call.primitives, user.bytes, user.stride)
        {
            return Ok(());
        }
        if let Some(target) = &self.state.target
            && call.primitives > 0
        {
            check_feedback(&self.state, target)?;
        }
        if let Some((last, draw)) = self.journal.last_mesh
            && call.of_mesh() == Some(last)
        {
            self.refresh_textures();
            self.journal.check_room(0)?;
            self.journal.push_draw(&self.state, draw);
            return Ok(());
        }
        self.append_draw(call, Strides::MustFit)
    }

    #[inline(always)]
    pub(super) fn append_draw(&mut self, call: DrawCall, strides: Strides) -> Checked {
        let DrawCall { kind, primitives, base_vertex, indices, user } = call;
        if primitives == 0 {
            return Ok(());
        }
        check_limit("the number of primitives", primitives.into(), MAX_PRIMITIVES.into())?;
        self.refresh_textures();
        let (state, journal) = (&self.state, &mut self.journal);
        let layout = state.checked_layout()?;

        let count = kind.vertex_count(primitives) as u32;
        let indices = IndexRead::checked(state, journal, indices, count)?;
        let (lowest, highest) = indices.as_ref().map_or((0, count - 1), |read| read.bounds);
        let first = base_vertex + i64::from(lowest);
        check_range("the base vertex plus the lowest index", first, 0, u32::MAX)?;
        let vertices = u64::from(highest - lowest) + 1;
        let first = first as u32;

        // Nothing is stored until every stream has been checked.
        let read = |stream| Stream::find(state, user, stream, strides)?.read(first, vertices);
        let (head, rest) = (read(layout.streams[0])?, &layout.streams[1..]);
        let mut copied = indices.as_ref().map_or(0, |read| read.copied_bytes(journal));
        for &stream in rest {
            copied += read(stream)?.copied_bytes(journal);
        }
        journal.check_room(copied + head.copied_bytes(journal))?;

        let first_span = journal.log.spans.len() as u32;
        head.store(journal);
        for &stream in rest {
            read(stream)?.store(journal);
        }
        let indices = indices.map(|read| read.store(journal));
        let draw =
            Draw { kind, primitives, vertices: vertices as u32, first_span, indices, times: 1 };
        journal.push_draw(state, draw);
        // Only what was taken just as it came may be taken so again, unchecked.
        let is_packed = |user: UserVertices| {
            *layout.streams == [UsedStream { stream: 0, vertex_size: user.stride }]
        };
        journal.last_mesh = call.of_mesh().filter(|_| strides == Strides::MustFit).zip(Some(draw));
        journal.is_repeatable =
            strides == Strides::MustFit && indices.is_none() && user.is_some_and(is_packed);
        Ok(())
    }
}

impl State {
    #[inline]
    pub(crate) fn checked_layout(&self) -> Checked<&Layout> {
        match &self.declaration {
            Some(declaration) if declaration.0.has(Attribute::POSITION) => Ok(&declaration.0),
            Some(_) => Err(ErrorKind::invalid("the vertex has no position")),
            None => Err(ErrorKind::invalid(
                "there is no vertex format; set an FVF or a declaration first",
            )),
        }
    }
}

/// Games leave their target bound to stages that they do not use, so only a live stage counts.
pub(super) fn check_feedback(state: &State, target: &TextureSurface) -> Checked {
    for (stage, bound) in state.textures.iter().enumerate() {
        if bound.as_ref().is_some_and(|bound| bound.texture == target.snapshot.texture)
            && Cascade::new(state).samples(stage)
        {
            return Err(ErrorKind::TargetIsSampled { stage: stage as u32 });
        }
    }
    Ok(())
}
