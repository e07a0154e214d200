//! Creating, writing and binding textures, and choosing the target.

use bytemuck::NoUninit;

use super::Context;
use super::settings::check_stage;
use crate::base::error::{Checked, Result, call};
use crate::base::limits::STAGES;
use crate::resource::{
    ColorKey, Contents, CubeFace, Palette, Texture, TextureDescriptor, TextureRegion,
};
use crate::state::{Change, TextureTarget};
use crate::types::Viewport;

/// # Textures and targets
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
                texture.write(&TextureRegion::level(0).face(face), data, |_| Ok(()))?;
            }
            Ok(texture)
        })
    }

    /// Writes texels in the texture's format. Earlier draws keep what they saw.
    ///
    /// A write to a render target starts it afresh: what was drawn to it is gone, on every face.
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
            texture.write(&region, bytes_of(texels), |bytes| self.journal.charge_copy(bytes))
        })?;
        self.textures_are_stale = true;
        Ok(())
    }

    /// Binds a texture to a stage, or with `None` unbinds it.
    #[doc(alias = "SetTexture")]
    pub fn set_texture(&mut self, stage: u32, texture: Option<&Texture>) -> Result<()> {
        let stage = call("SetTexture", || {
            texture.map_or(Ok(()), |texture| texture.check_owner(&self.owner))?;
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

    /// Draws to level 0 of a texture from now on, or with `None` to the main target.
    /// The viewport and scissor become the whole of it.
    ///
    /// # Errors
    /// If the texture was not made as a [render target](TextureDescriptor::render_target).
    #[doc(alias = "SetRenderTarget")]
    pub fn set_render_target(&mut self, texture: Option<&Texture>) -> Result<()> {
        call("SetRenderTarget", || self.retarget(texture, CubeFace::default()))
    }

    /// As [`Context::set_render_target`], for a face of a cube.
    pub fn set_render_target_face(&mut self, texture: &Texture, face: CubeFace) -> Result<()> {
        call("SetRenderTarget", || self.retarget(Some(texture), face))
    }

    /// The texture and face being drawn to; `None` is the main target.
    #[doc(alias = "GetRenderTarget")]
    pub fn render_target(&self) -> Option<(&Texture, CubeFace)> {
        self.state.target.as_ref().map(|target| (&target.snapshot.texture, target.face))
    }

    fn retarget(&mut self, texture: Option<&Texture>, face: CubeFace) -> Checked {
        if let Some(texture) = texture {
            texture.check_owner(&self.owner)?;
            texture.descriptor().check_is_target()?;
            texture.descriptor().check_face(face)?;
        }
        self.apply(Change::Target(
            texture.map(|texture| TextureTarget { snapshot: texture.snapshot(), face }),
        ));
        self.cover_target();
        Ok(())
    }

    pub(super) fn cover_target(&mut self) {
        let target = self.state.target_info();
        self.apply(Change::Viewport(Viewport::new(0, 0, target.width, target.height)));
        self.apply(Change::Scissor(target.rect()));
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
        let target = self
            .render_target()
            .map(|(texture, face)| TextureTarget { snapshot: texture.snapshot(), face });
        self.apply(Change::Target(target));
    }
}

/// The bytes of a slice, also when its elements have no size.
#[inline]
pub(crate) fn bytes_of<T: NoUninit>(data: &[T]) -> &[u8] {
    bytemuck::try_cast_slice(data).unwrap_or_default()
}
