//! Raw calls that make and bind resources.

use bytemuck::NoUninit;

use super::Dialect::{D3d7, D3d8, D3d9, Extended};
use super::{Place, RawDevice, Table, slot};
use crate::base::error::{Checked, ErrorKind, Result, call, check_range};
use crate::context::bytes_of;
use crate::resource::{ColorKey, IndexBuffer, Palette, Texture, TextureDescriptor, VertexBuffer};
use crate::sdk::d3d9::{D3DUSAGE_AUTOGENMIPMAP, D3DUSAGE_RENDERTARGET};
use crate::types::{Format, known};

const LAST_PALETTE: u32 = 0xffff;
const CURRENT_PALETTE: Place = Place(Table::Render, slot::PALETTE);
pub(super) const BASE_VERTEX: Place = Place(Table::Render, slot::BASE_VERTEX);

/// # Resources
///
/// `levels` of 0 asks for all of them. Of the usage bits, `RENDERTARGET` and `AUTOGENMIPMAP` count.
impl RawDevice {
    pub(super) fn create(
        &mut self,
        levels: u32,
        usage: u32,
        format: u32,
        shape: impl FnOnce(Format) -> Checked<TextureDescriptor>,
    ) -> Result<Texture> {
        let unknown = || match Format::from_number(format) {
            Some(known) if self.dialect != super::Dialect::Mobile => self.dialect.lacks(known),
            _ => ErrorKind::invalid(format!(
                "{format} is not a texture format of {} that can be sampled",
                self.dialect
            )),
        };
        let mut descriptor =
            call("CreateTexture", || shape(self.dialect.format(format).ok_or_else(unknown)?))?
                .levels(levels);
        descriptor.render_target |= usage & D3DUSAGE_RENDERTARGET != 0;
        self.context.create_texture(if usage & D3DUSAGE_AUTOGENMIPMAP != 0 {
            descriptor.auto_mipmaps()
        } else {
            descriptor
        })
    }

    /// Makes a 2D texture.
    #[doc(alias = "CreateTexture")]
    pub fn create_texture(
        &mut self,
        width: u32,
        height: u32,
        levels: u32,
        usage: u32,
        format: u32,
    ) -> Result<Texture> {
        self.create(levels, usage, format, |format| {
            Ok(TextureDescriptor::new(width, height, format))
        })
    }

    /// Makes a cube texture. Mobile has none.
    #[doc(alias = "CreateCubeTexture")]
    pub fn create_cube_texture(
        &mut self,
        edge: u32,
        levels: u32,
        usage: u32,
        format: u32,
    ) -> Result<Texture> {
        let has_cubes = self.dialect.require(&[D3d9, D3d8, D3d7], "cube textures");
        self.create(levels, usage, format, |format| {
            has_cubes.map(|()| TextureDescriptor::cube(edge, format))
        })
    }

    /// Makes a volume texture, in Direct3D 8 or 9.
    #[doc(alias = "CreateVolumeTexture")]
    pub fn create_volume_texture(
        &mut self,
        width: u32,
        height: u32,
        depth: u32,
        levels: u32,
        usage: u32,
        format: u32,
    ) -> Result<Texture> {
        let has_volumes = self.dialect.require(&[D3d9, D3d8], "volume textures");
        self.create(levels, usage, format, |format| {
            has_volumes.map(|()| TextureDescriptor::volume(width, height, depth, format))
        })
    }

    /// As [`Context::set_texture`](crate::Context::set_texture).
    #[doc(alias = "SetTexture")]
    pub fn set_texture(&mut self, stage: u32, texture: Option<&Texture>) -> Result<()> {
        if let Err(cause) = self.dialect.check_stage(stage) {
            return call("SetTexture", || self.set_spare_texture(stage, texture, cause));
        }
        self.context.set_texture(stage, texture)?;
        if stage == 0 {
            self.follow_texture_format();
        }
        Ok(())
    }

    /// The texture of a stage, or of one of Direct3D 9's further samplers.
    #[doc(alias = "GetTexture")]
    pub fn texture(&self, stage: u32) -> Result<Option<&Texture>> {
        Ok(self.context.texture(stage).unwrap_or_else(|_| self.spare.textures.get(&stage)))
    }

    /// As [`Context::set_stream_source`](crate::Context::set_stream_source).
    /// Direct3D 7 has only stream 0. So has Mobile, which ignores
    /// the number, and takes a stride of 0 for the size of the vertex.
    #[doc(alias = "SetStreamSource")]
    pub fn set_stream_source(
        &mut self,
        stream: u32,
        buffer: Option<&VertexBuffer>,
        offset: u32,
        stride: u32,
    ) -> Result<()> {
        let stream = if self.dialect == super::Dialect::Mobile { 0 } else { stream };
        if stream != 0 {
            call("SetStreamSource", || self.dialect.require(&[D3d9, D3d8], "stream but 0"))?;
        }
        self.context.set_stream_source(stream, buffer, offset, stride)
    }

