//! The objects that are bound. The library knows only their stored copies, and a program must get
//! back the very pointer that it gave.

use std::rc::Rc;

use fixfn::limits::MAX_STAGES;

use super::Device;
use crate::refusal::{OrInvalid, Result, ensure};
use crate::resources::*;
use crate::sdk::*;

pub const STREAMS: usize = 16;
/// Sixteen for pixels, one for displacement and four for vertices. Only the stages' are drawn with.
const SAMPLERS: usize = 21;

#[derive(Clone, Default)]
pub struct Stream {
    pub buffer: Option<Rc<Buffer>>,
    pub offset: u32,
    pub stride: u32,
}

pub struct Bindings {
    pub(super) textures: [Option<Rc<Texture>>; SAMPLERS],
    pub(super) streams: [Stream; STREAMS],
    /// The streams from this one on have never had a buffer.
    pub(super) used_streams: usize,
    /// Only shaders heed these.
    frequencies: [u32; STREAMS],
    pub indices: Option<Rc<Buffer>>,
    /// Direct3D 8 binds it with the indices.
    pub base_vertex: u32,
    pub(super) declaration: Option<Rc<Declaration>>,
}

impl Default for Bindings {
    fn default() -> Self {
        let (textures, streams, indices, base_vertex, declaration) = Default::default();
        Self {
            textures,
            streams,
            used_streams: 0,
            frequencies: [1; STREAMS],
            indices,
            base_vertex,
            declaration,
        }
    }
}

/// The assignment of one binding.
#[derive(Clone)]
pub(super) enum Binding {
    Texture(usize, Option<Rc<Texture>>),
    Stream(usize, Stream),
    Frequency(usize, u32),
    Indices(Option<Rc<Buffer>>, u32),
    Declaration(Option<Rc<Declaration>>),
}

impl Binding {
    pub fn has_place_of(&self, other: &Self) -> bool {
        let index = |binding: &Self| match *binding {
            Self::Texture(index, _) | Self::Stream(index, _) | Self::Frequency(index, _) => index,
            Self::Indices(..) | Self::Declaration(_) => 0,
        };
        std::mem::discriminant(self) == std::mem::discriminant(other) && index(self) == index(other)
    }
}

#[inline]
fn sampler_slot(sampler: u32) -> Option<usize> {
    match sampler {
        0..16 => Some(sampler as usize),
        D3DDMAPSAMPLER..=D3DVERTEXTEXTURESAMPLER3 => Some((sampler - D3DDMAPSAMPLER) as usize + 16),
        _ => None,
    }
}

#[inline]
fn stream_slot(stream: u32) -> Result<usize> {
    ensure(
        (stream as usize) < STREAMS,
        format_args!("the stream is {stream}, but must be 0 to 15"),
    )?;
    Ok(stream as usize)
}

impl Bindings {
    pub fn texture(&self, sampler: u32) -> Option<&Rc<Texture>> {
        self.textures[sampler_slot(sampler)?].as_ref()
    }

    pub fn stream(&self, stream: u32) -> Result<&Stream> {
        Ok(&self.streams[stream_slot(stream)?])
    }

    pub fn frequency(&self, stream: u32) -> Result<u32> {
        Ok(self.frequencies[stream_slot(stream)?])
    }

    /// The present value of what `like` assigns to.
    pub(super) fn current(&self, like: &Binding) -> Binding {
        match *like {
            Binding::Texture(slot, _) => Binding::Texture(slot, self.textures[slot].clone()),
            Binding::Stream(slot, _) => Binding::Stream(slot, self.streams[slot].clone()),
            Binding::Frequency(slot, _) => Binding::Frequency(slot, self.frequencies[slot]),
            Binding::Indices(..) => Binding::Indices(self.indices.clone(), self.base_vertex),
            Binding::Declaration(_) => Binding::Declaration(self.declaration.clone()),
        }
    }

    pub(super) fn all(&self) -> impl Iterator<Item = Binding> {
        let textures = (0..SAMPLERS).map(|slot| Binding::Texture(slot, None));
        let streams = (0..STREAMS).flat_map(|slot| {
            [Binding::Stream(slot, Stream::default()), Binding::Frequency(slot, 0)]
        });
        let others = [Binding::Indices(None, 0), Binding::Declaration(None)];
        textures.chain(streams).chain(others).map(|like| self.current(&like))
    }
}

