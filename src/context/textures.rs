//! Creating, writing and binding textures.

use bytemuck::NoUninit;

use super::Context;
use super::settings::check_stage;
use crate::base::error::{Checked, Result, call};
use crate::base::limits::STAGES;
use crate::resource::{
    Area, ColorKey, Contents, Palette, Texture, TextureDescriptor, TextureRegion, TextureSurface,
};
use crate::state::Change;

/// # Textures
///
/// Each of these refuses a texture of another context.
impl Context {
    /// Makes a texture whose bytes are all zero.
    ///
    /// # Errors
    /// If a side is 0, or the texture or the context would pass one of the [`limits`](crate::limits).
    #[doc(alias = "CreateTexture", alias = "CreateCubeTexture", alias = "CreateVolumeTexture")]
    pub fn create_texture(&mut self, descriptor: TextureDescriptor) -> Result<Texture> {
        call("CreateTexture", || Texture::new(&self.owner, descriptor))
    }

    /// Makes a texture and fills level 0 with tightly packed texels, face after face.
    ///
    /// # Errors
    /// As [`Context::create_texture`] and [`Context::write_texture`].
    pub fn create_texture_with<T: NoUninit>(
        &mut self,
        descriptor: TextureDescriptor,
        texels: &[T],
    ) -> Result<Texture> {
        call("CreateTexture", || {
            let texture = Texture::new(&self.owner, descriptor)?;
            let (bytes, faces) = (bytes_of(texels), descriptor.faces());
            let face_bytes = descriptor.level_bytes(0);
            crate::base::error::check_length(
                "the texel data",
                bytes.len(),
                (face_bytes * faces.len()) as u64,
            )?;
            for (&face, data) in faces.iter().zip(bytes.chunks(face_bytes)) {
                self.write_area(
                    &texture,
                    Area::whole(texture.descriptor(), face, 0),
                    data.to_vec().into(),
                )?;
            }
            Ok(texture)
        })
    }

    /// Writes texels in the texture's format. Earlier draws keep what they saw.
    ///
    /// It costs time and memory for the region alone. What lies outside stays, drawn pixels included.
    ///
    /// # Errors
    /// If the region does not lie in the texture, or the data has the wrong length.
    #[doc(alias = "LockRect", alias = "UpdateSurface")]
    pub fn write_texture<T: NoUninit>(
        &mut self,
        texture: &Texture,
        region: TextureRegion,
        texels: &[T],
    ) -> Result<()> {
        call("WriteTexture", || {
            texture.check_owner(&self.owner)?;
            let (area, bytes) = region.pack(texture.descriptor(), bytes_of(texels))?;
            self.write_area(texture, area, bytes.into())
        })
    }

    /// Binds a texture to a stage, or with `None` unbinds it.
    #[doc(alias = "SetTexture")]
    pub fn set_texture(&mut self, stage: u32, texture: Option<&Texture>) -> Result<()> {
        let stage = call("SetTexture", || {
            if let Some(texture) = texture {
                texture.check_owner(&self.owner)?;
                texture.descriptor().check_can_be_sampled()?;
            }
            check_stage(stage)
        })?;
        if self.recording.is_some() || self.bound_texture(stage) != texture {
            self.set(Change::Texture(stage as u8, texture.map(Texture::snapshot)));
        }
        Ok(())
    }

    /// The texture of a stage.
    #[doc(alias = "GetTexture")]
    pub fn texture(&self, stage: u32) -> Result<Option<&Texture>> {
        call("GetTexture", || Ok(self.bound_texture(check_stage(stage)?)))
    }

    pub(crate) fn check_owns(&self, texture: &Texture) -> Checked {
        texture.check_owner(&self.owner)
    }

    fn bound_texture(&self, stage: usize) -> Option<&Texture> {
        self.state.textures[stage].as_ref().map(|snapshot| &snapshot.texture)
    }

    /// Sets the palette of palettised textures that have none of their own.
    #[doc(alias = "SetCurrentTexturePalette")]
    pub fn set_current_palette(&mut self, palette: Option<&Palette>) {
        self.set(Change::Palette(palette.cloned()));
    }

    /// The palette of palettised textures that have none of their own.
    pub fn current_palette(&self) -> Option<&Palette> {
        self.state.palette.as_ref()
    }

    /// Gives a texture its own palette, as Direct3D 7 does.
    #[doc(alias = "SetPalette")]
    pub fn set_texture_palette(
        &mut self,
        texture: &Texture,
        palette: Option<&Palette>,
    ) -> Result<()> {
        call("SetPalette", || {
            self.edit_texture(texture, |contents| contents.palette = palette.cloned())
        })
    }

    /// Gives a texture a colour key, as Direct3D 7 does.
    #[doc(alias = "SetColorKey")]
    pub fn set_color_key(&mut self, texture: &Texture, key: Option<ColorKey>) -> Result<()> {
        call("SetColorKey", || self.edit_texture(texture, |contents| contents.color_key = key))
    }

    /// Keeps every stage from sampling the levels of a texture that are larger than `lod`, also
    /// without a mip filter. A level that it lacks means its last.
    #[doc(alias = "SetLOD")]
    pub fn set_texture_lod(&mut self, texture: &Texture, lod: u32) -> Result<()> {
        let lod = lod.min(texture.descriptor().levels - 1);
        call("SetLOD", || self.edit_texture(texture, |contents| contents.lod = lod))
    }

    fn edit_texture(&mut self, texture: &Texture, edit: impl FnOnce(&mut Contents)) -> Checked {
        texture.check_owner(&self.owner)?;
        texture.edit(edit);
        self.snapshot_bound_textures();
        Ok(())
    }

    /// Brings bound textures up to date. Waiting for a draw lets a run of writes work in place.
    #[inline]
    pub(super) fn refresh_textures(&mut self) {
        if std::mem::take(&mut self.textures_are_stale) {
            self.snapshot_bound_textures();
        }
    }

    fn snapshot_bound_textures(&mut self) {
        for stage in 0..STAGES {
            self.apply(Change::Texture(
                stage as u8,
                self.bound_texture(stage).map(Texture::snapshot),
            ));
        }
        let renewed = |target: &TextureSurface| TextureSurface {
            snapshot: target.snapshot.texture.snapshot(),
            ..*target
        };
        let target = self.state.target.as_ref().map(renewed);
        self.apply(Change::Target(target));
    }
}

/// The bytes of a slice, also when its elements have no size.
#[inline]
pub(crate) fn bytes_of<T: NoUninit>(data: &[T]) -> &[u8] {
    bytemuck::try_cast_slice(data).unwrap_or_default()
}
