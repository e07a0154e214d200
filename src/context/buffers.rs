//! Creating, writing and binding vertex and index buffers.

use bytemuck::NoUninit;

use super::Context;
use super::textures::bytes_of;
use crate::base::error::{Checked, ErrorKind, Result, call, check_index};
use crate::base::limits::STREAMS;
use crate::resource::{Buffer, IndexBuffer, VertexBuffer};
use crate::state::{Change, StreamSource};
use crate::types::{IndexFormat, Indices};

/// # Buffers
///
/// Each of these refuses a buffer of another context. There are no usage or lock flags: draws from
/// a buffer that keeps being written copy just the bytes that they read, so appending and
/// starting over cost only the bytes written.
impl Context {
    /// Makes a vertex buffer of `size` bytes, all zero.
    ///
    /// # Errors
    /// If the size is 0, or the buffer or the context would pass one of the [`limits`](crate::limits).
    #[doc(alias = "CreateVertexBuffer")]
    pub fn create_vertex_buffer(&mut self, size: u32) -> Result<VertexBuffer> {
        call("CreateVertexBuffer", || self.zeroed_buffer(size.into()).map(VertexBuffer))
    }

    /// Makes a vertex buffer that holds these vertices.
    pub fn create_vertex_buffer_with<V: NoUninit>(
        &mut self,
        vertices: &[V],
    ) -> Result<VertexBuffer> {
        call("CreateVertexBuffer", || self.filled_buffer(bytes_of(vertices)).map(VertexBuffer))
    }

    /// Makes an index buffer of `count` indices, all zero.
    #[doc(alias = "CreateIndexBuffer")]
    pub fn create_index_buffer(&mut self, format: IndexFormat, count: u32) -> Result<IndexBuffer> {
        let size = u64::from(count) * u64::from(format.size());
        call("CreateIndexBuffer", || Ok(IndexBuffer { buffer: self.zeroed_buffer(size)?, format }))
    }

    /// Makes an index buffer that holds these `u16` or `u32` indices.
    pub fn create_index_buffer_with<'a>(
        &mut self,
        indices: impl Into<Indices<'a>>,
    ) -> Result<IndexBuffer> {
        let Indices { format, bytes } = indices.into();
        call("CreateIndexBuffer", || Ok(IndexBuffer { buffer: self.filled_buffer(bytes)?, format }))
    }

    fn zeroed_buffer(&self, size: u64) -> Checked<Buffer> {
        Buffer::new(&self.owner, size, || vec![0; size as usize])
    }

    fn filled_buffer(&self, bytes: &[u8]) -> Checked<Buffer> {
        Buffer::new(&self.owner, bytes.len() as u64, || bytes.to_vec())
    }

    /// Writes vertices at a byte offset. Earlier draws keep what they saw.
    ///
    /// # Errors
    /// If they run past the buffer's end.
    #[doc(alias = "Lock", alias = "D3DLOCK_DISCARD", alias = "D3DLOCK_NOOVERWRITE")]
    pub fn write_vertex_buffer<V: NoUninit>(
        &mut self,
        buffer: &VertexBuffer,
        offset: u32,
        vertices: &[V],
    ) -> Result<()> {
        call("WriteVertexBuffer", || {
            self.write_buffer(&buffer.0, offset.into(), bytes_of(vertices))
        })
    }

    /// Writes indices, from index number `first` on. Earlier draws keep what they saw.
    ///
    /// # Errors
    /// If they run past the buffer's end, or have another width than the buffer's.
    pub fn write_index_buffer<'a>(
        &mut self,
        buffer: &IndexBuffer,
        first: u32,
        indices: impl Into<Indices<'a>>,
    ) -> Result<()> {
        let Indices { format, bytes } = indices.into();
        call("WriteIndexBuffer", || {
            if format != buffer.format {
                return Err(ErrorKind::invalid(format!(
                    "the indices are {format}, but the buffer is {}",
                    buffer.format
                )));
            }
            self.write_buffer(&buffer.buffer, u64::from(first) * u64::from(format.size()), bytes)
        })
    }

    pub(crate) fn write_buffer(&mut self, buffer: &Buffer, offset: u64, bytes: &[u8]) -> Checked {
        buffer.check_owner(&self.owner)?;
        buffer.write(offset, bytes, |bytes| self.journal.charge_copy(bytes))?;
        self.journal.unpin_buffers();
        Ok(())
    }

    /// Binds a vertex buffer to a stream, or with `None` unbinds it. The byte offset and the
    /// stride need no alignment, though multiples of 4 draw faster.
    ///
    /// # Errors
    /// If the stream is above 15.
    #[doc(alias = "SetStreamSource")]
    pub fn set_stream_source(
        &mut self,
        stream: u32,
        buffer: Option<&VertexBuffer>,
        offset: u32,
        stride: u32,
    ) -> Result<()> {
        let stream = call("SetStreamSource", || {
            buffer.map_or(Ok(()), |buffer| buffer.0.check_owner(&self.owner))?;
            check_index("the stream", stream, STREAMS)
        })?;
        let source = buffer.map(|buffer| StreamSource { buffer: buffer.clone(), offset, stride });
        self.set(Change::Stream(stream as u8, source));
        Ok(())
    }

    /// What is bound to a stream.
    #[doc(alias = "GetStreamSource")]
    pub fn stream_source(&self, stream: u32) -> Result<Option<&StreamSource>> {
        call("GetStreamSource", || {
            Ok(self.state.streams[check_index("the stream", stream, STREAMS)?].as_ref())
        })
    }

    /// Binds an index buffer, or with `None` unbinds it.
    #[doc(alias = "SetIndices")]
    pub fn set_indices(&mut self, buffer: Option<&IndexBuffer>) -> Result<()> {
        call("SetIndices", || {
            buffer.map_or(Ok(()), |indices| indices.buffer.check_owner(&self.owner))
        })?;
        self.set(Change::Indices(buffer.cloned()));
        Ok(())
    }

    /// The bound index buffer.
    #[doc(alias = "GetIndices")]
    pub fn indices(&self) -> Option<&IndexBuffer> {
        self.state.indices.as_ref()
    }
}
