//! Draws that Direct3D let pass: each is cut down to one that is sound, and leaves a warning.

use super::Context;
use super::draw::{DrawCall, check_feedback};
use super::reads::{IndexInput, IndexRead, Stream, Strides, saturate};
use crate::base::error::{Checked, ErrorKind, Result, call, check_limit};
use crate::base::limits::MAX_PRIMITIVES;
use crate::state::Change;
use crate::types::{Attribute, PrimitiveType, VertexDeclaration};

/// Where no stream has a stride, all vertices are one, and more than this many add nothing.
const MOST_EQUAL_VERTICES: u64 = 1024;

const NOTHING_DRAWN: &str = "nothing is drawn";
const PARTLY_DRAWN: &str = "only the primitives that lie inside are drawn";

/// The mistakes of one draw, each with its number and outcome. They count once it has succeeded.
type Mistakes = Vec<(u32, ErrorKind, &'static str)>;

impl Context {
    /// Warns of a call that was wrong, and succeeds all the same.
    pub(crate) fn let_pass(
        &mut self,
        call: &'static str,
        number: u32,
        cause: impl FnOnce() -> ErrorKind,
        outcome: &'static str,
    ) {
        self.journal.log.note(call, number, || cause().to_string(), outcome);
    }

    pub(crate) fn oddity_count(&self) -> usize {
        self.journal.log.oddities.len()
    }

    /// A sound draw takes the way of the typed calls, and pays nothing for the others.
    #[inline(always)]
    pub(crate) fn draw_leniently(
        &mut self,
        name: &'static str,
        draw: DrawCall,
        strides: Strides,
    ) -> Result<()> {
        self.draw(draw).or_else(|_| call(name, || self.draw_odd(name, draw, strides)))
    }

    #[cold]
    #[inline(never)]
    fn draw_odd(&mut self, name: &'static str, draw: DrawCall, strides: Strides) -> Checked {
        let Some(declared) = self.state.declaration.clone() else {
            return self.state.checked_layout().map(drop);
        };
        let (mut mistakes, this_draw) = (Mistakes::new(), self.journal.log.draws);
        let draw = self.within_indices(draw, &mut mistakes)?;
        let bound = self.without_unbound_streams(&declared, draw, &mut mistakes)?;
        if bound.0.has(Attribute::POSITION) {
            self.apply(Change::Declaration(Some(bound)));
            let drawn = self.draw_within_vertices(draw, strides, &mut mistakes);
            self.apply(Change::Declaration(Some(declared)));
            drawn?;
        } else {
            mistakes.push((0, ErrorKind::invalid("the vertex has no position"), NOTHING_DRAWN));
        }
        let known = self.oddity_count();
        for (number, cause, outcome) in mistakes {
            self.let_pass(name, number, || cause, outcome);
        }
        self.journal.log.oddities[known..].iter_mut().for_each(|new| new.first_draw = this_draw);
        Ok(())
    }

    fn within_indices<'a>(
        &self,
        draw: DrawCall<'a>,
        mistakes: &mut Mistakes,
    ) -> Checked<DrawCall<'a>> {
        let IndexInput::Bound { start } = draw.indices else { return Ok(draw) };
        let held = self.indices_from(start)?;
        let (asked, inside) = (draw.primitives, draw.kind.primitive_count(held));
        if asked > inside {
            let cause =
                format!("it asks for {asked} primitives, but the index buffer holds {inside}");
            mistakes.push((0, ErrorKind::invalid(cause), PARTLY_DRAWN));
        }
        Ok(DrawCall { primitives: asked.min(inside), ..draw })
    }

    /// How many indices the bound buffer holds from one on.
    pub(crate) fn indices_from(&self, start: u32) -> Checked<u32> {
        let bound = self.indices().ok_or_else(|| ErrorKind::invalid("no index buffer is bound"))?;
        Ok((bound.size() / bound.format().size()).saturating_sub(start))
    }

    fn without_unbound_streams(
        &self,
        declared: &VertexDeclaration,
        draw: DrawCall,
        mistakes: &mut Mistakes,
    ) -> Checked<VertexDeclaration> {
        let is_bound = |stream: u32| {
            stream == 0 && draw.user.is_some() || self.state.streams[stream as usize].is_some()
        };
        let known = mistakes.len();
        for stream in declared.0.streams.iter().map(|used| used.stream).filter(|&it| !is_bound(it))
        {
            let cause = ErrorKind::invalid(format!("stream {stream} has no vertex buffer"));
            mistakes.push((stream, cause, "its elements count as absent"));
        }
        if mistakes.len() == known {
            return Ok(declared.clone());
        }
        let mut elements = declared.elements().to_vec();
        elements.retain(|element| is_bound(element.stream));
        VertexDeclaration::lenient(&elements, None, None)
    }

    fn draw_within_vertices(
        &mut self,
        draw: DrawCall,
        strides: Strides,
        mistakes: &mut Mistakes,
    ) -> Checked {
        let DrawCall { kind, primitives, base_vertex, indices, user } = draw;
        let (mut capacity, mut has_stride) = (u64::from(u32::MAX), false);
        for &used in &self.state.checked_layout()?.streams {
            let found = Stream::find(&self.state, user, used, strides)?;
            let (stream, stride, vertex_size) = (used.stream, found.stride, used.vertex_size);
            if stride < vertex_size {
                let outcome = if stride == 0 {
                    "all vertices read the same bytes"
                } else {
                    "vertices overlap"
                };
                mistakes.push((
                    stream,
                    ErrorKind::StrideTooShort { stream, stride, vertex_size },
                    outcome,
                ));
            }
            (capacity, has_stride) = (capacity.min(found.capacity()), has_stride || stride > 0);
        }
        if let Some(Err(cause)) =
            self.state.target.as_ref().map(|it| check_feedback(&self.state, it))
        {
            mistakes.push((0, cause, "it reads what was there before the draw"));
        }

        let is_inside =
            |index: u32| (0..capacity as i64).contains(&(base_vertex + i64::from(index)));
        let mut kept = Vec::new();
        let inside = if let IndexInput::None = indices {
            let mut held = capacity.saturating_sub(base_vertex as u64);
            if !has_stride {
                held = held.min(MOST_EQUAL_VERTICES);
            }
            DrawCall {
                primitives: primitives.min(kind.primitive_count(saturate(held as usize))),
                ..draw
            }
        } else {
            check_limit("the number of primitives", primitives.into(), MAX_PRIMITIVES.into())?;
            let count = kind.vertex_count(primitives) as u32;
            let read = (count > 0)
                .then(|| IndexRead::checked(&self.state, &mut self.journal, indices, count));
            match read.transpose()?.flatten() {
                Some(read) if !is_inside(read.bounds.0) || !is_inside(read.bounds.1) => {
                    let list = kind.as_list();
                    read.with_indices(|indices| {
                        let corners =
                            |i| kind.corners(i, primitives).map(|corner| indices.get(corner));
                        for corners in (0..primitives).map(corners) {
                            if corners.into_iter().all(is_inside) {
                                kept.extend(&corners[..list.vertex_count(1) as usize]);
                            }
                        }
                    });
                    let primitives = list.primitive_count(saturate(kept.len()));
                    DrawCall {
                        kind: list,
                        primitives,
                        indices: IndexInput::User(<&[u32]>::into(&kept)),
                        ..draw
                    }
                }
                _ => draw,
            }
        };
        if inside.primitives < primitives {
            let outside = primitives - inside.primitives;
            let cause = format!("{outside} of {primitives} primitives lie outside a vertex buffer");
            mistakes.push((1, ErrorKind::invalid(cause), PARTLY_DRAWN));
        }
        // Where the strides are 0, indices far apart would copy one vertex ever so often.
        if !has_stride && !matches!(indices, IndexInput::None) && inside.primitives > 0 {
            let primitives = inside.primitives.min(MOST_EQUAL_VERTICES as u32);
            let equal =
                DrawCall { primitives, base_vertex: 0, indices: IndexInput::None, ..inside };
            return self.append_draw(equal, strides);
        }
        self.append_draw(inside, strides)
    }
}

impl PrimitiveType {
    fn as_list(self) -> Self {
        match self {
            Self::LineStrip => Self::LineList,
            Self::TriangleStrip | Self::TriangleFan => Self::TriangleList,
            list => list,
        }
    }
}
