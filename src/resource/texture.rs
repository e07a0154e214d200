//! Texture handles and their contents.

use std::sync::{Arc, Mutex, Weak};

use super::{
    Claim, ColorKey, CubeFace, Id, Owner, Palette, TextureDescriptor, TextureRegion, lock,
};
use crate::base::error::Checked;
use crate::types::Encoding;

/// A 2D, cube or volume texture of one [`Context`](crate::Context).
///
/// Clones are the same texture. It is freed once no handle, binding or frame refers to it.
#[doc(
    alias = "IDirect3DTexture9",
    alias = "IDirect3DCubeTexture9",
    alias = "IDirect3DVolumeTexture9"
)]
#[derive(Clone)]
pub struct Texture(Arc<Shared>);

struct Shared {
    id: Id,
    claim: Claim,
    descriptor: TextureDescriptor,
    contents: Mutex<Arc<Contents>>,
    /// The contents that a render target was first drawn over, and the number of that frame.
    first_drawn: Mutex<Option<(Id, u64)>>,
}

/// What was written to a texture. What was drawn to it lives in the back ends.
#[derive(Clone)]
pub(crate) struct Contents {
    /// Changes with the texels, but not with the settings below.
    pub version: Id,
    /// Face by face, then level by level. Levels never written are zero, and take no memory.
    levels: Vec<Option<Arc<Vec<u8>>>>,
    pub palette: Option<Palette>,
    pub color_key: Option<ColorKey>,
    /// One of its levels.
    pub lod: u32,
}

impl Texture {
    pub(crate) fn new(owner: &Owner, descriptor: TextureDescriptor) -> Checked<Self> {
        let descriptor = descriptor.checked()?;
        let claim = owner.claim(descriptor.decoded_bytes())?;
        let levels = vec![None; descriptor.faces().len() * descriptor.levels as usize];
        let contents =
            Contents { version: Id::unique(), levels, palette: None, color_key: None, lod: 0 };
        Ok(Self(Arc::new(Shared {
            id: Id::unique(),
            claim,
            descriptor,
            contents: Mutex::new(Arc::new(contents)),
            first_drawn: Mutex::default(),
        })))
    }

    /// Its shape, with the number of levels worked out.
    #[doc(alias = "GetLevelDesc", alias = "GetLevelCount")]
    pub fn descriptor(&self) -> &TextureDescriptor {
        &self.0.descriptor
    }

    /// Its own palette, if it has one.
    pub fn palette(&self) -> Option<Palette> {
        lock(&self.0.contents).palette.clone()
    }

    /// Its colour key, if it has one.
    pub fn color_key(&self) -> Option<ColorKey> {
        lock(&self.0.contents).color_key
    }

    /// The largest level that is ever sampled.
    #[doc(alias = "GetLOD")]
    pub fn lod(&self) -> u32 {
        lock(&self.0.contents).lod
    }

    /// The bytes written to a level, tightly packed, if it has that face and level.
    ///
    /// What was drawn to it is read from the renderer that drew it.
    pub fn to_bytes(&self, face: CubeFace, level: u32) -> Option<Vec<u8>> {
        let descriptor = self.descriptor();
        (descriptor.faces().contains(&face) && level < descriptor.levels).then(|| {
            let written = self.snapshot().level(face, level).map(<[u8]>::to_vec);
            written.unwrap_or_else(|| vec![0; descriptor.level_bytes(level)])
        })
    }

    pub(crate) fn id(&self) -> Id {
        self.0.id
    }

    pub(crate) fn check_owner(&self, owner: &Owner) -> Checked {
        owner.check(&self.0.claim, "texture")
    }

    pub(crate) fn watch(&self) -> TextureWatch {
        TextureWatch(Arc::downgrade(&self.0))
    }

    pub(crate) fn snapshot(&self) -> TextureSnapshot {
        TextureSnapshot { texture: self.clone(), contents: lock(&self.0.contents).clone() }
    }

    pub(crate) fn edit(&self, edit: impl FnOnce(&mut Contents)) {
        edit(Arc::make_mut(&mut lock(&self.0.contents)));
    }

    /// Writes a region. `charge` is asked for the old bytes that must be kept for earlier draws.
    pub(crate) fn write(
        &self,
        region: &TextureRegion,
        data: &[u8],
        charge: impl FnOnce(usize) -> Checked,
    ) -> Checked {
        let copy = region.checked(self.descriptor(), data.len())?;
        let index = self.level_index(region.face, region.level);
        let mut contents = lock(&self.0.contents);
        if let Some(old) = &contents.levels[index]
            && (Arc::strong_count(old) > 1 || Arc::strong_count(&contents) > 1)
        {
            charge(old.len())?;
        }
        let contents = Arc::make_mut(&mut contents);
        let level = contents.levels[index]
            .get_or_insert_with(|| Arc::new(vec![0; self.descriptor().level_bytes(region.level)]));
        copy.run(data, Arc::make_mut(level).as_mut_slice());
        contents.version = Id::unique();
        Ok(())
    }

    fn level_index(&self, face: CubeFace, level: u32) -> usize {
        (face as u32 * self.descriptor().levels + level) as usize
    }
}

impl PartialEq for Texture {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for Texture {}

impl std::hash::Hash for Texture {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.id().hash(state);
    }
}

impl std::fmt::Debug for Texture {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_tuple("Texture").field(&self.id()).field(self.descriptor()).finish()
    }
}

/// Tells a back end when it can free its copy of a texture.
pub(crate) struct TextureWatch(Weak<Shared>);

impl TextureWatch {
    pub fn is_alive(&self) -> bool {
        self.0.strong_count() > 0
    }
}

/// A texture as it was at one moment.
#[derive(Clone)]
pub(crate) struct TextureSnapshot {
    pub texture: Texture,
    pub contents: Arc<Contents>,
}

impl TextureSnapshot {
    #[inline]
    pub fn descriptor(&self) -> &TextureDescriptor {
        self.texture.descriptor()
    }

    /// The bytes of a level, if it was ever written.
    pub fn level(&self, face: CubeFace, level: u32) -> Option<&[u8]> {
        self.contents.levels[self.texture.level_index(face, level)]
            .as_ref()
            .map(|bytes| bytes.as_slice())
    }

    /// Notes that a frame draws over these contents.
    pub fn mark_drawn(&self, frame: u64) {
        let mut first_drawn = lock(&self.texture.0.first_drawn);
        if first_drawn.is_none_or(|(version, _)| version != self.contents.version) {
            *first_drawn = Some((self.contents.version, frame));
        }
    }

    /// Whether a frame before this one drew over these contents.
    pub fn was_drawn_before(&self, frame: u64) -> bool {
        lock(&self.texture.0.first_drawn)
            .is_some_and(|(version, first)| version == self.contents.version && first < frame)
    }

    pub fn was_written(&self) -> bool {
        self.contents.levels.iter().any(Option::is_some)
    }

    /// The palette that it is decoded with, if its format has one.
    pub fn palette(&self, current: Option<&Palette>) -> Option<Palette> {
        (self.descriptor().format.encoding().1 == Encoding::Palette).then(|| {
            let palette = self.contents.palette.as_ref().or(current).cloned().unwrap_or_default();
            self.contents.color_key.map_or(palette.clone(), |key| palette.keyed(key))
        })
    }
}

impl PartialEq for TextureSnapshot {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.contents, &other.contents)
    }
}

impl std::fmt::Debug for TextureSnapshot {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.texture.fmt(f)
    }
}