    /// Makes an index buffer of `size` bytes, all zero.
    #[doc(alias = "CreateIndexBuffer")]
    pub fn create_index_buffer(&mut self, size: u32, format: u32) -> Result<IndexBuffer> {
        let format = call("CreateIndexBuffer", || {
            known("index format", format, |number| self.dialect.index_format(number))
        })?;
        self.context.create_index_buffer(format, size.div_ceil(format.size()))
    }

    /// Writes indices at a byte offset. Earlier draws keep what they saw.
    pub fn write_index_buffer<I: NoUninit>(
        &mut self,
        buffer: &IndexBuffer,
        offset: u32,
        indices: &[I],
    ) -> Result<()> {
        call("WriteIndexBuffer", || {
            self.context.write_buffer(&buffer.buffer, offset.into(), bytes_of(indices))
        })
    }

    /// Binds an index buffer.
    #[doc(alias = "SetIndices")]
    pub fn set_indices(&mut self, buffer: Option<&IndexBuffer>) -> Result<()> {
        self.set_indices_with_base(buffer, 0)
    }

    /// Direct3D 8's `SetIndices`, which also gives the base vertex of the draws that follow.
    pub fn set_indices_with_base(
        &mut self,
        buffer: Option<&IndexBuffer>,
        base_vertex: u32,
    ) -> Result<()> {
        if base_vertex != 0 {
            call("SetIndices", || {
                self.dialect.require(&[D3d8], "base vertex in SetIndices; give it to the draw")?;
                check_range("the base vertex", base_vertex, 0, i32::MAX as u32)
            })?;
        }
        self.context.set_indices(buffer)?;
        self.store(BASE_VERTEX, 0, base_vertex);
        Ok(())
    }

    /// The base vertex that came with the bound index buffer.
    pub fn base_vertex(&self) -> u32 {
        self.stored(BASE_VERTEX, 0)
    }

    /// Fills the palette with a number from 0 to 65,535.
    #[doc(alias = "SetPaletteEntries")]
    pub fn set_palette_entries(&mut self, number: u32, palette: &Palette) -> Result<()> {
        call("SetPaletteEntries", || check_range("the palette", number, 0, LAST_PALETTE))?;
        self.palettes.insert(number, palette.clone());
        if self.current_texture_palette() == Some(number) {
            self.context.set_current_palette(Some(palette));
        }
        Ok(())
    }

    /// The palette with a number, if it was filled.
    #[doc(alias = "GetPaletteEntries")]
    pub fn palette_entries(&self, number: u32) -> Option<&Palette> {
        self.palettes.get(&number)
    }

    pub(crate) fn filled_palette(&self, number: u32) -> Checked<Palette> {
        self.palette_entries(number)
            .cloned()
            .ok_or_else(|| ErrorKind::invalid(format!("palette {number} has no entries")))
    }

    /// Chooses the palette of all palettised textures. Direct3D 7 gives each texture its own.
    #[doc(alias = "SetCurrentTexturePalette")]
    pub fn set_current_texture_palette(&mut self, number: u32) -> Result<()> {
        call("SetCurrentTexturePalette", || {
            self.dialect.require(
                &[D3d9, D3d8, super::Dialect::Mobile],
                "current palette; use SetPalette",
            )?;
            check_range("the palette", number, 0, LAST_PALETTE)
        })?;
        let palette = self.filled_palette(number);
        self.context.set_current_palette(palette.as_ref().ok());
        if let Err(cause) = palette {
            self.context.let_pass(
                "SetCurrentTexturePalette",
                number,
                || cause,
                "there is none until it is filled",
            );
        }
        self.store(CURRENT_PALETTE, 0, number + 1);
        Ok(())
    }

    pub(crate) fn clear_current_texture_palette(&mut self) {
        self.context.set_current_palette(None);
        self.store(CURRENT_PALETTE, 0, 0);
    }

    /// The number of the current palette, if one was chosen.
    #[doc(alias = "GetCurrentTexturePalette")]
    pub fn current_texture_palette(&self) -> Option<u32> {
        self.stored(CURRENT_PALETTE, 0).checked_sub(1)
    }

    /// Gives a texture its own palette, in Direct3D 7.
    #[doc(alias = "SetPalette")]
    pub fn set_texture_palette(
        &mut self,
        texture: &Texture,
        palette: Option<&Palette>,
    ) -> Result<()> {
        call("SetPalette", || {
            self.dialect.require(
                &[D3d7, Extended],
                "palette of a texture's own; use SetCurrentTexturePalette",
            )
        })?;
        self.context.set_texture_palette(texture, palette)
    }

    /// Gives a texture a colour key, in Direct3D 7.
    #[doc(alias = "SetColorKey")]
    pub fn set_color_key(&mut self, texture: &Texture, key: Option<ColorKey>) -> Result<()> {
        call("SetColorKey", || self.dialect.require(&[D3d7, Extended], "colour keys"))?;
        self.context.set_color_key(texture, key)
    }
}