impl Device {
    /// `SetTexture`. Windows passed over a sampler that does not exist.
    #[inline]
    pub fn set_texture(&mut self, sampler: u32, texture: Option<Rc<Texture>>) -> Result {
        let Some(slot) = sampler_slot(sampler) else { return Ok(()) };
        if let Some(texture) = &texture
            && texture.description.pool == D3DPOOL_SYSTEMMEM
            && texture.stored_color().is_none()
        {
            let engine = &mut self.engine;
            texture.stored.replace(Stored::new(
                &mut engine.raw,
                engine.version,
                &texture.description,
            )?);
        }
        self.set(Binding::Texture(slot, texture))
    }

    /// `SetStreamSource`. Unbinding leaves the offset and the stride.
    #[inline]
    pub fn set_stream(
        &mut self,
        stream: u32,
        buffer: Option<Rc<Buffer>>,
        offset: u32,
        stride: u32,
    ) -> Result {
        let slot = stream_slot(stream)?;
        let stream = match &buffer {
            Some(bound) => {
                bound.vertices().or_invalid("an index buffer is no stream of vertices")?;
                Stream { buffer, offset, stride }
            }
            None => Stream { buffer, ..self.bindings.streams[slot] },
        };
        self.set(Binding::Stream(slot, stream))
    }

    /// `SetStreamSourceFreq`.
    pub fn set_frequency(&mut self, stream: u32, frequency: u32) -> Result {
        let [is_indexed, is_instanced] =
            [D3DSTREAMSOURCE_INDEXEDDATA, D3DSTREAMSOURCE_INSTANCEDATA]
                .map(|bit| frequency & bit != 0);
        let is_valid = frequency != 0 && !(is_instanced && (is_indexed || stream == 0));
        ensure(is_valid, format_args!("stream {stream} cannot have the frequency {frequency:#x}"))?;
        self.set(Binding::Frequency(stream_slot(stream)?, frequency))
    }

    /// `SetIndices`.
    #[inline]
    pub fn set_indices(&mut self, buffer: Option<Rc<Buffer>>, base_vertex: u32) -> Result {
        let has_indices = buffer.as_ref().is_none_or(|buffer| buffer.indices().is_some());
        ensure(has_indices, "a vertex buffer holds no indices")?;
        self.set(Binding::Indices(buffer, base_vertex))
    }

    /// To the state block being recorded, or else to the device.
    #[inline(always)]
    pub(super) fn set(&mut self, binding: Binding) -> Result {
        match &mut self.blocks.recording {
            Some(recorded) => {
                recorded.retain(|earlier| !earlier.has_place_of(&binding));
                recorded.push(binding);
                Ok(())
            }
            None => self.bind(binding),
        }
    }

    #[inline(always)]
    pub(super) fn bind(&mut self, binding: Binding) -> Result {
        let (raw, is_stale, bound) =
            (&mut self.engine.raw, &mut self.engine.is_stale, &mut self.bindings);
        match binding {
            Binding::Texture(slot, texture) => {
                if slot < MAX_STAGES as usize {
                    let stored = texture.as_ref().map(|texture| texture.stored.borrow());
                    let color = match stored.as_deref() {
                        Some(Stored::Color(color)) => Some(color),
                        _ => None,
                    };
                    raw.set_texture(slot as u32, color)?;
                }
                *is_stale |= texture.as_ref().is_some_and(|texture| texture.is_unsent.get());
                bound.textures[slot] = texture;
            }
            Binding::Stream(slot, stream) => {
                let buffer = stream.buffer.as_deref();
                let stored = buffer.and_then(Buffer::vertices);
                raw.set_stream_source(slot as u32, stored, stream.offset, stream.stride)?;
                *is_stale |= buffer.is_some_and(Buffer::is_dirty);
                if buffer.is_some() {
                    bound.used_streams = bound.used_streams.max(slot + 1);
                }
                bound.streams[slot] = stream;
            }
            Binding::Frequency(slot, frequency) => bound.frequencies[slot] = frequency,
            Binding::Indices(buffer, base_vertex) => {
                raw.set_indices_with_base(
                    buffer.as_deref().and_then(Buffer::indices),
                    base_vertex,
                )?;
                *is_stale |= buffer.as_deref().is_some_and(Buffer::is_dirty);
                (bound.indices, bound.base_vertex) = (buffer, base_vertex);
            }
            Binding::Declaration(declaration) => {
                match declaration.as_ref().map(|declaration| &declaration.source) {
                    Some(&Source::Fvf(fvf)) => raw.set_fvf(fvf)?,
                    Some(Source::Elements(declaration) | Source::Shader { declaration, .. }) => {
                        raw.set_vertex_declaration(declaration);
                    }
                    None => raw.clear_vertex_declaration(),
                }
                bound.declaration = declaration;
            }
        }
        Ok(())
    }
}
