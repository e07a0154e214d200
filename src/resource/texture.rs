//! Texture handles and their contents.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

use super::history::{Bytes, History, Write};
use super::region::Area;
use super::{Claim, ColorKey, CubeFace, Id, Owner, Palette, TextureDescriptor, Watch, lock};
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
    /// For each surface, the number of the first frame that drew to it.
    first_drawn: Vec<AtomicU64>,
}

/// What was written to a texture. What was drawn to it lives in the back ends.
#[derive(Clone)]
pub(crate) struct Contents {
    pub history: History,
    /// It is a render target, or a copy has put drawn pixels in it. A back end then keeps one copy
    /// of it, and applies each write to that.
    pub is_drawn: bool,
    pub palette: Option<Palette>,
    pub color_key: Option<ColorKey>,
    /// One of its levels.
    pub lod: u32,
}

impl Texture {
    pub(crate) fn new(owner: &Owner, descriptor: TextureDescriptor) -> Checked<Self> {
        let descriptor = descriptor.checked()?;
        let claim = owner.claim(descriptor.decoded_bytes())?;
        let contents = Contents {
            history: History::new(&descriptor),
            is_drawn: descriptor.render_target,
            palette: None,
            color_key: None,
            lod: 0,
        };
        Ok(Self(Arc::new(Shared {
            id: Id::unique(),
            claim,
            descriptor,
            contents: Mutex::new(Arc::new(contents)),
            first_drawn: (0..descriptor.surface_count())
                .map(|_| AtomicU64::new(u64::MAX))
                .collect(),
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
    /// What was drawn to it, or copied from a target, is read from the renderer that drew it.
    pub fn to_bytes(&self, face: CubeFace, level: u32) -> Option<Vec<u8>> {
        let descriptor = self.descriptor();
        (descriptor.faces().contains(&face) && level < descriptor.levels).then(|| {
            Arc::unwrap_or_clone(self.snapshot().read(&Area::whole(descriptor, face, level)))
        })
    }

    pub(crate) fn id(&self) -> Id {
        self.0.id
    }

    pub(crate) fn check_owner(&self, owner: &Owner) -> Checked {
        owner.check(&self.0.claim, "texture")
    }

    pub(crate) fn watch(&self) -> Watch {
        Watch::new(&self.0)
    }

    /// The number of the frame that its context is collecting.
    pub(crate) fn open_frame(&self) -> u64 {
        self.0.claim.owner.open_frame()
    }

    fn first_drawn(&self, face: CubeFace, level: u32) -> &AtomicU64 {
        &self.0.first_drawn[self.descriptor().surface_index(face, level)]
    }

    /// Notes that the frame being collected draws to a surface.
    #[inline]
    pub(crate) fn mark_drawn(&self, face: CubeFace, level: u32) {
        let first = self.first_drawn(face, level);
        first.store(first.load(Relaxed).min(self.open_frame()), Relaxed);
    }

    pub(crate) fn was_drawn_before(&self, face: CubeFace, level: u32, frame: u64) -> bool {
        self.first_drawn(face, level).load(Relaxed) < frame
    }

    pub(crate) fn snapshot(&self) -> TextureSnapshot {
        TextureSnapshot { texture: self.clone(), contents: lock(&self.0.contents).clone() }
    }

    pub(crate) fn edit(&self, edit: impl FnOnce(&mut Contents)) {
        edit(Arc::make_mut(&mut lock(&self.0.contents)));
    }

    /// The bytes that a write to an area makes earlier snapshots keep.
    pub(crate) fn kept_by_write(&self, area: &Area) -> usize {
        let contents = lock(&self.0.contents);
        let is_shared = Arc::strong_count(&contents) > 1 || contents.history.is_shared();
        if is_shared { contents.history.cost(self.descriptor(), area) } else { 0 }
    }

    pub(crate) fn write(&self, area: Area, bytes: Bytes) {
        let write = Write { area, bytes, frame: self.open_frame() };
        self.edit(|contents| contents.history.push(self.descriptor(), write));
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

    /// The number of writes that led to it.
    #[inline]
    pub fn version(&self) -> u64 {
        self.contents.history.version
    }

    /// Whether the texture has been written since.
    pub fn is_outdated(&self) -> bool {
        lock(&self.texture.0.contents).history.version != self.version()
    }

    /// The texels that were written to an area.
    pub fn read(&self, area: &Area) -> Bytes {
        let written = self.contents.history.read(self.descriptor(), area);
        written.unwrap_or_else(|| Arc::new(vec![0; area.bytes(self.descriptor())]))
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
